import { functionNamed, meaningOf } from "../../analyze/python/index/meaning.ts";
import { findAll, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import type { App } from "../../model/app.ts";
import { dependenciesOf, type Dependency } from "../../model/callback.ts";
import { type Id, plainString } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import { sameSpan, type SourceFile, type Span, spanContains, textOf } from "../../text/source.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { entriesOf } from "./id-source.ts";
import { syntaxOnlyAt } from "./syntax-only.ts";

const HARMLESS_CALLS = /\b(Input|Output|State|set_props|print|debug|info|warning)$/;
const HARMLESS_KEYWORDS = /^(className|class_name|children|key|title|label|target|htmlFor)$/;

/** The longest fixed text in an id: every place that builds a matching one has to get it from somewhere. */
export function distinctiveText(id: Id): string | undefined {
  const texts = (id.kind === "dict" ? [...id.entries.values()] : [id]).flatMap((part) => plainString(part) ?? []);
  return texts.sort((a, b) => b.length - a.length)[0];
}

function mentions(
  code: Code,
  files: readonly SourceFile[],
  text: string,
  accepts: (node: SyntaxNode) => boolean,
): Expression[] {
  return code.nodesMentioning(text, accepts, files) as Expression[];
}

/** Whether an id written as a dict surely matches, surely does not, or may. */
function fits(code: Code, node: Expression, id: Id): boolean | undefined {
  const entries = entriesOf(code, node);
  if (!entries || id.kind !== "dict") return undefined;
  if (entries.size !== id.entries.size || [...entries.keys()].some((key) => !id.entries.has(key))) return false;
  const answers = [...id.entries].map(([key, part]) => {
    const written = entries.get(key);
    const meaning = written && meaningOf(code, written);
    const value = meaning?.kind === "value" ? meaning.node : written;
    if (part.kind === "wildcard") return true;
    return part.kind === "constant" && value?.kind === "constant" ? part.value === value.value : undefined;
  });
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

function isOnlyTested(node: Expression, ancestors: readonly SyntaxNode[]): boolean {
  const holder = ancestors.find(({ kind }) => !/^(list|tuple|set|dict)$/.test(kind));
  if (holder?.kind === "subscript") return spanContains(holder.index, node);
  if (holder?.kind !== "call") return holder?.kind === "compare" || holder?.kind === "match";
  return (
    /\.(startswith|endswith|get)$/.test(textOf(holder.callee)) && spanContains(holder.args[0] ?? holder.callee, node)
  );
}

/** The expressions that pass a value on: the uses of the name that takes it, or the calls of the function that gives it. */
function carriersOf(code: Code, files: readonly SourceFile[], node: Expression): Expression[] | undefined {
  const parent = code.parentOf(node);
  const scope = code.functionAround(node);
  const [target, ...more] = parent?.kind === "assign" ? parent.targets : [];
  if (parent?.kind === "return" && scope) {
    if (scope.decorators.some((each) => each.kind === "call")) return undefined;
    const { name } = scope.name;
    const isCall = (each: SyntaxNode): boolean =>
      each.kind === "call" && "name" in each.callee && each.callee.name === name;
    return mentions(code, files, name, isCall);
  }
  const callee = parent?.kind === "call" && functionNamed(code, parent.callee);
  if (parent?.kind === "call" && callee && callee.decorators.length === 0 && code.parentOf(callee)?.kind !== "class") {
    const keyword = parent.keywords.find(({ value }) => value === node)?.name;
    const isSpread = parent.args.some(({ kind }) => kind === "starred");
    const parameter = callee.parameters.find(({ name }, index) =>
      keyword ? name === keyword : parent.args[index] === node,
    );
    if (parameter?.mode === "normal" && !isSpread)
      return findAll(callee.body, "name").filter(({ name }) => name === parameter.name);
  }
  if (target?.kind !== "name" || more.length > 0) return undefined;
  if (scope) return findAll(scope.body, "name").filter((each) => each.name === target.name && each !== target);
  return mentions(code, files, target.name, (each) => {
    if ((each.kind !== "name" && each.kind !== "attribute") || each.name !== target.name || each === target)
      return false;
    const meaning = meaningOf(code, each);
    return meaning?.kind === "value" ? meaning.node === node : each.kind === "attribute";
  });
}

/**
 * For an app that was not followed everywhere: traces a dependency's distinctive text through the source. It gives the
 * components that the model lacks, and throws at a place that may build one in some other way.
 */
export function unseenComponents(code: Code, app: App, input: Dependency, known: readonly Component[]): Component[] {
  const text = distinctiveText(input.id);
  if (text === undefined)
    throw new Skip("unknown-component", input.span, "code that was not followed may build more of its buttons");
  const isReachable = (file: SourceFile): boolean => app.hiddenWiring.length > 0 && !buildsApp(file);
  const files = code.files.filter((file) => app.files.includes(file) || isReachable(file));
  const explained: Span[] = [
    ...app.callbacks.flatMap(dependenciesOf).map(({ span }) => span),
    ...known.map(({ idSpan, span }) => idSpan ?? span),
  ];
  const callers = known.flatMap((component) => component.callers);
  const unseen = new Set<Component>();
  // With each expression, whether it is known to be a whole id that matches.
  const pending = new Map(
    mentions(code, files, text, (node) => stringOf(node) === text).map((node) => [node, input.id.kind === "constant"]),
  );
  for (const [node, isId] of pending) {
    const ancestors = code.ancestorsOf(node);
    const [parent] = ancestors;
    if (!parent || explained.some((span) => spanContains(span, node)) || isOnlyTested(node, ancestors)) continue;
    const call = ancestors.find((each) => each.kind === "call");
    if (call && callers.some((span) => sameSpan(span, call))) continue;
    const isDict = (parent.kind === "dict" || parent.kind === "call") && entriesOf(code, parent) !== undefined;
    const fit = isDict && !isId ? fits(code, parent, input.id) : undefined;
    const isHolder = isDict || parent.kind === "set" || parent.kind === "list" || parent.kind === "tuple";
    if (fit === false && call?.keywords.some(({ name, value }) => name === "id" && value === parent)) continue;
    const carriers = isHolder ? [parent] : carriersOf(code, files, node);
    if (carriers) {
      for (const each of carriers)
        if (!pending.has(each)) pending.set(each, isHolder ? fit === true : isId && parent.kind !== "call");
      continue;
    }
    const keyword = call?.keywords.find(({ value }) => value === node)?.name ?? "";
    if (call && (HARMLESS_CALLS.test(textOf(call.callee)) || HARMLESS_KEYWORDS.test(keyword))) continue;
    const syntaxOnly = call && isId && keyword === "id" && syntaxOnlyAt(code, call);
    if (syntaxOnly) unseen.add(syntaxOnly);
    else throw new Skip("unknown-component", node, "this may give its id to a component in code that was not followed");
  }
  return [...unseen];
}

function buildsApp({ text }: SourceFile): boolean {
  return /^\s*\w+\s*=\s*[\w.]*Dash\w*\(/m.test(text);
}
