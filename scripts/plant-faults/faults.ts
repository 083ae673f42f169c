import type { Expression } from "../../src/analyze/python/syntax/nodes.ts";
import type { TextEdit } from "../../src/text/edit.ts";
import { type Span, spanContains, textOf } from "../../src/text/source.ts";
import type { CallbackSite, DependencySite, Sites } from "./sites.ts";

export interface FaultKind {
  readonly name: string;
  /** A new error or warning of one of these rules counts as finding it. */
  readonly rules: readonly string[];
  /** In a project whose source matches this, it is no fault. */
  readonly legalWith?: RegExp;
  /** Every way to plant it in a file. */
  readonly plants: (sites: Sites) => TextEdit[];
}

function insertion(at: Span, offset: number, text: string): TextEdit {
  return { span: { file: at.file, start: offset, end: offset }, text };
}

function isString(expression: Expression): boolean {
  return expression.kind === "constant" && typeof expression.value === "string";
}

/** A stray letter at the end of a name. A computed name gets one too. */
function misspelt(name: Expression): TextEdit {
  const text = textOf(name);
  const isQuoted = (isString(name) || name.kind === "fstring") && /[^"']["']$/.test(text);
  return isQuoted ? insertion(name, name.end - 1, "q") : { span: name, text: `"{}q".format(${text})` };
}

/** An id that is near to none, so that no search for typos can find it. */
function replacedId({ id }: DependencySite): TextEdit[] {
  const name = id.kind === "dict" ? (id.entries.find(({ value }) => isString(value))?.value ?? id.entries[0]?.key) : id;
  return name ? [{ span: name, text: '"walrus-kettle"' }] : [];
}

/** The dependencies that can be copied, since they use no variable of a comprehension. */
function plainDependencies({ decorator, dependencies }: CallbackSite, role: string): DependencySite[] {
  const given = [...decorator.args, ...decorator.keywords.map(({ value }) => value)];
  const items = given.flatMap((each) => (each.kind === "list" || each.kind === "tuple" ? each.items : [each]));
  return dependencies.filter((each) => each.role === role && items.includes(each.call));
}

/** One more callback, just before this one and registered in the same way. */
function callbackBefore({ definition, decorator }: CallbackSite, output: string, input: string): TextEdit {
  const indent = /[ \t]*$/.exec(definition.file.text.slice(Math.max(0, definition.start - 200), definition.start))?.[0];
  const lines = [`@${textOf(decorator.callee)}(${output}, [${input}])`, "def planted(*values): return values[0]", ""];
  return insertion(definition, definition.start, lines.join(`\n${indent}`));
}

/** The target of `site`, in the role of `role`. */
function recast(site: DependencySite, role: DependencySite): string {
  return `${textOf(role.call.callee)}(${textOf(site.id)}, ${textOf(site.property)})`;
}

function repeatedOutputs(site: CallbackSite): TextEdit[] {
  const [input] = plainDependencies(site, "Input");
  if (!input) return [];
  return plainDependencies(site, "Output")
    .filter(({ call }) => !textOf(call).includes("allow_duplicate"))
    .map((output) => callbackBefore(site, recast(output, output), recast(input, input)));
}

function closedCycles(site: CallbackSite): TextEdit[] {
  const [output] = plainDependencies(site, "Output");
  if (!output) return [];
  return plainDependencies(site, "Input")
    .filter((input) => recast(input, output) !== recast(output, output))
    .map((input) => callbackBefore(site, recast(input, output), recast(output, input)));
}

function changedMatchKeys({ id }: DependencySite): TextEdit[] {
  if (id.kind !== "dict") return [];
  return id.entries.flatMap(({ key, value }) => (key && /(^|\.)MATCH$/.test(textOf(value)) ? [misspelt(key)] : []));
}

/** With a default or a star, one parameter fewer may be no fault. */
function droppedParameter({ definition: { parameters, header } }: CallbackSite): TextEdit[] {
  const last = parameters.at(-1);
  if (!last || parameters.some((each) => each.mode !== "normal" || each.default) || !spanContains(header, last))
    return [];
  return [{ span: { ...header, start: last.start, end: header.end - 1 }, text: "" }];
}

export const FAULT_KINDS: readonly FaultKind[] = [
  {
    name: "replace an id",
    rules: ["unknown-id", "unmatched-pattern", "invalid-id"],
    plants: ({ dependencies }) => dependencies.flatMap(replacedId),
  },
  {
    name: "repeat an id",
    rules: ["duplicate-id"],
    // Writing a random id twice gives two ids.
    plants: ({ components }) =>
      components
        .filter(({ id }) => !/uuid\d|random|next\(/.test(textOf(id)))
        .map(({ call, id }) => insertion(call, call.start, `${textOf(call.callee)}(id=${textOf(id)}), `)),
  },
  {
    name: "repeat an Output",
    rules: ["duplicate-output"],
    legalWith: /\bMultiplexerTransform\(\)/,
    plants: ({ callbacks }) => callbacks.flatMap(repeatedOutputs),
  },
  { name: "close a cycle", rules: ["circular-dependency"], plants: ({ callbacks }) => callbacks.flatMap(closedCycles) },
  {
    name: "change a MATCH key",
    rules: ["match-key-mismatch", "unmatched-pattern"],
    plants: ({ dependencies }) => dependencies.flatMap(changedMatchKeys),
  },
  {
    name: "drop a parameter",
    rules: ["argument-count"],
    plants: ({ callbacks }) => callbacks.flatMap(droppedParameter),
  },
  {
    name: "rename an action",
    rules: ["orphan-emitter", "orphan-handler"],
    plants: ({ actions }) => actions.map(misspelt),
  },
];
