import { ALWAYS, type Condition, NEVER, and } from "../../../base/condition.ts";
import type { Span } from "../../../base/source.ts";
import type { Id } from "../../model/id.ts";
import type { Component, Gap, Prop, Region, RegionSource } from "../../model/layout.ts";
import { isDeserialised } from "../../python/evaluate/unknown-calls.ts";
import { isDataPackage } from "../../python/imports/external.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  type Item,
  Sequence,
  Text,
  type Value,
  isPrimitive,
  unwrapped,
} from "../../python/values/value.ts";
import { Built } from "./components.ts";
import { describe } from "./describe.ts";
import { idOptions } from "./ids.ts";
import { PatchValue } from "./updates.ts";

/** Values in one region, and levels of nesting, past which the rest is a gap. */
const MAX_MOUNTED = 400_000;
const MAX_NESTING = 400;

/** Properties that hold data in every library: a component in one of them is not on screen. */
const DATA_PROPS = new Set([
  "id",
  "data",
  "figure",
  "style",
  "className",
  "class_name",
  "value",
  "rowData",
  "columnDefs",
  "elements",
  "config",
  "src",
  "href",
  "disabled",
  "key",
  "n_clicks",
]);

export function canHoldComponents(property: string | undefined): boolean {
  return property === undefined || !DATA_PROPS.has(property);
}

const instanceNumbers = new WeakMap<Instance, number>();
let instances = 0;

interface Place {
  readonly parent: Mounted | undefined;
  readonly slot: string;
  readonly when: Condition;
  readonly repeats: boolean;
  readonly depth: number;
}

/** A component at one place. Its properties are described on first use, since rules look at few. */
export class Mounted implements Component {
  readonly type: string;
  readonly library: string;
  readonly subclass: string | undefined;
  readonly origin: "user" | "library";
  readonly span: Span;
  readonly callers: readonly Span[];
  readonly instance: number;
  readonly parent: Component | undefined;
  readonly slot: string;
  readonly when: Condition;
  readonly repeats: boolean;
  private described: Map<string, Prop> | undefined;

  constructor(
    private readonly vm: Interpreter,
    /** The Python object. */
    readonly object: Instance,
    private readonly built: Built,
    readonly id: Id | undefined,
    readonly region: Region,
    place: Place,
  ) {
    ({ type: this.type, library: this.library } = built.kind);
    ({ origin: this.origin, span: this.span, callers: this.callers } = built);
    ({ parent: this.parent, slot: this.slot, when: this.when, repeats: this.repeats } = place);
    this.subclass = object.cls.definition ? object.cls.name : undefined;
    instanceNumbers.set(object, (this.instance = instanceNumbers.get(object) ?? instances++));
  }

  get idSpan(): Span | undefined {
    return this.id && this.inProject(this.built.spans.get("id")?.valueSpan);
  }

  get caught(): boolean {
    return this.built.caught;
  }

  get openProps(): boolean {
    return this.built.more !== undefined || this.object.rest !== undefined;
  }

  get props(): ReadonlyMap<string, Prop> {
    if (!this.described) {
      this.described = new Map();
      for (const [name, { span, when = ALWAYS, isSetLater }] of this.built.spans) {
        const value = this.object.attributes.get(name);
        if (value !== undefined)
          this.described.set(name, {
            value: describe(this.vm, value, this.when, 1),
            span: this.inProject(span),
            when,
            isSetLater,
          });
      }
    }
    return this.described;
  }

  private inProject(span: Span | undefined): Span {
    return span && !this.vm.workspace.isModel(span.file) ? span : this.span;
  }
}

/** Whether it comes ready-made from a package that may build components. */
function isReadyMade(value: Unknown): boolean {
  const source = value.derivation?.operation === "call" ? value.derivation.operands[0] : value;
  return (
    source instanceof Unknown &&
    source.external !== undefined &&
    !isDataPackage(source.external) &&
    !/\.[A-Z_\d]+$/.test(source.external)
  );
}

/** Finds the components in values, and makes one region of them. */
export class RegionBuilder {
  readonly components: Mounted[] = [];
  readonly gaps: Gap[] = [];
  /** The unknowns that stand at its top level. */
  readonly outermost: Unknown[] = [];
  isPatch = false;
  readonly region: { -readonly [Name in keyof Region]: Region[Name] };
  private readonly open = new Set<Value>();
  private visited = 0;

  constructor(
    private readonly vm: Interpreter,
    source: RegionSource,
    label: string,
    span: Span,
  ) {
    this.region = { source, label, span, components: this.components, gaps: this.gaps };
  }

  add({ value, when, repeats }: Item, slot = "children"): this {
    this.visit(value, { parent: undefined, slot, when, repeats, depth: 0 });
    return this;
  }

  private visitItems(items: Iterable<Item>, place: Place): void {
    for (const { value, when, repeats } of items) {
      if (!isPrimitive(value))
        this.visit(
          value,
          when === ALWAYS && !repeats
            ? place
            : { ...place, when: and(place.when, when), repeats: place.repeats || repeats },
        );
    }
  }

  private visit(given: Value, place: Place): void {
    const value = given instanceof Instance && given.payload ? given : unwrapped(given);
    if (
      isPrimitive(value) ||
      value instanceof Text ||
      place.when === NEVER ||
      this.open.has(value) ||
      this.visited > MAX_MOUNTED
    )
      return;
    if (++this.visited > MAX_MOUNTED || place.depth > MAX_NESTING) {
      this.gap(new Unknown("is too large a layout", this.region.span, { hides: true }), place);
      return;
    }
    const inner = { ...place, depth: place.depth + 1 };
    this.open.add(value);
    if (value instanceof Choice)
      for (const { when, value: option } of optionsOf(this.vm, value, place.when))
        this.visit(option, { ...inner, when });
    else if (value instanceof Sequence) this.visitItems(value.items, inner);
    else if (value instanceof Dict) this.visitItems(value.entries.values(), inner);
    else if (value instanceof Unknown) this.visitUnknown(value, inner);
    else if (value instanceof PatchValue) {
      this.isPatch = true;
      this.visitItems([...value.added, ...value.assigned], inner);
    } else if (value instanceof Instance && value.payload instanceof Built)
      this.visitComponent(value, value.payload, inner);
    else if (
      value instanceof Instance &&
      value.cls.definition &&
      !value.payload &&
      place.slot === "children" &&
      !value.cls.members
    ) {
      this.gap(
        new Unknown("is an object that may serialise itself as components", value.cls.definition.span, {
          hides: true,
          label: value.cls.name,
        }),
        place,
      );
    }
    this.open.delete(value);
  }

  private visitUnknown(value: Unknown, place: Place): void {
    if (!place.parent) this.outermost.push(value);
    const source = value.derivation?.operation === "element" ? value.derivation.operands[0] : value;
    const isContent =
      place.slot === "children" && source instanceof Unknown && (isDeserialised(source) || isReadyMade(source));
    if ((value.hides && value.type === undefined) || isContent) this.gap(value, place);
    this.visitItems(value.added ?? [], place);
  }

  private visitComponent(object: Instance, built: Built, place: Place): void {
    const given = object.attributes.get("id") ?? null;
    const ids =
      given === null
        ? [{ when: place.when, id: undefined }]
        : idOptions(this.vm, given, place.when, built.spans.get("id")?.valueSpan ?? built.span);
    for (const { when, id } of ids) {
      const isNone = id?.kind === "constant" && id.value === null;
      const parent = new Mounted(
        this.vm,
        object,
        built,
        isNone ? undefined : id,
        this.region,
        when === place.when ? place : { ...place, when },
      );
      this.components.push(parent);
      for (const [slot, value] of object.attributes) {
        if (!isPrimitive(value) && built.spans.has(slot) && canHoldComponents(slot))
          this.visit(value, { ...place, parent, slot, when });
      }
      for (const value of built.loose) this.visit(value, { ...place, parent, slot: "children", when });
      if (built.more?.hides) this.gap(built.more, { ...place, parent, when });
    }
  }

  private gap(hole: Unknown, { parent, when }: Place): void {
    this.gaps.push({ hole, parent, when });
  }
}
