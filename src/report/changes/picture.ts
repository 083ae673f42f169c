import { groupsByKey } from "../../base/grouping.ts";
import type { CallbackChanges } from "../../diff/callbacks.ts";
import { comparableId, isWritten, signatureOf, type Wire, type Wiring } from "../../diff/wiring.ts";
import { showId } from "../../model/id.ts";
import { keyFor, uniqueKeys } from "../../queries/graph/keys.ts";
import { ARROWS, quoted, shaped } from "../graph/mermaid.ts";
import { wrap } from "../graph/text.ts";
import { SIGNS, type Status } from "./outline.ts";

/** More cannot be read at the width of a comment. */
const MAX_LINES = 30;
const NAME = { width: 40, lines: 2 };

const STROKES: Readonly<Record<Status, string>> = { added: "#1a7f37", removed: "#d1242f", changed: "#b86e00" };

interface Line {
  readonly wire: Wire;
  readonly status: Status;
}

interface Entry {
  readonly callback: Wiring;
  readonly status: Status;
  readonly lines: readonly Line[];
}

function linesOf(wires: readonly Wire[], status: Status): Line[] {
  return wires.map((wire) => ({ wire, status }));
}

function entriesOf(changes: CallbackChanges): Entry[] {
  return [
    ...changes.changed.map(({ callback, added, removed }): Entry => ({
      callback,
      status: "changed",
      lines: [...linesOf(added, "added"), ...linesOf(removed, "removed")],
    })),
    ...(["added", "removed"] as const).flatMap((status) =>
      changes[status].map((callback) => ({ callback, status, lines: linesOf(callback.wires, status) })),
    ),
  ];
}

function fitting(entries: readonly Entry[]): Entry[] {
  let room = MAX_LINES;
  return entries.filter(({ lines }) => {
    const size = Math.max(1, lines.length);
    if (size > room) return false;
    room -= size;
    return true;
  });
}

function labelOf(name: string): string[] {
  return wrap(name, NAME.width, NAME.lines);
}

function endOf({ role, id }: Wire): { key: string; node: string } {
  const key = keyFor(role === "action" ? "action" : "id", showId(id), [comparableId(id)]);
  return { key, node: shaped(key, role === "action" ? "action" : "component", labelOf(showId(id))) };
}

function edgeLine(callbackKey: string, { wire, status }: Line): string {
  const label = quoted(...labelOf(`${SIGNS[status]} ${wire.property ?? (wire.role === "action" ? "action" : "?")}`));
  const { key } = endOf(wire);
  if (isWritten(wire)) return `${callbackKey} ${ARROWS.output}|${label}| ${key}`;
  return `${key} ${ARROWS[wire.role === "state" ? "state" : wire.role === "action" ? "event" : "input"]}|${label}| ${callbackKey}`;
}

/** The callbacks that changed, with only the dependencies that did. Each has a word or sign beside its colour. */
export function drawChanges(changes: CallbackChanges): { mermaid: string; drawn: number; total: number } {
  const all = entriesOf(changes);
  const keyed = uniqueKeys("cb", fitting(all), ({ callback, status }) => ({
    name: callback.name,
    facts: [status, signatureOf(callback)],
  }));
  const lines = keyed.flatMap(([entry, key]) => entry.lines.map((line) => ({ ...line, key })));
  const statements = [
    ...keyed.map(([{ callback, status }, key]) => shaped(key, callback.kind, [...labelOf(callback.name), status])),
    ...new Set(lines.map(({ wire }) => endOf(wire).node)),
    ...lines.map((line) => edgeLine(line.key, line)),
    ...keyed.map(([{ status }, key]) => `style ${key} stroke:${STROKES[status]},stroke-width:3px`),
    ...[...groupsByKey(lines.entries(), ([, { status }]) => status)].map(
      ([status, group]) => `linkStyle ${group.map(([index]) => index).join(",")} stroke:${STROKES[status]}`,
    ),
  ];
  return { mermaid: ["flowchart LR", ...statements].join("\n  "), drawn: keyed.length, total: all.length };
}
