import type { Project } from "../../analyze/project.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf, type Dependency, isPagesRouter } from "../../model/callback.ts";
import type { Finding, RelatedPlace } from "../../model/diagnostic.ts";
import { type Id, idKey, showId } from "../../model/id.ts";
import type { Handler } from "../../model/relay.ts";
import { type Span, spanKey } from "../../text/source.ts";
import { registeredCallbacks } from "../registration.ts";
import { idDefect } from "../wiring/id-defects.ts";
import { ROLE_NAMES } from "../wording.ts";

/** A place where the user's code names a component. */
export interface IdUse {
  readonly id: Id;
  readonly span: Span;
  /** `Output`, `Input`, `State`, `running`, `progress`, `cancel`, `set_props` or `getApi`. */
  readonly via: string;
  /** Missing in an asset. */
  readonly owner: Callback | Handler | undefined;
  /** Missing in JavaScript. */
  readonly dependency: Dependency | undefined;
}

/** The user's callbacks that reach the browser as they were written. */
export function writtenCallbacks(app: App): Callback[] {
  return registeredCallbacks(app).filter(({ origin }) => origin === "user");
}

export function* pythonIdUses(app: App): Iterable<IdUse> {
  const routers = app.options.has("routing_callback_inputs") ? app.callbacks.filter(isPagesRouter) : [];
  for (const owner of [...writtenCallbacks(app), ...routers, ...app.relay.handlers, ...app.errorHandlers]) {
    const use = (dependency: Dependency, via = ROLE_NAMES[dependency.role]): IdUse => ({
      id: dependency.id,
      span: dependency.idSpan,
      via,
      owner,
      dependency,
    });
    if (owner.kind === "handler") for (const each of [...owner.outputs, ...owner.states]) yield use(each);
    else {
      // An id that Dash rejects is left to `invalid-id`.
      for (const each of dependenciesOf(owner)) if (!idDefect(each.id, "callback")) yield use(each);
      for (const { keyword, dependency } of owner.extras) yield use(dependency, keyword);
    }
    for (const each of owner.body?.setProps ?? []) yield use(each, "set_props");
  }
}

export function scriptIdUses(app: App): IdUse[] {
  const written = new Set(writtenCallbacks(app));
  return app.scripts.idUses
    .filter(({ callback }) => !callback || written.has(callback))
    .map(({ id, span, via, callback }) => ({ id, span, via, owner: callback, dependency: undefined }));
}

/**
 * The uses of one id have one cause. So have the ids that one expression makes in a loop, and those for which
 * `causeOf` gives the same thing.
 */
export function groupByCause(uses: Iterable<IdUse>, causeOf?: (use: IdUse) => unknown): Group<IdUse>[] {
  const byId = groupBy(uses, ({ id }) => idKey(id));
  const placeOf = ({ span, owner }: IdUse): string => `${spanKey(span)} ${owner && spanKey(owner.span)}`;
  const byCause = groupBy(byId, ([use]) => causeOf?.(use) ?? placeOf(use));
  return byCause.map(([first, ...rest]) => [...first, ...rest.flat()]);
}

/** `optional=True` says that the app may leave out the callback's components. */
export function isOptional({ owner }: IdUse): boolean {
  const optional = owner?.kind === "handler" ? undefined : owner?.keywords.get("optional")?.value;
  return optional !== undefined && (optional.kind !== "constant" || Boolean(optional.value));
}

/** Whether Dash, in debug mode, looks for the id in the first layout. */
export function isCheckedOnLoad(app: App, use: IdUse): boolean {
  const { id, via, dependency } = use;
  if (app.suppressCallbackExceptions !== false || id.kind === "dict" || isOptional(use)) return false;
  // The check overlooks `allow_optional` on a State.
  return via === "State" || ((via === "Output" || via === "Input") && dependency?.allowOptional === false);
}

/** Each other place once. */
export function otherUses([first, ...rest]: Group<IdUse>): RelatedPlace[] {
  return groupBy(rest, ({ span }) => spanKey(span))
    .filter(([{ span }]) => spanKey(span) !== spanKey(first.span))
    .map(([{ span, owner }]) => ({ span, message: owner ? `also used by \`${owner.name}\`` : "also used here" }));
}

/** For `Member.faults`: each id once for each callback that uses it, so that a further callback is a new fault. */
export function faultyUses(uses: readonly IdUse[]): string[] {
  const distinct = groupBy(uses, ({ id, owner, span }) => `${idKey(id)} ${spanKey(owner?.span ?? span)}`);
  return distinct.map(([{ id }]) => showId(id));
}

/** Says which app is meant, when others have the same file. */
export function inApp(finding: Finding, app: App, { apps }: Project): Finding {
  const { file } = finding.span;
  if (app.entry === file || !apps.some((other) => other !== app && other.entry && other.files.includes(file)))
    return finding;
  return { ...finding, related: [{ span: app.span, message: "in this app" }, ...(finding.related ?? [])] };
}
