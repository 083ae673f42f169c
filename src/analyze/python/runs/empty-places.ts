import { functionIn, parametersFor } from "../effects/chains.ts";
import { type PossibleChange, ChangeSearch } from "../effects/changes.ts";
import { Scope } from "../evaluate/scope.ts";
import type { Interpreter } from "../interpreter.ts";
import { Dict, Sequence, type Value } from "../values/value.ts";
import { variablesOf } from "./holder.ts";
import type { SharedWrite } from "./shared-writes.ts";

export type Place = Pick<SharedWrite, "holder" | "name">;

function placeOf(change: PossibleChange): Place | undefined {
  if (change.kind === "rebinds") {
    const value = variablesOf(change.holder).get(change.name);
    return value === null && !(change.holder instanceof Scope && change.holder.kind === "function")
      ? change
      : undefined;
  }
  const { value, rest } = change.target;
  const isEmpty =
    value instanceof Dict ? value.entries.size === 0 : value instanceof Sequence && value.items.length === 0;
  return isEmpty && rest.length === 0 ? { holder: value as Dict | Sequence, name: undefined } : undefined;
}

/** The caches and the like that start-up leaves empty, and that the functions may fill. */
export function emptyPlacesFilledBy(vm: Interpreter, functions: readonly Value[]): Place[] {
  const search = new ChangeSearch(vm);
  for (const { callee, self } of functions.flatMap((value) => functionIn(value) ?? []))
    search.enter(
      callee,
      parametersFor(callee, [self], () => undefined),
    );
  return search.found.flatMap((change) => placeOf(change) ?? []);
}
