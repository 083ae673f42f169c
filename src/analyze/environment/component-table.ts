import { existsSync, readFileSync } from "node:fs";
import { cached } from "../../base/cached.ts";
import type { Property } from "../../model/property.ts";
import { type Packed, unpacker } from "./packed.ts";

/** Values under the runs of releases that have them, such as `1.0.0-1.2.1,2.0.0-`. A run that lasts has no end. */
export type History<Value> = Readonly<Record<string, readonly Value[]>>;

export interface ClassHistory {
  readonly properties: History<Property>;
  readonly parameters: History<readonly string[]>;
}

/** A file in `tables/`, which holds the classes of one module through its releases. */
export interface StoredTable {
  readonly package: string;
  /** Those that were read, oldest first. */
  readonly releases: readonly string[];
  /** The oldest Dash that pip installs it with. */
  readonly oldestDash: History<string>;
  /** Properties that its JavaScript sets, though none of its classes declares them. */
  readonly undeclared: History<string>;
  /** Capitalised names that some release has for other things than generated classes. */
  readonly otherNames: readonly string[];
  /** The index in `values` of each `ClassHistory`. */
  readonly classes: Readonly<Record<string, number>>;
  readonly values: Packed;
}

export interface ComponentTable extends Omit<StoredTable, "values"> {
  historyOf(type: string): ClassHistory | undefined;
  valuesAt<Value>(history: History<Value>, release: string): Value[];
}

/** The build copies this folder next to the bundle. */
export const TABLES_FOLDER = "tables";

/** The table of a module, such as `dash.dcc`. It is read when the first of its classes is met. */
export const componentTable = cached((module): ComponentTable | undefined => {
  const path = /^[\w.]+$/.test(module) && new URL(`${TABLES_FOLDER}/${module}.json`, import.meta.url);
  if (!path || !existsSync(path)) return undefined;
  const { values, ...table } = JSON.parse(readFileSync(path, "utf8")) as StoredTable;
  const { classes, releases } = table;
  const unpack = unpacker(values);
  const releasesIn = cached((runs) =>
    runs.split(",").flatMap((run) => {
      const [first = "", last] = run.split("-");
      return releases.slice(releases.indexOf(first), last ? releases.indexOf(last) + 1 : undefined);
    }),
  );
  return {
    ...table,
    historyOf: (type) => (Object.hasOwn(classes, type) ? (unpack(classes[type] ?? 0) as ClassHistory) : undefined),
    valuesAt: (history, release) =>
      Object.entries(history).flatMap(([runs, items]) => (releasesIn(runs).includes(release) ? items : [])),
  };
});
