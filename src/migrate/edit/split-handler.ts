import { findAll, isDocstring, lastNameOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression, FunctionDefinition, Module, Statement } from "../../analyze/python/syntax/nodes.ts";
import { textOf } from "../../text/source.ts";
import { freeName, identifiersAmong, identifiersIn } from "../source/names.ts";
import { armsOf } from "./branches.ts";
import type { Draft } from "./draft.ts";
import { indentOf, isMultiline, lineEnd } from "./lines.ts";
import { hasOwnLines, startWithComments } from "./statements.ts";

function isField(node: Expression | undefined, event: string, field: string): boolean {
  return node?.kind === "subscript" && textOf(node.object) === event && stringOf(node.index) === field;
}

/** Whether the action passes `event["action"] == "..."`; `undefined` for any other test. */
function passes(test: Expression | undefined, event: string, action: string): boolean | undefined {
  if (!test) return true;
  const [comparison, more] = test.kind === "compare" && isField(test.left, event, "action") ? test.comparisons : [];
  const name = stringOf(comparison?.right);
  if (name === undefined || more || !/^[=!]=$/.test(comparison?.operator ?? "")) return undefined;
  return (name === action) === (comparison?.operator === "==");
}

/** The statements that run for the action, with the choice between actions made. */
function statementsFor(block: readonly Statement[], event: string, action: string): Statement[] {
  const statements = block.flatMap((statement) => {
    const arms = statement.kind === "if" ? armsOf(statement) : [];
    const answers = arms.map(({ test }) => passes(test, event, action));
    if (arms.length === 0 || answers.includes(undefined)) return [statement];
    return statementsFor(arms[answers.indexOf(true)]?.body ?? [], event, action);
  });
  const last = statements.findIndex(({ kind }) => kind === "return" || kind === "raise");
  return last < 0 ? statements : statements.slice(0, last + 1);
}

/** The variable that a statement sets to the event's target. */
function targetVariable(statement: Statement, event: string): string | undefined {
  const [target, more] =
    statement.kind === "assign" && isField(statement.value, event, "target") ? statement.targets : [];
  return target?.kind === "name" && !more ? target.name : undefined;
}

/** With its comments, at another indentation. */
function movedTo(statement: Statement, indent: string): string {
  const { file, end } = statement;
  const lines = file.text.slice(startWithComments(statement), lineEnd(file, end)).split(/\r\n?|\n/);
  const own = indentOf(statement);
  return lines.map((line) => (line.startsWith(own) ? indent + line.slice(own.length) : line)).join("\n");
}

function decoratorFor(call: Call, kept: Expression, actions: readonly Expression[]): string {
  const items = call.args.filter((each) => each === kept || !actions.includes(each)).map(textOf);
  const lines = items.map((item) => `${indentOf(kept)}${item},\n`).join("");
  return `@${textOf(call.callee)}(${isMultiline(call) ? `\n${lines}${indentOf(call)}` : items.join(", ")})`;
}

function commentCount(text: string): number {
  return text.split("#").length;
}

/** The handlers that take its place; `undefined` when its actions share work, or something would be lost. */
function partsOf(module: Module, definition: FunctionDefinition): string[] | undefined {
  const { decorators, parameters, body, name, file, header, returns } = definition;
  const [call] = decorators;
  const [first] = body;
  const event = parameters[0]?.name;
  if (call?.kind !== "call" || !first || event === undefined || isDocstring(first)) return undefined;
  // Indentation is part of a long string, and `global` holds for the whole function.
  if (/"""|'''|\b(global|nonlocal)\b/.test(textOf(definition))) return undefined;
  const actions = call.args.filter(
    (each): each is Call => each.kind === "call" && lastNameOf(each.callee) === "Action",
  );
  const branches = actions.map((action) => {
    const all = statementsFor(body, event, stringOf(action.args[0]) ?? "");
    const isNeeded = (statement: Statement): boolean => {
      const variable = targetVariable(statement, event);
      return variable === undefined || identifiersAmong(all.filter((each) => each !== statement)).has(variable);
    };
    return { action, statements: all.filter(isNeeded) };
  });
  const work = branches.flatMap(({ statements }) => statements.filter((each) => !targetVariable(each, event)));
  const isApart = new Set(work).size === work.length && work.every(hasOwnLines);
  if (actions.length < 2 || !isApart || branches.some(({ statements }) => statements.length === 0)) return undefined;
  const taken = new Set(identifiersIn(module));
  const signature = file.text.slice(name.end, returns?.end ?? header.end);
  const parts = branches.map(({ action, statements }) => {
    const own = freeName([`${name.name}_${(stringOf(action.args[0]) ?? "").replace(/\W+/g, "_")}`], taken);
    taken.add(own);
    const lines = statements.map((each) => movedTo(each, indentOf(first)));
    return [decoratorFor(call, action, actions), `${indentOf(definition)}def ${own}${signature}:`, ...lines].join("\n");
  });
  const whole = file.text.slice(definition.start, lineEnd(file, definition.end));
  return commentCount(parts.join("")) === commentCount(whole) ? parts : undefined;
}

/** Makes one handler for each action of a handler that does nothing but choose between its actions. */
export function splitHandler(draft: Draft, module: Module, name: string): void {
  const [definition, twin] = findAll(module.body, "function").filter((each) => each.name.name === name);
  const parts = definition && !twin && partsOf(module, definition);
  if (!parts) return;
  const indent = indentOf(definition);
  const whole = { ...definition, end: lineEnd(module.file, definition.end) };
  draft.replace(whole, parts.join(`${indent ? "\n\n" : "\n\n\n"}${indent}`));
}
