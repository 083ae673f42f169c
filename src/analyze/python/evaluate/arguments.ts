import { ALWAYS, and, type Condition, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import type { Call, Expression } from "../syntax/nodes.ts";
import { narrow, optionsOf, override } from "../values/choice.ts";
import { liveEntries } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { certain, isCertain } from "../values/sequence.ts";
import { Unknown } from "../values/unknown.ts";
import { Choice, Dict, type Item, unwrapped, type Value } from "../values/value.ts";
import { evaluate } from "./expressions.ts";
import { itemsOf } from "./iteration.ts";

export interface KeywordArgument {
  readonly value: Value;
  /** A key of a `**mapping` may be there only under a condition. */
  readonly when: Condition;
  /** All of `name=value`, and the value alone. */
  readonly span: Span;
  readonly valueSpan: Span;
}

const NO_KEYWORDS: ReadonlyMap<string, KeywordArgument> = new Map();

export class Arguments {
  /** Those whose position is certain. */
  positional: Value[];
  spans: Span[] = [];
  /** The positional arguments from the first one that may be missing or repeated. */
  readonly uncertain: Item[] = [];
  /** Stands for keywords from an unknown `**mapping`. */
  moreKeywords: Unknown | undefined = undefined;
  /** The caller is not understood, so parameters left over are unknown, and nothing is a mismatch. */
  lenient: "data" | "anything" | undefined = undefined;
  /** Most calls have none. */
  private named: Map<string, KeywordArgument> | undefined = undefined;

  constructor(
    readonly site: Span,
    positional?: readonly Value[],
  ) {
    this.positional = positional ? positional.slice() : [];
  }

  get keywords(): ReadonlyMap<string, KeywordArgument> {
    return this.named ?? NO_KEYWORDS;
  }

  /** The argument for a parameter, by position or by name. */
  get(index: number | undefined, name?: string): Value | undefined {
    const byPosition = index === undefined ? undefined : this.positional[index];
    return byPosition === undefined && name !== undefined ? this.keywords.get(name)?.value : byPosition;
  }

  spanOf(index: number | undefined, name?: string): Span {
    const byPosition = index === undefined ? undefined : this.spans[index];
    return byPosition ?? (name === undefined ? undefined : this.keywords.get(name)?.valueSpan) ?? this.site;
  }

  get isOpen(): boolean {
    return this.uncertain.length > 0 || this.moreKeywords !== undefined;
  }

  items(): Item[] {
    return [...this.positional.map(certain), ...this.uncertain];
  }

  values(): Value[] {
    const values = this.positional.slice();
    if (!this.named && this.uncertain.length === 0) return values;
    for (const { value } of this.uncertain) values.push(value);
    for (const { value } of this.keywords.values()) values.push(value);
    return values;
  }

  add(item: Item, span: Span): this {
    if (this.uncertain.length > 0 || !isCertain(item)) this.uncertain.push(item);
    else this.spans[this.positional.push(item.value) - 1] = span;
    return this;
  }

  set(name: string, value: Value): this {
    return this.setKeyword(name, { value, when: ALWAYS, span: this.site, valueSpan: this.site });
  }

  setKeyword(name: string, keyword: KeywordArgument): this {
    (this.named ??= new Map()).set(name, keyword);
    return this;
  }

  deleteKeyword(name: string): void {
    this.named?.delete(name);
  }

  withFirst(...values: Value[]): Arguments {
    return this.with([...values, ...this.positional], [...values.map(() => this.site), ...this.spans]);
  }

  withoutFirst(): Arguments {
    return this.with(this.positional.slice(1), this.spans.slice(1));
  }

  private with(positional: Value[], spans: Span[]): Arguments {
    const copy = new Arguments(this.site);
    copy.positional = positional;
    copy.spans = spans;
    for (const item of this.uncertain) copy.uncertain.push(item);
    this.named?.forEach((keyword, name) => copy.setKeyword(name, keyword));
    copy.moreKeywords = this.moreKeywords;
    copy.lenient = this.lenient;
    return copy;
  }
}

/** Arguments for a caller that is not understood. With `anything`, they may also be components or code. */
export function unknownArguments(site: Span, kind: "data" | "anything"): Arguments {
  const args = new Arguments(site);
  args.lenient = kind;
  return args;
}

function either(vm: Interpreter, a: Condition, b: Condition): Condition {
  return vm.decide(or(a, b)) ? ALWAYS : or(a, b);
}

function addMapping(vm: Interpreter, args: Arguments, mapping: Value, span: Span): void {
  for (const option of optionsOf(vm, mapping)) {
    const dict = unwrapped(option.value);
    if (!(dict instanceof Dict)) {
      if (dict !== null) args.moreKeywords = dict instanceof Unknown ? dict : vm.unfollowed(span);
      continue;
    }
    args.moreKeywords ??= dict.rest;
    for (const entry of liveEntries(vm, dict)) {
      const name = unwrapped(entry.key);
      if (typeof name !== "string") {
        escape(vm, [entry.value]);
        args.moreKeywords = new Unknown("has keys that are not known", span);
        continue;
      }
      const old = args.keywords.get(name);
      const here = mapping instanceof Choice ? and(entry.when, option.when) : entry.when;
      const when = old ? either(vm, old.when, here) : here;
      args.setKeyword(name, {
        value: narrow(vm, override(here, entry.value, old?.value)),
        when,
        span,
        valueSpan: span,
      });
    }
  }
}

function evaluateAll(vm: Interpreter, nodes: readonly Expression[]): Value[] {
  return nodes.length === 1 ? [evaluate(vm, nodes[0] as Expression)] : nodes.map((node) => evaluate(vm, node));
}

function hasStarred(nodes: readonly Expression[]): boolean {
  for (const { kind } of nodes) if (kind === "starred") return true;
  return false;
}

function addUnpacked(vm: Interpreter, args: Arguments, nodes: readonly Expression[]): void {
  for (const node of nodes) {
    if (node.kind !== "starred") args.add(certain(evaluate(vm, node)), node);
    else for (const item of itemsOf(vm, evaluate(vm, node.value), node)) args.add(item, node);
  }
}

export function evaluateArguments(vm: Interpreter, node: Call): Arguments {
  const args = new Arguments(node);
  if (hasStarred(node.args)) addUnpacked(vm, args, node.args);
  else if (node.args.length > 0) {
    args.positional = evaluateAll(vm, node.args);
    args.spans = node.args.slice();
  }
  for (const keyword of node.keywords) {
    const value = evaluate(vm, keyword.value);
    if (keyword.name === undefined) addMapping(vm, args, value, keyword);
    else args.setKeyword(keyword.name, { value, when: ALWAYS, span: keyword, valueSpan: keyword.value });
  }
  return args;
}
