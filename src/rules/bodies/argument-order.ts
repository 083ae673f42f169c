import type { Dependency, Callback } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { plainString } from "../../model/id.ts";
import type { Span } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";
import { listed } from "../wording.ts";
import { readsOf } from "./parameter-reads.ts";

export const argumentOrder: Rule = {
  name: "argument-order",
  level: "warning",
  summary: "Parameters are named after each other's dependencies",
  *checkApp(app, { index }): Iterable<Finding> {
    for (const callback of app.callbacks) {
      const misplaced = misplacedParameters(callback);
      const isRead = ({ parameter }: Misplaced): boolean => readsOf(index, parameter).length > 0;
      if (misplaced.some(isRead)) yield report(callback, misplaced);
    }
  },
};

interface Misplaced {
  readonly parameter: Span & { readonly name: string };
  readonly gets: Dependency;
  readonly namedAfter: Dependency;
}

/** Words that say what kind of control something is, and not which. */
const KINDS = new Set(
  "input dropdown dd select selector selected slider radio checklist store btn button n clicks value val data id".split(
    " ",
  ),
);

function wordsOf(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u);
  return words
    .filter((word) => word && !KINDS.has(word))
    .sort()
    .join(" ");
}

function namesOf({ id, property = "" }: Dependency): string[] {
  const name = plainString(id.kind === "dict" ? id.entries.get("type") : id) ?? "";
  return wordsOf(name) ? [wordsOf(name), wordsOf(`${name} ${property}`)] : [];
}

/** The parameters that pass each other's dependencies round, each plainly named after another's. */
export function misplacedParameters({ body }: Callback): Misplaced[] {
  const parameters = [...(body?.behaviour.parameters ?? [])];
  const names = new Map(parameters.map(([dependency]) => [dependency, namesOf(dependency)]));
  const named = parameters.flatMap(([gets, parameter]) => {
    const words = wordsOf(parameter.name);
    const [namedAfter, other] = [...names].flatMap(([dependency, own]) => (own.includes(words) ? dependency : []));
    return namedAfter && !other && namedAfter !== gets ? [{ parameter, gets, namedAfter }] : [];
  });
  const next = new Map(named.map((each) => [each.gets, each.namedAfter]));
  return named.filter(({ gets }) => {
    const passed = new Set([next.get(gets)]);
    for (const each of passed) if (each) passed.add(next.get(each));
    return passed.has(gets);
  });
}

function report({ name, span }: Callback, misplaced: readonly Misplaced[]): Finding {
  const names = misplaced.map(({ parameter }) => parameter.name);
  const gifts = misplaced
    .slice(0, 2)
    .map(({ parameter, gets }) => `\`${parameter.name}\` gets \`${showTarget(gets)}\``);
  return {
    span: misplaced[0]?.parameter ?? span,
    message: `The parameters ${listed(names)} of \`${name}\` are named after each other's dependencies`,
    consequence: `Dash passes the values by position, so ${gifts.join(", and ")}.`,
    help: "Put the parameters in the order of the Inputs and States.",
    names: [name, ...names],
    related: misplaced.map(({ gets, parameter }) => ({ span: gets.span, message: `goes to \`${parameter.name}\`` })),
  };
}
