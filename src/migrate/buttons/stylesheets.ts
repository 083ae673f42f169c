import { posix } from "node:path";
import type { App } from "../../model/app.ts";
import { plainString } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import { cachedByObject } from "../../base/cached.ts";
import type { SourceFile, SourceHost, Span } from "../../text/source.ts";
import { HTML } from "./kinds.ts";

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
  return selectorsOf(host)(app).find(({ parts }) => parts.some(breaks))?.span;
}

/** Whether a rule counts on the layout's place directly inside Dash's own elements. */
export function stylesRoot(host: SourceHost, app: App): boolean {
  return selectorsOf(host)(app).some(({ parts }) =>
    parts.some((part) => /#(react-entry-point|_dash-app-content)/.test(part)),
  );
}
