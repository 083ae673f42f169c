import { groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import { IdIndex } from "../../model/id-index.ts";
import { type Id, type Scalar, showId, structuralIdKey } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import type { GraphEdge } from "./graph.ts";
import { canonicalId } from "./identities.ts";
import { type Identity, uniqueKeys } from "./keys.ts";
import { componentsNamed } from "./pages.ts";

/** One id in the graph. Patterns that differ only in their kind of wildcard are one. */
export interface GraphId {
  readonly key: string;
  readonly id: Id;
  readonly label: string;
  readonly uses: readonly Dependency[];
  readonly components: readonly Component[];
}

export interface End {
  readonly target: GraphId;
  readonly port: string;
}

const ANY: Scalar = { kind: "wildcard", wildcard: "ALL" };

function replaceWildcards(id: Id, replacement: Scalar): Id {
  if (id.kind !== "dict") return id;
  const entries = [...id.entries].map(
    ([key, value]) => [key, value.kind === "wildcard" ? replacement : value] as const,
  );
  return { ...id, entries: new Map(entries) };
}

function wildcardsOf(id: Id): string {
  if (id.kind !== "dict") return "";
  const values = [...id.entries.keys()].sort().map((key) => id.entries.get(key));
  return values.flatMap((value) => (value?.kind === "wildcard" ? value.wildcard : [])).join(", ");
}

function starred(id: Id): string {
  return showId(replaceWildcards(id, { kind: "invalid", type: "*" })).replaceAll(": <*>", ": *");
}

export function targetKey(id: Id): string {
  return structuralIdKey(replaceWildcards(id, ANY));
}

/** Two ids that are written alike differ in their unknowns, which only the place of their use tells apart. */
function identityOf({ id, span }: Dependency): Identity {
  const plain = replaceWildcards(id, ANY);
  const values = plain.kind === "dict" ? [...plain.entries].sort(([a], [b]) => (a < b ? 1 : -1)) : undefined;
  const name = values?.map(([, value]) => showId(value)).join(" ") ?? showId(plain);
  return { name, facts: [canonicalId(plain), span.file.name] };
}

/** The node and the property that each dependency stands for. */
export function findEnds(app: App, dependencies: readonly Dependency[]): Map<Dependency, End> {
  const ends = new Map<Dependency, End>();
  const families = groupBy(dependencies, ({ id }) => targetKey(id));
  for (const [uses, key] of uniqueKeys("id", families, ([first]) => identityOf(first))) {
    const [first] = uses;
    const isMixed = new Set(uses.map(({ id }) => wildcardsOf(id))).size > 1;
    const label = isMixed ? starred(first.id) : showId(first.id);
    const id = replaceWildcards(first.id, ANY);
    const target = { key, id, label, uses, components: componentsNamed(app, first) };
    for (const use of uses)
      ends.set(use, { target, port: `${use.property ?? "?"}${isMixed ? ` (${wildcardsOf(use.id)})` : ""}` });
  }
  return ends;
}

function changes(output: Dependency, reader: Dependency, isStore: boolean): boolean {
  if (output.property === undefined) return false;
  const isTimestamp = isStore && output.property === "data" && reader.property === "modified_timestamp";
  return isTimestamp || output.property === reader.property;
}

export function isStore({ components, uses }: GraphId): boolean {
  if (components.length > 0) return components.some(({ type }) => type === "Store");
  return uses.some(({ property }) => property === "modified_timestamp");
}

/** Joins each written property to the others that writing it changes. */
export function matchEdges(ends: ReadonlyMap<Dependency, End>): GraphEdge[] {
  const distinct = new Map(
    [...ends].map(([use, end]) => [`${use.role === "output"} ${end.target.key} ${end.port}`, { use, ...end }]),
  );
  const outputs = new IdIndex<End & { use: Dependency }>();
  for (const end of distinct.values()) if (end.use.role === "output") outputs.add(end.use.id, end);
  const edges: GraphEdge[] = [];
  for (const { use, target, port } of distinct.values()) {
    if (use.role === "output") continue;
    for (const { item, match } of outputs.find(use.id, use.partialPattern === true)) {
      const isSame = item.target === target;
      if (isSame ? item.port === port : match !== "yes") continue;
      if (changes(item.use, use, isStore(target)))
        edges.push({ role: "match", from: item.target.key, fromPort: item.port, to: target.key, toPort: port });
    }
  }
  return edges;
}
