import { posix } from "node:path";
import type { Project } from "../../analyze/project.ts";
import { type ModuleIndex, textsOf } from "../../analyze/python/index/module-index.ts";
import { stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { cached, cachedByObject } from "../../base/cached.ts";
import { addTo } from "../../base/grouping.ts";
import { fitsPieces } from "../../model/id-match.ts";
import { pathIn } from "../../text/paths.ts";
import type { SourceFile, SourceHost, Span } from "../../text/source.ts";

/** Files from which a layout, or the names in one, may be read. */
const DATA_FILE = /\.(json|ya?ml|toml|ini|cfg|md|txt|html?|xml|jinja2?|j2|[jt]sx?|mjs)$/;
const FOREIGN_FOLDER = /^(\..*|node_modules|venv|site-packages|__pycache__)$/;

/** Folder entries that are looked through for data files. With more, any text may be in one. */
const MAX_ENTRIES = 20_000;

/** A field of `%` or `format`. */
const FIELD = /%(?:\(\w+\))?[\d.]*[sdif]|\{[^{}]*\}/;

/** Without what `lower`, `replace` and their like do to a name on its way to an id. */
function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The names in a node that code can turn into a string: by `__name__`, an enum, or the keys of `**kwargs`. */
function namesIn(node: SyntaxNode): string[] {
  if (node.kind === "call") return node.keywords.flatMap(({ name }) => name ?? []);
  if (node.kind !== "class") return node.kind === "function" ? [node.name.name] : [];
  const targets = node.body.flatMap((member) => (member.kind === "assign" ? member.targets : []));
  return [node.name, ...targets].flatMap((target) => (target.kind === "name" ? target.name : []));
}

/** The strings and names of a file, by their words. */
const spellingsIn = cachedByObject(({ module, strings }: ModuleIndex): ReadonlyMap<string, readonly Span[]> => {
  const places = new Map<string, Span[]>();
  const add = (text: string, place: Span): void => addTo(places, wordsOf(text).join(""), place);
  for (const node of strings)
    for (const text of textsOf(node)) for (const part of new Set([text, ...text.split(/[^\w-]+/)])) add(part, node);
  walk(module.body, (node) => {
    for (const name of namesIn(node)) add(name, node);
  });
  return places;
});

/** The fixed pieces of a string that is put together, with a gap between each two. */
function piecesOf(node: Expression): string[] {
  if (node.kind === "binary" && node.operator === "+") {
    const [left, [first = "", ...rest]] = [piecesOf(node.left), piecesOf(node.right)];
    return [...left.slice(0, -1), (left.at(-1) ?? "") + first, ...rest];
  }
  if (node.kind !== "fstring") return stringOf(node)?.split(FIELD) ?? ["", ""];
  const pieces = [""];
  for (const part of node.parts) pieces.push(typeof part === "string" ? (pieces.pop() ?? "") + part : "");
  return pieces;
}

interface Template {
  readonly node: Span;
  readonly pieces: readonly string[];
}

/** One with less than two letters of its own, such as `f"{a}-{b}"`, says nothing of the ids that it builds. */
const templatesIn = cachedByObject(({ module }: ModuleIndex): readonly Template[] => {
  const templates: Template[] = [];
  const sums = new Set<SyntaxNode>();
  walk(module.body, (node) => {
    const isSum = node.kind === "binary" && node.operator === "+";
    if (isSum) sums.add(node.left);
    if (sums.has(node) || !(isSum || node.kind === "fstring" || node.kind === "constant")) return;
    const pieces = piecesOf(node);
    if (pieces.length > 1 && wordsOf(pieces.join("")).join("").length > 1) templates.push({ node, pieces });
  });
  return templates;
});

/** The apps of a project often miss the same ids. */
const templatesFitting = cachedByObject(({ index, dashFiles }: Project) => {
  const templates = dashFiles.flatMap((file) => templatesIn(index.of(file)));
  return cached((text) => templates.filter(({ pieces }) => fitsPieces(pieces, text)));
});

/** `undefined` when there are too many to search. */
const dataFilesOf = cachedByObject((host: SourceHost): { readonly paths: readonly string[] | undefined } => {
  const [folders, paths] = [[host.root], [] as string[]];
  let entries = 0;
  for (const folder of folders) {
    for (const { name, isFolder } of host.list(folder)) {
      if (++entries > MAX_ENTRIES) return { paths: undefined };
      if (isFolder ? !FOREIGN_FOLDER.test(name) : DATA_FILE.test(name))
        (isFolder ? folders : paths).push(pathIn(folder, name));
    }
  }
  return { paths };
});

/** Whether one of the files has a string or a name with these words, at a place that is not `excluded`. */
export function isSpeltIn(sources: readonly ModuleIndex[], text: string, excluded: (place: Span) => boolean): boolean {
  const key = wordsOf(text).join("");
  return sources.some((source) =>
    spellingsIn(source)
      .get(key)
      ?.some((place) => !excluded(place)),
  );
}

/**
 * Whether code that was not followed could come by this text from the project: it is spelt there, fits a string that
 * is put together there, or is made of pieces that are spelt there.
 */
export function mayBeBuilt(project: Project, text: string, excluded: (place: Span) => boolean): boolean {
  const { host, index, dashFiles } = project;
  const sources = dashFiles.map((file) => index.of(file));
  if (templatesFitting(project)(text).some(({ node }) => !excluded(node))) return true;

  const words = wordsOf(text);
  const isSpelt = (part: string): boolean => /^\d+$/.test(part) || isSpeltIn(sources, part, excluded);
  const ends = [0];
  for (let end = 1; end <= words.length; end++)
    if (ends.some((start) => isSpelt(words.slice(start, end).join("")))) ends.push(end);
  if (ends.includes(words.length)) return true;

  const mention = new RegExp(`(?<![a-z\\d])${words.join("[\\W_]?")}(?![a-z\\d])`, "i");
  const mentioning = (paths: readonly string[]): SourceFile[] =>
    paths.flatMap((path) => host.read(path) ?? []).filter((file) => mention.test(file.text));
  const others = mentioning(host.pythonFiles).map((file) => index.of(file));
  if (isSpeltIn(others, text, excluded) || others.some(({ module }) => module.problems.length > 0)) return true;
  const { paths } = dataFilesOf(host);
  const isNamed = (path: string): boolean => mention.test(posix.relative(host.root, path));
  return !paths || [...host.pythonFiles, ...paths].some(isNamed) || mentioning(paths).length > 0;
}
