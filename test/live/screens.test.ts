import { join } from "node:path";
import { expect, test } from "vitest";
import { readCases, repositoryRoot } from "../support/cases.ts";
import { NEWEST_DASH, RELAY_2, withApp } from "./support/index.ts";

const cases = readCases(join(repositoryRoot, "test/cases/layout/unmounted-dependency.md"));

// The cases share their controls, so one tour reaches every screen of each.
for (const { title, files, expected } of cases) {
  const warns = expected.some(({ severity }) => severity === "warning");
  const python = Object.values(files).some((text) => text.includes("dash_relay")) ? RELAY_2 : NEWEST_DASH;
  test(`the page ${warns ? "throws" : "works"}: ${title}`, () =>
    withApp({ files, python }, async (app) => {
      for (const control of ["#save", "#open", "#save", 'a[href="/other"]', "#save"]) {
        const found = app.page.locator(`${control}:not([disabled])`);
        if ((await found.count()) === 0) continue;
        await found.dispatchEvent("click");
        await app.idle();
      }
      const messages = new Set((await app.problems()).map(({ message }) => message.replace(/ in an `.*/s, "")));
      expect([...messages]).toEqual(warns ? ["A nonexistent object was used"] : []);
    }));
}
