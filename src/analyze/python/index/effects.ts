import { cachedByObject } from "../../../base/cached.ts";
import type { Call, Expression, FunctionDefinition, Import, ImportFrom, Lambda } from "../syntax/nodes.ts";
import { type SyntaxNode, walk } from "../syntax/walk.ts";

/** A name and the attributes read from it, as in `self.store.rows`. */
export type Chain = readonly [root: string, ...attributes: string[]];

export interface Change {
  readonly target: Chain;
  /** `rebinds` assigns the chain itself; `adds` only puts more into it; `alters` may do anything to it or inside it. */
  readonly kind: "rebinds" | "adds" | "alters";
}

export interface ChainCall {
  readonly callee: Chain;
  readonly positional: readonly (Chain | undefined)[];
  readonly keywords: ReadonlyMap<string, Chain>;
}

/** What a function's own text, with the functions inside it, may do to and with the world outside it. */
export interface Effects {
  /** What it reads. A root may also be a local variable. */
  readonly references: readonly Chain[];
  /** Rooted at a parameter or an outer variable. */
  readonly changes: readonly Change[];
  readonly calls: readonly ChainCall[];
  readonly imports: readonly (Import | ImportFrom)[];
  /** The keywords of its calls. */
  readonly keywords: ReadonlySet<string>;
  /** Some call gives an `id`, or keywords that are not spelt out. */
  readonly givesIds: boolean;
  /** Some of it did not parse. */
  readonly isBroken: boolean;
}

const ID_KEYWORDS = new Set(["id", "aio_id"]);
export const ADDING_METHODS = new Set(["append", "extend", "add"]);
const ALTERING_METHODS = new Set(
  "insert appendleft update setdefault pop popitem popleft remove discard clear sort reverse".split(" "),
);
/** These give what is inside their object, not a copy. */
const VIEWING_METHODS = new Set(["get", "values", "items", "setdefault"]);

function chainOf(node: Expression): Chain | undefined {
  if (node.kind === "name") return [node.name];
  const start = node.kind === "attribute" ? chainOf(node.object) : undefined;
  return start && node.kind === "attribute" ? [...start, node.name] : undefined;
}

/** The chain that the expression's value lies in. */
function containerOf(node: Expression): Chain | undefined {
  if (node.kind === "subscript") return containerOf(node.object);
  if (node.kind === "call")
    return node.callee.kind === "attribute" && VIEWING_METHODS.has(node.callee.name)
      ? containerOf(node.callee.object)
      : undefined;
  return chainOf(node) ?? (node.kind === "attribute" ? containerOf(node.object) : undefined);
}

class Collector {
  readonly references = new Map<string, Chain>();
  readonly changes: Change[] = [];
  readonly calls: ChainCall[] = [];
  readonly imports: (Import | ImportFrom)[] = [];
  readonly keywords = new Set<string>();
  readonly outerNames = new Set<string>();
  /** For each name that is assigned, what its values were taken out of. */
  readonly sources = new Map<string, Chain[]>();
  givesIds = false;
  isBroken = false;

  /** Says whether the node's children are still to be visited. */
  visit(node: SyntaxNode): boolean {
    const chain = node.kind === "name" || node.kind === "attribute" ? chainOf(node) : undefined;
    if (chain) this.references.set(chain.join("."), chain);
    else if (node.kind === "call") this.noteCall(node);
    else if (node.kind === "assign") for (const target of node.targets) this.assign(target, node.value);
    else if (node.kind === "delete") for (const target of node.targets) this.assign(target, undefined);
    else if (node.kind === "for") this.assign(node.target, node.iterable);
    else if (node.kind === "walrus") this.assign(node.target, node.value);
    else if (node.kind === "augmented") {
      this.assign(node.target, undefined);
      this.change(node.target, "adds");
    } else if (node.kind === "with") for (const { target } of node.items) this.assign(target, undefined);
    else if (node.kind === "import" || node.kind === "import-from") this.imports.push(node);
    else if (node.kind === "global" || node.kind === "nonlocal")
      for (const name of node.names) this.outerNames.add(name);
    else if (node.kind === "broken" || (node.kind === "opaque" && node.what !== "literal")) this.isBroken = true;
    return !chain;
  }

  private noteCall({ callee, args, keywords }: Call): void {
    const named = new Map<string, Chain>();
    for (const { name, value } of keywords) {
      const chain = chainOf(value);
      this.givesIds ||= name === undefined || ID_KEYWORDS.has(name);
      if (name !== undefined) this.keywords.add(name);
      if (name !== undefined && chain) named.set(name, chain);
    }
    const chain = chainOf(callee);
    if (chain) this.calls.push({ callee: chain, positional: args.map(chainOf), keywords: named });
    if (callee.kind === "name" && callee.name === "setattr" && args[0]) this.change(args[0], "alters");
    if (callee.kind !== "attribute") return;
    if (ADDING_METHODS.has(callee.name)) this.change(callee.object, "adds");
    else if (ALTERING_METHODS.has(callee.name)) this.change(callee.object, "alters");
  }

  private change(holder: Expression, kind: Change["kind"]): void {
    const exact = chainOf(holder);
    const target = exact ?? containerOf(holder);
    if (target) this.changes.push({ target, kind: exact ? kind : "alters" });
  }

  private assign(target: Expression | undefined, value: Expression | undefined): void {
    if (!target) return;
    if (target.kind === "tuple" || target.kind === "list") for (const item of target.items) this.assign(item, value);
    else if (target.kind === "starred") this.assign(target.value, value);
    else this.change(target, "rebinds");
    if (target.kind !== "name") return;
    const source = value && containerOf(value);
    this.sources.set(target.name, [...(this.sources.get(target.name) ?? []), ...(source ? [source] : [])]);
  }

  /** The changes that can be seen from outside. One made through a local variable alters what that was taken out of. */
  outerChanges(parameters: ReadonlySet<string>): Change[] {
    const found = new Map<string, Change>();
    const add = ({ target, kind }: Change, seen: Set<string>): void => {
      const [root] = target;
      const sources = this.outerNames.has(root) ? undefined : this.sources.get(root);
      if (sources && kind === "rebinds" && target.length === 1) return;
      if (!sources || parameters.has(root)) found.set(`${kind} ${target.join(".")}`, { target, kind });
      if (!seen.has(root)) for (const source of sources ?? []) add({ target: source, kind: "alters" }, seen.add(root));
    };
    for (const change of this.changes) add(change, new Set());
    return [...found.values()];
  }
}

export const effectsOf = cachedByObject((definition: FunctionDefinition | Lambda): Effects => {
  const collector = new Collector();
  walk(definition.kind === "lambda" ? [definition.value] : definition.body, (node) => collector.visit(node));
  const { references, calls, imports, keywords, givesIds, isBroken } = collector;
  const changes = collector.outerChanges(new Set(definition.parameters.map(({ name }) => name)));
  return { references: [...references.values()], changes, calls, imports, keywords, givesIds, isBroken };
});
