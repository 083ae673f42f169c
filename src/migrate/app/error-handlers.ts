import { externalName } from "../../analyze/python/index/meaning.ts";
import { keywordOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import type { App } from "../../model/app.ts";
import type { Callback } from "../../model/callback.ts";
import type { Prop } from "../../model/layout.ts";
import type { Code } from "../source/code.ts";

function hooksOf(code: Code, app: App): SyntaxNode[] {
  const isHook = (node: SyntaxNode): boolean =>
    node.kind === "call" && externalName(code, node.callee) === "dash.hooks.error";
  return code.nodesAround(app, "hooks", isHook).map((call) => code.parentOf(call) ?? call);
}

function givenAs(code: Code, setting: Pick<Prop, "value" | "span"> | undefined): SyntaxNode[] {
  if (!setting || (setting.value.kind === "constant" && setting.value.value === null)) return [];
  const path = code.pathTo(setting.span);
  const call = path.findLast((node): node is Call => node.kind === "call" && !!keywordOf(node, "on_error"));
  const value = call && keywordOf(call, "on_error");
  return value ? [value] : path.slice(-1);
}

/** The code that names or defines what Dash runs when one of these callbacks raises: `on_error`, and error hooks. */
export function errorHandlersOf(code: Code, app: App, callbacks: readonly Callback[]): SyntaxNode[] {
  const settings = [app.options.get("on_error"), ...callbacks.map(({ keywords }) => keywords.get("on_error"))];
  return [...settings.flatMap((setting) => givenAs(code, setting)), ...hooksOf(code, app)];
}
