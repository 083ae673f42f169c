import type { Callback, Dependency } from "../model/callback.ts";
import { type Id, idKey, plainString, stringId } from "../model/id.ts";
import { bridgeStoreId } from "../model/relay.ts";
import type { Mark } from "./buttons/marks.ts";
import type { Site } from "./buttons/sites.ts";
import { rewrittenStores } from "./callback/forms.ts";
import type { Attempt, Move } from "./move.ts";
import { freeName, identifiersIn } from "./source/names.ts";

/** Safe in an id and in any kind of Python string. */
function slug(text: string): string {
  return text.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^[-_]+|[-_]+$/g, "");
}

/** Named after the Input's id where that has a fixed part, else after the callback. */
function actionName({ name }: Callback, id?: Id): string {
  const parts = id?.kind === "dict" ? [...id.entries.values()] : [id];
  return slug(parts.flatMap((part) => plainString(part) ?? []).join("-")) || slug(name.replaceAll("_", "-")) || "click";
}

/**
 * Moves with the same key share a bridge: handlers that rewrite the same stores whole, and callbacks with the same
 * click Inputs. A 1.x registry is a variable, so its handlers must also stand in one block.
 */
export function sharingKey({ code, callback, signature: { definition }, form, dialect, moving }: Attempt): string {
  const inputs = moving.map(({ id, property }) => `${idKey(id)}.${property}`).sort();
  const stores = form === "handler" ? rewrittenStores(callback) : undefined;
  if (!stores || (dialect.api === 2 && stores.length > 1)) return `${form} ${inputs.join()}`;
  const [first] = code.blockOf(definition);
  return `stores ${stores.join()} ${dialect.api === 1 ? `${definition.file.path}:${first?.start}` : ""}`;
}

/** A name whose store the app does not have yet. */
export function newBridgeName({ app, callback, dialect: { api }, form, moving, earlier }: Attempt): string {
  const [store] = (form === "handler" && rewrittenStores(callback)) || [];
  const topic = (store && slug(store)) || actionName(callback, moving.length === 1 ? moving[0]?.id : undefined);
  const isUsed = (name: string): boolean =>
    earlier.some((move) => move.app === app && move.bridge === name) ||
    app.componentsById.find(stringId(bridgeStoreId(api, name))).some(({ match }) => match === "yes");
  return freeName([api === 1 ? `${topic}-bridge` : topic], { has: isUsed }, "-");
}

export function newRegistryName({ code, callback: { span, outputs }, earlier }: Attempt): string {
  const planned = earlier.flatMap((move) => (move.callback.span.file === span.file && move.registry) || []);
  const store = (plainString(outputs[0]?.id) ?? "").replace(/\W+/g, "_").replace(/^\d/, "_$&");
  return freeName(["events", `${store}_events`], new Set([...identifiersIn(code.parse(span.file)), ...planned]));
}

/** One action for each Input, unless a site serves several. A site that one of `sharingBridge` marks keeps its action. */
export function marksOf(
  callback: Callback,
  sites: ReadonlyMap<Dependency, readonly Site[]>,
  sharingBridge: readonly Move[],
): Map<Dependency, Mark[]> {
  const known = sharingBridge.flatMap(({ marks }) => marks);
  const taken = new Set(known.map(({ action }) => action));
  const calls = [...sites.values()].flat().map(({ call }) => call);
  const common = new Set(calls).size < calls.length ? freeName([actionName(callback)], taken, "-") : undefined;
  return new Map(
    [...sites].map(([input, own]) => {
      const kept = known.find(({ site }) => site.call === own[0]?.call)?.action;
      const action = kept ?? common ?? freeName([actionName(callback, input.id)], taken, "-");
      taken.add(action);
      return [input, own.map((site) => ({ site, action, id: input.id }))];
    }),
  );
}
