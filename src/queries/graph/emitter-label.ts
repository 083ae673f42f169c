import { cachedByObject } from "../../base/cached.ts";
import { groupsByKey } from "../../base/grouping.ts";
import { showId } from "../../model/id.ts";
import type { Component, Region } from "../../model/layout.ts";
import type { Emitter } from "../../model/relay.ts";
import type { ValueSummary } from "../../model/value-summary.ts";

const MAX_TEXTS = 3;
const MAX_TEXT_LENGTH = 32;
/** What names a control that holds no text, such as an icon. */
const CAPTIONS = ["label", "aria-label", "title", "placeholder", "alt"];

const childrenIn = cachedByObject((region: Region) => groupsByKey(region.components, ({ parent }) => parent));

function childrenOf(component: Component): readonly Component[] {
  return childrenIn(component.region).get(component) ?? [];
}

/** dash-relay wraps a component in a `Div`, which says less than what is in it. */
function unwrapped(component: Component): Component {
  const [child, another] = childrenOf(component);
  return !component.id && component.type === "Div" && child && !another ? child : component;
}

function textsIn(value: ValueSummary | undefined): string[] {
  if (value?.kind === "choice") return value.options.flatMap(({ summary }) => textsIn(summary));
  if (value?.kind === "list" || value?.kind === "tuple") return value.items.flatMap(textsIn).slice(0, 1);
  const isText = value?.kind === "text" || value?.kind === "unknown" || (value?.kind === "constant" && value.value);
  return isText ? [showId(value).trim()].filter(Boolean) : [];
}

/** The first text that a user sees on it; several where that depends on a condition. */
function textsOn(component: Component): string[] {
  const inside = new Set([component]);
  for (const each of inside) for (const child of childrenOf(each)) inside.add(child);
  const values = ["children", ...CAPTIONS].flatMap((name) => [...inside].map(({ props }) => props.get(name)?.value));
  return values.map(textsIn).find((texts) => texts.length > 0) ?? [];
}

function quoted(text: string): string {
  const letters = Array.from(text);
  return `"${letters.length > MAX_TEXT_LENGTH ? `${letters.slice(0, MAX_TEXT_LENGTH).join("")}…` : text}"`;
}

/** `Button "Add"`, or with an id, `add-button "Add"`. */
export function emitterLabel(emitters: readonly [Emitter, ...Emitter[]]): string {
  const { id, type } = unwrapped(emitters[0].component);
  const texts = [...new Set(emitters.flatMap(({ component }) => textsOn(component)))];
  const shown = [...texts.slice(0, MAX_TEXTS).map(quoted), ...(texts.length > MAX_TEXTS ? ["…"] : [])];
  return `${id && emitters.length === 1 ? showId(id) : type} ${shown.join(", ")}`.trimEnd();
}
