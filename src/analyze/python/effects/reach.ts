import { LIMITS } from "../../../base/limits.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { isDataPackage, looksLikeInterface } from "../imports/external.ts";
import { UNLOADED } from "../imports/modules.ts";
import { effectsOf } from "../index/effects.ts";
import type { Interpreter } from "../interpreter.ts";
import { escape } from "../values/escape.ts";
import { partsOf } from "../values/parts.ts";
import { Unknown } from "../values/unknown.ts";
import {
  Dict,
  Instance,
  isPrimitive,
  Native,
  PyClass,
  type PyFunction,
  PyModule,
  Sequence,
  type Value,
} from "../values/value.ts";
import { CallView, functionIn, parametersFor } from "./chains.ts";

/** What running some code may come to. */
export interface Reach {
  /** A component, a registration, `ctx` or anything else of a modelled library; or code that cannot be seen. */
  readonly library: boolean;
  /** An unknown that may hold components. */
  readonly unreadValue: boolean;
  /** A component with an id. */
  readonly ids: boolean;
  /** An app, the registration of a callback or page, or code that cannot be seen. */
  readonly wiring: boolean;
}

/** Whether a search ends at the first sign of a library, and so leaves `ids` and `wiring` open. */
type Extent = "library" | "all";

const WIRING_NAMES = /callback$|^(Dash\w*|register_page|handler|set_props)$/;

/** Built-in functions that run code which the source does not name. */
const DYNAMIC_BUILTINS = new Set(["exec", "eval", "__import__", "globals"]);

/** Joins the effect summaries of all functions that can be reached from some values, by the names that each reads. */
class ReachSearch implements Reach {
  library = false;
  unreadValue = false;
  ids = false;
  wiring = false;
  private readonly seen = new Set<Value>();
  private readonly entered = new Map<PyFunction, Set<Value | undefined>>();
  private readonly calls: CallView[] = [];
  private readonly values: Value[] = [];
  private readonly readsBefore: number;

  constructor(
    private readonly vm: Interpreter,
    private readonly extent: Extent,
  ) {
    this.readsBefore = vm.reads.count;
  }

  private get isSettled(): boolean {
    return this.extent === "library" ? this.library : this.ids && this.wiring;
  }

  private meetUnseenCode(): void {
    this.library = this.ids = this.wiring = true;
  }

  add(value: Value | undefined): void {
    if (value === undefined || isPrimitive(value) || this.seen.has(value)) return;
    this.seen.add(value);
    if (value === UNLOADED || this.seen.size > LIMITS.reachedValues) this.meetUnseenCode();
    else if (this.vm.libraryValues.has(value)) this.library = true;
    else this.values.push(value);
  }

  /** Of an object in `parameters`, only the attributes that the function names are reached. */
  addCall(callee: PyFunction, self: Value | undefined): void {
    const selves = this.entered.get(callee) ?? new Set();
    if (selves.has(self)) return;
    this.entered.set(callee, selves.add(self));
    this.calls.push(
      new CallView(
        this.vm,
        callee,
        parametersFor(callee, [self], () => undefined),
      ),
    );
    for (const value of callee.defaults.values()) this.add(value);
    if (callee.node.parameters[0]?.mode === "rest") this.add(self);
  }

  finish(): this {
    while (!this.isSettled) {
      const view = this.calls.pop();
      const value = view ? undefined : this.values.pop();
      if (view) this.searchFunction(view);
      else if (value !== undefined) this.searchValue(value);
      else break;
    }
    this.vm.reads.dismissSince(this.readsBefore);
    return this;
  }

  private searchFunction(view: CallView): void {
    const { node } = view.callee;
    const { references, keywords, givesIds, isBroken } = effectsOf(node);
    if (isBroken) this.meetUnseenCode();
    this.library ||= node === this.vm.subject;
    this.ids ||= givesIds;
    let read = 0;
    for (const chain of references) {
      read++;
      const { value, rest = [] } = view.resolve(chain) ?? {};
      this.wiring ||= WIRING_NAMES.test(chain.at(-1) ?? "");
      if (value instanceof Unknown) this.searchUnknown(value, rest, keywords);
      else if (value instanceof Native && chain[0] === "super")
        this.add(view.valueOf([node.parameters[0]?.name ?? ""]));
      else if (value instanceof Native && DYNAMIC_BUILTINS.has(chain[0])) this.meetUnseenCode();
      else if (!(value instanceof Instance && this.isUnset(value, rest))) this.add(value);
      if (this.isSettled) return this.vm.codeUse.noteSummary(node, read);
    }
    this.vm.codeUse.noteSummary(node);
  }

  /** An attribute that an object does not have yet can only get what the searched code gives it. */
  private isUnset({ cls, payload, inner, rest }: Instance, attributes: readonly string[]): boolean {
    return (
      attributes.length > 0 &&
      !payload &&
      !rest &&
      inner === undefined &&
      !cls.unknownBase &&
      !cls.lookUp("__getattr__")
    );
  }

  private searchUnknown(value: Unknown, attributes: readonly string[], keywords: ReadonlySet<string>): void {
    const name = value.external === undefined ? undefined : [value.external, ...attributes].join(".");
    this.unreadValue ||= value.mayHoldComponents;
    this.library ||=
      name !== undefined &&
      !isDataPackage(name) &&
      (looksLikeInterface(name) || this.vm.codebase.libraries.some((library) => library.mayAnswer?.(name, keywords)));
    this.add(value.wraps);
    for (const part of partsOf(value)) this.add(part);
  }

  private searchValue(value: Value): void {
    const inner = functionIn(value);
    if (inner) this.addCall(inner.callee, inner.self);
    else if (value instanceof Unknown) this.searchUnknown(value, [], NO_KEYWORDS);
    else if (value instanceof PyModule) for (const member of value.scope.names.values()) this.add(member);
    else if (value instanceof PyClass) {
      for (const part of [...value.bases, value.unknownBase]) this.add(part);
      if (value.definition) for (const member of value.attributes.values()) this.add(member);
    } else {
      if (value instanceof Instance) this.add(value.cls);
      if (value instanceof Instance && value.payload !== undefined) {
        this.library = true;
        this.ids ||= value.attributes.has("id");
      }
      if (value instanceof Instance || value instanceof Sequence || value instanceof Dict)
        this.vm.noteRead(value.creation, value);
      for (const part of partsOf(value)) this.add(part);
    }
  }
}

const NO_KEYWORDS: ReadonlySet<string> = new Set();

/** What code that is handed these values may come to, by calling them or anything inside them. */
export function reachOf(vm: Interpreter, values: readonly Value[], extent: Extent = "library"): Reach {
  const search = new ReachSearch(vm, extent);
  for (const value of values) search.add(value);
  return search.finish();
}

export function reachOfCall(vm: Interpreter, callee: PyFunction, args: Arguments, extent: Extent = "library"): Reach {
  const search = new ReachSearch(vm, extent);
  const values = args.values();
  const self = args.positional[0] instanceof Instance ? values.shift() : undefined;
  for (const value of [...values, args.moreKeywords]) search.add(value);
  search.addCall(callee, self);
  return search.finish();
}

/** Notes that values went where they cannot be followed, and says whether components may come of them unseen. */
export function handOver(vm: Interpreter, values: readonly Value[]): boolean {
  const code = escape(vm, values);
  return (
    values.some((value) => value instanceof Unknown && value.mayHoldComponents) ||
    (code.length > 0 && reachOf(vm, code).library)
  );
}
