import { leavesOfTarget } from "../../../analyze/python/index/bindings.ts";
import { lastNameOf, type NodeOf, stringOf, targetsOf } from "../../../analyze/python/syntax/accessors.ts";
import type { Call, Expression } from "../../../analyze/python/syntax/nodes.ts";
import { childrenOf, type SyntaxNode } from "../../../analyze/python/syntax/walk.ts";
import { type Span, spanContains } from "../../../text/source.ts";
import { passArgument, callMethod } from "./calls.ts";
import {
  below,
  elementOf,
  inside,
  isItem,
  isValue,
  ITEM,
  itemOf,
  KEY,
  type Shape,
  shapeKey,
  shuffled,
  VALUE,
} from "./shape.ts";
import type { Mention, Variables } from "./variables.ts";

/** A place where the name decides something, along with other values. */
export interface Test {
  readonly kind: "test";
  /** The comparison, look-up or `match`. Two flows meet when they come to it on different sides. */
  readonly node: SyntaxNode;
  readonly side: Expression;
  readonly others: readonly Expression[];
  /** `in`: the name is looked for among the others. `contains`, `startswith`, `endswith`: they are looked for in its text. */
  readonly operator: "equals" | "in" | "contains" | "startswith" | "endswith";
  readonly shape: Shape;
}

/** Where a flow ends: in a place that takes a name, in a test, or in code that may do anything with it. */
export type End = Test | { readonly kind: "site" | "escape"; readonly node: SyntaxNode; readonly shape: Shape };

/** An expression whose value holds the name. */
export interface Holder {
  readonly node: Expression;
  readonly shape: Shape;
  /** The calls that brought it into this function, innermost first. */
  readonly calls: readonly Call[];
}

export interface FlowRules {
  /** The key of the name in a dict id. */
  readonly key: string | undefined;
  /** How an argument or a dict's value holds a name, if it is a place that takes one. */
  readonly siteAt: (parent: SyntaxNode, holder: Holder) => Shape | undefined;
  /** How many expressions to follow. Any further one counts as an escape. */
  readonly limit: number;
  /** The functions that the value lives in, if it does not outlive a call of them. */
  readonly within?: readonly Span[];
}

/** This bounds a value that is put into itself. */
const MAX_DEPTH = 6;

export function indexValue(node: Expression | undefined): string | number | undefined {
  if (node?.kind === "unary" && node.operator === "-") return -1;
  return node?.kind === "constant" && typeof node.value === "number" ? node.value : stringOf(node);
}

/**
 * Follows a value forwards through the syntax, to all places where it may end. The evaluator cannot tell that: its
 * strings do not know where they were written, and it does not run all code.
 */
export class Flow {
  readonly ends: End[] = [];
  private readonly seen = new Map<Expression, Set<string>>();
  private readonly pending: Holder[] = [];
  private count = 0;

  constructor(
    readonly variables: Variables,
    readonly rules: FlowRules,
  ) {}

  from(node: Expression, shape: Shape): this {
    this.add({ node, shape, calls: [] });
    // The nearest first, so that they are within the limit.
    for (const holder of this.pending) this.advance(holder);
    this.pending.length = 0;
    return this;
  }

  add(holder: Holder): void {
    const { node, shape, calls } = holder;
    const known = this.seen.get(node) ?? new Set();
    const key = `${calls[0]?.start} ${shapeKey(shape)}`;
    if (known.has(key)) return;
    this.seen.set(node, known.add(key));
    if (shape.path.length > MAX_DEPTH || this.count++ >= this.rules.limit) this.escape(holder);
    else this.pending.push(holder);
  }

  /** Goes on at `node`, if that holds the name. */
  move({ calls }: Holder, node: Expression, shape: Shape | undefined): void {
    if (shape) this.add({ node, shape, calls });
  }

  escape({ node, shape }: Holder): void {
    this.ends.push({ kind: "escape", node, shape });
  }

  test(
    node: SyntaxNode,
    holder: Holder,
    others: readonly Expression[],
    operator: Test["operator"],
    shape = holder.shape,
  ): void {
    this.ends.push({ kind: "test", node, side: holder.node, others, operator, shape });
  }

  /** Says whether the flow ends there. */
  endsAtSite(parent: SyntaxNode, holder: Holder): boolean {
    const shape = this.rules.siteAt(parent, holder);
    if (shape) this.ends.push({ kind: "site", node: holder.node, shape });
    return shape !== undefined;
  }

  read(mentions: readonly Mention[], shape: Shape, calls: readonly Call[]): void {
    for (const node of mentions) {
      if (this.isWithin(node)) this.add({ node, shape, calls });
      if (this.count > this.rules.limit) return;
    }
  }

  private isWithin(node: Span): boolean {
    return this.rules.within?.some((span) => spanContains(span, node)) ?? true;
  }

  /** The value becomes that of a variable, an attribute or an item, or is unpacked into several. */
  store(target: Expression, shape: Shape | undefined, holder: Holder): void {
    const { variables } = this;
    if (!shape) return;
    if (target.kind === "tuple" || target.kind === "list") {
      const isExact = target.items.every(({ kind }) => kind !== "starred");
      for (const [index, item] of target.items.entries())
        this.store(
          item,
          item.kind === "starred" ? shuffled(shape) : itemOf(shape, isExact ? index : undefined),
          holder,
        );
    } else if (target.kind === "starred") this.store(target.value, shape, holder);
    else if (target.kind === "subscript")
      this.store(target.object, inside(indexValue(target.index) ?? VALUE, shape), holder);
    else if (target.kind === "name" && variables.isLocal(target.name, target))
      this.read(variables.ofName(target.name, target), shape, holder.calls);
    else if (this.rules.within) this.escape(holder);
    else if (target.kind === "name") this.read(variables.ofName(target.name, target), shape, []);
    else if (target.kind === "attribute") this.read(variables.ofAttribute(target.name), shape, []);
    else this.escape(holder);
  }

  /** Whether the node is assigned to, and not read. */
  private isTarget(node: Expression): boolean {
    let parent = this.variables.parentOf(node);
    while (parent && ["tuple", "list", "starred"].includes(parent.kind)) parent = this.variables.parentOf(parent);
    if (parent?.kind === "comprehension") return parent.clauses.some(({ target }) => spanContains(target, node));
    const targets = parent?.kind === "for" || parent?.kind === "walrus" ? [parent.target] : targetsOf(parent);
    return targets.flatMap(leavesOfTarget).includes(node);
  }

  private advance(holder: Holder): void {
    const { node, shape } = holder;
    const parent = this.variables.parentOf(node);
    if (!parent || this.isTarget(node)) return;
    switch (parent.kind) {
      case "expression":
      case "if":
      case "while":
      case "assert":
      case "unary":
      case "raise":
        return;
      case "conditional":
        return this.move(holder, parent, node === parent.test ? undefined : shape);
      case "logical":
      case "await":
        return this.move(holder, parent, shape);
      case "walrus":
        this.store(parent.target, shape, holder);
        return this.move(holder, parent, shape);
      case "assign":
        for (const target of node === parent.value ? parent.targets : []) this.store(target, shape, holder);
        return;
      case "augmented":
        return this.store(parent.target, shape.path.length > 0 ? shuffled(shape) : { path: [], form: "part" }, holder);
      case "for":
        return this.store(parent.target, elementOf(shape), holder);
      case "list":
      case "tuple":
      case "set": {
        const isExact = parent.kind !== "set" && parent.items.every(({ kind }) => kind !== "starred");
        const item = node.kind === "starred" ? elementOf(shape) : shape;
        return this.move(holder, parent, item && inside(isExact ? parent.items.indexOf(node) : ITEM, item));
      }
      case "starred":
        return this.move(holder, parent, shape);
      case "dict":
        return this.intoDict(parent, holder);
      case "comprehension":
        return this.intoComprehension(parent, holder);
      case "subscript":
        return this.lookUp(parent, parent.object, parent.index, holder);
      case "attribute":
        return this.readAttribute(parent, holder);
      case "compare":
        return this.compare(parent, holder);
      case "match": {
        const values = childrenOf(parent).filter(
          (child): child is Expression =>
            !parent.cases.some(({ body, guard }) => child === guard || body.some((statement) => statement === child)),
        );
        return this.test(parent, holder, node === parent.subject ? values.slice(1) : [parent.subject], "equals");
      }
      case "fstring":
      case "binary":
        return this.intoText(parent, holder);
      case "call":
        return passArgument(this, parent, holder);
      case "function":
      case "lambda": {
        const parameter = parent.parameters.find((each) => each.default === node);
        return parameter ? this.bind(parent, parameter.name, shape, []) : this.leave(holder);
      }
      case "return":
        return this.leave(holder);
      default:
        return this.escape(holder);
    }
  }

  bind(callee: NodeOf<"function" | "lambda">, parameter: string, shape: Shape, calls: readonly Call[]): void {
    for (const node of this.variables.ofParameter(callee, parameter)) this.add({ node, shape, calls });
  }

  /** A result goes back to the call that brought it, or else to every call of the function. */
  private leave(holder: Holder): void {
    const { variables } = this;
    const { node, shape, calls } = holder;
    const [call, ...outer] = calls;
    if (call) return this.add({ node: call, shape, calls: outer });
    const definition = variables.functionAround(node);
    const assignment = definition?.kind === "lambda" ? variables.parentOf(definition) : undefined;
    const name = definition?.kind === "function" ? definition.name : targetsOf(assignment)[0];
    if (!definition || name?.kind !== "name") return this.escape(holder);
    const decorators = definition.kind === "function" ? definition.decorators.map(lastNameOf) : [];
    if (decorators.some((each) => !/^(static|class)method$|property$|cache$/.test(each ?? ""))) this.escape(holder);
    for (const mention of variables.ofName(name.name, { ...name, start: (assignment ?? definition).start })) {
      const parent = variables.parentOf(mention);
      if (!this.isWithin(mention) || this.isTarget(mention)) continue;
      if (decorators.some((each) => each?.endsWith("property"))) this.move(holder, mention, shape);
      else if (parent?.kind === "call" && parent.callee === mention) this.move(holder, parent, shape);
      else this.escape(holder);
    }
  }

  private intoDict(dict: NodeOf<"dict">, holder: Holder): void {
    const { node, shape } = holder;
    const entry = dict.entries.find(({ value }) => value === node);
    if (this.endsAtSite(dict, holder)) return;
    if (!entry) this.move(holder, dict, inside(KEY, shape));
    else this.move(holder, dict, entry.key ? inside(stringOf(entry.key) ?? VALUE, shape) : shape);
  }

  private intoComprehension(parent: NodeOf<"comprehension">, holder: Holder): void {
    const { node, shape } = holder;
    const clause = parent.clauses.find(({ iterable }) => iterable === node);
    if (clause) this.store(clause.target, elementOf(shape), holder);
    else if (node === parent.key) this.move(holder, parent, inside(KEY, shape));
    else if (node === parent.value) this.move(holder, parent, inside(parent.key ? VALUE : ITEM, shape));
  }

  /** `object[index]`, or a method that does the same. */
  lookUp(result: Expression, object: Expression, index: Expression, holder: Holder): void {
    const { node, shape } = holder;
    const [step] = shape.path;
    if (node === index) {
      if (this.isTarget(result)) this.store(object, inside(KEY, shape), holder);
      else this.test(result, holder, [object], "in");
    } else if (step === KEY) this.test(result, holder, [index], "equals", below(shape));
    else if (step === undefined) {
      if (stringOf(index) === undefined) this.escape(holder);
    } else this.move(holder, result, index.kind === "slice" ? shuffled(shape) : itemOf(shape, indexValue(index)));
  }

  private readAttribute(attribute: NodeOf<"attribute">, holder: Holder): void {
    const { shape } = holder;
    const call = this.variables.parentOf(attribute);
    if (call?.kind === "call" && call.callee === attribute) callMethod(this, call, attribute.name, holder);
    else if (shape.path.length > 0) this.move(holder, attribute, itemOf(shape, attribute.name));
    // It is a member of an `Enum`.
    else if (attribute.name === "value") this.move(holder, attribute, shape);
  }

  private compare(compare: NodeOf<"compare">, holder: Holder): void {
    const { node, shape } = holder;
    const [first, second] = compare.comparisons;
    if (!first || second || /[<>]/.test(first.operator)) return this.escape(holder);
    const others = [node === compare.left ? first.right : compare.left];
    const [step] = shape.path;
    if (!first.operator.endsWith("in")) this.test(compare, holder, others, "equals");
    else if (node === compare.left) this.test(compare, holder, others, "in");
    else if (step === undefined) this.test(compare, holder, others, "contains");
    else if (!isValue(step)) this.test(compare, holder, others, "equals", below(shape));
  }

  private intoText(parent: NodeOf<"fstring" | "binary">, holder: Holder): void {
    const { node, shape } = holder;
    if (parent.kind === "binary" && shape.path.length > 0 && (parent.operator !== "%" || !isItem(shape.path[0])))
      return this.move(holder, parent, shuffled(shape));
    const parts =
      parent.kind === "binary"
        ? [parent.left, parent.right].map((side) => (side === node ? node : (stringOf(side) ?? side)))
        : parent.parts.map((part) => (typeof part === "string" ? part : part.value));
    const at = parts.indexOf(node);
    const [before, after] = [parts[at - 1], parts[at + 1]];
    // A selector or an anchor follows the id by itself.
    if (shapeKey(shape) === "whole " && typeof before === "string" && before.endsWith("#")) return;
    const isId = shape.path.length === 0 && (shape.form === "whole" || shape.form === "json");
    const isPropId = isId && at === 0 && typeof after === "string" && /^\.\w*$/.test(after);
    const isPlain = shape.path.length === 0 && parts.length === 1;
    this.move(holder, parent, isPlain ? shape : { path: [], form: isPropId ? "prop-id" : "part" });
  }
}
