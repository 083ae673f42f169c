import type { Project } from "../../analyze/project.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { lastNameOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import { cachedByObject } from "../../base/cached.ts";
import { groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { UnknownValue } from "../../model/id.ts";
import { componentsIn } from "../../model/layout.ts";
import { optionsOf, type ValueSummary } from "../../model/value-summary.ts";
import { isRendered, screensOf } from "../../queries/screens.ts";
import { type Span, spanKey, textOf } from "../../text/source.ts";
import { writtenCallbacks } from "../layout/id-uses.ts";
import { valuesWrittenBy } from "../values/assignments.ts";

/** A fixed address that a component has, or that a callback gives it. */
export interface Link {
  /** Without the query and the fragment, and decoded. */
  readonly path: string;
  /** As written. */
  readonly text: string;
  /** A `src` is fetched, and the others are opened. */
  readonly property: string;
  readonly span: Span;
}

const ADDRESSES = ["href", "src", "pathname"];

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The address that a call of `get_asset_url` or `get_relative_path` on a literal gives. */
function addressAskedFor(app: App, index: ProjectIndex, { span }: UnknownValue): string | undefined {
  const call = span && /get_(asset_url|relative_path)/.test(textOf(span)) ? index.nodeAt(span, "call") : undefined;
  const [name, argument] = [lastNameOf(call?.callee), stringOf(call?.args[0])];
  if (argument === undefined) return undefined;
  if (name === "get_asset_url") return `/assets/${argument.replace(/^\//, "")}`;
  return name === "get_relative_path" ? prefixOf(app)?.concat(argument.slice(1)) : undefined;
}

/** Those that stay on the app's own server. One that a callback replaces may be only a stand-in. */
export function linksIn(app: App, index: ProjectIndex): Link[] {
  const linksFrom = (value: ValueSummary, property: string, span: Span): Link[] =>
    optionsOf(value).flatMap((option) => {
      const text =
        option.kind === "unknown"
          ? addressAskedFor(app, index, option.unknown)
          : option.kind === "constant" && option.value;
      if (typeof text !== "string" || /^(\w+:|\/\/)/.test(text)) return [];
      return { path: decoded(text.trim().replace(/[?#].*/s, "")), text, property, span };
    });
  const links: Link[] = [];
  for (const { id, origin, type, props } of componentsIn(app.regions.filter(isRendered))) {
    for (const property of origin === "user" && type !== "Location" ? ADDRESSES : []) {
      const prop = props.get(property);
      const own = prop ? linksFrom(prop.value, property, prop.span) : [];
      if (own.length > 0 && !(id && screensOf(app).slots.writes.near(id, property).length > 0)) links.push(...own);
    }
  }
  for (const callback of writtenCallbacks(app)) {
    if (!callback.outputs.some(({ property = "" }) => ADDRESSES.includes(property))) continue;
    for (const { value, property, span } of valuesWrittenBy(app, callback))
      if (ADDRESSES.includes(property)) links.push(...linksFrom(value, property, span));
  }
  return groupBy(links, ({ span, text }) => `${spanKey(span)} ${text}`).map(([first]) => first);
}

/** The app's own setting of any of these names, in the constructor or later. */
export function settingsNamed({ options, assignments }: App, pattern: RegExp): ValueSummary[] {
  const all = [...options, ...assignments.map((assignment) => [assignment.name, assignment] as const)];
  return all.flatMap(([name, { value }]) => (pattern.test(name) ? [value] : []));
}

/** What the app's paths start with, such as `/` or `/reports/`; `undefined` when that is unknown. */
export function prefixOf(app: App): string | undefined {
  const prefixes = new Set(
    settingsNamed(app, /url_base_pathname|pathname_prefix/).map((value) =>
      value.kind === "constant" ? (value.value ?? "/") : undefined,
    ),
  );
  const [only = "/"] = prefixes;
  return prefixes.size <= 1 && !prefixes.has(undefined) && typeof only === "string" ? only : undefined;
}

const ROUTE_CALL =
  /^(route|get|post|api_route|add_url_rule|add_api_route|add_resource|mount|Blueprint|register_blueprint|APIRouter|include_router|DispatcherMiddleware|Dash\w*)$/;
const ROUTE_WORD = /route|add_url_rule|add_resource|mount\(|Blueprint|Middleware|pathname|\.(get|post)\(\s*["']\//;

/** The fixed starts of the paths that the project's servers, and its other apps, answer. The root is the empty one. */
export const serverRoutes = cachedByObject(({ host, index }: Project): string[] =>
  host.pythonFiles
    .flatMap((path) => host.read(path) ?? [])
    .filter(({ text }) => ROUTE_WORD.test(text))
    .flatMap((file) => index.of(file).calls.filter(({ callee }) => ROUTE_CALL.test(lastNameOf(callee) ?? "")))
    .flatMap((call) => index.stringsIn(call))
    .filter((text) => text.startsWith("/"))
    .filter((text) => !/^\/[<{]/.test(text))
    .map((text) => text.replace(/[<{].*/s, "").replace(/\/$/, "")),
);
