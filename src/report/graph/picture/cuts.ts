import { cachedByObject } from "../../../base/cached.ts";
import { groupsByKey } from "../../../base/grouping.ts";
import { isCallback, isComponent } from "../../../queries/graph/graph.ts";
import { postorder } from "../../../queries/graph/order.ts";
import {
  connectedParts,
  type Copy,
  type Diagram,
  diagramOfLinks,
  type Link,
  linksByCopy,
  otherEnd,
} from "./diagram.ts";

/** Makes a connected diagram simpler by drawing some nodes more than once. It keeps every link. */
export type Cut = (diagram: Diagram) => Diagram[];

/** The end that a link is drawn beside: its callback, or failing that, where it leads. */
function ownerOf({ from, to }: Link): Copy {
  return isCallback(from.node) && !isCallback(to.node) ? from : to;
}

/** Gives the owner of each loose link a copy of its own of the other end, unless a firm link joins the two. */
function detach({ links }: Diagram, isLoose: (link: Link) => boolean): Diagram[] {
  const firm = linksByCopy(links.filter((link) => link.edge.inCycle === true || !isLoose(link)));
  const copiesFor = cachedByObject((_owner: Copy) => cachedByObject(({ node }: Copy): Copy => ({ node })));
  const moved = links.map((link) => {
    const owner = ownerOf(link);
    const far = otherEnd(link, owner);
    if (firm.get(owner)?.some((each) => otherEnd(each, owner) === far)) return link;
    return { ...link, [far === link.from ? "from" : "to"]: copiesFor(owner)(far) };
  });
  return connectedParts(diagramOfLinks(moved));
}

/** A State fires nothing, so no chain of callbacks is broken. */
const atStates: Cut = (diagram) => detach(diagram, ({ edge }) => edge.role === "state");

/** Nor is one broken at a property that is only written here, or only read. */
const atLooseEnds: Cut = (diagram) => {
  const linksAt = linksByCopy(diagram.links.filter(({ edge }) => edge.role !== "state"));
  return detach(diagram, ({ edge, from, to }) => {
    if (edge.role === "input" || edge.role === "render")
      return !linksAt.get(from)?.some((other) => other.to === from && other.edge.toPort === edge.fromPort);
    if (edge.role === "output")
      return !linksAt.get(to)?.some((other) => other.from === to && other.edge.fromPort === edge.toPort);
    return edge.role === "state";
  });
};

/** At the components that `least` callbacks use, or more. */
function atHubs(least: number): Cut {
  return (diagram) => {
    const hubs = [...linksByCopy(diagram.links)]
      .filter(([copy, own]) => isComponent(copy.node) && new Set(own.map((link) => otherEnd(link, copy))).size >= least)
      .map(([copy]) => copy);
    const isHub = new Set(hubs);
    return detach(diagram, (link) => isHub.has(otherEnd(link, ownerOf(link))));
  };
}

/** Between the callbacks that come first and those that follow, as a long line of text is broken. */
export const inHalves: Cut = (diagram) => {
  const leaving = groupsByKey(
    diagram.links.filter(({ edge }) => edge.role !== "state"),
    ({ from }) => from,
  );
  const byOwner = groupsByKey(diagram.links, ownerOf);
  const owners = postorder(diagram.copies, (copy) => leaving.get(copy)?.map(({ to }) => to) ?? [])
    .reverse()
    .filter((copy) => byOwner.has(copy));
  if (owners.length < 2) return [diagram];
  const middle = Math.ceil(owners.length / 2);
  return [owners.slice(0, middle), owners.slice(middle)].flatMap((half) =>
    connectedParts(diagramOfLinks(half.flatMap((owner) => byOwner.get(owner) ?? []))),
  );
};

/** Those that hide the least come first. */
export const CUTS: readonly Cut[] = [atStates, atLooseEnds, atHubs(8), atHubs(5)];
