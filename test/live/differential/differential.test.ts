import { expect, test } from "vitest";
import { analyze } from "../../../src/analyze/index.ts";
import { memoryHost } from "../../../src/text/memory-host.ts";
import { runRules } from "../../../src/rules/run.ts";
import { wiringRules } from "../../../src/rules/wiring/index.ts";
import { DASH_2_18, NEWEST_DASH } from "../support/index.ts";
import { randomApps } from "./random-app.ts";
import { rendererComplaints } from "./renderer.ts";

const SEED = Number(process.env.RELAY_LINT_SEED ?? 1);
const APPS = Number(process.env.RELAY_LINT_APPS ?? 1000);

const KINDS = [
  { kind: "duplicate", rules: ["duplicate-output", "allow-duplicate-collision"], says: /^(Duplicate|Overlapping)/ },
  { kind: "keys", rules: ["match-key-mismatch"], says: /wildcards|wildcard ID error/ },
  { kind: "cycle", rules: ["circular-dependency"], says: /Dependency Cycle Found/ },
];

function dashVerdict(complaints: readonly string[]): string {
  return [...new Set(complaints.map((text) => KINDS.find(({ says }) => says.test(text))?.kind ?? text))].sort().join();
}

async function ourVerdict(files: Record<string, string>): Promise<string> {
  const { diagnostics, failures } = runRules(await analyze(memoryHost(files)), wiringRules);
  expect(failures).toEqual([]);
  // Callbacks without Outputs collide on the server, where the renderer does not see it.
  const errors = diagnostics.filter(
    ({ severity, message }) => severity === "error" && !message.includes("without Outputs"),
  );
  const kinds = KINDS.filter(({ rules }) => errors.some(({ rule }) => rules.includes(rule))).map(({ kind }) => kind);
  // The renderer looks for cycles only when it has found nothing else.
  return kinds.filter((kind) => kind !== "cycle" || kinds.length === 1).join();
}

test.each([NEWEST_DASH, DASH_2_18])("random apps get the renderer's verdict on $requirements", async (python) => {
  // Before 4.2 a MATCH callback without Outputs crashes the renderer, which would end the run.
  const crashes = (source: string) => python === DASH_2_18 && /callback\(Input.*(MATCH|ALLSMALLER)/.test(source);
  const sources = randomApps(SEED, APPS).filter((source) => !crashes(source));
  const verdicts = (await rendererComplaints(python, sources)).map(dashVerdict);
  const disagreements = [];
  for (const [index, source] of sources.entries()) {
    const ours = await ourVerdict({ "app.py": source, "requirements.txt": python.requirements.join("\n") });
    if (ours !== verdicts[index]) disagreements.push(`${source}We say "${ours}", Dash says "${verdicts[index]}".`);
  }
  expect(disagreements.slice(0, 5).join("\n\n")).toBe("");
  expect(new Set(verdicts)).toEqual(new Set(["", "cycle", "duplicate", "keys", "duplicate,keys"]));
});
