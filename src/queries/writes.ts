import { ALWAYS, and, anyOf, type Condition, NEVER } from "../conditions/condition.ts";
import { addTo } from "../base/grouping.ts";
import type { App } from "../model/app.ts";
import type { Callback, Dependency, Grouping } from "../model/callback.ts";
import type { ValueSummary } from "../model/value-summary.ts";
import { IdIndex } from "../model/id-index.ts";
import { type Id, structuralIdKey, plainString } from "../model/id.ts";
import type { Region } from "../model/layout.ts";
import type { Handler } from "../model/relay.ts";

export type Writer = Callback | Handler;

/** A property that a callback or handler sets, as an Output or through `set_props`. */
export interface Write {
  readonly writer: Writer;
  readonly output: Dependency;
  /** The components that it puts there. */
  readonly regions: readonly Region[];
  /** What was there may stay. */
  readonly keepsOld: boolean;
  /** The runs of the writer that set the property. */
  readonly when: Condition;
  /** Some runs of the writer set its other Outputs and leave this one alone. */
  readonly skips: boolean;
}

export const PAGE_CONTENT_ID = "_pages_content";

/** Whether two ids that only may match are made alike, which is enough to take them for one. */
export function lookAlike(a: Id, b: Id): boolean {
  return structuralIdKey(a) === structuralIdKey(b);
}

function partOf(value: ValueSummary, key: string | number): ValueSummary | undefined {
  if (value.kind === "dict" && typeof key === "string") return value.entries.get(key);
  const isSequence = value.kind === "list" || value.kind === "tuple";
  return isSequence && value.exact && typeof key === "number" ? value.items[key] : undefined;
}

/** When the part of a result at `path` is something other than `no_update`. */
function whenUpdated(value: ValueSummary | undefined, path: readonly (string | number)[]): Condition {
  if (value?.kind === "no-update") return NEVER;
  if (value?.kind === "choice")
    return anyOf(value.options.map(({ when, summary }) => and(when, whenUpdated(summary, path))));
  const [key, ...rest] = path;
  return value && key !== undefined ? whenUpdated(partOf(value, key), rest) : ALWAYS;
}

type Paths = Map<Dependency, readonly (string | number)[]>;

function addPaths(shape: Grouping, path: readonly (string | number)[], paths: Paths): Paths {
  if (shape.kind === "leaf") paths.set(shape.dependency, path);
  if (shape.kind === "list") shape.items.forEach((item, index) => addPaths(item, [...path, index], paths));
  if (shape.kind === "dict") shape.entries.forEach((item, key) => addPaths(item, [...path, key], paths));
  return paths;
}

function outputPaths(writer: Writer): Paths {
  if (writer.kind !== "handler") return addPaths(writer.outputShape, [], new Map());
  return new Map(writer.outputs.map((output, index) => [output, writer.outputs.length > 1 ? [index] : []]));
}

/** Finds who sets a property of a component. */
export class Writes {
  private readonly byProperty = new Map<string, IdIndex<readonly [Writer, Dependency]>>();
  private readonly regions = new Map<Dependency, Region[]>();
  private readonly byWriter = new Map<Writer, Map<Dependency, Write>>();

  constructor(app: App) {
    for (const region of app.regions) {
      if (region.source.kind !== "output") continue;
      const { output } = region.source;
      addTo(this.regions, output, region);
    }
    for (const writer of [...app.callbacks, ...app.relay.handlers]) {
      for (const output of [...writer.outputs, ...(writer.body?.setProps ?? [])]) {
        // The router's work is told by the regions of the pages.
        const isRouter = !writer.body && plainString(output.id) === PAGE_CONTENT_ID;
        if (output.property === undefined || isRouter) continue;
        const index = this.byProperty.get(output.property) ?? new IdIndex();
        this.byProperty.set(output.property, index);
        index.add(output.id, [writer, output]);
      }
    }
  }

  to(id: Id, property: string): Write[] {
    return (this.byProperty.get(property)?.find(id) ?? [])
      .filter(({ item: [, output], match }) => match === "yes" || lookAlike(output.id, id))
      .flatMap(({ item: [writer, output] }) => this.of(writer).get(output) ?? [])
      .filter((write) => write.when !== NEVER);
  }

  of(writer: Writer): ReadonlyMap<Dependency, Write> {
    let writes = this.byWriter.get(writer);
    if (!writes) this.byWriter.set(writer, (writes = this.describe(writer)));
    return writes;
  }

  private describe(writer: Writer): Map<Dependency, Write> {
    const paths = outputPaths(writer);
    const results = writer.body?.results ?? [];
    const updates = new Map<Dependency, Condition>();
    for (const output of writer.outputs) {
      const runs = results.map(({ when, value }) => and(when, whenUpdated(value, paths.get(output) ?? [])));
      updates.set(output, results.length > 0 ? anyOf(runs) : ALWAYS);
    }
    const anyUpdate = anyOf(updates.values());
    const writes = new Map<Dependency, Write>();
    for (const output of [...writer.outputs, ...(writer.body?.setProps ?? [])]) {
      const regions = (this.regions.get(output) ?? []).filter(
        ({ source }) => source.kind === "output" && source.writer === writer,
      );
      const keepsOld = regions.some(({ source }) => source.kind === "output" && source.keepsOld);
      const when = updates.get(output);
      writes.set(output, { writer, output, regions, keepsOld, when: when ?? ALWAYS, skips: when !== anyUpdate });
    }
    return writes;
  }
}
