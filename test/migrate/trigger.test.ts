import { expect, test } from "vitest";
import { type Parts, tryParts } from "./template.ts";

const CLICKS = 'Input({"type": "remove", "name": ALL}, "n_clicks")';
const MIXED: Parts = {
  shell: 'dcc.Input(id="add")',
  inputs: `${CLICKS}, Input("add", "value")`,
  header: "def remove(clicks, text, names):",
  guard: "",
  unsafe: true,
};

async function bodyOf(parts: Parts) {
  const { remove, text } = await tryParts(parts);
  return {
    body: remove!.replace(/^.*\n/, "").replace(/^ {4}/gm, ""),
    target: /target=(\{.*?\})/.exec(text)?.[1],
    text,
  };
}

test("a trigger that is compared with a fixed id is left as it is", async () => {
  const work = 'source = ctx.triggered_id\nif source == "add":\n    return [text]\nreturn [source["name"]]';
  expect(await bodyOf({ ...MIXED, work })).toMatchObject({
    body: work.replace('source["name"]', 'event["target"]["name"]'),
    target: '{"name": name}',
  });
});

test("a comparison with a dict id becomes one of the keys that vary", async () => {
  const work = 'if ctx.triggered_id == {"type": "remove", "name": "a"}:\n    return []\nreturn names[1:]';
  expect((await bodyOf({ work })).body).toContain('if event["target"]["name"] == "a":');
  expect(await bodyOf({ ...MIXED, work })).toMatchObject({
    body: expect.stringContaining(
      'ctx.triggered_id == "relay-bridge-remove" and event["target"]["name"] == "a"',
    ) as string,
    target: '{"name": name}',
  });
});

test("a test of the id's type becomes one of the bridge", async () => {
  const work =
    'source = ctx.triggered_id\nif isinstance(source, dict) and source.get("type") == "remove":\n    return [source.get("name")]\nreturn [text]';
  expect(await bodyOf({ ...MIXED, work })).toMatchObject({
    body: 'source = ctx.triggered_id\nif source == "relay-bridge-remove":\n    return [event["target"].get("name")]\nreturn [text]',
    target: '{"name": name}',
  });
});

test("a trigger that is used whatever it is gets the clicked id", async () => {
  expect((await bodyOf({ ...MIXED, work: "return [str(ctx.triggered_id)]" })).body).toContain('event["target"] if ctx');
});

test("a guard against the initial call needs no State of the counts", async () => {
  const { body, text } = await bodyOf({
    unsafe: true,
    keywords: "",
    guard: 'if not any(clicks):\n    return ["none"]',
  });
  expect(body).toContain('if ctx.triggered_id != "relay-bridge-remove":');
  expect(text).not.toContain('"n_clicks"');
});

test("a method of the id is no effect of a phantom fire", async () => {
  const guard =
    'source = ctx.triggered_id\nif not source or source.get("name") is None or not any(clicks):\n    raise PreventUpdate';
  expect((await tryParts({ guard })).verdict).toBe("handler");
});

const TWO: Parts = {
  shell: 'html.Button(id="clear")',
  inputs: `${CLICKS}, Input("clear", "n_clicks")`,
  header: "def remove(clicks, clears, names):",
  guard: 'if not ctx.triggered or not ctx.triggered[0]["value"]:\n    raise PreventUpdate',
};

test("a callback that only chooses by its trigger becomes a handler for each action", async () => {
  const work =
    'source = ctx.triggered_id\nif source == "clear":\n    # All go.\n    return []\nreturn [source["name"]]';
  const { text, verdict } = await tryParts({ ...TWO, work });
  expect(verdict).toBe("handler");
  expect(text).toContain('relay.Emitter(action="clear", bridge="names").attrs()');
  expect(text).toContain(`@relay.callback(
    Output("names", "data"),
    relay.Action("remove", bridge="names"),
    State("names", "data"),
)
def remove_remove(event, names):
    source = event["target"]
    return [source["name"]]


@relay.callback(
    Output("names", "data"),
    relay.Action("clear", bridge="names"),
    State("names", "data"),
)
def remove_clear(event, names):
    # All go.
    return []
`);
});

test("one whose actions share work stays one handler", async () => {
  const work = 'if ctx.triggered_id == "clear":\n    names = []\nreturn sorted(names)';
  expect((await bodyOf({ ...TWO, work })).body).toBe(work.replace("ctx.triggered_id", 'event["action"]'));
});
