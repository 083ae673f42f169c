import type { App } from "../../analyze/model/app.ts";
import { type Dependency, dependenciesOf } from "../../analyze/model/callback.ts";
import { type Id, plainString } from "../../analyze/model/id.ts";
import type { Component } from "../../analyze/model/layout.ts";
import type { Call, Expression } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { type SourceFile, type Span, spanContains, textOf } from "../../base/source.ts";
import { Skip } from "../skip.ts";
import { type Code, stringOf } from "../source/code.ts";
import { meaningOf } from "../source/meaning.ts";
import { entriesOf } from "./id-source.ts";

/** The longest fixed text in an id: every place that builds a matching one has to get it from somewhere. */
function telltale(id: Id): string | undefined {
  const texts = (id.kind === "dict" ? [...id.entries.values()] : [id]).flatMap((part) => plainString(part) ?? []);
  return texts.sort((a, b) => b.length - a.length)[0];
}

function mentions(
  code: Code,
  files: readonly SourceFile[],
  text: string,
  accepts: (node: SyntaxNode) => boolean,
): Expression[] {
  const found: Expression[] = [];
  for (const file of files.filter((each) => each.text.includes(text)))
    walk(code.parse(file).body, (node) => void (accepts(node) && found.push(node as Expression)));
  return found;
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

function isOnlyTested(ancestors: readonly SyntaxNode[]): boolean {
  const holder = ancestors.find(({ kind }) => !/^(list|tuple|set|dict)$/.test(kind));
  if (holder?.kind === "call") return /\.(startswith|endswith|get)$/.test(textOf(holder.callee));
  return holder?.kind === "compare" || holder?.kind === "subscript" || holder?.kind === "match";
}

/**
 * For an app that was not followed everywhere: goes through each place where the source has the Input's telltale text.
 * It gives the constructor calls that the model lacks, and throws at a place that may build a button in some other way.
 */
export function unseenButtons(code: Code, app: App, input: Dependency, known: readonly Component[]): Call[] {
  const text = telltale(input.id);
  if (text === undefined)
    throw new Skip("unknown-component", input.span, "code that was not followed may build more of its buttons");
  const files =
    app.hiddenWiring.length > 0 ? code.files.filter((file) => app.files.includes(file) || !buildsApp(file)) : app.files;
  const explained: Span[] = [
    ...app.callbacks.flatMap(dependenciesOf).map(({ span }) => span),
    ...known.flatMap(({ idSpan, span }) => idSpan ?? span),
  ];
  const callers = known.flatMap((component) => component.callers);
  const unseen = new Set<Call>();
  const pending = mentions(code, files, text, (node) => stringOf(node) === text);
  for (const node of pending) {
    const ancestors = code.ancestorsOf(node);
    const [parent] = ancestors;
    const call = ancestors.find((each): each is Call => each.kind === "call" && textOf(each.callee) !== "dict");
    if (explained.some((span) => spanContains(span, node)) || isOnlyTested(ancestors)) continue;
    if (
      call &&
      (/\b(Input|Output|State|set_props)$/.test(textOf(call.callee)) ||
        callers.some((span) => span.start === call.start && span.end === call.end && span.file === call.file))
    )
      continue;
    const keyword = call?.keywords.find(({ value }) => spanContains(value, node));
    if (
      keyword &&
      /^(className|class_name|children|key|title|label)$/.test(keyword.name ?? "") &&
      keyword.value === node
    )
      continue;
    const [target] = parent?.kind === "assign" ? parent.targets : [];
    if (target?.kind === "name" && parent && !code.functionAround(parent)) {
      const isUse = (each: SyntaxNode): boolean => {
        const meaning =
          (each.kind === "name" || each.kind === "attribute") &&
          each.name === target.name &&
          each !== target &&
          meaningOf(code, each);
        return !!meaning && meaning.kind === "value" && meaning.node === node;
      };
      pending.push(...mentions(code, files, target.name, isUse));
      continue;
    }
    const fit = parent && (parent.kind === "dict" || parent.kind === "call") ? fits(code, parent, input.id) : undefined;
    if (fit === false) continue;
    if (fit && call && keyword?.name === "id" && keyword.value === parent) unseen.add(call);
    else throw new Skip("unknown-component", node, "this may give its id to a component in code that was not followed");
  }
  return [...unseen];
}

function buildsApp({ text }: SourceFile): boolean {
  return /^\w+ = [\w.]*Dash\w*\(/m.test(text);
}
