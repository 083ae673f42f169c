import { groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { idKey, stringId } from "../../model/id.ts";
import { sameSpan, spanKey } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import { underPreconditions } from "../preconditions.ts";
import { registeredCallbacks } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { type Claim, type Clash, clashIdentity, findClashes, whenBoth } from "./clashes.ts";
import { pinnedId } from "./pinned-id.ts";
import { distinctCallers, rejected, showTarget } from "./wording.ts";

/** Dash names such an Output, or a callback that has none, by a hash of the ordered Inputs. */
interface Hashed extends Claim {
  readonly output: Dependency | undefined;
}

export const allowDuplicateCollision: Rule = {
  name: "allow-duplicate-collision",
  level: "error",
  summary: "Two `allow_duplicate` writers of a property, or two callbacks without Outputs, with the same Inputs",
  toleratesBrokenCode: true,
  *checkApp(app, { index }): Iterable<Finding> {
    // Before 4.2 a callback without Inputs is a fault by itself.
    const mayLackInputs = app.environment.dash.atLeast("4.2").holds;
    const callbacks = registeredCallbacks(app).filter(
      ({ inputs, outputs }) => inputs.length > 0 || (mayLackInputs && outputs.length > 0),
    );
    const clashes = findClashes(app, index, callbacks.flatMap(hashedNames));
    for (const group of groupBy(clashes, ({ second }) => spanKey(second.callback.span))) {
      const [clash] = group;
      // Until 2.9.2 the suffix was random.
      const isHashed = app.environment.dash.atLeast(clash.second.output ? "2.9.2" : "2.17").holds;
      if (isHashed)
        yield underPreconditions(app, whenBoth(clash), {
          ...report(app, clash),
          ...clashIdentity(group),
          severity: clash.certain ? "error" : "warning",
        });
    }
  },
};

function inputsKey({ inputs, unreadArguments }: Callback): string | undefined {
  if (unreadArguments.length > 0) return undefined;
  if (inputs.some(({ id, property }) => property === undefined || !pinnedId(id))) return undefined;
  return JSON.stringify(inputs.map(({ id, property }) => [idKey(id), property]));
}

function hashedNames(callback: Callback): Hashed[] {
  const flagged = callback.outputs.filter(({ allowDuplicate, property }) => allowDuplicate === true && property);
  const key = flagged.length > 0 || callback.outputs.length === 0 ? inputsKey(callback) : undefined;
  if (key === undefined) return [];
  if (flagged.length === 0) return [{ callback, output: undefined, table: "", id: stringId(key) }];
  return flagged.map((output) => ({ callback, output, table: `${output.property ?? ""}@${key}`, id: output.id }));
}

function consequenceOf(app: App, { first, second }: Clash<Hashed>): string {
  if (second.output) return `Dash tells such writers apart by their Inputs alone. ${rejected(app)}`;
  return (first.callback.via === "global") === (second.callback.via === "global")
    ? "Dash names a callback without Outputs by its Inputs alone, so one of the two never runs."
    : "Dash names a callback without Outputs by its Inputs alone, and raises `DuplicateCallback` on the first request.";
}

function messageOf({ first, second }: Clash<Hashed>): string {
  const inputs = listed(second.callback.inputs.map(showTarget));
  const target = second.output && `\`${showTarget(second.output)}\``;
  if (target && first.callback === second.callback) return `The callback lists ${target} twice among its Outputs`;
  if (sameSpan(first.callback.span, second.callback.span))
    return `The callback ${target ? `for ${target} ` : ""}is registered more than once, with the same Inputs`;
  const subject = target ? `\`allow_duplicate\` writers of ${target}` : "callbacks without Outputs";
  if (second.callback.inputs.length === 0) return `Two ${subject} both have no Inputs`;
  return `Two ${subject} have the same Inputs, ${inputs}`;
}

function report(app: App, clash: Clash<Hashed>): Finding {
  const { first, second } = clash;
  const span = second.output?.span ?? second.callback.span;
  const related = distinctCallers(first.callback, second.callback);
  return {
    span,
    message: messageOf(clash),
    consequence: consequenceOf(app, clash),
    help:
      first.callback === second.callback
        ? "Keep one of the two Outputs."
        : sameSpan(first.callback.span, second.callback.span)
          ? "This code runs twice. Register the callback once, or give each registration Inputs of its own."
          : "Merge the two callbacks: the same events start both. Different States do not set them apart.",
    names: [second.callback.name, ...(second.output ? [second.output] : second.callback.inputs).map(showTarget)],
    related: distinctPlaces(
      [{ span: first.output?.span ?? first.callback.span, message: "the first one" }, ...related],
      span,
    ),
  };
}
