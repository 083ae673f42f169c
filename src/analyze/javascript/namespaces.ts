import type { AnyNode, CallExpression, Function as FunctionNode, MemberExpression, ObjectExpression } from "acorn";
import type { Span } from "../../text/source.ts";
import { childrenOf, isFunction, keyOf, lastNameOf } from "./nodes.ts";
import { either, escape, type FunctionValue, isFunctionValue, JsObject, type JsValue, UNKNOWN } from "./objects.ts";
import type { Script } from "./script.ts";

const ROOT = "dash_clientside";
const GLOBAL_NAMES = new Set(["window", "self", "globalThis"]);
const ONLY_READS = /^(console\.\w+|JSON\.stringify|Object\.(keys|hasOwn))$/;

interface Context {
  readonly script: Script;
  /** Innermost first. */
  readonly scopes: readonly JsObject[];
  /** The code is sure to run, once, while the page loads. */
  readonly isCertain: boolean;
}

export interface Replacement {
  readonly definition: FunctionValue;
  readonly by: Span;
}

/**
 * Follows what scripts do to `window.dash_clientside`. Top-level code and functions that are called on
 * the spot run in order. Any other function may run later or never, so it can add but not replace.
 */
export class Namespaces {
  private readonly global = new JsObject();
  /** Members written to objects that were not followed. */
  readonly strayNames = new Set<string>();
  private readonly deferred: (() => void)[] = [];
  /** By `namespace.name`. */
  private readonly replacements = new Map<string, Replacement>();

  constructor(scripts: readonly { readonly script: Script; readonly isCertain: boolean }[]) {
    for (const { script, isCertain } of scripts) {
      if (script.program) this.evaluate(script.program, { script, scopes: [this.global], isCertain });
    }
    for (const run of this.deferred) run();
  }

  get root(): JsValue {
    return this.global.members.get(ROOT);
  }

  globalNamed(name: string): JsValue {
    return this.global.members.get(name);
  }

  replacementOf(namespace: string, name: string): Replacement | undefined {
    return this.replacements.get(`${namespace}.${name}`);
  }

  private evaluate(node: AnyNode, context: Context): JsValue {
    const perhaps = { ...context, isCertain: false };
    if (isFunction(node)) {
      this.deferred.push(() => this.run(node, [], perhaps));
      return { script: context.script, node };
    }
    switch (node.type) {
      case "Literal":
        return typeof node.value === "string" && !node.value.includes("$hole") ? node.value : UNKNOWN;
      case "Identifier":
        return this.variable(node.name, context);
      case "ObjectExpression":
        return this.object(node, context);
      case "MemberExpression":
        return this.member(this.evaluate(node.object, context), this.key(node, context));
      case "ChainExpression":
        return this.evaluate(node.expression, context);
      case "CallExpression":
        return this.call(node, context);
      case "AssignmentExpression": {
        const old = node.operator === "=" ? undefined : this.evaluate(node.left, context);
        const value = this.evaluate(node.right, old === undefined ? context : perhaps);
        return this.assign(node.left, either(old, value), context);
      }
      case "LogicalExpression": {
        const left = this.evaluate(node.left, context);
        if (node.operator === "&&") return this.evaluate(node.right, perhaps);
        if (left instanceof JsObject) return left;
        return either(left, this.evaluate(node.right, left === undefined ? context : perhaps));
      }
      case "IfStatement":
      case "ConditionalExpression": {
        this.evaluate(node.test, context);
        const consequent = this.evaluate(node.consequent, perhaps);
        return either(consequent, node.alternate ? this.evaluate(node.alternate, perhaps) : undefined);
      }
      case "Program":
      case "BlockStatement":
        return this.block(node.body, context);
      case "VariableDeclarator": {
        const value = node.init ? this.evaluate(node.init, context) : undefined;
        const [scope] = context.scopes;
        if (node.id.type === "Identifier") scope?.set(node.id.name, value, context.isCertain);
        else this.declareUnknown(node.id, value, context);
        return undefined;
      }
      case "ExpressionStatement":
      case "VariableDeclaration":
      case "UnaryExpression":
      case "BinaryExpression":
        for (const child of childrenOf(node)) this.evaluate(child, context);
        return UNKNOWN;
      case "ForInStatement":
      case "ForOfStatement":
        escape(this.evaluate(node.right, context));
        this.declareUnknown(node.left, undefined, context);
        this.evaluate(node.body, perhaps);
        return UNKNOWN;
      default:
        for (const child of childrenOf(node)) escape(this.evaluate(child, perhaps));
        return UNKNOWN;
    }
  }

  private block(statements: readonly AnyNode[], context: Context): JsValue {
    for (const node of statements) {
      if (node.type === "FunctionDeclaration" && node.id)
        context.scopes[0]?.set(node.id.name, { script: context.script, node }, context.isCertain);
    }
    let current = context;
    for (const node of statements) {
      this.evaluate(node, current);
      const mayLeave =
        node.type === "IfStatement" && /\breturn\b/.test(context.script.text.slice(node.start, node.end));
      if (mayLeave) current = { ...context, isCertain: false };
    }
    return UNKNOWN;
  }

  private scopeOf(name: string, { scopes }: Context): JsObject {
    return scopes.find((scope) => scope.members.has(name)) ?? this.global;
  }

  private variable(name: string, context: Context): JsValue {
    const scope = this.scopeOf(name, context);
    return scope === this.global ? this.member(UNKNOWN, name, true) : scope.get(name);
  }

  /** Whatever has a `dash_clientside` is taken for `window`, and stands for it as `UNKNOWN`. */
  private member(object: JsValue, key: string | undefined, isGlobal = key === ROOT): JsValue {
    if (key === undefined) return escape(object);
    if (isGlobal) return key === ROOT || this.global.members.has(key) ? this.global.get(key) : UNKNOWN;
    if (object instanceof JsObject) return object.get(key);
    return object === undefined ? undefined : this.global.members.has(key) ? escape(this.global.get(key)) : UNKNOWN;
  }

  private key(node: MemberExpression | Extract<AnyNode, { type: "Property" }>, context: Context): string | undefined {
    const key = node.computed
      ? this.evaluate(node.type === "Property" ? node.key : node.property, context)
      : keyOf(node);
    return typeof key === "string" && !key.includes("$hole") ? key : undefined;
  }

  private object(node: ObjectExpression, context: Context): JsObject {
    const object = new JsObject();
    for (const property of node.properties) {
      if (property.type === "SpreadElement") object.copyFrom(this.evaluate(property.argument, context), true);
      else {
        const key = this.key(property, context);
        const value = this.evaluate(property.value, context);
        if (key === ROOT) this.global.set(ROOT, value, false);
        if (key === undefined || key === "__proto__") escape(object);
        else object.set(key, property.kind === "init" ? (value ?? UNKNOWN) : UNKNOWN, true);
      }
    }
    return object;
  }

  private declareUnknown(pattern: AnyNode, value: JsValue, context: Context): void {
    if (pattern.type === "Identifier") context.scopes[0]?.set(pattern.name, escape(value), true);
    else if (pattern.type === "ObjectPattern") {
      for (const property of pattern.properties) {
        const isNamed = property.type === "Property";
        const member = isNamed ? this.member(value, keyOf(property)) : value;
        this.declareUnknown(isNamed ? property.value : property.argument, member, context);
      }
    } else for (const child of childrenOf(pattern)) this.declareUnknown(child, value, context);
  }

  private assign(target: AnyNode, value: JsValue, context: Context): JsValue {
    if (target.type !== "Identifier" && target.type !== "MemberExpression") return escape(value);
    const key = target.type === "Identifier" ? target.name : this.key(target, context);
    const owner = target.type === "Identifier" ? this.scopeOf(target.name, context) : this.owner(target, context);
    if (key === undefined || !(owner instanceof JsObject)) {
      if (key !== undefined) this.strayNames.add(key);
      if (owner !== this.global) escape(owner);
      return escape(value);
    }
    this.watchingReplacements(target, context, () => owner.set(key, value, context.isCertain));
    return owner.get(key);
  }

  /** A missing object is made, since a component library may have made it before the assets ran. */
  private owner(target: MemberExpression, context: Context): JsValue {
    const { object } = target;
    if (keyOf(target) === ROOT || (object.type === "Identifier" && GLOBAL_NAMES.has(object.name))) return this.global;
    const isAlias = object.type === "Identifier" && object.name !== ROOT;
    return this.evaluate(object, context) ?? (isAlias ? UNKNOWN : this.assign(object, new JsObject(), context));
  }

  private call(node: CallExpression, context: Context): JsValue {
    const { callee } = node;
    const values = node.arguments.map((argument) => this.evaluate(argument, context));
    if (values.includes(ROOT)) this.global.set(ROOT, UNKNOWN, false);
    if (isFunction(callee)) return this.run(callee, values, context);
    const name = callee.type === "MemberExpression" ? `${lastNameOf(callee.object)}.${keyOf(callee)}` : "";
    const [target, ...sources] = values;
    if (name === "Object.assign" && target instanceof JsObject) {
      this.watchingReplacements(callee, context, () => {
        for (const source of sources) target.copyFrom(source, context.isCertain);
      });
      return target;
    }
    if (name === "Object.assign" && target === undefined && node.arguments[0]) {
      const made = this.assign(node.arguments[0], new JsObject(), context);
      if (made instanceof JsObject) for (const source of sources) made.copyFrom(source, context.isCertain);
      return made;
    }
    const called = this.evaluate(callee, context);
    // A method may add to its object through `this`.
    if (callee.type === "MemberExpression" && isFunctionValue(called)) {
      const { script, node: method } = called;
      if (/\bthis(\.\w+ *=[^=]|\[)/.test(script.text.slice(method.start, method.end)))
        escape(this.evaluate(callee.object, { ...context, isCertain: false }));
    }
    if (!ONLY_READS.test(name)) for (const value of values) escape(value);
    return UNKNOWN;
  }

  private run(node: FunctionNode, values: readonly JsValue[], context: Context): JsValue {
    const scope = new JsObject();
    const inner = { ...context, scopes: [scope, ...context.scopes], isCertain: context.isCertain && !node.async };
    for (const [index, parameter] of node.params.entries()) {
      if (parameter.type === "Identifier") scope.set(parameter.name, values[index] ?? UNKNOWN, true);
      else this.declareUnknown(parameter, values[index], inner);
    }
    return escape(this.evaluate(node.body, inner));
  }

  /** By `namespace.name`. */
  definitions(): Map<string, JsValue> {
    const membersOf = (value: JsValue): [string, JsValue][] => (value instanceof JsObject ? [...value.members] : []);
    return new Map(
      membersOf(this.root).flatMap(([namespace, functions]) =>
        membersOf(functions).map(([name, value]) => [`${namespace}.${name}`, value] as const),
      ),
    );
  }

  private watchingReplacements(node: AnyNode, context: Context, write: () => void): void {
    const before = context.isCertain ? this.definitions() : undefined;
    write();
    const after = before?.size ? this.definitions() : undefined;
    for (const [name, definition] of before ?? []) {
      if (after?.has(name) || !isFunctionValue(definition)) continue;
      this.replacements.set(name, { definition, by: context.script.locate(node) });
    }
  }
}
