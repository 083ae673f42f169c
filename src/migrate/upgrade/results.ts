import { findAll } from "../../analyze/python/syntax/accessors.ts";
import type { FunctionDefinition, Return } from "../../analyze/python/syntax/nodes.ts";
import type { Body } from "../../model/callback.ts";
import { optionsOf, type ValueSummary } from "../../model/value-summary.ts";
import { sameSpan, textOf } from "../../text/source.ts";
import { hasOwnLines, insertAfter } from "../edit/statements.ts";
import { Skip } from "../skip.ts";
import { freeName, identifiersAmong } from "../source/names.ts";
import type { Upgrade } from "./context.ts";
import { isRebound } from "./events.ts";

/** A handler as 1.x calls it. */
export interface Handling {
  readonly owner: FunctionDefinition;
  readonly state: string;
  readonly takesMany: boolean;
  /** From each registration. */
  readonly bodies: readonly Body[];
}

function kindsOf(value: ValueSummary): string[] {
  return optionsOf(value).map((option) => (option.kind === "constant" && option.value === null ? "none" : option.kind));
}

/** Whether 2.x takes the value of this `return` as 1.x did. */
function meansTheSame({ owner, state, takesMany, bodies }: Handling, { value, ...node }: Return): boolean {
  if (value?.kind === "name" && value.name === state && !isRebound(owner, state)) return true;
  const kinds = bodies.flatMap(({ results }) =>
    results.filter(({ span }) => sameSpan(span, node)).flatMap((result) => kindsOf(result.value)),
  );
  return (
    kinds.length > 0 && kinds.every((kind) => (takesMany ? kind === "tuple" : kind !== "none" && kind !== "unknown"))
  );
}

/** In 1.x, `None` stands for the state as the handler has changed it, and any sequence serves several stores. */
export function rewriteResults({ draft, code }: Upgrade, handling: Handling): void {
  const { owner, state, takesMany, bodies } = handling;
  const returns = findAll(owner.body, "return").filter(
    (node) => code.functionAround(node) === owner && !meansTheSame(handling, node),
  );
  const last = owner.body.at(-1);
  const fallsOff =
    last?.kind !== "return" && bodies.some(({ results }) => results.some(({ kind }) => kind === "falls-off-end"));
  const needsState = (node: Return): boolean =>
    !takesMany || node.value?.kind !== "list" || node.value.items.length < 2;
  if ((fallsOff || returns.some(needsState)) && isRebound(owner, state))
    throw new Skip("upgrade-handler", owner.header, `it assigns to \`${state}\`, and may return \`None\``);
  for (const node of returns) {
    const { value, file } = node;
    if (!value) draft.insertOpening(file, node.end, ` ${state}`);
    else if (value.kind === "constant" && value.value === null) draft.replace(value, state);
    else if (!needsState(node)) {
      draft.replace({ file, start: value.start, end: value.start + 1 }, "(");
      draft.replace({ file, start: value.end - 1, end: value.end }, ")");
    } else {
      if (!hasOwnLines(node))
        throw new Skip("upgrade-handler", node, "this `return` shares its line, and may give `None`");
      const result = freeName(["result", "returned"], identifiersAmong([owner]));
      draft.replace(
        { file, start: node.start, end: node.start + "return".length },
        textOf(node).startsWith("return ") ? `${result} =` : `${result} = `,
      );
      insertAfter(draft, node, `return ${state} if ${result} is None else ${takesMany ? `tuple(${result})` : result}`);
    }
  }
  if (fallsOff && last) insertAfter(draft, last, `return ${state}`);
}
