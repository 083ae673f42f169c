import { describe, expect, test } from "vitest";
import { session } from "../migrate/session.ts";
import { randomApp } from "../migrate/random-app.ts";
import { APPS, HAZARDS, migrateFiles } from "../migrate/support.ts";
import { DASH_2_18, type PythonSpec, RELAY_1_0, RELAY_1_1, RELAY_2 } from "./support/index.ts";

function withLibraries({ requirements }: PythonSpec): PythonSpec {
  return { requirements: [...requirements, "dash-bootstrap-components", "dash-mantine-components"] };
}

const FIRST_SEED = Number(process.env.RELAY_LINT_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.RELAY_LINT_MIGRATIONS ?? 2) }, (_, index) => FIRST_SEED + index);

const TARGETS = { "2": withLibraries(RELAY_2), "1.1": withLibraries(RELAY_1_1) };
const OLDER_TARGETS = [
  { relayVersion: "1.0", python: RELAY_1_0, names: ["table", "todo"] },
  {
    relayVersion: "2",
    python: { requirements: [...DASH_2_18.requirements, "dash-relay==2.0.0"] },
    names: ["counts", "todo"],
  },
];

async function expectAlike(
  { files, steps }: (typeof APPS)[number],
  before: Awaited<ReturnType<typeof session>>,
  relayVersion: string,
  python: PythonSpec,
) {
  const { after, outcomes } = await migrateFiles(files, { relayVersion });
  expect(new Set(outcomes.map(({ status }) => status))).toEqual(new Set(["migrated"]));
  const { states, trips } = await session(after, steps, python);
  expect(states, `dash-relay ${relayVersion}`).toEqual(before.states);
  expect(trips).toBeLessThanOrEqual(before.trips);
  return trips;
}

describe("a migrated app shows the same page and holds the same stores", () => {
  test.each(APPS)("$name", async (app) => {
    const before = await session(app.files, app.steps, TARGETS["2"]);
    expect(before.states.at(-1)).not.toEqual({ ...before.states[0], step: app.steps.at(-1) });
    for (const [relayVersion, python] of Object.entries(TARGETS)) {
      const trips = await expectAlike(app, before, relayVersion, python);
      if (app.name !== "workspace") continue;
      console.log(`workspace: ${before.trips} round trips before, ${trips} with dash-relay ${relayVersion}`);
      expect(trips).toBe(2 * app.steps.length);
      expect(before.trips).toBeGreaterThan(3 * trips);
    }
  });

  test.each(HAZARDS.filter(({ verdict }) => verdict === "bridge"))("though $name", async (app) => {
    await expectAlike(app, await session(app.files, app.steps, TARGETS["2"]), "2", TARGETS["2"]);
  });

  test.each(SEEDS)("a generated app, seed %i", async (seed) => {
    const { files, labels: steps } = randomApp(seed, 10);
    const { after, changes } = await migrateFiles(files);
    expect(changes).toHaveLength(1);
    const before = await session(files, steps, TARGETS["2"]);
    expect((await session(after, steps, TARGETS["2"])).states).toEqual(before.states);
  });

  test.each(OLDER_TARGETS)("on $python.requirements", async ({ relayVersion, python, names }) => {
    for (const app of APPS.filter(({ name }) => names.includes(name)))
      await expectAlike(app, await session(app.files, app.steps, python), relayVersion, python);
  });
});
