import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, type Condition } from "../../../conditions/condition.ts";
import type { Dependency, Grouping, SignatureFault } from "../../../model/callback.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow, optionsOf } from "../../python/values/choice.ts";
import { liveEntries } from "../../python/values/dict.ts";
import { liveItems } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  type Item,
  payloadOf,
  Sequence,
  unwrapped,
  type Value,
} from "../../python/values/value.ts";
import { Built } from "./components.ts";
import { Declared, dependencyOf, typeFaults } from "./dependencies.ts";
import { idOptions } from "./ids.ts";
import { typeNameOf } from "./summarize.ts";

/** An `Input`, `Output` or `State` of a package that has no model was only taken for a component. */
function isForeignDependency(value: Value): boolean {
  const kind = payloadOf(value, Built)?.kind;
  return (
    kind !== undefined && /Input|Output|State|Trigger/.test(kind.type) && !/^dash\.|_components$/.test(kind.library)
  );
}

/** Reads dependencies, and lists and dicts of them, on the present path. */
export class GroupingReader {
  readonly faults: SignatureFault[] = [];
  /** What may hold more dependencies. */
  readonly unread: Unknown[] = [];
  /** A condition on which the reading depends. Reading on each side of it is more exact. */
  fork: Condition | undefined;
  /** The dependencies of groupings whose shape is unknown. */
  private readonly shapeless = new Map<Grouping, Dependency[]>();

  constructor(private readonly vm: Interpreter) {}

  leaves(grouping: Grouping): Dependency[] {
    if (grouping.kind === "leaf") return [grouping.dependency];
    if (grouping.kind === "unknown") return this.shapeless.get(grouping) ?? [];
    return (grouping.kind === "list" ? grouping.items : [...grouping.entries.values()]).flatMap((inner) =>
      this.leaves(inner),
    );
  }

  /** A list, or an unknown shape when the number of its items is open. */
  list(items: readonly Grouping[]): Grouping {
    return items.some((item) => this.isOpenEnded(item)) ? this.unknown(items) : { kind: "list", items };
  }

  isOpenEnded(item: Grouping): boolean {
    return item.kind === "unknown" || (item.kind === "leaf" && item.dependency.repeats);
  }

  settled(value: Value): Value {
    const narrowed = narrow(this.vm, value);
    if (narrowed instanceof Choice) this.fork ??= narrowed.options[0]?.when;
    return narrowed;
  }

  readItem(item: Item, span: Span, depth = 0): Grouping {
    if (item.when === ALWAYS || item.repeats) return this.read(item.value, span, item.repeats, depth);
    this.fork ??= item.when;
    let grouping: Grouping = { kind: "unknown" };
    this.vm.assuming(item.when, () => (grouping = this.read(item.value, span, true, depth)));
    this.unread.push(new Unknown("is there only under a condition", span));
    return this.unknown([grouping]);
  }

  read(given: Value, span: Span, repeats = false, depth = 0): Grouping {
    const { vm } = this;
    const settled = this.settled(given);
    const declared = payloadOf(settled, Declared);
    if (declared && settled instanceof Instance) return this.leaf(settled, declared, repeats);
    const value = unwrapped(settled);
    const inner = (item: Item): Grouping =>
      this.readItem({ value: item.value, when: item.when, repeats: repeats || item.repeats }, span, depth + 1);
    if (value instanceof Choice)
      return this.unknown(optionsOf(vm, value).map((option) => inner({ ...option, repeats: false })));
    if (depth < LIMITS.valueDepth && value instanceof Sequence && (value.type === "list" || value.type === "tuple"))
      return this.list(liveItems(vm, value).map(inner));
    if (depth < LIMITS.valueDepth && value instanceof Dict) {
      const entries = liveEntries(vm, value).map((entry) => ({
        key: unwrapped(entry.key),
        grouping: inner(entry),
        isSure: entry.when === ALWAYS,
      }));
      if (value.rest) this.unread.push(value.rest);
      const named = entries.flatMap(({ key, grouping, isSure }) =>
        typeof key === "string" && isSure ? [[key, grouping] as const] : [],
      );
      return named.length === entries.length && !value.rest
        ? { kind: "dict", entries: new Map(named) }
        : this.unknown(entries.map(({ grouping }) => grouping));
    }
    if (value instanceof Unknown) this.unread.push(value);
    else if (value instanceof Instance && value.cls.unknownBase) this.unread.push(value.cls.unknownBase);
    else if (isForeignDependency(value)) this.unread.push(new Unknown("is a class of another package", span));
    else this.faults.push({ kind: "not-a-dependency", type: typeNameOf(value), span });
    return this.unknown(value instanceof Unknown ? (value.added ?? []).map(inner) : []);
  }

  private leaf(instance: Instance, declared: Declared, repeats: boolean): Grouping {
    const { vm } = this;
    if (!repeats) {
      const [first, second] = idOptions(vm, instance.attributes.get("component_id") ?? null, vm.path, declared.idSpan);
      if (second) this.fork ??= first?.when;
      this.settled(instance.attributes.get("component_property") ?? null);
    }
    this.faults.push(...declared.faults, ...typeFaults(vm, instance, declared));
    return { kind: "leaf", dependency: dependencyOf(vm, instance, declared, repeats) };
  }

  private unknown(parts: readonly Grouping[]): Grouping {
    const grouping: Grouping = { kind: "unknown" };
    this.shapeless.set(
      grouping,
      parts.flatMap((part) => this.leaves(part)),
    );
    return grouping;
  }
}
