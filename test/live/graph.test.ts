import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Mermaid } from "mermaid";
import type { Page } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { compareProjects } from "../../src/diff/index.ts";
import { drawChanges } from "../../src/report/changes/picture.ts";
import type { GraphOptions } from "../../src/report/graph/index.ts";
import { visible } from "../../src/report/graph/text.ts";
import { AWKWARD, AWKWARD_IDS, CHAIN, draw, FAULTY, largeApp, PAGES, RELAY } from "../graph/apps.ts";
import { analyze } from "../../src/analyze/index.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import type { Files } from "../support/files.ts";
import { newPage } from "./support/index.ts";
import { eventually, names, node, open } from "./support/viewer.ts";

describe("the HTML viewer", () => {
  test("a click lights what is upstream and downstream, and shows the source", async () => {
    const page = await open(CHAIN);
    await node(page, "show").click();
    expect(await names(page, ".node:not(.lit)")).toEqual(["reset", "reset_size"]);
    expect(await page.locator("#picture .edge:not(.lit)").count()).toBe(2);
    expect(await page.innerText("#panel")).toMatch(/app\.py:13[^]*Inputs[^]*results[^]*def show\(rows, size\):/);
    await page.locator("#panel .link", { hasText: "table" }).click();
    expect(await names(page, ".selected")).toEqual(["table"]);
    await page.click("#canvas", { position: { x: 5, y: 5 } });
    expect(await page.isVisible("#panel")).toBe(false);
    await node(page, "reset_size").dblclick();
    await eventually(() => names(page, ".node")).toEqual(["size", "reset", "show", "reset_size"]);
  });

  test("it pans, zooms and fits", async () => {
    const page = await open(CHAIN);
    const box = async () => (await node(page, "show").boundingBox())!;
    await page.keyboard.press("0");
    const start = await box();
    await page.mouse.move(200, 150);
    await page.mouse.down();
    await page.mouse.move(260, 190, { steps: 3 });
    await page.mouse.up();
    expect((await box()).x).toBeCloseTo(start.x + 60, 0);
    await page.mouse.wheel(0, -400);
    await eventually(async () => (await box()).width).toBeGreaterThan(start.width * 1.5);
    await page.getByRole("button", { name: "Fit" }).click();
    expect((await box()).x).toBeCloseTo(start.x, 0);
  });

  test("the keyboard alone searches, moves and clears", async () => {
    const page = await open(CHAIN);
    await page.keyboard.type("/resu");
    await page.keyboard.press("Enter");
    expect(await names(page, ".selected")).toEqual(["results"]);
    await page.keyboard.press("ArrowRight");
    expect(await names(page, ".selected")).toEqual(["show"]);
    await page.keyboard.press("Escape");
    expect(await names(page, ".selected")).toEqual([]);
    await page.keyboard.press("n");
    expect(await page.innerText("#panel h2")).toBe("query");
    await page.keyboard.press("?");
    expect(await page.isVisible("dialog")).toBe(true);
  });

  test("findings are in the legend, the list and the panel", async () => {
    const page = await open(FAULTY);
    expect(await page.innerText("#legend")).toMatch(/error[^]*in a cycle[^]*not fully known/);
    await page.click("#findings");
    await page.locator(".finding .link", { hasText: "kelvn" }).click();
    expect(await page.innerText("#panel")).toMatch(/^×\s+kelvn[^]*error: unknown-id/);
  });

  test("it follows the system's theme until told otherwise", async () => {
    const page = await open(CHAIN, {}, { colorScheme: "dark" });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe("rgb(14, 18, 24)");
    await page.getByRole("button", { name: "Light or dark" }).click();
    expect(await background()).toBe("rgb(255, 255, 255)");
  });

  test("a large app opens on an overview, from which one can drill in and go back", async () => {
    const page = await open(largeApp(12, 5));
    expect(await page.locator(".card h3").allTextContents()).toContain("part7.py");
    expect(await names(page, ".node")).toEqual([]);
    await page.locator(".card", { hasText: "part7.py" }).click();
    await eventually(() => names(page, ".server")).toEqual(Array(5).fill("step_part7"));
    await page.goBack();
    await page.fill("#search", "part3-2");
    await page.keyboard.press("Enter");
    await eventually(() => names(page, ".component")).toEqual(["part3-1", "part3-2", "part3-3"]);
    await page.selectOption("#depth", "all");
    await eventually(() => names(page, ".server")).toHaveLength(5);
    await page.getByRole("link", { name: "Whole graph" }).click();
    await eventually(() => names(page, ".server")).toHaveLength(60);
  });

  test("a collapsed graph opens into its groups, and a view can be saved", async () => {
    const page = await open(PAGES, { collapse: "pages" });
    await node(page, "page /sales").dblclick();
    await eventually(() => names(page, ".server")).toEqual(["draw_sales"]);
    const download = page.waitForEvent("download");
    await page.keyboard.press("s");
    expect(readFileSync(await (await download).path(), "utf8")).toMatch(/^<svg[^]*draw_sales/);
  });

  test("its menu switches between apps", async () => {
    const page = await open({ "cart/app.py": RELAY["app.py"]!, "shop/app.py": CHAIN["app.py"]! });
    await page.selectOption("#app", "cart/app.py");
    await eventually(() => names(page, ".handler")).toEqual(["add_item"]);
  });

  test("awkward ids and source stay text", async () => {
    const page = await open(AWKWARD);
    await node(page, "gather").click();
    expect(await page.locator("#panel .link code").allTextContents()).toEqual([...AWKWARD_IDS.map(visible), "out"]);
    expect(await page.textContent(".source")).toContain("</script><script>window.ran = 1</script> <!--");
    await page.fill("#search", "<img");
    expect(await page.innerText("#results")).toContain("<img src=x");
    expect(await page.evaluate(() => ["ran" in window, document.images.length])).toEqual([false, 0]);
  });
});

test("the SVG is well-formed, and each name fits its box", async () => {
  const page = await open(AWKWARD, { format: "svg" });
  expect(await page.locator("parsererror, script").count()).toBe(0);
  const room = await page.$$eval(".node[data-key] text", (texts) =>
    texts.map(
      (text) =>
        text.closest(".node")!.querySelector(".body")!.getBoundingClientRect().width -
        text.getBoundingClientRect().width,
    ),
  );
  expect(Math.min(...room)).toBeGreaterThan(0);
  expect(room.length).toBeGreaterThan(AWKWARD_IDS.length);
});

describe("Mermaid", () => {
  let page: Page;
  beforeAll(async () => {
    page = await newPage({ offline: true });
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve("mermaid/dist/mermaid.min.js") });
    return () => page.close();
  });

  const labelsOf = async (files: Files, options: GraphOptions = {}) => labelsIn((await draw(files, options)).text);

  function labelsIn(source: string) {
    return page.evaluate(async (text) => {
      const { mermaid } = window as unknown as { mermaid: Mermaid };
      await mermaid.parse(text);
      document.body.innerHTML = (await mermaid.render("graph", text)).svg;
      return [...document.querySelectorAll<HTMLElement>(".nodeLabel")].map(
        ({ innerText }) => innerText.replaceAll("\u2060", "").split("\n")[0],
      );
    }, source);
  }

  test.each<[string, Files, GraphOptions]>([
    ["reset_size", CHAIN, {}],
    ["kelvn", FAULTY, {}],
    ["add_item", RELAY, { showLibrary: true }],
    ["_pages_location", PAGES, { showLibrary: true }],
    ["pages/sales.py", PAGES, { collapse: "files" }],
  ])("parses and draws the graph that has %s", async (label, files, options) => {
    expect(await labelsOf(files, options)).toContain(label);
  });

  test("shows awkward ids as they are written", async () => {
    expect(await labelsOf(AWKWARD)).toEqual([...AWKWARD_IDS.map(visible), "out", "gather"]);
  });

  test("draws the picture of a change", async () => {
    const [before, after] = [await analyze(memoryHost(RELAY)), await analyze(memoryHost(AWKWARD))];
    const { callbacks } = compareProjects({ project: before, diagnostics: [] }, { project: after, diagnostics: [] });
    expect(await labelsIn(drawChanges(callbacks).mermaid)).toEqual(
      expect.arrayContaining(["gather", "add_item", "add", visible(AWKWARD_IDS[0]!)]),
    );
  });
});
