import { ALWAYS, type Condition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { ValueSummary } from "../../../model/value-summary.ts";
import type { Id } from "../../../model/id.ts";
import type { Component, Prop, Region } from "../../../model/layout.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { Instance } from "../../python/values/value.ts";
import type { Built } from "../api/components.ts";
import { summarize } from "../api/summarize.ts";

export interface TreePosition {
  readonly parent: PlacedComponent | undefined;
  readonly slot: string;
  readonly when: Condition;
  readonly repeats: boolean;
}

/** Rules look at the names of all properties, but at few values. */
class LazyProp implements Prop {
  private summary: ValueSummary | undefined = undefined;

  constructor(
    private readonly described: () => ValueSummary,
    readonly span: Span,
    readonly when: Condition,
    readonly isSetLater: true | undefined,
  ) {}

  get value(): ValueSummary {
    return (this.summary ??= this.described());
  }
}

class Props implements Pick<ReadonlyMap<string, Prop>, "keys" | "has" | "get"> {
  constructor(private readonly component: PlacedComponent) {}

  keys(): MapIterator<string> {
    return this.component.propNames();
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  get(name: string): Prop | undefined {
    return this.component.prop(name);
  }
}

/** A component at one place. */
export class PlacedComponent implements Component {
  readonly type: string;
  readonly library: string;
  readonly subclass: string | undefined;
  readonly origin: "user" | "library";
  readonly span: Span;
  readonly idSpan: Span | undefined;
  readonly callers: readonly Span[];
  readonly instance: number;
  readonly parent: Component | undefined;
  readonly slot: string;
  readonly when: Condition;
  readonly repeats: boolean;
  private described: Map<string, Prop> | undefined = undefined;

  constructor(
    private readonly vm: Interpreter,
    /** The Python object. */
    readonly object: Instance,
    private readonly built: Built,
    readonly id: Id | undefined,
    readonly region: Region,
    place: TreePosition,
  ) {
    ({ type: this.type, library: this.library } = built.kind);
    ({ origin: this.origin, span: this.span, callers: this.callers } = built);
    ({ parent: this.parent, slot: this.slot, when: this.when, repeats: this.repeats } = place);
    this.subclass = object.cls.definition ? object.cls.name : undefined;
    this.instance = built.number;
    this.idSpan = id && this.inProject(built.spans.get("id")?.valueSpan);
  }

  get caught(): boolean {
    return this.built.caught;
  }

  get openProps(): boolean {
    return this.built.more !== undefined || this.object.rest !== undefined;
  }

  get props(): Component["props"] {
    return new Props(this);
  }

  propNames(): MapIterator<string> {
    return this.built.spans.keys();
  }

  prop(name: string): Prop | undefined {
    const given = this.built.spans.get(name);
    const value = given && this.object.attributes.get(name);
    if (!given || value === undefined) return undefined;
    let prop = this.described?.get(name);
    if (!prop) {
      const described = (): ValueSummary => summarize(this.vm, value, this.when, 1);
      prop = new LazyProp(described, this.inProject(given.span), given.when ?? ALWAYS, given.isSetLater);
      (this.described ??= new Map()).set(name, prop);
    }
    return prop;
  }

  private inProject(span: Span | undefined): Span {
    return span && !this.vm.codebase.isModel(span.file) ? span : this.span;
  }
}
