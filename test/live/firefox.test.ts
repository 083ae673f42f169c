import { launch } from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { formsApp } from "../graph/apps.ts";
import { findBrowser } from "./support/browser.ts";
import { eventually, written } from "./support/viewer.ts";

test("the viewer works in Firefox", async () => {
  const browser = await launch({
    browser: "firefox",
    executablePath: findBrowser(["firefox-esr", "firefox"], "RELAY_LINT_FIREFOX"),
    defaultViewport: { width: 1280, height: 800 },
    extraPrefsFirefox: { "network.dns.disabled": true },
    timeout: 120_000,
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const problems: unknown[] = [];
  page.on("pageerror", (error) => problems.push(error));
  const texts = (selector: string) => page.$$eval(selector, (all) => all.map(({ textContent }) => textContent));
  const pose = () => page.$eval("#picture", (picture) => picture.getAttribute("transform"));

  await page.goto(await written(formsApp(16, 4)));
  await page.locator(".card").click();
  await eventually(() => texts("#outline .link")).toHaveLength(32);
  const opening = await page.$eval("#picture .server .name", (name) => ({
    scale: name.getBoundingClientRect().width / (name as SVGTextElement).getBBox().width,
    room:
      name.parentElement!.querySelector(".body")!.getBoundingClientRect().width - name.getBoundingClientRect().width,
  }));
  expect(opening.scale).toBeGreaterThan(0.85);
  expect(opening.room).toBeGreaterThan(0);

  await page.keyboard.type('/"save-7"');
  await page.keyboard.press("Enter");
  await eventually(() => texts("#picture .selected .name")).toEqual(["save-7"]);
  await page.keyboard.press("+");
  const zoomed = await pose();
  await page.keyboard.press("Enter");
  await eventually(() => texts("#picture .server .name")).toEqual(["save"]);
  await page.evaluate(() => history.back());
  await eventually(() => texts("#outline .link")).toHaveLength(32);
  expect([await pose(), await texts("#panel h2")]).toEqual([zoomed, ["save-7"]]);
  await (await page.$("#picture .selected .name"))!.click({ count: 2 });
  await eventually(() => texts("#picture .server .name")).toEqual(["save"]);

  await page.keyboard.press("t");
  await page.reload();
  await eventually(() => texts("#picture .selected .name")).toEqual(["save-7"]);
  expect(await page.evaluate(() => document.documentElement.dataset.theme)).toBe("dark");
  expect(problems).toEqual([]);
});
