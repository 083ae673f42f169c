import { groupsByKey } from "../../../base/grouping.ts";
import { counted } from "../../../base/plural.ts";
import { findFocus } from "../../../queries/graph/focus.ts";
import { type GraphNode, SEVERITIES } from "../../../queries/graph/graph.ts";
import { badgeSample } from "../picture/legend.ts";
import type { Excerpt, FindingPlace, ViewerApp, ViewerFinding } from "./data.ts";
import { type Child, element, icon, nodeLink, prose } from "./dom.ts";
import { showSource } from "./source.ts";

/** The source of further places, and of longer related ones, starts folded. */
const MAX_OPEN_PLACES = 3;
const MAX_OPEN_LINES = 3;
const MAX_LINKS = 8;

/** `2 errors, 1 warning`. */
export function countFindings(findings: readonly ViewerFinding[]): string {
  const bySeverity = groupsByKey(findings, ({ severity }) => severity);
  return SEVERITIES.filter((severity) => bySeverity.has(severity))
    .map((severity) => counted(bySeverity.get(severity)?.length ?? 0, severity))
    .join(", ");
}

function showPlace(place: FindingPlace, excerpt: Excerpt | undefined, open: boolean): HTMLElement {
  const name = element("code", { className: "place" }, `${place.file}:${place.first}`);
  const summary = element("summary", {}, name, " ", ...prose(place.message));
  return element("details", { open }, summary, excerpt && showSource(excerpt, [place]));
}

export function showFinding(finding: ViewerFinding, excerpts: readonly Excerpt[], links: Child[] = []): HTMLElement {
  const { severity, rule, message, consequence, help, places } = finding;
  return element(
    "article",
    { className: `finding ${severity}`, tabIndex: -1 },
    element("h4", {}, icon(badgeSample(severity)), `${severity}: ${rule}`),
    element("p", {}, ...prose(message)),
    ...links,
    ...places.map((place, index) =>
      showPlace(
        place,
        excerpts[place.excerpt],
        index === 0 || (index < MAX_OPEN_PLACES && place.last - place.first < MAX_OPEN_LINES),
      ),
    ),
    element("p", { className: "quiet" }, ...prose(consequence), " ", ...prose(help)),
  );
}

export function findingList(
  { graph, findings }: ViewerApp,
  excerpts: readonly Excerpt[],
  reveal: (key: string) => void,
): Child[] {
  const marks = graph.nodes.flatMap((node) => node.findings.map(({ index }) => ({ node, index })));
  const marked = groupsByKey(marks, ({ index }) => index);
  function nodesOf({ index, names, message }: ViewerFinding): GraphNode[] {
    const own = marked.get(index)?.map(({ node }) => node);
    if (own) return own;
    const named = new Set(
      [...names, ...message.split("`").filter((_, at) => at % 2 === 1)]
        .flatMap((name) => findFocus(graph, name))
        .map(({ key }) => key),
    );
    return graph.nodes.filter(({ key }) => named.has(key));
  }
  const cards = findings.map((finding) => {
    const nodes = nodesOf(finding);
    const links = nodes.slice(0, MAX_LINKS).map((node) => nodeLink(node, () => reveal(node.key)));
    const rest =
      nodes.length > MAX_LINKS && element("p", { className: "quiet" }, `and ${nodes.length - MAX_LINKS} more`);
    return showFinding(finding, excerpts, [...links, rest]);
  });
  return [element("h2", {}, "Findings"), ...cards];
}
