import type { Dependency } from "../../model/callback.ts";
import { type Id, plainString } from "../../model/id.ts";
import { bag, constant, from, GAP, list, NONE, UNKNOWN, type Value } from "./value.ts";

/** One kind of call that Dash makes to a callback. */
export interface CallKind {
  /** `click`: a real click on an Input that moves. `other`: any call that will go on as it is. `phantom`: one that will end. */
  readonly kind: "click" | "other" | "phantom";
  /** None on the initial call, and when buttons were only removed. */
  readonly trigger: Dependency | undefined;
  readonly triggerValue: Value;
  readonly arguments: ReadonlyMap<Dependency, Value>;
}

/** The members of `ctx` that name the trigger. */
export const TRIGGER_MEMBERS: ReadonlySet<string> = new Set(["triggered", "triggered_id", "triggered_prop_ids"]);
/** Those that list the Inputs. */
export const INPUT_MEMBERS: ReadonlySet<string> = new Set(["inputs", "inputs_list", "args_grouping"]);

function idValue(id: Id): Value {
  const marks = { derived: true, isTrigger: true };
  if (id.kind === "constant") return { ...constant(id.value), ...marks };
  if (id.kind !== "dict" || id.open) return { kind: "unknown", truth: true, ...marks };
  const entries = [...id.entries].map(([key, part]): [string, Value] => [
    key,
    part.kind === "constant" ? { ...constant(part.value), key, derived: true } : { kind: "id-part", key },
  ]);
  return { kind: "id", entries: new Map(entries), holdsId: true, ...marks };
}

/** An id as it stands in a `prop_id`, with `GAP` for what is unknown. */
export function spelling(id: Id): string {
  if (id.kind !== "dict") return plainString(id) ?? GAP;
  const parts = [...id.entries].sort(([a], [b]) => (a < b ? -1 : 1));
  const text = parts.map(([key, part]) => `"${key}":${part.kind === "constant" ? JSON.stringify(part.value) : GAP}`);
  return `{${text.join(",")}}`;
}

function propId({ id, property }: Dependency): Value {
  if (property === undefined) return UNKNOWN;
  if (id.kind === "constant") return constant(`${spelling(id)}.${property}`);
  if (id.kind !== "dict" || id.open) return { kind: "unknown", truth: true };
  return { kind: "id-text", id: idValue(id), text: spelling(id), suffix: `.${property}` };
}

function entry(name: Value, value: Value): Value {
  return { kind: "dict", entries: new Map(Object.entries({ prop_id: name, value })) };
}

/** The value of `ctx.MEMBER`. */
export function contextMember({ kind, trigger, triggerValue }: CallKind, member: string): Value {
  const origin: Value = { kind: "unknown", derived: true, stale: kind === "click" };
  const several = (item: Value): Value => (kind === "click" ? list([item]) : bag([item], [item]));
  if (member === "triggered_id") return trigger ? idValue(trigger.id) : { ...NONE, derived: true, isTrigger: true };
  if (member === "triggered_prop_ids") return from(trigger ? several(propId(trigger)) : list([]), origin);
  if (member !== "triggered") return UNKNOWN;
  if (trigger) return from(several(entry(propId(trigger), triggerValue)), origin);
  return from({ kind: "list", items: [entry(constant("."), NONE)], falsy: true }, origin);
}

/** Whether the member of `ctx` changes when a bridge takes the place of an Input. */
export function isAboutInputs(member: string): boolean {
  return TRIGGER_MEMBERS.has(member) || INPUT_MEMBERS.has(member);
}
