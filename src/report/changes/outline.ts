import { groupBy } from "../../base/grouping.ts";
import { withCommas } from "../../base/plural.ts";
import type { DefinedId } from "../../diff/apps.ts";
import type { ProjectChanges } from "../../diff/index.ts";
import type { Changes } from "../../diff/pairing.ts";
import type { Wire, Wiring } from "../../diff/wiring.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { showId } from "../../model/id.ts";
import { showLine } from "../../text/position.ts";

export type Status = "added" | "removed" | "changed";

export const SIGNS: Readonly<Record<Status, string>> = { added: "+", removed: "-", changed: "~" };

/** A piece of a line: a name or a place as it is written, or else words with names in backticks. */
export type Piece = { readonly code: string } | string;

export interface Row {
  readonly status: Status;
  readonly pieces: readonly Piece[];
  readonly details: readonly Row[];
}

export interface Section {
  readonly title: string;
  /** `2 added, 1 changed` */
  readonly counts: string;
  readonly rows: readonly Row[];
}

const ROLE_NAMES: Readonly<Record<string, string>> = { output: "Output", input: "Input", state: "State" };

function rowsOf<Item>(changes: Changes<Item>, rowOf: (item: Item, status: Status) => Row): Row[] {
  return (["added", "removed"] as const).flatMap((status) => changes[status].map((item) => rowOf(item, status)));
}

function wireRow({ role, id, property }: Wire, status: Status): Row {
  const code = role === "action" ? showId(id) : `${showId(id)}.${property ?? "?"}`;
  return { status, pieces: [ROLE_NAMES[role] ?? role, { code }], details: [] };
}

function callbackRow({ name, kind, span, wires }: Wiring, status: Status): Row {
  const pieces = [
    { code: name },
    ...(kind === "server" || kind === name ? [] : [`(${kind})`]),
    "at",
    { code: showLine(span) },
  ];
  return { status, pieces, details: wires.map((wire) => wireRow(wire, status)) };
}

function idRow({ id, type, span }: DefinedId, status: Status): Row {
  return { status, pieces: [{ code: showId(id) }, `(${type})`, "at", { code: showLine(span) }], details: [] };
}

function findingRow({ severity, rule, message, span }: Diagnostic, status: Status): Row {
  return { status, pieces: [severity, { code: rule }, "at", { code: showLine(span) }, `- ${message}`], details: [] };
}

/** The sections that have anything to say, for the formats that people read. */
export function outlineOf({ callbacks, ids, findings }: ProjectChanges): Section[] {
  const changed = callbacks.changed.map((change) => ({
    ...callbackRow(change.callback, "changed"),
    details: [
      ...change.notes.map((note): Row => ({ status: "changed", pieces: [note], details: [] })),
      ...rowsOf(change, wireRow),
    ],
  }));
  const sections = {
    Findings: rowsOf(findings, findingRow),
    Callbacks: [...changed, ...rowsOf(callbacks, callbackRow)],
    Ids: rowsOf(ids, idRow),
  };
  return Object.entries(sections).flatMap(([title, rows]) => {
    const counts = groupBy(rows, ({ status }) => status).map(
      (group) => `${withCommas(group.length)} ${group[0].status}`,
    );
    return rows.length > 0 ? { title, counts: counts.join(", "), rows } : [];
  });
}

export const NO_CHANGE = "No callback, id or finding has changed since";
