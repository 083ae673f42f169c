import { nearMisses } from "./near-miss.ts";

/** Something that the user can put right. The command shows its message alone, and exits with 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The end of a message about a name that is not among `known`. */
export function suggestion(name: string, known: readonly string[], otherwise: string): string {
  const nearest = nearMisses(name, known)[0] ?? known.find((other) => name.length > 3 && other.includes(name));
  return nearest === undefined ? otherwise : `Did you mean \`${nearest}\`?`;
}
