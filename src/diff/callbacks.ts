import { cachedByObject } from "../base/cached.ts";
import { type Changes, countShared, mapSides, pairByKeys, pairBySimilarity, type Sides } from "./pairing.ts";
import { isWritten, signatureOf, type Wire, type Wiring } from "./wiring.ts";

export interface ChangedCallback extends Changes<Wire> {
  /** As it is now. */
  readonly callback: Wiring;
  /** What else has changed, with names in backticks. */
  readonly notes: readonly string[];
}

export interface CallbackChanges extends Changes<Wiring> {
  readonly changed: readonly ChangedCallback[];
}

const keysOf = cachedByObject(({ wires }: Wiring) => {
  const keys = (test: (wire: Wire) => boolean): Set<string> => new Set(wires.filter(test).map(({ key }) => key));
  return {
    written: keys(isWritten),
    triggers: keys(({ role }) => role === "input" || role === "action"),
    all: keys(() => true),
  };
});

/** Lambdas and clientside functions have no name of their own. */
function hasOwnName({ name, kind }: Wiring): boolean {
  return kind !== "clientside" && !["<lambda>", "_"].includes(name);
}

/** Any two of these make it the same callback: its name, its file, something that it writes, and something that fires it. */
function similarity(pair: Sides<Wiring>): number {
  const { before, after } = pair;
  const keys = mapSides(pair, keysOf);
  const shared = (part: "written" | "triggers" | "all"): number => countShared(mapSides(keys, (side) => side[part]));
  const hasSameName = before.name === after.name && hasOwnName(after);
  const hasSameFile = before.span.file.path === after.span.file.path;
  const hasSameOutput = shared("written") > 0;
  const signs = [hasSameName, hasSameFile, hasSameOutput, shared("triggers") > 0].filter(Boolean).length;
  // Neighbours in a file often have an Input in common.
  if (signs < 2 || !(hasSameName || hasSameOutput)) return 0;
  return signs + shared("all") / (keys.before.all.size + keys.after.all.size || 1);
}

function notesOn({ before, after }: Sides<Wiring>): string[] {
  const kept = (own: Wiring, other: Wiring): string =>
    [...new Set(own.order)].filter((key) => other.order.includes(key)).join();
  const options = [...after.options].filter(([name, value]) => (before.options.get(name) ?? value) !== value);
  return [
    ...(before.name === after.name || before.kind !== after.kind ? [] : [`was named \`${before.name}\``]),
    ...(before.kind === after.kind
      ? []
      : [`was the ${before.kind === "handler" ? "handler" : `${before.kind} callback`} \`${before.name}\``]),
    ...(kept(before, after) === kept(after, before) ? [] : ["has its dependencies in another order"]),
    ...options.map(([name, value]) => `now has \`${name}\` set to \`${value}\``),
  ];
}

/** Where a callback stands and how it is formatted is no change. */
export function compareCallbacks(callbacks: Sides<readonly Wiring[]>): CallbackChanges {
  const named = (each: Wiring): string => `${each.name} ${signatureOf(each)}`;
  const alike = pairByKeys(callbacks, (each) => `${each.span.file.path} ${named(each)}`, named, signatureOf);
  const { pairs, added, removed } = pairBySimilarity(alike, similarity);
  const changed = pairs.flatMap((pair) => {
    const wires = pairByKeys(
      mapSides(pair, (side) => side.wires),
      ({ key }) => key,
    );
    const change = { callback: pair.after, added: wires.added, removed: wires.removed, notes: notesOn(pair) };
    return change.added.length + change.removed.length + change.notes.length > 0 ? change : [];
  });
  return { added, removed, changed };
}
