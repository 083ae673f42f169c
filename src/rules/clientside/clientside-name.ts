import type { UndefinedName } from "../../model/scripts.ts";
import { cachedByObject } from "../../base/cached.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import type { Callback } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { stringId } from "../../model/id.ts";
import { componentsIn } from "../../model/layout.ts";
import { spanKey, textOf } from "../../text/source.ts";
import { writtenCallbacks } from "../layout/id-uses.ts";
import type { Rule } from "../rule.ts";

/** What people carry over from Python, and how JavaScript spells it. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["None", "null"],
  ["True", "true"],
  ["False", "false"],
  ["str", "String"],
  ["int", "parseInt"],
  ["float", "parseFloat"],
  ["ctx", "dash_clientside.callback_context"],
  ...["no_update", "PreventUpdate", "callback_context", "set_props"].map(
    (name) => [name, `dash_clientside.${name}`] as const,
  ),
]);

const ADVICE: ReadonlyMap<string, string> = new Map([
  ["len", "Use `.length`."],
  ["dash", "Use `dash_clientside`."],
]);

/** A shorter name is near to too many others. */
const MIN_TYPO_LENGTH = 4;

export const clientsideName: Rule = {
  name: "clientside-name",
  level: "error",
  summary: "A name in a clientside function that nothing defines",
  *checkApp(app): Iterable<Finding> {
    for (const callback of writtenCallbacks(app)) {
      if (callback.kind !== "clientside") continue;
      const names = app.scripts.undefinedNames(callback).filter(({ name }) => !isElementId(app, name));
      const findings = groupBy(names, ({ name }) => name).flatMap((uses) => report(app, callback, uses) ?? []);
      // Until the first name is mended the function gets no further.
      for (const finding of findings) yield { ...finding, cause: spanKey(callback.span) };
    }
  },
};

/** The browser makes a global of each element's id. */
function isElementId({ componentsById }: App, name: string): boolean {
  return componentsById.find(stringId(name)).some(({ match }) => match === "yes");
}

/** The bundle of a library that has no table may define any global. */
const hasUnknownBundles = cachedByObject(({ regions, environment }: App): boolean =>
  [...new Set(componentsIn(regions).map(({ library }) => library))].some(
    (library) => environment.componentTypes(library).length === 0,
  ),
);

function report(app: App, callback: Callback, uses: Group<UndefinedName>): Finding | undefined {
  const [{ name, span, visible, mayBeUnread }, ...others] = uses;
  const [near] = name.length < MIN_TYPO_LENGTH ? [] : nearMisses(name, visible);
  const meant = SPELLINGS.get(name) ?? near;
  const advice =
    ADVICE.get(name) ??
    (meant && `${SPELLINGS.has(name) ? "Write" : "Did you mean"} \`${meant}\`${SPELLINGS.has(name) ? "." : "?"}`);
  const isCertain = !mayBeUnread && !callback.shared && !hasUnknownBundles(app);
  // Beside scripts that were not read, any other name is most likely theirs.
  if (!isCertain && !advice) return undefined;
  const edits = uses.map((use) => ({ span: use.span, text: meant ?? "" }));
  const isSpelt = meant !== undefined && uses.every((use) => textOf(use.span) === name);
  return {
    span,
    severity: isCertain ? "error" : "warning",
    message: `Nothing defines \`${name}\` in this clientside function`,
    consequence: `The browser throws "${name} is not defined" when it gets here, and nothing is updated.`,
    help: advice ?? "Declare it, or pass it to the function as an Input or State.",
    names: [callback.name, name],
    related: [
      ...others.map((use) => ({ span: use.span, message: "also used here" })),
      { span: callback.span, message: "the callback is registered here" },
    ],
    fix: isSpelt
      ? { title: `Use \`${meant}\``, safe: isCertain && /^(None|True|False|no_update)$/.test(name), edits }
      : undefined,
  };
}
