import { instance } from "@viz-js/viz";
import { describe, expect, test } from "vitest";
import { pack } from "../../src/report/graph/picture/packing.ts";
import { visible, wrap } from "../../src/report/graph/text.ts";
import { AWKWARD, AWKWARD_IDS, CHAIN, draw, FAULTY, formsApp, largeApp, PAGES, RELAY } from "./apps.ts";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };

function textsOf(svg: string) {
  return [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) =>
    text!.replace(/&(#?)(\w+);/g, (_, mark, name: string) => (mark ? String.fromCodePoint(+name) : ENTITIES[name]!)),
  );
}

const squeezed = (text: string) => text.replace(/\s/g, "");

describe("Mermaid", () => {
  test("gives each kind its shape and each role its arrow", async () => {
    const { text } = await draw(CHAIN, { focus: ["show"], depth: 0 });
    expect(
      text
        .replace(/\b(id|cb)_(\w+)_\w{5}\b/g, "$2")
        .split("\n")
        .filter((line) => !line.includes("class")),
    ).toEqual([
      "flowchart LR",
      '  results[("results<br>Store")]',
      '  size["size<br>Input"]',
      '  table["table<br>Div"]',
      '  show(["show<br>app.py:13"])',
      '  results -->|"data"| show',
      '  size -.-o|"value"| show',
      '  show ==>|"children"| table',
      "",
    ]);
  });

  test("writes findings on their nodes", async () => {
    const { text } = await draw(FAULTY);
    expect(text).toContain('["kelvn<br>not found<br>✖ unknown-id"]');
    expect(text).toMatch(/to_kelvin<br>.*in a cycle/);
  });

  test("says when Mermaid would refuse it", async () => {
    expect((await draw(largeApp(2, 90))).notes).toEqual([expect.stringContaining("more than Mermaid draws")]);
  });
});

describe("DOT", () => {
  test.each(Object.entries({ CHAIN, FAULTY, PAGES, RELAY, AWKWARD }))(
    "Graphviz draws %s without a warning",
    async (_, files) => {
      const { text } = await draw(files, { format: "dot" });
      const { status, errors } = (await instance()).render(text, { format: "svg" });
      // Graphviz as WebAssembly has no fonts to measure other letters with.
      expect([status, ...errors.filter(({ message }) => !message.includes("non-ASCII"))]).toEqual(["success"]);
    },
  );

  test("awkward ids come out of Graphviz as they went in", async () => {
    const svg = (await instance()).renderString((await draw(AWKWARD, { format: "dot" })).text, { format: "svg" });
    expect(textsOf(svg)).toEqual(expect.arrayContaining(AWKWARD_IDS.map(visible)));
  });
});

describe("SVG", () => {
  test("awkward ids stay text", async () => {
    const { text } = await draw(AWKWARD, { format: "svg" });
    expect(text).not.toMatch(/<script|<img|<!--/);
    for (const id of AWKWARD_IDS) expect(squeezed(textsOf(text).join(""))).toContain(squeezed(visible(id)));
  });

  test("collapsed to callbacks, it draws what fires a file only once", async () => {
    const files = largeApp(2, 6);
    files["part1.py"] +=
      '@callback(Output("part0-0", "value"), Input("part1-6", "value"))\ndef bridge(value): return value\n';
    const { text } = await draw(files, { format: "svg", collapse: "callbacks" });
    expect(text.match(/<title>fires\npart0-0.value/g)).toHaveLength(1);
  });

  test("components that are wired alike share a box and a line, and keep their names", async () => {
    const { text } = await draw(formsApp(1, 30), { format: "svg" });
    expect(text.match(/class="fold"/g)).toHaveLength(1);
    expect(text.match(/class="edge output"><title>/g)).toHaveLength(2);
    expect(textsOf(text).filter((name) => name.startsWith("form-0-field-"))).toHaveLength(30);
  });

  test.each([
    ["forms", formsApp(6, 12)],
    ["a long chain", largeApp(1, 12)],
  ])("twelve callbacks in %s are packed, wider than high, into the area of a large screen", async (_, files) => {
    const [, width = 0, height = 0] = /width="(\d+)" height="(\d+)"/
      .exec((await draw(files, { format: "svg" })).text)!
      .map(Number);
    expect(width * height).toBeLessThan(1920 * 1200);
    expect(width / height).toBeGreaterThan(1);
    expect(width / height).toBeLessThan(3);
  });

  test("its legend has what the picture uses, and no more", async () => {
    const { text } = await draw(RELAY, { format: "svg" });
    const legend = [...text.matchAll(/class="key"[^>]*>([^<]*)/g)].map(([, name]) => name);
    expect(legend).toEqual(["store", "emitter", "action", "handler", "State", "Output", "relay event"]);
  });

  test.each([
    ["file", 4, 6],
    ["none", 4, 20],
    ["none", 1, 125],
  ] as const)("a large app grouped by %s (%i files of %i) loses no edge", async (groupBy, files, perFile) => {
    const { text } = await draw(largeApp(files, perFile), { format: "svg", groupBy });
    for (const role of ["Input", "State", "Output"])
      expect(text.split(`<title>${role}\n`)).toHaveLength(files * perFile + 1);
    expect(textsOf(text)).toContain("drawn more than once");
    expect(text).not.toContain("NaN");
  });
});

test("long names break at commas, and wide letters count twice", () => {
  expect(wrap('{"type": "filter-row", "index": ALL}', 28, 5)).toEqual(['{"type": "filter-row",', '"index": ALL}']);
  expect(wrap("图表图表图表图表", 6, 2)).toEqual(["图表图", "表图表…"]);
});

test("packed boxes do not overlap", () => {
  const sizes = Array.from({ length: 40 }, (_, index) => ({
    width: 50 + ((index * 37) % 200),
    height: 20 + ((index * 53) % 150),
  }));
  const { placed, width, height } = pack(sizes, 10, { width: 1280, height: 800 });
  const boxes = placed.map(({ x, y, item }) => ({ x, y, right: x + item.width, bottom: y + item.height }));
  const overlapping = boxes.filter((a) =>
    boxes.some((b) => a !== b && a.x < b.right && b.x < a.right && a.y < b.bottom && b.y < a.bottom),
  );
  expect(overlapping).toEqual([]);
  expect(boxes.every(({ right, bottom }) => right <= width && bottom <= height)).toBe(true);
});
