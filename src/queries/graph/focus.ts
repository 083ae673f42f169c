import type { AppGraph } from "./build.ts";
import type { Point } from "./flow.ts";
import { type GraphNode, isCallback, portsOf } from "./graph.ts";
import { matchIds } from "../../model/id-match.ts";
import { type Id, plainString, type Scalar, stringId } from "../../model/id.ts";

const WORD = String.raw`"[^"]*"|'[^']*'|[^\s,:{}]+`;
const ENTRY = new RegExp(String.raw`(${WORD})\s*:\s*(${WORD})`, "g");

function unquoted(word: string): string {
  return word.replace(/^(["'])(.*)\1$/s, "$2");
}

function parseValue(word: string): Scalar {
  if (/^(\*|\[?["']?(ALL|MATCH|ALLSMALLER)["']?\]?)$/.test(word)) return { kind: "wildcard", wildcard: "ALL" };
  if (/^(true|false)$/i.test(word)) return { kind: "constant", value: word.toLowerCase() === "true" };
  return { kind: "constant", value: Number.isNaN(Number(word)) ? unquoted(word) : Number(word) };
}

/** A dict id may be typed as Python, as JSON, or without quotes. */
function parseId(text: string): Id {
  if (!text.startsWith("{")) return stringId(text);
  const entries = [...text.matchAll(ENTRY)].map(
    ([, key = "", value = ""]) => [unquoted(key), parseValue(value)] as const,
  );
  return entries.length > 0 ? { kind: "dict", entries: new Map(entries), open: false } : stringId(text);
}

function idOf({ subjects }: AppGraph, { key }: GraphNode): Id | undefined {
  const subject = subjects.get(key);
  if (subject?.kind === "emitters") return subject.emitters[0].component.id;
  return subject?.kind === "target" ? subject.target.id : undefined;
}

function dictValues(id: Id | undefined): string[] {
  return id?.kind === "dict" ? [...id.entries.values()].flatMap((value) => plainString(value) ?? []) : [];
}

function nodesNamed(built: AppGraph, name: string): GraphNode[] {
  const wanted = parseId(name);
  const exact = built.graph.nodes.filter((node) => {
    const id = idOf(built, node);
    if (node.label === name || (id && matchIds(wanted, id, true) === "yes")) return true;
    return isCallback(node) && `/${node.place ?? ""}`.endsWith(`/${name}`);
  });
  return exact.length > 0 ? exact : built.graph.nodes.filter((node) => dictValues(idOf(built, node)).includes(name));
}

/** What a name stands for: an id, `id.property`, a value in a dict id, a callback, its `file:line`, or an action. */
export function findFocus(built: AppGraph, name: string): Point[] {
  const whole = /^\{.*\}\.[\w-]+$/s.test(name) ? [] : nodesNamed(built, name);
  const dot = name.lastIndexOf(".");
  if (whole.length > 0 || dot < 0) return whole.map(({ key }) => ({ key }));
  const property = name.slice(dot + 1);
  const ports = portsOf(built.graph);
  return nodesNamed(built, name.slice(0, dot)).flatMap(({ key }) =>
    (ports.get(key) ?? []).filter((port) => port.split(" (")[0] === property).map((port) => ({ key, port })),
  );
}

/** The names to suggest when one is not found. */
export function focusNames(built: AppGraph): string[] {
  return built.graph.nodes.flatMap((node) => [node.label, ...dictValues(idOf(built, node))]);
}
