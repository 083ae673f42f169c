import { cachedByObject } from "../../../base/cached.ts";
import { lastOf } from "../../../base/last.ts";
import type { NodeOf } from "../syntax/accessors.ts";
import type { Attribute, Expression, FunctionDefinition, Import, ImportedName, ImportFrom } from "../syntax/nodes.ts";
import { type Binding, bindingsIn, boundName, type ScopeNode } from "./bindings.ts";
import type { Location } from "./finder.ts";
import type { ProjectIndex } from "./project-index.ts";

/** What a name or a dotted name stands for, as far as imports and single assignments say. */
export type Meaning =
  /** Something outside the project, such as `dash.ctx` or `builtins.any`. */
  | { readonly kind: "external"; readonly name: string }
  | { readonly kind: "module"; readonly location: Location }
  | { readonly kind: "definition"; readonly node: NodeOf<"function" | "class"> }
  /** A variable outside all functions that is assigned once. */
  | { readonly kind: "value"; readonly node: Expression };

/** All the bindings of one name in one scope. */
type Variable = readonly Binding[];

/** Dash exports the same objects from several modules. */
const DASH_MODULES = /^(dash|dash_extensions\.enrich)\.((dash|dependencies|exceptions)\.)?/;

/** What `from dash import *` is taken to give. */
const DASH_EXPORTS = /^(ctx|callback_context|no_update|PreventUpdate|Input|Output|State|html|dcc)$/;

/** Works out each variable once, and without recursion, so that aliases may be many, long or circular. */
class Resolver {
  /** A variable that is being worked out counts as unknown, which makes all in a circle of aliases unknown. */
  private readonly known = new Map<Variable, Meaning | undefined>();
  /** The first variable that the present attempt needed and did not know. */
  private needed: Variable | undefined;

  constructor(private readonly index: ProjectIndex) {}

  /** Makes the attempt again after working out each variable that it needs. */
  settle(attempt: () => Meaning | undefined): Meaning | undefined {
    const pending: Variable[] = [];
    for (;;) {
      const variable = lastOf(pending);
      const meaning = variable ? this.agreedBy(variable) : attempt();
      const { needed } = this;
      this.needed = undefined;
      if (needed) {
        this.known.set(needed, undefined);
        pending.push(needed);
      } else if (variable) {
        this.known.set(variable, meaning);
        pending.pop();
      } else return meaning;
    }
  }

  ofVariable(variable: Variable): Meaning | undefined {
    if (!this.known.has(variable)) this.needed ??= variable;
    return this.known.get(variable);
  }

  ofExpression(node: Expression): Meaning | undefined {
    if (node.kind === "attribute") return this.ofAttribute(node);
    if (node.kind !== "name") return undefined;
    const variable = this.index.bindingsOf(node.name, node);
    if (variable.length > 0) return this.ofVariable(variable);
    const module = { file: node.file.path, folder: undefined };
    return this.ofMember(module, node.name, { kind: "external", name: `builtins.${node.name}` });
  }

  private ofAttribute({ object, name, file }: Attribute): Meaning | undefined {
    if (isSelf(object)) {
      const owner = this.index
        .of(file)
        .enclosing(object)
        .find(({ kind }) => kind === "class");
      const method = owner && this.ofClassMember(owner, name);
      return method?.kind === "definition" ? method : undefined;
    }
    const owner = this.ofExpression(object);
    if (owner?.kind === "external") return { kind: "external", name: `${owner.name}.${name}` };
    if (owner?.kind === "module") return this.ofMember(owner.location, name);
    return owner?.kind === "definition" && owner.node.kind === "class"
      ? this.ofClassMember(owner.node, name)
      : undefined;
  }

  private ofClassMember(owner: ScopeNode, name: string): Meaning | undefined {
    const variable = bindingsIn(owner).get(name);
    return variable && this.ofVariable(variable);
  }

  /** Several bindings have a meaning only if they all name one thing outside the project. */
  private agreedBy([first, ...others]: Variable): Meaning | undefined {
    const meaning = first && this.ofBinding(first);
    const agrees = (binding: Binding): boolean => {
      const other = this.ofBinding(binding);
      return meaning?.kind === "external" && other?.kind === "external" && other.name === meaning.name;
    };
    return others.every(agrees) ? meaning : undefined;
  }

  private ofBinding(binding: Binding): Meaning | undefined {
    if (binding.kind === "definition") return binding;
    if (binding.kind === "import") return this.ofImport(binding.node, binding.imported);
    if (binding.kind !== "value") return undefined;
    const { value, node } = binding;
    if (value.kind === "name" || value.kind === "attribute") return this.ofExpression(value);
    const isLocal = this.index
      .of(node.file)
      .enclosing(node)
      .some(({ kind }) => kind === "function");
    return isLocal ? undefined : { kind: "value", node: value };
  }

  private ofImport(node: Import | ImportFrom, imported: ImportedName): Meaning | undefined {
    if (node.kind === "import") {
      const name = imported.alias ? imported.name : boundName(node, imported);
      const location = this.index.locate(node.file, name);
      return location ? { kind: "module", location } : { kind: "external", name };
    }
    const source = this.index.locate(node.file, node.module, node.level);
    // A package that imports from itself has yet to bind the name.
    if (source?.file === node.file.path && source.folder !== undefined) {
      const location = this.index.finder.childOf(source, imported.name);
      return location && { kind: "module", location };
    }
    const external =
      node.level > 0 ? undefined : ({ kind: "external", name: `${node.module}.${imported.name}` } as const);
    // An installed package wins over a folder without `__init__.py`.
    return source ? this.ofMember(source, imported.name, source.file ? undefined : external) : external;
  }

  /** A module's variable or submodule, or else what its star imports give, the last one first. */
  private ofMember(module: Location, name: string, otherwise?: Meaning): Meaning | undefined {
    const seen = new Set<string | undefined>();
    const pending: (Location | Meaning)[] = [module];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if ("kind" in next) return next;
      if (seen.has(next.file ?? next.folder)) continue;
      seen.add(next.file ?? next.folder);
      const file = this.index.fileAt(next);
      const names = file && bindingsIn(this.index.parse(file));
      const variable = names?.get(name);
      if (variable) return this.ofVariable(variable);
      const location = this.index.finder.childOf(next, name);
      if (location) return { kind: "module", location };
      for (const { node } of names?.get("*") ?? []) {
        if (node.kind !== "import-from") continue;
        const dotted = `${node.module}.${name}`;
        const source = this.index.locate(node.file, node.module, node.level);
        if (source) pending.push(source);
        else if (node.level === 0 && DASH_MODULES.test(dotted) && DASH_EXPORTS.test(name))
          pending.push({ kind: "external", name: dotted });
      }
    }
    return otherwise;
  }
}

const resolverOf = cachedByObject((index: ProjectIndex) => new Resolver(index));

export function meaningOf(index: ProjectIndex, node: Expression): Meaning | undefined {
  const resolver = resolverOf(index);
  return resolver.settle(() => resolver.ofExpression(node));
}

/** Of the name that has these bindings, as `bindingsIn` or `bindingsOf` gave them. */
export function meaningOfBindings(index: ProjectIndex, bindings: readonly Binding[]): Meaning | undefined {
  const resolver = resolverOf(index);
  return resolver.settle(() => resolver.ofVariable(bindings));
}

/** The dotted name of what lies outside the project; all of Dash's are given as `dash.NAME`. */
export function externalName(index: ProjectIndex, node: Expression): string | undefined {
  const meaning = meaningOf(index, node);
  return meaning?.kind === "external" ? meaning.name.replace(DASH_MODULES, "dash.") : undefined;
}

export function functionNamed(index: ProjectIndex, node: Expression): FunctionDefinition | undefined {
  const meaning = meaningOf(index, node);
  return meaning?.kind === "definition" && meaning.node.kind === "function" ? meaning.node : undefined;
}

export function isSelf(node: Expression): boolean {
  return node.kind === "name" && (node.name === "self" || node.name === "cls");
}
