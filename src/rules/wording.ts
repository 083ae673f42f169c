import type { Dependency } from "../model/callback.ts";

const MAX_LISTED = 3;

/** "`a`", "`a` and `b`" or "`a`, `b`, `c` and 4 more". */
export function listed(names: Iterable<string>, conjunction = "and"): string {
  const all = [...new Set(names)].map((name) => `\`${name}\``);
  const shown = all.length > MAX_LISTED + 1 ? [...all.slice(0, MAX_LISTED), `${all.length - MAX_LISTED} more`] : all;
  const last = shown.pop() ?? "";
  return shown.length === 0 ? last : `${shown.join(", ")} ${conjunction} ${last}`;
}

export const ROLE_NAMES: Readonly<Record<Dependency["role"], string>> = {
  output: "Output",
  input: "Input",
  state: "State",
};
