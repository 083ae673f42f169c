import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { app, CHAIN, FAULTY, formsApp, largeApp, PAGES, SHARED_STORE } from "../graph/apps.ts";
import { PRELUDE } from "../support/cases.ts";
import { eventually, names, node, open } from "./support/viewer.ts";

/** The height in pixels of each name that is wholly in the window and that nothing covers. */
function namesInSight(page: Page, selector = ".node") {
  return page.$$eval(`#picture ${selector} .name`, (texts) =>
    texts.flatMap((text) => {
      const { left, right, top, bottom } = text.getBoundingClientRect();
      const corners = [document.elementFromPoint(left, top), document.elementFromPoint(right, bottom)];
      const size = parseFloat(getComputedStyle(text).fontSize) * (text as SVGTextElement).getScreenCTM()!.a;
      return corners.every((corner) => corner?.closest("#canvas")) ? [{ name: text.textContent, size }] : [];
    }),
  );
}

async function expectReadable(page: Page, least: number, selector?: string) {
  await eventually(async () => (await namesInSight(page, selector)).length).toBeGreaterThanOrEqual(least);
  expect(Math.min(...(await namesInSight(page, selector)).map(({ size }) => size))).toBeGreaterThanOrEqual(11);
}

async function search(page: Page, query: string) {
  await page.fill("#search", query);
  return page.locator("#results [role=option]").allInnerTexts();
}

const pose = (page: Page) => page.getAttribute("#picture", "transform");

describe("a page of 60 callbacks", () => {
  const files = formsApp(30, 8);

  test("opens readable, packed to the window, with its callbacks listed beside it", async () => {
    const page = await open(files);
    await page.click(".card");
    await expectReadable(page, 20);
    expect(await page.locator("#outline .link").count()).toBe(60);

    await page.keyboard.press("0");
    const [picture, canvas] = [
      await page.locator("#picture").boundingBox(),
      await page.locator("#canvas").boundingBox(),
    ];
    expect((picture!.width * picture!.height) / (canvas!.width * canvas!.height)).toBeGreaterThan(0.7);

    await page.locator("#outline .link", { hasText: "form-23-field-0" }).click();
    await expectReadable(page, 11, ".lit");
    expect(await namesInSight(page, ".selected")).toMatchObject([{ name: "fill" }]);

    const before = await pose(page);
    await page.click("#minimap", { position: { x: 30, y: 10 } });
    expect(await pose(page)).not.toBe(before);
  });

  test("opens the neighbourhood of a much used id readable", async () => {
    const page = await open(files);
    await search(page, "session");
    await page.keyboard.press("Enter");
    await expectReadable(page, 1, ".selected");
    expect(await page.locator("#outline .link").count()).toBe(30);
  });
});

describe("findings", () => {
  const files = app(`
app.layout = html.Div([html.Div(id="twice"), html.Div(id="twice"), html.Div(id="a"), html.Div(id="b"), dcc.Store(id="kept")])

@callback(Output("kept", "data"), Input({"type": "nowhere", "index": ALL}, "title"))
def early(titles):
    return titles

@callback(Output("a", "title"), Output("b", "title"), Input("kept", "data"))
def long(data):
${"    print(data)\n".repeat(200)}    return "one", "two", "three"
`);

  test("come errors first, are counted, and mark each of their places", async () => {
    const page = await open(files);
    expect(await page.innerText("#findings")).toMatch(/^\d errors?, \d warnings?$/);
    await page.keyboard.press("f");
    const levels = await page.locator(".finding h4").allInnerTexts();
    expect(levels.map((text) => text.split(":")[0])).toEqual(levels.map((text) => text.split(":")[0]).sort());
    expect(await page.locator(".finding:first-of-type:focus").count()).toBe(1);
    expect(await page.locator(".finding:not(:has(mark))").count()).toBe(0);
    const shape = page.locator(".finding", { hasText: "return-shape" });
    expect(await shape.locator("mark").allTextContents()).toEqual([
      expect.stringContaining('return "one", "two", "three"'),
      expect.stringContaining('Output("a", "title")'),
    ]);
    await shape.locator(".link").click();
    expect(await page.locator("#details > div > details mark").last().innerText()).toContain('"three"');
  });

  test("Back returns to the list, the selection and the zoom", async () => {
    const page = await open(FAULTY);
    await node(page, "to_kelvin").click();
    await page.keyboard.type("++");
    const zoomed = await pose(page);
    await page.keyboard.press("f");
    await page.locator(".finding .link", { hasText: "kelvn" }).click();
    await page.keyboard.press("Enter");
    await eventually(() => names(page, ".server")).toEqual(["log"]);
    await page.goBack();
    await page.goBack();
    await eventually(() => page.innerText("#panel h2")).toBe("Findings");
    expect(await page.innerText(":focus")).toContain("kelvn");
    await page.goBack();
    await eventually(() => names(page, ".selected")).toEqual(["to_kelvin"]);
    expect(await pose(page)).toBe(zoomed);
  });
});

test("the overview has every page, and a shared callback on each of its pages", async () => {
  const pageWith = (layout: string) => `${PRELUDE}import dash\ndash.register_page(__name__)\nlayout = ${layout}\n`;
  const page = await open({
    ...PAGES,
    "app.py": `${PAGES["app.py"]}@callback(Output("note", "title"), Input("filter", "data"))\ndef annotate(data): return ""\n`,
    "pages/about.py": pageWith('html.P("About")'),
    "pages/east.py": pageWith('html.P(id="note")'),
    "pages/west.py": pageWith('html.P(id="note")'),
  });
  await page.keyboard.press("o");
  const cards = await page.locator(".card h3").allInnerTexts();
  expect(cards).toEqual(["app shell", ...["costs", "east", "sales", "west", "about"].map((name) => `page /${name}`)]);
  await page.locator(".card", { hasText: "/west" }).click();
  await eventually(() => names(page, ".server")).toEqual(["annotate"]);
});

test("a selection leaves its Outputs in sight, and a double click works at the window's right edge", async () => {
  const page = await open(CHAIN);
  const canvas = await page.locator("#canvas").boundingBox();
  await node(page, "clientside").click();
  expect(await page.locator("#canvas").boundingBox()).toEqual(canvas);
  expect((await namesInSight(page, ".lit")).map(({ name }) => name)).toContain("total");
  await page.keyboard.press("Escape");
  await node(page, "total").dblclick({ delay: 60 });
  await eventually(() => names(page, ".node")).toEqual(["table", "total", "clientside"]);
});

test("an emitter lights what runs apart from what only reads, and rows tell namesakes apart", async () => {
  const page = await open(SHARED_STORE);
  await node(page, 'Button "Drop it"').click();
  expect(await names(page, ".lit:is(.handler, .server)")).toEqual(["show_total", "change"]);
  expect(await names(page, ".reads.handler")).toEqual(["change", "change"]);
  const rows = (heading: string) => page.locator("details", { hasText: heading }).locator(".link").allTextContents();
  expect(await rows("What can run next")).toEqual(["changeon dropapp.py:10", "show_totalapp.py:14"]);
  expect(await rows("What only reads")).toEqual(["changeon addapp.py:10", "changeon clearapp.py:10"]);
});

test("a saved link opens the same callback after the page is written again, or says that it is gone", async () => {
  const page = await open(CHAIN);
  await node(page, "reset_size").dblclick();
  const { hash } = new URL(page.url());
  const source = CHAIN["app.py"]!;
  const added = '@callback(Output("unused", "title"), Input("query", "id"))\ndef first(id): return id\n\n@callback(';
  const grown = await open({ "app.py": source.replace("@callback(", added) }, {}, {}, hash);
  expect(await names(grown, ".selected")).toEqual(["reset_size"]);
  const renamed = await open({ "app.py": source.replace("reset_size", "restore") }, {}, {}, hash);
  expect(await names(renamed, ".selected")).toEqual([]);
  expect(await renamed.innerText("#notice")).toContain("reset_size");
});

describe("with several apps", () => {
  const rows = app(`
app.layout = html.Div([html.Div(id="sum"), dcc.Input(id={"type": "row", "index": 1})])
@callback(Output("sum", "children"), Input({"type": "row", "index": ALL}, "value"))
def add_up(values):
    return sum(values)
`);
  const files = { "shop/app.py": CHAIN["app.py"]!, "sums/main.py": rows["app.py"]! };

  test("search takes quoted ids, dict ids and lines, and finds them in any app", async () => {
    const page = await open(files);
    expect((await search(page, '"results"'))[0]).toMatch(/^results/);
    expect((await search(page, "'size'.value"))[0]).toMatch(/^size/);
    expect(await search(page, "shop/app.py:15")).toEqual([expect.stringMatching(/^show/)]);
    expect((await search(page, "main.py:900"))[0]).toMatch(/^add_up/);
    expect((await search(page, "{type: row}"))[0]).toMatch(/"row"[^]*in the app sums\/main.py/);
    await search(page, "add_up");
    await page.keyboard.press("Enter");
    expect([await page.inputValue("#app"), await names(page, ".selected")]).toEqual(["sums/main.py", ["add_up"]]);
  });

  test("keys work after the menu is used", async () => {
    const page = await open(files);
    await page.focus("#app");
    await page.selectOption("#app", "sums/main.py");
    await page.keyboard.press("n");
    await page.keyboard.press("ArrowLeft");
    expect([await page.inputValue("#app"), await page.locator(".node.selected").count()]).toEqual(["sums/main.py", 1]);
  });
});

test("nothing in the header overlaps, at any width", async () => {
  const page = await open({ ...largeApp(7, 5), "second/with/a/very/long/path/to/its/entry/app.py": FAULTY["app.py"]! });
  await page.selectOption("#app", { index: 1 });
  await node(page, "to_celsius").dblclick();
  for (const width of [1366, 1280, 1100, 900, 400]) {
    await page.setViewportSize({ width, height: 800 });
    const boxes = await page.$$eval("header :is(a, input, label, button, #app)", (all) =>
      all.map((each) => each.getBoundingClientRect().toJSON() as DOMRect),
    );
    const meet = (a: DOMRect, b: DOMRect) =>
      a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes.filter((a) => a.right > width || boxes.some((b) => a !== b && meet(a, b)))).toEqual([]);
  }
});

test("the theme outlives a reload, and a saved SVG has it", async () => {
  const page = await open(CHAIN);
  await page.keyboard.press("t");
  await page.reload();
  await page.waitForSelector("#picture .node");
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(14, 18, 24)");
  const download = page.waitForEvent("download");
  await page.keyboard.press("s");
  const saved = readFileSync(await (await download).path(), "utf8");
  expect(saved.match(/\.canvas \{.*?\}/g)).toEqual([".canvas { fill: #0e1218 }"]);
});
