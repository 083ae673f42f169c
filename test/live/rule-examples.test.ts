import { describe, expect, test } from "vitest";
import { rules } from "../../src/rules/index.ts";
import { type Case, readRuleExamples } from "../support/cases.ts";
import { NEWEST_DASH, RELAY_2, type PythonSpec, withApp } from "./support/index.ts";

/** The fault raises nothing: the controls just have no effect. */
const NOTHING_HAPPENS = "nothing happens";

/** How the bad example of each error-level rule fails. */
const SYMPTOMS: Record<string, RegExp | typeof NOTHING_HAPPENS> = {
  "allow-duplicate-collision": /Duplicate callback outputs/,
  "allow-duplicate-initial-call": /allow_duplicate requires prevent_initial_call/,
  "argument-count": /TypeError: .* positional argument/,
  "circular-dependency": /Circular Dependencies/,
  "clientside-name": /no_update is not defined/,
  "clientside-syntax": /Unexpected|missing|Invalid or unexpected/,
  "duplicate-handler": /InstallError/,
  "duplicate-id": /DuplicateIdError/,
  "duplicate-output": /Duplicate callback outputs/,
  "empty-action": /ValueError/,
  "invalid-callback": /KeyError/,
  "invalid-emitter": /TypeError: Emitter payload must be a dict/,
  "invalid-context": /AttributeError/,
  "invalid-handler": /InstallError|TypeError|ValueError/,
  "invalid-id": /InvalidComponentIdError/,
  "invalid-page": /duplicate paths/,
  "invalid-value": /InvalidCallbackReturnValue/,
  "match-key-mismatch": /Mismatched `MATCH` wildcards/,
  "missing-bridge": NOTHING_HAPPENS,
  "missing-setup": /MantineProvider was not found/,
  "none-argument": /TypeError/,
  "patch-read": /TypeError/,
  "orphan-emitter": NOTHING_HAPPENS,
  "relay-install": NOTHING_HAPPENS,
  "return-shape": /SchemaTypeValidationError/,
  "unavailable-api": /ObsoleteAttributeException/,
  "unknown-clientside-function": /undefined|not a function/,
  "unknown-id": /nonexistent object/,
  "unknown-property": /Invalid prop for this component|unexpected keyword/,
};

function environmentOf({ files }: Case): PythonSpec {
  const requirements = files["requirements.txt"]?.split("\n").filter(Boolean);
  if (requirements)
    return {
      requirements: requirements.some((line) => /^dash(?![\w-])/.test(line)) ? requirements : ["dash", ...requirements],
    };
  return Object.values(files).some((text) => text.includes("dash_relay")) ? RELAY_2 : NEWEST_DASH;
}

/** Loads the example, and uses each of its controls. */
function run(example: Case, checkProps: boolean) {
  return withApp({ files: example.files, python: environmentOf(example), checkProps }, async (app) => {
    const before = await app.page.innerText("body");
    await app.useEverything();
    const problems = (await app.problems()).map(({ message, detail }) => `${message}\n${detail}`);
    return { problems, changed: (await app.page.innerText("body")) !== before };
  });
}

describe.each(rules.filter(({ level }) => level === "error").map(({ name }) => name))("%s", (name) => {
  const symptom = SYMPTOMS[name];
  const checkProps = name === "unknown-property";

  test("the bad example fails in Dash", async () => {
    if (!symptom) throw new Error(`Add to SYMPTOMS how the bad example of ${name} fails.`);
    const { problems, changed } = await run(readRuleExamples(name).bad, checkProps);
    if (symptom === NOTHING_HAPPENS) expect(changed).toBe(false);
    else expect(problems.join("\n")).toMatch(symptom);
  });

  test("the good example works", async () => {
    const { problems, changed } = await run(readRuleExamples(name).good, checkProps);
    expect(problems).toEqual([]);
    if (symptom === NOTHING_HAPPENS) expect(changed).toBe(true);
  });
});
