import type { ChalkInstance } from "chalk";
import { groupsByKey } from "../../base/grouping.ts";
import { counted } from "../../base/plural.ts";
import { showId } from "../../model/id.ts";
import type { Fire } from "../../queries/firing/cascade.ts";
import type { Property } from "../../queries/firing/listeners.ts";
import type { Request } from "../../queries/firing/requests.ts";
import type { Trace, TraceSubject } from "../../queries/trace.ts";
import { showLine } from "../../text/position.ts";
import { printable } from "../../text/printable.ts";
import type { Span } from "../../text/source.ts";

function showProperty({ id, property }: Property): string {
  return property === undefined ? showId(id) : `${showId(id)}.${property}`;
}

function eventOf(subject: TraceSubject): string {
  if (subject.kind === "load") return `Loading ${subject.path}`;
  return subject.kind === "action" ? `The action ${subject.action}` : `A change of ${showProperty(subject)}`;
}

function reasonOf({ cause, call, writer }: Request): string {
  const [trigger] = call.triggers;
  const input = trigger ? showProperty(trigger.dependency) : "";
  switch (cause) {
    case "initial":
      return "initial call";
    case "render":
      return `phantom fire: ${trigger ? `${showId(trigger.dependency.id)} is rendered` : "components of an Input are removed"}`;
    case "action":
      return writer.kind === "handler" ? `on the action ${showId(writer.actionId)}` : `on ${input}`;
    case "set_props":
      return `on ${input}, through set_props`;
    case "component":
      return `on ${input}, which the component sets`;
    case "input":
      return `on ${input}`;
  }
}

function fireLine({ request, round, most }: Fire, colours: ChalkInstance): string {
  const { writer, certain, cause } = request;
  const times = most === 1 ? [] : [Number.isFinite(most) ? `up to ${most} times` : "any number of times"];
  const facts = [
    `round ${round}`,
    writer.kind === "clientside" ? "clientside" : "server",
    certain ? "certain" : "guarded",
    ...times,
  ];
  const reason = printable(reasonOf(request));
  const place = colours.dim(printable(showLine(writer.span)));
  return `${colours.bold(printable(writer.name))}  ${place}  ${facts.join(", ")}; ${cause === "render" ? colours.yellow(reason) : reason}`;
}

/** Each call stands under the one whose answer brings it. */
function treeLines(fires: readonly Fire[], colours: ChalkInstance): string[] {
  const children = groupsByKey(fires, ({ request }) => request.after);
  const below = (parent: Request | undefined, indent: string): [Fire, string, boolean][] =>
    (children.get(parent) ?? [])
      .map((fire, index, all): [Fire, string, boolean] => [fire, indent, index === all.length - 1])
      .reverse();
  const lines: string[] = [];
  // A stack, since a chain can be thousands of callbacks long.
  const pending = below(undefined, "");
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [fire, indent, isLast] = next;
    lines.push(`${indent}${isLast ? "└─" : "├─"} ${fireLine(fire, colours)}`);
    pending.push(...below(fire.request, `${indent}${isLast ? " " : "│"}  `));
  }
  return lines;
}

function requestsLine({ least, most }: Trace["requests"]): string {
  if (!Number.isFinite(most)) return `At least ${counted(least, "request")}; the most cannot be told from the source.`;
  return `${least === most ? "" : `${least} to `}${counted(most, "request")}.`;
}

export function formatTrace(trace: Trace, colours: ChalkInstance): string {
  const { subject, defined, writers, inputs, states, fires, requests } = trace;
  const section = (heading: string, rows: readonly { readonly name: string; readonly span: Span }[]): string[] =>
    rows.map(
      ({ name, span }, index) =>
        `${(index === 0 ? heading : "").padEnd(12)}${printable(name)}  ${colours.dim(printable(showLine(span)))}`,
    );
  const places = defined.map(({ type, span }) => ({ name: type, span }));
  return [
    ...(places.length > 0 ? section("Defined", places) : ["Defined     in no layout that was found"]),
    ...section("Written by", writers),
    ...section(subject.kind === "action" ? "Handled by" : "Input of", inputs),
    ...section("State of", states),
    "",
    colours.bold(`${printable(eventOf(subject))} fires${fires.length > 0 ? ":" : " nothing."}`),
    ...treeLines(fires, colours),
    ...(fires.length > 0 ? ["", requestsLine(requests)] : []),
    "",
  ].join("\n");
}
