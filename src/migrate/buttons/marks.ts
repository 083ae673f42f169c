import type { Id } from "../../model/id.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { spanContains, textOf } from "../../text/source.ts";
import type { TargetNeed } from "../body/trigger-edits.ts";
import { type Dialect, RELAY_MODULE, survivesBare } from "../dialect.ts";
import { appendItems, argumentsOf, wrapInCall } from "../edit/brackets.ts";
import type { Draft } from "../edit/draft.ts";
import { isMultiline } from "../edit/lines.ts";
import { spellModule, spellRelay } from "../edit/spelling.ts";
import { quoted, styleOf } from "../edit/style.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { isChangedInPlace, isRepeatable } from "./id-source.ts";
import type { Site } from "./sites.ts";

/** A site with what its events will say. */
export interface Mark {
  readonly site: Site;
  readonly action: string;
  /** The id of the Input that it serves. */
  readonly id: Id;
}

export interface MarkedId {
  readonly code: string;
  /** The expressions that it repeats. */
  readonly copies: readonly Expression[];
}

/** On one line, unless a comment or a long string needs its line breaks. */
function copied(node: Expression): string {
  const text = textOf(node);
  if (!isMultiline(node)) return text;
  if (/#|"""|'''|\\/.test(text)) return `(${text})`;
  return text.replace(/([([{]?)[ \t]*[\r\n]\s*([)\]}]?)/g, (_, open: string, close: string) => open + close || " ");
}

/** The target that gives the body what it needs of the clicked id. It throws when there is none. */
export function targetOf(code: Code, { site, id }: Mark, need: TargetNeed): MarkedId {
  const { quote } = styleOf(site.call.file);
  const { whole, entries } = site.id;
  const refuse = (cause: string): never => {
    throw new Skip("unknown-component", whole ?? site.call, `the event has to carry this id, but ${cause}`);
  };
  if (id.kind === "constant") {
    if (typeof id.value !== "string" || !survivesBare(id.value)) refuse("it would not arrive as the same string");
    return { code: quoted(String(id.value), quote), copies: [] };
  }
  if (
    site.components.some(({ idSpan, span }) => idSpan && !spanContains(span, idSpan)) ||
    (whole?.kind === "name" && isChangedInPlace(code, whole))
  )
    refuse("it changes after the component is built");
  const wanted = [...(entries ?? [])].filter(([key]) => need.isWhole || need.keys.has(key));
  // An empty dict would be false, and Dash sorts the keys.
  const parts = (wanted.length > 0 ? wanted : [...(entries ?? [])]).sort(([a], [b]) =>
    need.isOrdered ? (a < b ? -1 : 1) : 0,
  );
  const copies = entries ? parts.map(([, value]) => value) : whole ? [whole] : refuse("it is not given as `id=` here");
  if (!copies.every((each) => isRepeatable(code, each))) refuse("working it out a second time may give another");
  const written = parts.map(([key, value]) => `${quoted(key, quote)}: ${copied(value)}`);
  if (entries) return { code: `{${written.join(", ")}}`, copies };
  if (id.kind !== "dict") refuse("it is not known");
  const keys = site.components.flatMap((each) => (each.id?.kind === "dict" ? [[...each.id.entries.keys()]] : []));
  const isSorted = keys.every((each) => each.join() === each.toSorted().join());
  const text = copies.map(copied).join();
  return { code: need.isOrdered && !isSorted ? `dict(sorted(${text}.items()))` : text, copies };
}

/** Makes the site an emitter. */
export function writeMark(
  draft: Draft,
  code: Code,
  dialect: Dialect,
  bridge: string,
  mark: Mark,
  need: TargetNeed | undefined,
): void {
  const { call, method } = mark.site;
  const string = (text: string): string => quoted(text, styleOf(call.file).quote);
  // A fixed id has no keys to read.
  const target = need && (need.isWhole || mark.id.kind !== "constant") ? [targetOf(code, mark, need).code] : [];
  const routing = [`${dialect.bridgeKeyword}=${string(bridge)}`, ...target.map((each) => `target=${each}`)];
  if (dialect.api === 2) {
    const emitter = `${spellRelay(draft, code, call, "Emitter")}(action=${string(mark.action)}, ${routing.join(", ")})`;
    if (method === "wrapper") wrapInCall(draft, call, `${emitter}.wrap(`);
    else appendItems(draft, argumentsOf(call), [`**${emitter}.attrs()`]);
  } else if (method === "wrapper") {
    wrapInCall(draft, call, `${spellModule(draft, code, call, RELAY_MODULE)}.emitter(`, [
      string(mark.action),
      ...routing,
    ]);
  } else {
    const attributes = {
      "data-relay-action": mark.action,
      [dialect.eventAttribute]: "click",
      "data-relay-bridge": bridge,
    };
    const items = [
      ...Object.entries(attributes).map(([name, value]) => `${string(name)}: ${string(value)}`),
      ...target.map(
        (each) => `${string("data-relay-target")}: ${spellModule(draft, code, call, "json")}.dumps(${each})`,
      ),
    ];
    appendItems(draft, argumentsOf(call), [`**{${items.join(", ")}}`]);
  }
}
