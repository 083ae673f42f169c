import { bindingsIn } from "../../analyze/python/index/bindings.ts";
import { meaningOfBindings } from "../../analyze/python/index/meaning.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import { RELAY_MODULE } from "../dialect.ts";
import type { Code } from "../source/code.ts";
import { freeName, identifiersIn } from "../source/names.ts";
import type { Draft } from "./draft.ts";

const SHORT_NAMES: Readonly<Record<string, string>> = { dash_relay: "relay" };

/** The name under which an import that is in force at `node` gives `dotted`. */
function importedAs(code: Code, node: SyntaxNode, dotted: string): string | undefined {
  const scopes = code.of(node.file).scopesAround(node);
  const wanted = dotted.replace(/^dash\./, "");
  for (const scope of scopes) {
    for (const [name, bindings] of bindingsIn(scope)) {
      const [first] = bindings;
      if (first?.kind !== "import" || !("body" in scope) || !scope.body.includes(first.node)) continue;
      const runsBefore = first.node.end <= node.start || (scope !== scopes[0] && code.functionAround(node));
      const meaning = runsBefore && code.bindingsOf(name, node) === bindings && meaningOfBindings(code, bindings);
      if (!meaning || meaning.kind !== "external") continue;
      const viaDash =
        dotted !== wanted && meaning.name.replace(/^dash(\.dependencies|_extensions\.enrich)\./, "") === wanted;
      if (meaning.name === dotted || viaDash) return name;
    }
  }
  return undefined;
}

/** How to write a module at `node`. It is imported under a free name if need be. */
export function spellModule(draft: Draft, code: Code, node: SyntaxNode, module: string): string {
  const known = importedAs(code, node, module);
  if (known) return known;
  const taken = identifiersIn(code.parse(node.file));
  const name = freeName([SHORT_NAMES[module] ?? module, module, `${module}_module`], taken);
  draft.imports.push({ file: node.file, module, name: undefined, alias: name === module ? undefined : name });
  return name;
}

/** How to write a module's member at `node`: by its own name where that is free, else through the module. */
export function spellMember(draft: Draft, code: Code, node: SyntaxNode, module: string, name: string): string {
  const known = importedAs(code, node, `${module}.${name}`);
  if (known) return known;
  if (identifiersIn(code.parse(node.file)).has(name)) return `${spellModule(draft, code, node, module)}.${name}`;
  draft.imports.push({ file: node.file, module, name, alias: undefined });
  return name;
}

/** How to write one of dash-relay's members: through the module, unless the file imports it by name already. */
export function spellRelay(draft: Draft, code: Code, node: SyntaxNode, name: string): string {
  return importedAs(code, node, `${RELAY_MODULE}.${name}`) ?? `${spellModule(draft, code, node, RELAY_MODULE)}.${name}`;
}
