import { bindingsIn } from "../../analyze/python/index/bindings.ts";
import { findAll, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { childrenOf, type SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import type { Findings } from "./findings.ts";
import type { Subject } from "./trace.ts";

/**
 * The expressions that give `ctx.triggered_id` as it is, to clicks and to other calls alike: the attribute itself, and
 * the variables that only hold it. Left alone, they will give the bridge's id on a click.
 */
export function plainTriggersOf({ code, definition }: Subject, findings: Findings): Set<SyntaxNode> {
  const attributes = findAll(definition.body, "attribute").filter(
    (node) => node.name === "triggered_id" && findings.isRoot(node) && findings.onOthers(node).length > 0,
  );
  const variables = attributes.flatMap((node) => variableTaking(code.parentOf(node), definition) ?? []);
  const isRebound = (name: string): boolean =>
    findAll(definition.body, "name").some(
      (each) => each.name === name && code.bindingsOf(name, each) !== bindingsIn(definition).get(name),
    );
  const names = findAll(definition.body, "name").filter(({ name }) => variables.includes(name));
  return new Set(variables.some(isRebound) ? [] : [...attributes, ...names]);
}

/** The variable that a statement sets, where nothing else sets it. */
export function variableTaking(
  statement: SyntaxNode | undefined,
  definition: Subject["definition"],
): string | undefined {
  const [target, more] = statement?.kind === "assign" ? statement.targets : [];
  const isOnly = target?.kind === "name" && !more && bindingsIn(definition).get(target.name)?.length === 1;
  return isOnly ? target.name : undefined;
}

/** Whether a comparison of the trigger answers for the bridge's id as it does for any dict id. */
export function ignoresDictIds(test: Expression, trigger: Expression): boolean {
  if (test.kind !== "compare" || test.comparisons.length > 1) return false;
  const [other] = childrenOf(test).filter((operand) => operand !== trigger);
  const isFixed = (node: SyntaxNode | undefined): boolean =>
    stringOf(node) !== undefined || (node?.kind === "constant" && node.value === null);
  if (!/in$/.test(test.comparisons[0]?.operator ?? ""))
    return /^(==|!=|is)/.test(test.comparisons[0]?.operator ?? "") && isFixed(other);
  return test.left === trigger && (other?.kind === "list" || other?.kind === "tuple") && other.items.every(isFixed);
}
