import { lyingIn, textsOf } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Project } from "../../analyze/project.ts";
import { cached } from "../../base/cached.ts";
import { groupBy, type Group } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { componentsIn } from "../../model/layout.ts";
import { screensOf } from "../../queries/screens.ts";
import { type Span, textOf, spanKey } from "../../text/source.ts";
import { writtenCallbacks } from "../layout/id-uses.ts";
import { distinctPlaces } from "../places.ts";
import { isWiringKnown } from "../relay/scope.ts";
import type { Rule } from "../rule.ts";
import { whereSpelt } from "../where-spelt.ts";
import { listed } from "../wording.ts";
import { linksIn, prefixOf, serverRoutes, type Link } from "./addresses.ts";
import { missingAssets } from "./missing-assets.ts";

/** Says which paths an app answers. They are given without the app's prefix, and start with `/`. */
interface Router {
  answers(path: string): boolean;
  /** The paths to suggest. */
  readonly known: readonly string[];
  /** What shows the not-found page, in a router that the app has written itself. */
  readonly notFound?: Span;
}

/** Dash and Flask serve these, and packages for logging in add the last two. */
const SERVED = /^\/(assets|static|_dash[\w-]*|_reload-hash|_favicon\.ico|log-?(in|out))(\/|$)/;

export const deadLink: Rule = {
  name: "dead-link",
  level: "warning",
  summary: "A link that no page or route answers, or an asset that is not there",
  *checkApp(app, project): Iterable<Finding> {
    if (!app.entry || !/^(Dash|DashProxy)$/.test(app.className)) return;
    const links = linksIn(app, project.index);
    yield* missingAssets(app, project, links);
    const prefix = prefixOf(app);
    const router =
      prefix === undefined
        ? undefined
        : app.usePages === false
          ? ownRouter(app, project, prefix)
          : pagesRouter(app, project);
    if (!router || prefix === undefined) return;
    const isDead = (path: string): boolean =>
      path.startsWith(prefix) &&
      !SERVED.test(path.slice(prefix.length - 1)) &&
      !router.answers(path.slice(prefix.length - 1)) &&
      !serverRoutes(project).some((route) =>
        route === "" ? path === "/" : `${route}/` !== prefix && `${path}/`.startsWith(`${route}/`),
      );
    const byPath = groupBy(
      links.filter(({ property }) => property !== "src"),
      ({ path }) => path,
    );
    for (const group of byPath) if (isDead(group[0].path)) yield report(app, project, router, prefix, group);
    if (router.notFound && !byPath.some(([{ path }]) => path === prefix) && isDead(prefix) && opensAtRoot(app))
      yield {
        span: router.notFound,
        message: `The router answers \`${prefix}\`, where the app opens, with its not-found page`,
        consequence: "A visitor who comes to the app's own address sees that page.",
        help: `Add a branch for \`${prefix}\`, or redirect it.`,
        names: [prefix],
      };
  },
};

function pagesRouter(app: App, { index }: Project): Router | undefined {
  const { pages } = app;
  if (app.usePages !== true || !isWiringKnown(app) || pages.length === 0) return undefined;
  if (pages.some(({ path, redirectsFrom }) => path === undefined || redirectsFrom === undefined)) return undefined;
  const trimmed = (path: string): string => path.replace(/^\/+|\/+$/g, "");
  const patternOf = (template: string): RegExp =>
    new RegExp(
      `^${trimmed(template)
        .split(/<.*?>/)
        .map((part) => part.replace(/\W/g, "\\$&"))
        .join(".*")}$`,
      "s",
    );
  const known = pages.flatMap(({ path, pathTemplate }) => (pathTemplate === undefined ? (path ?? []) : []));
  const patterns = pages
    .flatMap(({ path = "", pathTemplate, redirectsFrom = [] }) => [pathTemplate ?? path, ...redirectsFrom])
    .map(patternOf);
  // A callback on the address may act on a path that it spells, and then send the visitor on.
  const handled = listenersToAddress(app).flatMap(({ callback: { body } }) =>
    body ? testedStrings(index, body.span) : [],
  );
  return {
    known,
    answers: (path) =>
      patterns.some((pattern) => pattern.test(trimmed(path))) ||
      handled.some((start) => /^\/./.test(start) && `${path}/`.startsWith(start.replace(/\/?$/, "/"))),
  };
}

/** The strings in a function, but for those that it returns. */
function testedStrings(index: ProjectIndex, body: Span): string[] {
  const literals = lyingIn(index.of(body.file).strings, body);
  const isReturned = (literal: Span): boolean =>
    index.pathTo(literal).every(({ kind }) => kind !== "compare") &&
    index.pathTo(literal).some(({ kind }) => kind === "return");
  return literals.filter((literal) => stringOf(literal)?.startsWith("/") && !isReturned(literal)).flatMap(textsOf);
}

function listenersToAddress(app: App): { readonly callback: Callback; readonly input: Dependency }[] {
  return writtenCallbacks(app).flatMap((callback) =>
    callback.inputs
      .filter(({ property }) => property === "pathname" || property === "href")
      .map((input) => ({ callback, input })),
  );
}

/** Unless a callback or the `Location` itself moves on to another path. */
function opensAtRoot(app: App): boolean {
  const isAddress = (name: string | undefined): boolean => name === "pathname" || name === "href";
  const locations = componentsIn(app.regions).filter(({ type }) => type === "Location");
  return !locations.some(
    ({ id, props }) =>
      [...props.keys()].some(isAddress) ||
      (id && ["pathname", "href"].some((name) => screensOf(app).slots.writes.near(id, name).length > 0)),
  );
}

const NOT_FOUND = /404|not.?found|not.recogni[sz]ed|no.such.page/i;
const NO_PATH = "/a-path-that-no-app-has";

/** The one callback that shows a page for the address, and that calls all else not found. */
function ownRouter(app: App, { index, scenarios }: Project, prefix: string): Router | undefined {
  const listeners = listenersToAddress(app).filter(({ callback }) =>
    callback.outputs.some(({ property }) => property === "children"),
  );
  const routers = listeners.flatMap(({ callback, input }) => {
    if (input.property !== "pathname" || !callback.body || !NOT_FOUND.test(textOf(callback.body.span))) return [];
    const answerTo = cached((path) => scenarios.placesReturned(callback, input, prefix + path.slice(1)) ?? []);
    const [notFound] = answerTo(NO_PATH);
    const keyOf = (path: string): string =>
      answerTo(path)
        .map((places) => places.map(spanKey).join())
        .join(" ");
    if (!notFound || answerTo(NO_PATH).length > 1 || !notFound.some((place) => NOT_FOUND.test(textOf(place))))
      return [];
    const known = index.stringsIn(callback.body.span).filter((text) => text.startsWith("/"));
    return [{ known, notFound: notFound[0], answers: (path: string) => keyOf(path) !== keyOf(NO_PATH) }];
  });
  const [router] = routers;
  return router && { ...router, answers: (path) => routers.some((each) => each.answers(path)) };
}

function report(
  app: App,
  { index }: Project,
  { known, notFound }: Router,
  prefix: string,
  links: Group<Link>,
): Finding {
  const [{ path, text }] = links;
  const [span = links[0].span, ...others] = links.map((link) => whereSpelt(index, app, link.text, link.span));
  const own = path.slice(prefix.length - 1);
  const ending = known.filter((other) => own !== "/" && other.endsWith(own));
  const near = (ending.length > 0 ? ending : nearMisses(own, known)).map((other) => prefix + other.slice(1));
  const [meant] = near;
  const isSpelt = others.length === 0 && text === path && textOf(span).slice(1, -1) === path;
  const edit = { span: { ...span, start: span.start + 1, end: span.end - 1 }, text: meant ?? "" };
  return {
    span,
    message: `No page has the path \`${path}\``,
    consequence: "The link leads to the not-found page.",
    help: meant ? `Did you mean ${listed(near, "or")}?` : "Correct the link, or add the page.",
    names: [path],
    cause: spanKey(span),
    related: distinctPlaces(
      [
        ...others.map((other) => ({ span: other, message: "also linked here" })),
        ...(notFound ? [{ span: notFound, message: "the router answers with this" }] : []),
      ],
      span,
    ),
    fix:
      isSpelt && near.length === 1 && /^[\w/.-]+$/.test(edit.text)
        ? { title: `Use \`${edit.text}\``, safe: false, edits: [edit] }
        : undefined,
  };
}
