import type { AnyNode } from "acorn";
import { ancestor } from "acorn-walk";
import type { RendererCall } from "../../model/scripts.ts";
import { keyOf, lastNameOf } from "./nodes.ts";
import type { Script } from "./script.ts";

/** A name that the script also uses in any other way may be tested or supplied there. */
export function rendererCallsIn(script: Script): Omit<RendererCall, "callback">[] {
  if (!script.program || !script.text.includes("dash_clientside")) return [];
  const calls: { name: string; node: AnyNode }[] = [];
  const others = new Set<string>();
  ancestor(script.program, {
    MemberExpression(node, _state, ancestors) {
      const name = lastNameOf(node.object) === "dash_clientside" ? keyOf(node) : undefined;
      if (name === undefined) return;
      const parent = ancestors.at(-2);
      const isCall = parent?.type === "NewExpression" || (parent?.type === "CallExpression" && !parent.optional);
      if (isCall && parent.callee === node) calls.push({ name, node });
      else others.add(name);
    },
  });
  return calls.filter(({ name }) => !others.has(name)).map(({ name, node }) => ({ name, span: script.locate(node) }));
}
