import { expect, test } from "vitest";
import { session } from "../migrate/session.ts";
import { migrateFiles, UPGRADES } from "../migrate/support.ts";
import { RELAY_1_0, RELAY_1_1, RELAY_2 } from "./support/index.ts";

test.each(UPGRADES)("$name shows the same page and holds the same stores on dash-relay 2", async ({ files, steps }) => {
  const before = await session(files, steps, files["requirements.txt"] ? RELAY_1_0 : RELAY_1_1);
  expect(before.states.at(-1)?.page).not.toEqual(before.states[0]?.page);
  const { after } = await migrateFiles(files, { upgrade: true });
  expect((await session(after, steps, RELAY_2)).states).toEqual(before.states);
});
