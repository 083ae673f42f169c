import { posix } from "node:path";
import type { App } from "../../model/app.ts";
import { plainString, stringId } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import { cachedByObject } from "../../base/cached.ts";
import type { SourceFile, SourceHost, Span } from "../../text/source.ts";
import { ANTD, BOOTSTRAP, HTML, MANTINE } from "./kinds.ts";
import { matchIds } from "../../model/id-match.ts";
import { rendersOf } from "../../queries/firing/renders.ts";
import { screensOf } from "../../queries/screens.ts";

interface Selector {
  readonly span: Span;
  /** Compound selectors, with the combinator between each two. */
  readonly parts: readonly string[];
}

const MAX_DEPTH = 6;

function sheetsIn(host: SourceHost, folder: string, depth = 0): Span[] {
  return host.list(folder).flatMap(({ name, isFolder }) => {
    const path = posix.join(folder, name);
    if (isFolder) return depth < MAX_DEPTH ? sheetsIn(host, path, depth + 1) : [];
    const file = name.endsWith(".css") ? host.read(path) : undefined;
    return file ? [{ file, start: 0, end: file.text.length }] : [];
  });
}

function styleElementsIn(file: SourceFile): Span[] {
  return Array.from(file.text.matchAll(/(?<=<style>)[^<]*/g), ({ index, 0: text }) => ({
    file,
    start: index,
    end: index + text.length,
  }));
}

function selectorsIn({ file, start, end }: Span): Selector[] {
  const text = file.text.slice(start, end).replace(/\/\*[^]*?\*\//g, (comment) => " ".repeat(comment.length));
  return Array.from(text.matchAll(/([^{};\s][^{};]*)([{};])/g)).flatMap(({ index, 1: list = "", 2: mark }) => {
    const span = { file, start: start + index, end: start + index + list.trimEnd().length };
    const plain = mark === "{" ? list.replace(/\[[^\]]*\]|\([^()]*\)/g, "").split(",") : [];
    return plain.map((each) => ({ span, parts: each.trim().split(/\s*([>+~]|\s(?![\s>+~]))\s*/) }));
  });
}

/** The selectors of an app's assets, and of the `<style>` elements in its source. */
const selectorsOf = cachedByObject((host: SourceHost) =>
  cachedByObject(({ assetsFolder, files }: App): readonly Selector[] =>
    [...(assetsFolder ? sheetsIn(host, assetsFolder) : []), ...files.flatMap(styleElementsIn)].flatMap(selectorsIn),
  ),
);

/** `undefined` when they are not known. */
export function classesOf({ props, openProps }: Component): string[] | undefined {
  const given = (props.get("className") ?? props.get("class_name"))?.value;
  const options = given?.kind === "choice" ? given.options.map(({ summary }) => summary) : given ? [given] : [];
  if (openProps || options.some(({ kind }) => kind !== "constant")) return undefined;
  return options.flatMap((each) => (each.kind === "constant" ? String(each.value).split(/\s+/) : []));
}

function mayMatch(compound: string, component: Component): boolean {
  const { library, type, id } = component;
  const classes = classesOf(component);
  const tags =
    library === HTML ? [type.toLowerCase()] : /Button|Icon/.test(type) ? ["button", "a"] : ["div", "span", "a", "form"];
  const own =
    library === HTML
      ? undefined
      : /Button/.test(type)
        ? /^(btn($|-(?!group|check|toolbar))|ant-btn|mantine-|dash-)/
        : new RegExp(`^(ant-|mantine-|${type.slice(0, 3)})`, "i");
  return Array.from(compound.replace(/::?[\w-]+/g, "").matchAll(/([.#]?)([\w-]+)/g)).every(
    ({ 1: sign, 2: name = "" }) => {
      if (sign === "#") return id !== undefined && id.kind !== "dict" && (plainString(id) ?? name) === name;
      return sign === "." ? !classes || classes.includes(name) || own?.test(name) : tags.includes(name);
    },
  );
}

/** The classes that a library's components may give their own elements. Those of any other may give any. */
const LIBRARY_CLASSES: Readonly<Record<string, RegExp>> = {
  [HTML]: /^$/,
  "dash.dcc": /^(_?dash|tab|jsx-|Select)/,
  [MANTINE]: /^(mantine-|m[_-])/,
  [ANTD]: /^(ant|css-)/,
  [BOOTSTRAP]:
    /^(accordion|active|alert|align|badge|bg-|border|breadcrumb|btn|card|carousel|col|container|d-|drop|fade|fixed|flex|form|g[xy]?-|gap|[hv]stack|input|justify|list|modal|nav|off|order|page|pagination|popover|progress|row|show|spinner|sticky|tab|text-|toast|tooltip)/,
};

/** False when no element around the component, itself included, can match the compound selector. */
function mayLieIn(app: App, component: Component, compound: string): boolean {
  const screens = screensOf(app);
  if (!screens.isPlaced(component.region)) return true;
  const holders = [component, ...rendersOf(app).holdersOf(component)];
  const index = app.assignments.filter(({ name }) => name === "index_string");
  const isFromElsewhere = (name: string): boolean =>
    /^(_|dash-|react-)/.test(name) ||
    app.scripts.mentions(name) ||
    [...index, app.options.get("index_string")].some(
      (each) => each && (each.value.kind !== "constant" || String(each.value.value).includes(name)),
    );
  const mayHaveClass = (holder: Component, name: string): boolean =>
    (classesOf(holder)?.includes(name) ?? true) ||
    (LIBRARY_CLASSES[holder.library]?.test(name) ?? true) ||
    [...holder.props.keys()].some((key) => /.class_?name/i.test(key) || key === "classNames") ||
    ["className", "class_name"].some((key) => screens.slots.of(holder, key).fillings.length > 0);
  const mayHaveId = ({ id }: Component, name: string): boolean =>
    id !== undefined && matchIds(id, stringId(name)) !== "no";
  return Array.from(compound.matchAll(/([.#])([\w-]+)/g)).every(
    ({ 1: sign, 2: name = "" }) =>
      compound.includes("\\") ||
      isFromElsewhere(name) ||
      holders.some((each) => (sign === "." ? mayHaveClass : mayHaveId)(each, name)),
  );
}

/** A rule that may apply otherwise once a `div` stands between the two. */
export function ruleAcross(host: SourceHost, app: App, parent: Component, child: Component): Span | undefined {
  const isDiv = (compound: string): boolean => /^(div|\*)?(:[\w-]+)*$/.test(compound);
  const breaks = (part: string, index: number, parts: readonly string[]): boolean => {
    const [before = "", after = ""] = [parts[index - 1], parts[index + 1]];
    if (part === ">") return mayMatch(before, parent) && (mayMatch(after, child) || isDiv(after));
    if (part === "+" || part === "~") return mayMatch(after, child) || (mayMatch(before, child) && /\w/.test(before));
    const isInScope = index === 0 || parts[index - 1] !== ">" || mayMatch(parts[index - 2] ?? "", parent);
    return /:(first|last|nth|only)-(child|of-type|last)/.test(part) && mayMatch(part, child) && isInScope;
  };
  // A compound selector that a descendant or child combinator follows has to match an element around the two.
  const isInReach = (index: number, parts: readonly string[]): boolean =>
    parts
      .slice(0, index)
      .every((part, at) => at % 2 === 1 || /[+~]/.test(parts[at + 1] ?? "") || mayLieIn(app, parent, part));
  return selectorsOf(host)(app).find(({ parts }) =>
    parts.some((part, index) => breaks(part, index, parts) && isInReach(index, parts)),
  )?.span;
}

/** Whether a rule counts on the layout's place directly inside Dash's own elements. */
export function stylesRoot(host: SourceHost, app: App): boolean {
  return selectorsOf(host)(app).some(({ parts }) =>
    parts.some((part) => /#(react-entry-point|_dash-app-content)/.test(part)),
  );
}
