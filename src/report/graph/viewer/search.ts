import { type CallbackGraph, type GraphNode, portsOf } from "../../../queries/graph/graph.ts";
import { byId, element, nodeName } from "./dom.ts";

const MAX_RESULTS = 40;

/** The nodes that have every word, those with the words in their name first. */
function findNodes(graph: CallbackGraph, query: string): GraphNode[] {
  const phrase = query.trim().toLowerCase();
  const ports = portsOf(graph);
  const hasAll = (text: string): boolean => phrase.split(/\s+/).every((word) => text.toLowerCase().includes(word));
  const hits = graph.nodes.flatMap((node) => {
    const { key, label, detail, place = "", pages, findings } = node;
    const properties = ports.get(key)?.map((port) => `${label}.${port}`) ?? [];
    const all = [label, detail, place, ...properties, ...pages, ...findings.map(({ rule }) => rule)].join(" ");
    const name = label.toLowerCase();
    const rank = [name === phrase, name.startsWith(phrase), hasAll(name), hasAll(all)].indexOf(true);
    return rank < 0 ? [] : [{ node, rank }];
  });
  return hits.sort((a, b) => a.rank - b.rank).map(({ node }) => node);
}

export class Search {
  readonly input = byId("search", HTMLInputElement);
  private readonly list = byId("results", HTMLElement);
  private hits: GraphNode[] = [];
  private active = 0;

  constructor(
    private readonly graphOf: () => CallbackGraph,
    private readonly onPick: (key: string) => void,
  ) {
    for (const name of ["input", "focus"]) this.input.addEventListener(name, () => this.find());
    this.input.addEventListener("blur", () => this.setOpen(false));
    this.input.addEventListener("keydown", (event) => this.onKey(event));
    // A press on the list would take the focus from the box, which closes the list before the click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  private find(): void {
    const isBlank = this.input.value.trim() === "";
    const found = isBlank ? [] : findNodes(this.graphOf(), this.input.value);
    this.hits = found.slice(0, MAX_RESULTS);
    const options = this.hits.map((node, index) =>
      element(
        "li",
        { id: `result-${index}`, role: "option", className: "link", onclick: () => this.pick(node) },
        ...nodeName(node, node.place ?? node.detail),
      ),
    );
    const remark = found.length === 0 ? "Nothing matches." : `${found.length - MAX_RESULTS} more: add a word.`;
    if (found.length === 0 || found.length > MAX_RESULTS) options.push(element("li", { className: "quiet" }, remark));
    this.list.replaceChildren(...options);
    this.setOpen(!isBlank);
    this.activate(0);
  }

  private setOpen(isOpen: boolean): void {
    this.list.hidden = !isOpen;
    this.input.ariaExpanded = String(isOpen);
  }

  private activate(index: number): void {
    this.active = (index + this.hits.length) % this.hits.length;
    for (const [at, option] of [...this.list.children].entries()) option.ariaSelected = String(at === this.active);
    this.list.children[this.active]?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", `result-${this.active}`);
  }

  private pick(node: GraphNode | undefined): void {
    if (!node) return;
    this.input.blur();
    this.onPick(node.key);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "ArrowDown") this.activate(this.active + 1);
    else if (event.key === "ArrowUp") this.activate(this.active - 1);
    else if (event.key === "Enter") this.pick(this.hits[this.active]);
    else if (event.key === "Escape") this.input.blur();
    else return;
    event.preventDefault();
  }
}
