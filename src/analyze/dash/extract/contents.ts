import { cached } from "../../../base/cached.ts";
import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, type Condition, NEVER, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { isDeserialised } from "../../python/evaluate/unknown-calls.ts";
import { isDataPackage } from "../../python/imports/external.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { certain } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  isPrimitive,
  type Item,
  Sequence,
  Text,
  unwrapped,
  type Value,
} from "../../python/values/value.ts";
import { Built, isProperty } from "../api/components.ts";
import { PatchValue } from "../api/updates.ts";
import { componentFromDict } from "./serialised.ts";

const TEXT_HOLDERS =
  /^(H[1-6]|P|A|B|I|Em|Strong|Small|Span|Label|Legend|Summary|Th|Pre|Code|Markdown|Text|Title|Badge|Tooltip|\w*Button|\w*Link|\w*Brand|\w+Title)$/;

const isTextHolder = cached((type) => TEXT_HOLDERS.test(type));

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

/** Something found in a property, and when it is there, given that the holder is. */
export interface Held<Found> {
  readonly found: Found;
  readonly slot: string;
  when: Condition;
  readonly repeats: boolean;
}

/** What some values hold, down to the first component on each way. */
export class Contents {
  readonly components: Held<Instance>[] = [];
  readonly unreadParts: Held<Unknown>[] = [];
  readonly unknowns: Unknown[] = [];
  hasPatch = false;
  private readonly open: Value[] = [];
  private firstPlaces: Map<Instance, Held<Instance>> | undefined = undefined;
  private visited = 0;

  constructor(
    private readonly vm: Interpreter,
    private readonly span: Span,
    /** In a heading or a button, what another package gives is a text, such as a translation. */
    private readonly holdsText = false,
  ) {}

  add({ value: given, when, repeats }: Item, slot: string): void {
    const value = given instanceof Instance && given.payload ? given : unwrapped(given);
    if (
      isPrimitive(value) ||
      value instanceof Text ||
      when === NEVER ||
      this.open.includes(value) ||
      this.visited > LIMITS.layoutValues
    )
      return;
    if (++this.visited > LIMITS.layoutValues || this.open.length > LIMITS.layoutNesting) {
      this.unreadParts.push({
        found: new Unknown("is too large a layout", this.span, { mayHoldComponents: true }),
        slot,
        when,
        repeats,
      });
      return;
    }
    if (value instanceof Instance) {
      this.addObject({ found: value, slot, when, repeats });
      return;
    }
    this.open.push(value);
    if (value instanceof Choice)
      for (const option of optionsOf(this.vm, value, when))
        this.add({ value: option.value, when: option.when, repeats }, slot);
    else {
      for (const item of this.itemsIn(value, { slot, when, repeats })) {
        if (!isPrimitive(item.value))
          this.add({ value: item.value, when: and(when, item.when), repeats: repeats || item.repeats }, slot);
      }
    }
    this.open.pop();
  }

  private itemsIn(value: Value, place: Omit<Held<Unknown>, "found">): Iterable<Item> {
    if (value instanceof Sequence || value instanceof Dict) this.vm.noteRead(value.creation, value);
    if (value instanceof Sequence) return value.items;
    if (value instanceof Dict) {
      const literal = componentFromDict(this.vm, value, this.span);
      return literal ? [certain(literal)] : value.entries.values();
    }
    this.hasPatch ||= value instanceof PatchValue;
    if (value instanceof PatchValue) return [...value.added, ...value.assigned];
    if (!(value instanceof Unknown)) return [];
    this.unknowns.push(value);
    const source = value.derivation?.operation === "element" ? value.derivation.operands[0] : value;
    const isContent =
      place.slot === "children" &&
      source instanceof Unknown &&
      (isDeserialised(source) || (!this.holdsText && isReadyMade(source)));
    if ((value.mayHoldComponents && value.type === undefined) || isContent)
      this.unreadParts.push({ found: value, ...place });
    return value.added ?? [];
  }

  private addObject(held: Held<Instance>): void {
    const { found: object, slot, when, repeats } = held;
    const { definition, name, members } = object.cls;
    if (object.payload instanceof Built) {
      // Branches that return lists of the same object give one place.
      const earlier = this.firstPlaces?.get(object);
      if (earlier?.slot === slot && earlier.repeats === repeats && and(earlier.when, when) === NEVER)
        earlier.when = or(earlier.when, when);
      else this.components.push(held);
      if (!earlier && when !== ALWAYS) (this.firstPlaces ??= new Map()).set(object, held);
    } else if (definition && !object.payload && slot === "children" && !members) {
      this.unreadParts.push({
        ...held,
        found: new Unknown("is an object that may serialise itself as components", definition.span, {
          mayHoldComponents: true,
          label: name,
        }),
      });
    }
  }
}

export function contentsOf(vm: Interpreter, object: Instance, built: Built): Contents {
  const contents = new Contents(vm, built.span, isTextHolder(built.kind.type));
  vm.noteRead(object.creation, object);
  // A callback may take components out of a store and show them.
  if (built.kind.type === "Store") escape(vm, [object.attributes.get("data") ?? null]);
  for (const [slot, value] of object.attributes) {
    if (!isPrimitive(value) && (built.spans.has(slot) || isProperty(object, slot)) && canHoldComponents(slot))
      contents.add(certain(value), slot);
  }
  for (const value of built.loose) contents.add(certain(value), "children");
  if (built.more?.mayHoldComponents) contents.add(certain(built.more), "children");
  return contents;
}
