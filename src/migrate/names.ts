import type { Callback, Dependency } from "../analyze/model/callback.ts";
import { type Id, plainString, stringId } from "../analyze/model/id.ts";
import { bridgeStoreId } from "../analyze/model/relay.ts";
import { type Form, rewrittenStores } from "./callback/forms.ts";
import type { Registration } from "./candidates.ts";
import type { Dialect } from "./dialect.ts";
import { freeName } from "./source/bindings.ts";

/** Safe in an id and in any kind of Python string. */
function slug(text: string): string {
  return text.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^[-_]+|[-_]+$/g, "");
}

/** Named after the Input's id where that has a fixed part, else after the callback. */
export function actionName({ name }: Callback, id?: Id): string {
  const parts = id?.kind === "dict" ? [...id.entries.values()] : [id];
  return slug(parts.flatMap((part) => plainString(part) ?? []).join("-")) || slug(name.replaceAll("_", "-")) || "click";
}

/** A name whose store no component of the app has yet. */
export function bridgeName(
  { app, callback }: Registration,
  { api }: Dialect,
  form: Form,
  moving: readonly Dependency[],
  planned: readonly string[],
): string {
  const [store] = (form === "handler" && rewrittenStores(callback)) || [];
  const topic = (store && slug(store)) || actionName(callback, moving.length === 1 ? moving[0]?.id : undefined);
  const isUsed = (name: string): boolean =>
    planned.includes(name) ||
    app.componentsById.find(stringId(bridgeStoreId(api, name))).some(({ match }) => match === "yes");
  return freeName([api === 1 ? `${topic}-bridge` : topic], { has: isUsed }, "-");
}
