import type { Expression, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import type { SourceFile } from "../../text/source.ts";
import { type Binding, bindingsIn, bindingsOf } from "./bindings.ts";
import type { Code } from "./code.ts";
import type { NodeOf } from "./nodes.ts";

/** What a name or a dotted name stands for, as far as imports and single assignments say. */
export type Meaning =
  /** Something outside the project, such as `dash.ctx` or `builtins.any`. */
  | { readonly kind: "external"; readonly name: string }
  | { readonly kind: "module"; readonly file: SourceFile }
  | { readonly kind: "definition"; readonly node: NodeOf<"function" | "class"> }
  /** A variable outside all functions that is assigned once. */
  | { readonly kind: "value"; readonly node: Expression };

const MAX_HOPS = 12;

/** Dash exports the same objects from several modules. */
const DASH_MODULES = /^(dash|dash_extensions\.enrich)\.((dash|dependencies|exceptions)\.)?/;

export function meaningOf(code: Code, node: Expression, hops = 0): Meaning | undefined {
  if (hops > MAX_HOPS) return undefined;
  if (node.kind === "name") {
    const bindings = bindingsOf(code, node.name, node);
    if (bindings.length > 0) return meaningOfBindings(code, bindings, hops);
    return fromStarImports(code, node.file, node.name, hops) ?? { kind: "external", name: `builtins.${node.name}` };
  }
  if (node.kind !== "attribute") return undefined;
  const owner = isSelf(node.object) ? classAround(code, node) : meaningOf(code, node.object, hops + 1);
  if (owner?.kind === "external") return { kind: "external", name: `${owner.name}.${node.name}` };
  if (owner?.kind === "module") return memberOf(code, owner.file, node.name, hops + 1);
  if (owner?.kind !== "definition" || owner.node.kind !== "class") return undefined;
  const member = meaningOfBindings(code, bindingsIn(owner.node).get(node.name) ?? [], hops);
  return isSelf(node.object) && member?.kind !== "definition" ? undefined : member;
}

/** The dotted name of what lies outside the project; all of Dash's are given as `dash.NAME`. */
export function externalName(code: Code, node: Expression): string | undefined {
  const meaning = meaningOf(code, node);
  return meaning?.kind === "external" ? meaning.name.replace(DASH_MODULES, "dash.") : undefined;
}

export function functionNamed(code: Code, node: Expression): FunctionDefinition | undefined {
  const meaning = meaningOf(code, node);
  return meaning?.kind === "definition" && meaning.node.kind === "function" ? meaning.node : undefined;
}

export function isSelf(node: Expression): boolean {
  return node.kind === "name" && (node.name === "self" || node.name === "cls");
}

function classAround(code: Code, node: Expression): Meaning | undefined {
  const owner = code.ancestorsOf(node).find((each) => each.kind === "class");
  return owner && { kind: "definition", node: owner };
}

export function meaningOfBindings(code: Code, bindings: readonly Binding[], hops = 0): Meaning | undefined {
  const [first, ...others] = bindings.map((binding) => meaningOfBinding(code, binding, hops + 1));
  const agrees = (other: Meaning | undefined): boolean =>
    first?.kind === "external" && other?.kind === "external" && other.name === first.name;
  return others.every(agrees) ? first : undefined;
}

function meaningOfBinding(code: Code, binding: Binding, hops: number): Meaning | undefined {
  if (hops > MAX_HOPS) return undefined;
  if (binding.kind === "definition") return binding;
  if (binding.kind === "value") {
    const { value, node } = binding;
    if (value.kind === "name" || value.kind === "attribute") return meaningOf(code, value, hops);
    return code.functionAround(node) ? undefined : { kind: "value", node: value };
  }
  if (binding.kind !== "import") return undefined;
  const { node, imported } = binding;
  if (node.kind === "import") {
    const name = imported.alias ? imported.name : imported.name.replace(/\..*/, "");
    const file = isLibrary(name) ? undefined : code.moduleFile(node.file, name);
    return file ? { kind: "module", file } : { kind: "external", name };
  }
  const dotted = [node.module, imported.name].filter(Boolean).join(".");
  if (node.level === 0 && isLibrary(node.module)) return { kind: "external", name: dotted };
  const submodule = code.moduleFile(node.file, dotted, node.level);
  if (submodule) return { kind: "module", file: submodule };
  const file = code.moduleFile(node.file, node.module, node.level);
  if (file) return memberOf(code, file, imported.name, hops);
  return node.level === 0 ? { kind: "external", name: dotted } : undefined;
}

/** A project's own `dash` or `json` folder does not hide these. */
function isLibrary(module: string): boolean {
  return /^(dash|dash_relay|dash_extensions|json|ast|copy|logging)(\.|$)/.test(module);
}

function memberOf(code: Code, file: SourceFile, name: string, hops: number): Meaning | undefined {
  const bindings = bindingsIn(code.parse(file)).get(name);
  if (bindings) return meaningOfBindings(code, bindings, hops);
  const submodule = file.path.endsWith("/__init__.py") ? code.moduleFile(file, name, 1) : undefined;
  return submodule ? { kind: "module", file: submodule } : fromStarImports(code, file, name, hops);
}

const DASH_EXPORTS = /^(ctx|callback_context|no_update|PreventUpdate|Input|Output|State|html|dcc)$/;

function fromStarImports(code: Code, file: SourceFile, name: string, hops: number): Meaning | undefined {
  for (const { node } of hops > MAX_HOPS ? [] : (bindingsIn(code.parse(file)).get("*") ?? []).toReversed()) {
    if (node.kind !== "import-from") continue;
    if (node.level === 0 && isLibrary(node.module)) {
      if (DASH_EXPORTS.test(name)) return { kind: "external", name: `${node.module}.${name}` };
      continue;
    }
    const source = code.moduleFile(file, node.module, node.level);
    const meaning = source && memberOf(code, source, name, hops + 3);
    if (meaning) return meaning;
  }
  return undefined;
}
