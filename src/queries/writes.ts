import { addTo } from "../base/grouping.ts";
import { ALWAYS, anyOf, type Condition, NEVER } from "../conditions/condition.ts";
import type { App } from "../model/app.ts";
import type { Callback, Dependency } from "../model/callback.ts";
import { IdIndex } from "../model/id-index.ts";
import { matchIds } from "../model/id-match.ts";
import { type Id, plainString, structuralIdKey } from "../model/id.ts";
import type { Region } from "../model/layout.ts";
import type { Handler } from "../model/relay.ts";
import { valuesByOutput } from "../model/results.ts";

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
    return this.near(id, property).flatMap(({ write, isCertain }) => (isCertain ? [write] : []));
  }

  /** With those whose id only may match. */
  near(id: Id, property: string): { readonly write: Write; readonly isCertain: boolean }[] {
    return (this.byProperty.get(property)?.find(id) ?? []).flatMap(({ item: [writer, output], match }) => {
      const write = this.of(writer).get(output);
      return write && write.when !== NEVER ? [{ write, isCertain: match === "yes" || lookAlike(output.id, id) }] : [];
    });
  }

  of(writer: Writer): ReadonlyMap<Dependency, Write> {
    let writes = this.byWriter.get(writer);
    if (!writes) this.byWriter.set(writer, (writes = this.describe(writer)));
    return writes;
  }

  private describe(writer: Writer): Map<Dependency, Write> {
    const updates = new Map<Dependency, Condition>();
    for (const [output, values] of valuesByOutput(writer)) {
      const updating = values.filter(({ value }) => value?.kind !== "no-update");
      updates.set(output, values.length > 0 ? anyOf(updating.map(({ when }) => when)) : ALWAYS);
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

/** Whether a script may set the component's properties. */
export function isScripted({ scripts }: App, id: Id): boolean {
  return scripts.idUses.some((use) => use.via === "set_props" && matchIds(use.id, id) !== "no");
}
