import { cached } from "../../../base/cached.ts";
import type { Span } from "../../../text/source.ts";
import { STANDARD_PACKAGES } from "../index/standard-packages.ts";
import { type Derivation, Unknown } from "../values/unknown.ts";
import { DATA_PACKAGES } from "./data-packages.ts";

const INTERFACE_WORDS =
  /layout|component|widget|page|panel|navbar|sidebar|header|footer|modal|card|view|render|embed|aio|shell|menu|toolbar/i;

export function packageOf(dotted: string): string {
  const dot = dotted.indexOf(".");
  return dot < 0 ? dotted : dotted.slice(0, dot);
}

/** All processes share these strings, which makes them quick to look up. */
const wordsFor = cached((external) => ({
  external,
  reason: `comes from \`${packageOf(external)}\`, which is not modelled`,
  label: external.split(".").slice(-2).join("."),
}));

/** Something imported from a package that is neither in the project nor modelled. */
export function externalName(dotted: string, site: Span | undefined, derivation?: Derivation): Unknown {
  const { external, reason, label } = wordsFor(dotted);
  return new Unknown(reason, site, { external, label, derivation });
}

/** Whether nothing from that package can be a component or register a callback. What is modelled of Dash is all that can. */
export function isDataPackage(dotted: string): boolean {
  const name = packageOf(dotted);
  return name === "dash" || STANDARD_PACKAGES.has(name) || DATA_PACKAGES.has(name);
}

/** Whether the last part of the name suggests a piece of user interface. */
export function looksLikeInterface(dotted: string): boolean {
  return INTERFACE_WORDS.test(dotted.slice(dotted.lastIndexOf(".") + 1));
}
