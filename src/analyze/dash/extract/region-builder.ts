import { LIMITS } from "../../../base/limits.ts";
import { and, NEVER, or } from "../../../conditions/condition.ts";
import type { Component, Region, RegionSource, UnreadPart } from "../../../model/layout.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { Instance, Item } from "../../python/values/value.ts";
import { Built } from "../api/components.ts";
import { idOptions } from "../api/ids.ts";
import { componentAt, type TreePosition } from "./component.ts";
import { Contents, contentsOf } from "./contents.ts";

interface Node {
  readonly object: Instance;
  readonly built: Built;
  readonly contents: Contents;
  readonly places: TreePosition[];
}

/** Finds the components in values, and makes one region of them. */
export class RegionBuilder {
  readonly components: Component[] = [];
  /** The Python object behind each component. */
  readonly objects = new Map<Component, Instance>();
  readonly unreadParts: UnreadPart[] = [];
  readonly region: { -readonly [Name in keyof Region]: Region[Name] };
  /** What stands at its top level. */
  readonly top: Contents;
  private readonly nodes = new Map<Instance, Node>();

  constructor(
    private readonly vm: Interpreter,
    source: RegionSource,
    label: string,
    span: Span,
  ) {
    this.region = { source, label, span, components: this.components, unreadParts: this.unreadParts };
    this.top = new Contents(vm, span);
  }

  add(item: Item, slot = "children"): this {
    this.top.add(item, slot);
    return this;
  }

  /** Adds a component unless `placed` has it, and adds to that all that is inside it. */
  addLeftover(object: Instance, placed: Set<Instance>): void {
    if (placed.has(object) || !(object.payload instanceof Built)) return;
    this.add({ value: object, when: object.creation.path, repeats: object.creation.repetition !== undefined });
    this.parentsFirst([object], placed);
  }

  private parentsFirst(roots: readonly Instance[], seen: Set<Instance>): Node[] {
    const finished: Node[] = [];
    const stack: (Instance | Node)[] = [...roots];
    for (let top = stack.pop(); top; top = stack.pop()) {
      if ("places" in top) finished.push(top);
      else if (!seen.has(top) && top.payload instanceof Built) {
        const node = this.nodes.get(top) ?? {
          object: top,
          built: top.payload,
          contents: contentsOf(this.vm, top, top.payload),
          places: [],
        };
        this.nodes.set(top, node);
        seen.add(top);
        stack.push(node);
        for (const { found } of node.contents.components) stack.push(found);
      }
    }
    return finished.reverse();
  }

  private place({ components, unreadParts }: Contents, parent: Component | undefined): void {
    for (const { found, slot, when: given, repeats } of components) {
      const when = parent ? and(parent.when, given) : given;
      const places = this.nodes.get(found)?.places ?? [];
      const last = places[LIMITS.componentPlaces - 1];
      if (last) places[LIMITS.componentPlaces - 1] = { ...last, when: or(last.when, when) };
      else if (when !== NEVER) places.push({ parent, slot, when, repeats: repeats || parent?.repeats === true });
    }
    for (const { found: unknown, when: given } of unreadParts) {
      const when = parent ? and(parent.when, given) : given;
      if (when !== NEVER) this.unreadParts.push({ unknown, parent, when });
    }
  }

  private mount({ object, built, contents, places }: Node): void {
    const given = object.attributes.get("id") ?? null;
    for (const place of [...places]) {
      const ids =
        given === null
          ? [{ when: place.when, id: undefined }]
          : idOptions(this.vm, given, place.when, built.spans.get("id")?.valueSpan ?? built.span);
      for (const { when, id } of ids) {
        const isNone = id?.kind === "constant" && id.value === null;
        const mounted = componentAt(
          this.vm,
          object,
          built,
          isNone ? undefined : id,
          this.region,
          when === place.when ? place : { ...place, when },
        );
        this.components.push(mounted);
        this.objects.set(mounted, object);
        this.place(contents, mounted);
      }
    }
  }

  /** Fills the region, once all is added. */
  finish(): this {
    const ordered = this.parentsFirst(
      this.top.components.map(({ found }) => found),
      new Set(),
    );
    this.place(this.top, undefined);
    for (const node of ordered) this.mount(node);
    this.nodes.clear();
    return this;
  }
}
