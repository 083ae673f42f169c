import { externalName, meaningOf } from "../../analyze/python/index/meaning.ts";
import { lastNameOf, targetsOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import type { App } from "../../model/app.ts";
import { sameSpan, type Span } from "../../text/source.ts";
import type { Code } from "../source/code.ts";

function mayBeApp(code: Code, app: App, node: Expression): boolean {
  const meaning = meaningOf(code, node);
  if (meaning) return meaning.kind === "value" && (sameSpan(meaning.node, app.span) || lastNameOf(node) === app.name);
  const name = lastNameOf(node.kind === "call" ? node.callee : node) ?? "";
  return name === app.name || /app$/i.test(name);
}

function setsLayout(statement: SyntaxNode | undefined): boolean {
  return (
    statement?.kind === "assign" &&
    statement.targets.some((target) => target.kind === "attribute" && /^(validation_)?layout$/.test(target.name))
  );
}

/** A place where code takes the layout back from the app, and so may count on its shape. */
export function layoutReadOf(code: Code, app: App): Span | undefined {
  const isRead = (node: SyntaxNode): boolean => {
    if (node.kind !== "attribute" || node.name !== "layout") return false;
    if (externalName(code, node) === "dash.hooks.layout") return true;
    const parent = code.parentOf(node);
    if (parent?.kind === "attribute" && parent.name === "children")
      return meaningOf(code, node.object)?.kind !== "module";
    return mayBeApp(code, app, node.object) && !setsLayout(code.statementAround(node));
  };
  return code.nodesAround(app, ".layout", isRead)[0];
}

/** Whether the component, or one around it, goes into a variable through which code reaches for `children`. */
export function isTakenApart(code: Code, call: Expression): boolean {
  const names = targetsOf(code.statementAround(call)).flatMap((target) => lastNameOf(target) ?? []);
  const isUse = (node: SyntaxNode): boolean => {
    if (node.kind !== "attribute" || node.name !== "children") return false;
    const meaning = meaningOf(code, node.object);
    const isSame = meaning?.kind === "value" ? meaning.node.file === call.file : node.file === call.file;
    return isSame && names.includes(lastNameOf(node.object) ?? "");
  };
  return code.nodesMentioning(".children", isUse).length > 0;
}
