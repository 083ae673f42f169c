import { parse } from "smol-toml";

/** It throws a `TomlError`. Lines may also end in a lone CR, as in every other file that is read. */
export function parseToml(text: string): Record<string, unknown> {
  return parse(text.replace(/\r(?!\n)/g, "\n"));
}
