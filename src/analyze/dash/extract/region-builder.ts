import { and, effort, NEVER, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { UnreadPart, Region, RegionSource } from "../../../model/layout.ts";
import { type Interpreter, metered } from "../../python/interpreter.ts";
import { CREDIT_PER_STEP } from "../../python/limits.ts";
import type { Instance, Item } from "../../python/values/value.ts";
import { Built } from "../api/components.ts";
import { Contents, contentsOf } from "./contents.ts";
import { idOptions } from "../api/ids.ts";
import { PlacedComponent, type TreePosition } from "./placed-component.ts";

/** Places of one object that are told apart. Branches that share a subtree would otherwise multiply it. */
const MAX_PLACES = 4;

interface Node {
  readonly object: Instance;
  readonly built: Built;
  readonly contents: Contents;
  readonly places: TreePosition[];
}

/** Finds the components in values, and makes one region of them. */
export class RegionBuilder {
  readonly components: PlacedComponent[] = [];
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
    metered(() => this.parentsFirst([object], placed));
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
        effort.credit += CREDIT_PER_STEP;
        this.nodes.set(top, node);
        seen.add(top);
        stack.push(node);
        for (const { found } of node.contents.components) stack.push(found);
      }
    }
    return finished.reverse();
  }

  private place({ components, unreadParts }: Contents, parent: PlacedComponent | undefined): void {
    for (const { found, slot, when: given, repeats } of components) {
      const when = parent ? and(parent.when, given) : given;
      const places = this.nodes.get(found)?.places ?? [];
      const last = places[MAX_PLACES - 1];
      if (last) places[MAX_PLACES - 1] = { ...last, when: or(last.when, when) };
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
      effort.credit += CREDIT_PER_STEP;
      const ids =
        given === null
          ? [{ when: place.when, id: undefined }]
          : idOptions(this.vm, given, place.when, built.spans.get("id")?.valueSpan ?? built.span);
      for (const { when, id } of ids) {
        const isNone = id?.kind === "constant" && id.value === null;
        const mounted = new PlacedComponent(
          this.vm,
          object,
          built,
          isNone ? undefined : id,
          this.region,
          when === place.when ? place : { ...place, when },
        );
        this.components.push(mounted);
        this.place(contents, mounted);
      }
    }
  }

  /** Fills the region, once all is added. */
  finish(): this {
    metered(() => {
      const ordered = this.parentsFirst(
        this.top.components.map(({ found }) => found),
        new Set(),
      );
      this.place(this.top, undefined);
      for (const node of ordered) this.mount(node);
    });
    this.nodes.clear();
    return this;
  }
}
