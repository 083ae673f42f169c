import { describe, expect, test } from "vitest";
import { checkFiles } from "../support/check-case.ts";
import type { Files } from "../support/files.ts";
import { migrateFiles, UPGRADES } from "./support.ts";

interface Parts {
  readonly emitter?: string;
  readonly body?: string;
  readonly rest?: string;
  readonly files?: Files;
}

function upgradeApp({
  emitter = 'relay.emitter(html.Button(), "go")',
  body = 'state["n"] = 1',
  rest = "",
  files,
}: Parts) {
  const text = `import dash_relay as relay
from dash import Dash, dcc, html

app = Dash(__name__)
app.layout = html.Div([relay.bridge(), dcc.Store(id="s", data={}), ${emitter}])
events = relay.registry(app, state="s")

@events.handler("go")
def go(state, payload, event):
    ${body}

${rest}
relay.install(app)
`;
  return migrateFiles({ "app.py": text, ...files }, { upgrade: true });
}

describe.each(UPGRADES)("$name", ({ files }) => {
  test("has no findings on dash-relay 2, and is left alone by a second run", async () => {
    const { after, requirements } = await migrateFiles(files, { upgrade: true });
    const upgraded = { ...after, "requirements.txt": requirements.join() };
    expect(requirements).toEqual(["dash-relay>=2,<3"]);
    expect((await checkFiles(upgraded)).diagnostics.filter(({ severity }) => severity !== "hint")).toEqual([]);
    expect((await migrateFiles(upgraded, { upgrade: true })).changes).toEqual([]);
  });

  test("keeps CRLF line ends", async () => {
    const withCrlf = (texts: Readonly<Record<string, string>>) =>
      Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, text.replaceAll("\n", "\r\n")]));
    expect((await migrateFiles(withCrlf(files), { upgrade: true })).after).toEqual(
      withCrlf((await migrateFiles(files, { upgrade: true })).after),
    );
  });
});

test("a plain app gets the shortest form", async () => {
  const { after } = await upgradeApp({
    emitter: 'relay.emitter(html.Button(), "go", target="a")',
    body: 'state["n"] = event["target"]',
  });
  expect(after["app.py"]).toContain('relay.Emitter().wrap(html.Button(), action="go", target="a")');
  expect(after["app.py"]).toContain(`@relay.callback(Output("s", "data"), relay.Action("go"), State("s", "data"))
def go(event, state):
    state["n"] = event["target"]
    return state
`);
});

test.each(['"42"', '""', '"[x"', "True", "1.5", "[1]"])("the target %s travels in a dict", async (target) => {
  const { after } = await upgradeApp({
    emitter: `relay.emitter(html.Button(), "go", target=${target})`,
    body: 'state["n"] = event["target"]',
  });
  expect(after["app.py"]).toContain(`target={"value": ${target}}`);
  expect(after["app.py"]).toContain('(event["target"] or {}).get("value")');
});

test("the default bridge is spelt out everywhere once it is spelt out somewhere", async () => {
  const { after } = await upgradeApp({
    emitter: 'relay.emitter(html.P(), "go"), relay.emitter(html.B(), "go", bridge="bridge")',
  });
  expect(after["app.py"]).toContain('html.P(), action="go", bridge="bridge")');
  expect(after["app.py"]).toContain('relay.Action("go", bridge="bridge")');
});

test.each<[string, Parts, string]>([
  ["the whole event is kept", { body: 'state["last"] = event' }, "upgrade-event"],
  ["a source that 2.x would fill in is read", { body: 'state["from"] = event["source"]' }, "upgrade-event"],
  [
    "a helper gets events and other dicts",
    { body: "state[kind(event)] = kind({})", rest: 'def kind(e):\n    return e.get("event_type")' },
    "upgrade-event",
  ],
  ["the state is replaced and not returned", { body: "state = {}" }, "upgrade-handler"],
  [
    "an action has two handlers",
    { rest: '@events.handler("go")\ndef again(state, payload, event):\n    pass' },
    "upgrade-handler",
  ],
  ["a handler is called directly", { rest: "def replay(state):\n    go(state, None, {})" }, "called-directly"],
  [
    "a handler is imported by another name",
    { files: { "tool.py": "from app import go as replay\n" } },
    "called-directly",
  ],
  ["the registry is inspected", { rest: "print(events.actions())" }, "upgrade-api"],
  ["the layout is validated", { rest: "relay.validate(app.layout, registry=None)" }, "upgrade-api"],
  [
    "a target comes through a mapping",
    { emitter: 'relay.emitter(html.P(), "go", **{"target": "1"})' },
    "upgrade-emitter",
  ],
  [
    "attributes are written by hand",
    { emitter: 'html.P(**{"data-relay-action": "go", "data-relay-on": "click"})' },
    "upgrade-emitter",
  ],
])("nothing changes when %s", async (_, parts, reason) => {
  const { changes, outcomes } = await upgradeApp(parts);
  expect(changes).toEqual([]);
  expect(outcomes.map((outcome) => outcome.reason)).toContain(reason);
});
