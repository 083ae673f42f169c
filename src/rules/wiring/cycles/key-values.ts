import { type Scalar, idKey, showId, wildcardKeys } from "../../../model/id.ts";
import { type Step, linkedKeys } from "./steps.ts";

/** No id holds these. They stand for the values below and above all that are written out. */
const LOWEST: Scalar = { kind: "constant", value: "\0lowest" };
const HIGHEST: Scalar = { kind: "constant", value: "\0highest" };

/** Dash's order: numbers and numeric strings, then booleans, then other strings. */
function compareValues(a: Scalar, b: Scalar): number {
  const [left, right] = [showId(a), showId(b)];
  const rank = (value: Scalar, text: string): number => {
    if (text.trim() !== "" && Number.isFinite(Number(text))) return 0;
    return value.kind === "constant" && typeof value.value === "boolean" ? 1 : 2;
  };
  return rank(a, left) - rank(b, right) || Number(left) - Number(right) || (left < right ? -1 : Number(left > right));
}

/** For each key that links Inputs to Outputs, enough values to try that any cycle among these steps shows. */
export function keyValues(steps: readonly Step[]): Map<string, Scalar[]> {
  const written = new Map(
    steps.flatMap((step) => [...linkedKeys(step)]).map((key) => [key, new Map<string, Scalar>()]),
  );
  const ordered = new Set<string>();
  for (const { id } of steps.flatMap(({ inputs, outputs }) => [...inputs, ...outputs])) {
    for (const key of wildcardKeys(id, "ALLSMALLER")) ordered.add(key);
    for (const [key, value] of id.kind === "dict" ? id.entries : [])
      if (value.kind === "constant") written.get(key)?.set(idKey(value), value);
  }
  return new Map(
    [...written].map(([key, constants]) => {
      const values = [...constants.values()].sort(compareValues);
      if (ordered.has(key)) return [key, [LOWEST, ...values, HIGHEST]];
      return [key, values.length > 0 ? values : [LOWEST]];
    }),
  );
}
