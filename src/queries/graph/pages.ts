import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import { UNKNOWN_PAGE } from "./graph.ts";
import { postorder } from "./order.ts";
import type { Component, Page, Region } from "../../model/layout.ts";

/** Stands for the app's shell in a list of pages. */
const SHELL = "";

export function pageName(page: Page): string {
  return page.pathTemplate ?? page.path ?? page.module ?? UNKNOWN_PAGE;
}

export function isPlaced({ region }: Component): boolean {
  return !["unplaced", "validation", "escaped"].includes(region.source.kind);
}

/** The components that a dependency names: the proven ones where there are any, and the placed ones first. */
export function componentsNamed(app: App, { id, partialPattern }: Dependency): Component[] {
  const hits = app.componentsById.find(id, partialPattern === true);
  const proven = hits.filter(({ match }) => match === "yes");
  const hasShape = id.kind === "dict" || id.kind === "text";
  const likely = hits.filter(({ item }) => (hasShape && item.id?.kind === id.kind) || item.id?.kind === "text");
  const found = (proven.length > 0 || id.kind === "unknown" ? proven : likely).map(({ item }) => item);
  const placed = found.filter(isPlaced);
  return placed.length > 0 ? placed : found;
}

/** Which pages show a region. What a callback renders is on the pages of the component that it is written to. */
export function pageFinder(app: App): (regions: readonly Region[]) => string[] {
  const hosts = new Map<Region, Region[]>();
  const pages = new Map<Region, Set<string>>();
  for (const region of app.regions) {
    const { source } = region;
    if (source.kind === "page") pages.set(region, new Set([pageName(source.page)]));
    if (source.kind === "layout") pages.set(region, new Set([SHELL]));
    if (source.kind === "output" && region.components.length > 0 && app.pages.length > 0)
      hosts.set(region, [...new Set(componentsNamed(app, source.output).map((host) => host.region))]);
  }
  const pagesOf = (regions: readonly Region[]): Set<string> =>
    new Set(regions.flatMap((region) => [...(pages.get(region) ?? [])]));
  for (const region of postorder(hosts.keys(), (inner) => hosts.get(inner) ?? []))
    if (!pages.has(region)) pages.set(region, pagesOf(hosts.get(region) ?? []));

  return (regions) => {
    const found = pagesOf(regions);
    return found.has(SHELL) ? [] : [...found].sort();
  };
}

/** A callback belongs to the pages that have all its components, or failing that, any of them. */
export function commonPages(pagesByComponent: readonly (readonly string[])[]): string[] {
  const lists = pagesByComponent.filter((pages) => pages.length > 0);
  const all = [...new Set(lists.flat())].sort();
  const common = all.filter((page) => lists.every((pages) => pages.includes(page)));
  return common.length > 0 ? common : all;
}
