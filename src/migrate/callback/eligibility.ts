import type { FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import { type Dependency, isClick } from "../../model/callback.ts";
import { isPattern, showId } from "../../model/id.ts";
import { hasInitialCall } from "../../queries/firing/listeners.ts";
import { screensOf } from "../../queries/screens.ts";
import { type AppCallback, type Candidate, hasMatch } from "../candidates.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { firstUseOf } from "../source/uses.ts";

const BACKGROUND_KEYWORDS = ["background", "manager", "progress", "cancel"];

/** Throws for a kind of callback that never moves. */
export function checkKind({ callback, registrations }: Candidate): void {
  if (callback.kind === "clientside") throw new Skip("clientside", callback.span, "it runs in the browser");
  const output = callback.outputs.find(hasMatch);
  if (output) throw new Skip("match-output", output.span, "it has a MATCH Output");
  const input = [...callback.inputs, ...callback.states].find(hasMatch);
  if (input)
    throw new Skip("match-input", input.span, "it has a MATCH Input or State, and a bridge has no id to match");
  for (const { app } of registrations) {
    const { dash } = app.environment;
    if (!dash.allows("2.16"))
      throw new Skip("old-dash", dash.span ?? callback.span, `the project uses Dash ${dash.version}`);
  }
  for (const name of BACKGROUND_KEYWORDS) {
    const keyword = callback.keywords.get(name);
    if (keyword && (keyword.value.kind !== "constant" || keyword.value.value))
      throw new Skip("background", keyword.span, "it is a background callback");
  }
  const partial = callback.inputs.find((each) => isClick(each) && each.partialPattern !== false);
  if (partial) throw new Skip("signature", partial.span, "its pattern also matches ids with other keys");
  const apps = new Set(registrations.map(({ app }) => app));
  if (apps.size < registrations.length || registrations.some((each) => each.callback.repeats))
    throw new Skip("registered-repeatedly", callback.span, "it is registered more than once");
}

/** Throws when other code uses the function, whose parameters will change. */
export function checkNotCalled(code: Code, definition: FunctionDefinition): void {
  const use = definition.name.name !== "_" && firstUseOf(code, definition);
  if (use) throw new Skip("called-directly", use, "other code uses its function");
}

/** The first of `needed` that is not proven to be on screen whenever one of the callback's Outputs is. */
export function firstUnmounted({ app, callback }: AppCallback, needed: readonly Dependency[]): Dependency | undefined {
  const screens = screensOf(app);
  const outputs = callback.outputs.map((output) => screens.targetsOf(output));
  const isPlaced = outputs.length > 0 && outputs.every((targets) => targets.length > 0);
  const present = isPlaced
    ? outputs.flat()
    : app.regions.flatMap(({ source, components }) => (source.kind === "layout" ? components.slice(0, 1) : []));
  return needed.find(
    (each) =>
      !isPattern(each.id) &&
      each.allowOptional !== true &&
      !screens.isMountedWhenever(screens.targetsOf(each), present),
  );
}

/** Dash skips a call while all Inputs are off screen. A bridge never is, so such a call would now fail. */
export function checkMounted(registration: AppCallback, staying: readonly Dependency[]): void {
  const { states } = registration.callback;
  const fixed = staying.filter(({ id }) => !isPattern(id));
  const isCalledFromAfar = hasInitialCall(registration.callback) !== "no" || fixed.length < staying.length;
  const absent = fixed.length > 0 && isCalledFromAfar && firstUnmounted(registration, [...fixed, ...states]);
  if (absent)
    throw new Skip(
      "unmounted-dependency",
      absent.span,
      `\`${showId(absent.id)}\` may be off screen while an Output is on it`,
    );
}
