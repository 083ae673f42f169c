import type { Callback, Dependency } from "../analyze/model/callback.ts";
import { holesOf, type Id, idKey, isPattern, plainString, showId } from "../analyze/model/id.ts";
import { bridgeStoreId } from "../analyze/model/relay.ts";
import type { Expression } from "../analyze/python/syntax/nodes.ts";
import type { SourceHost, Span } from "../base/source.ts";
import { storePlaces } from "./app/stores.ts";
import { placeByLayout } from "./app/install.ts";
import { handlesErrors } from "./app/support.ts";
import type { ContextReads } from "./body/context-reads.ts";
import { Findings } from "./body/findings.ts";
import { rewriteBody } from "./body/rewrite.ts";
import { spelling } from "./body/scenario.ts";
import { firstChange, type Subject } from "./body/trace.ts";
import type { TargetNeed } from "./body/trigger-edits.ts";
import { findButtons } from "./buttons/find.ts";
import { type Mark, targetOf } from "./buttons/marks.ts";
import { checkOverlap } from "./buttons/overlap.ts";
import { findSites, type Site } from "./buttons/sites.ts";
import { Calls } from "./callback/calls.ts";
import { checkMounted } from "./callback/eligibility.ts";
import { fitsHandler, type Form, rewrittenStores } from "./callback/forms.ts";
import { writeBridgeHeader, writeHandlerHeader, writeRegistry, writeRegistryHeader } from "./callback/headers.ts";
import type { Signature } from "./callback/signature.ts";
import { isClick, isWildcardClick, type Registration } from "./candidates.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { Draft } from "./edit/draft.ts";
import { actionName, bridgeName } from "./names.ts";
import { Skip } from "./skip.ts";
import { freeName, identifiersAmong, identifiersIn } from "./source/bindings.ts";
import type { Code } from "./source/code.ts";

/** How one registration of a callback moves. */
export interface Move extends Registration {
  readonly signature: Signature;
  readonly form: Form;
  readonly dialect: Dialect;
  readonly bridge: string;
  /** Moves with the same key share their bridge. */
  readonly sharing: string;
  /** In 1.x, the variable of the handler's registry. */
  readonly registry: string | undefined;
  /** The edits to the callback itself. */
  readonly draft: Draft;
  readonly marks: readonly Mark[];
  readonly target: TargetNeed | undefined;
  /** The expressions that its marks repeat. */
  readonly copies: readonly Expression[];
  /** Where it acts on a fire that no click caused. Only with `unsafe`. */
  readonly phantomEffect: Span | undefined;
}

export interface Planning {
  readonly code: Code;
  readonly host: SourceHost;
  readonly contextReads: ContextReads;
  readonly unsafe: boolean;
  /** The moves of other callbacks that are settled. */
  readonly earlier: readonly Move[];
}

function subjectOf(
  { code, contextReads }: Planning,
  { app, callback }: Registration,
  { definition, slots }: Signature,
): Subject {
  const spelt = callback.inputs.map(({ id, property }) => `${spelling(id)}.${property}`);
  const dataOf = (pattern: Id): string[] =>
    app.componentsById
      .find(pattern)
      .flatMap(({ item: { id } }) =>
        id?.kind === "dict" && pattern.kind === "dict"
          ? [...id.entries]
              .filter(([key]) => pattern.entries.get(key)?.kind === "wildcard")
              .map(([, part]) =>
                holesOf(part).length > 0 && part.kind !== "text" ? "" : showId(part).replace(/\{.*?\}/g, "\0"),
              )
          : [],
      );
  const data = callback.inputs.flatMap(({ id }) => dataOf(id));
  return {
    code,
    definition,
    contextReads: (node) => contextReads.of(node),
    namesAnInput: (text) =>
      /[a-z]{3}|"[a-z]+"/i.test(text) &&
      spelt.some((each) => each.includes(text)) &&
      !data.some((each) => each.includes(text)),
    parameters: new Map(slots.map(({ dependency, parameter }) => [dependency, parameter])),
  };
}

/** One action for each Input, unless a site serves several. */
function marksOf(
  callback: Callback,
  sites: ReadonlyMap<Dependency, readonly Site[]>,
  taken: Set<string>,
): Map<Dependency, Mark[]> {
  const calls = [...sites.values()].flat().map(({ call }) => call);
  const common = new Set(calls).size < calls.length ? freeName([actionName(callback)], taken, "-") : undefined;
  return new Map(
    [...sites].map(([input, own]) => {
      const action = common ?? freeName([actionName(callback, input.id)], taken, "-");
      taken.add(action);
      return [input, own.map((site) => ({ site, action, id: input.id }))];
    }),
  );
}

/** Handlers share a bridge when they rewrite the same stores whole, and callbacks when they have the same click Inputs. */
function sharingOf(
  code: Code,
  { callback }: Registration,
  { definition }: Signature,
  form: Form,
  dialect: Dialect,
  moving: readonly Dependency[],
): string {
  const inputs = moving.map(({ id, property }) => `${idKey(id)}.${property}`).sort();
  const stores = form === "handler" ? rewrittenStores(callback) : undefined;
  if (!stores || (dialect.api === 2 && stores.length > 1)) return `${form} ${inputs.join()}`;
  const [first] = code.blockOf(definition);
  return `stores ${stores.join()} ${dialect.api === 1 ? `${definition.file.path}:${first?.start}` : ""}`;
}

/** Works out the move in one form. It gives `undefined` when that form does not fit, and throws when none can. */
export function planMove(
  planning: Planning,
  registration: Registration,
  signature: Signature,
  form: Form,
): Move | undefined {
  const { code, host, earlier } = planning;
  const { app, callback } = registration;
  const dialect = dialectOf(app);
  const surroundings = { code, host, app, dialect };
  const movesAll = form === "handler" || !callback.inputs.some(isWildcardClick);
  const moving = callback.inputs.filter(movesAll ? isClick : isWildcardClick);
  const staying = callback.inputs.filter((input) => !moving.includes(input));
  const sharing = sharingOf(code, registration, signature, form, dialect, moving);
  const inApp = earlier.filter((move) => move.app === app);
  const fellows = inApp.filter((move) => move.sharing === sharing);
  const isFellow = (other: Callback): boolean => fellows.some((move) => move.callback === other);
  if (form === "handler" && !fitsHandler(surroundings, registration, signature, isFellow)) return undefined;

  const buttons = new Map(moving.map((input) => [input, findButtons(code, app, input)]));
  const calls = new Calls(code, registration, buttons);
  // Dash orders the callbacks of one click by their Outputs, which it cannot do for a handler.
  if (form === "handler" && moving.some((input) => calls.listenersOf(input).length > 0)) return undefined;
  checkMounted(registration, staying);

  const wanted = new Set([...buttons.values()].flat());
  const sites = new Map([...buttons].map(([input, each]) => [input, findSites(surroundings, each, wanted)]));
  const twin = form === "bridge" ? fellows[0] : undefined;
  const marked = earlier.filter(
    (move) => move.callback.span.start !== callback.span.start || move.callback.span.file !== callback.span.file,
  );
  checkOverlap(
    registration,
    sites,
    marked.filter((move) => !twin || move.bridge !== twin.bridge).flatMap(({ marks }) => marks.map(({ site }) => site)),
  );

  const subject = subjectOf(planning, registration, signature);
  const stakes = {
    outputs: callback.outputs,
    errorsShow: handlesErrors(registration),
    isEcho: calls.isEcho.bind(calls),
  };
  // An initial call that changes nothing still holds back those that hang on its Outputs.
  const dropsInitialCall =
    callback.preventInitialCall !== true &&
    staying.length === 0 &&
    !firstChange(subject, calls.initial(), stakes) &&
    callback.outputs.every((output) => calls.listenersOf(output).length === 0);
  const keepsInitialCall = callback.preventInitialCall !== true && !dropsInitialCall;
  if (keepsInitialCall && moving.some(({ id }) => form === "handler" || !isPattern(id))) return undefined;

  const bridge =
    fellows[0]?.bridge ??
    bridgeName(
      registration,
      dialect,
      form,
      moving,
      inApp.map((move) => move.bridge),
    );
  const store = bridgeStoreId(dialect.api, bridge);
  const marks = marksOf(
    callback,
    sites,
    new Set(twin ? [] : fellows.flatMap((move) => move.marks.map(({ action }) => action))),
  );
  if (twin)
    for (const [input, own] of marks)
      marks.set(
        input,
        own.map((mark) => twin.marks.find(({ site }) => site.call === mark.site.call) ?? mark),
      );
  const clicks = [...marks].map(([input, [mark]]) => ({ action: mark?.action ?? "", scenario: calls.click(input) }));
  const changes = staying.map((input) => calls.change(input));
  const hasEmptyCall = keepsInitialCall || staying.some(({ id }) => isPattern(id));
  const findings = new Findings(subject, clicks, [...changes, ...(hasEmptyCall ? [calls.initial()] : [])], store);
  const event = freeName(["event", "relay_event"], identifiersAmong([signature.definition]));
  const body = rewriteBody(subject, findings, { event, store });
  const moved = signature.slots.filter(({ dependency }) => moving.includes(dependency));
  const counted = moved.filter(({ parameter }) => body.reads.has(parameter.name) || body.reads.has("locals"));
  const members = [...body.contextMembers];
  if (counted.length > 0 && movesAll) return undefined;
  if (form === "handler" && members.some((member) => /^(outputs|states)/.test(member))) return undefined;
  if (counted[0] && members.some((member) => member.startsWith("states")))
    throw new Skip(
      "trigger-use",
      counted[0].parameter,
      "it needs its click counts as a State, and reads the list of its States from `ctx`",
    );

  const phantomEffect = calls
    .phantoms()
    .reduce<Span | undefined>((found, each) => found ?? firstChange(subject, each, stakes), undefined);
  const all = [...marks.values()].flat();
  const { target, draft } = body;
  const copies = target ? all.flatMap((mark) => targetOf(code, mark, target).copies) : [];
  if (app.relay.installs.length === 0) placeByLayout(code, app, false);
  if (form === "bridge" || dialect.api === 1) storePlaces(code, app);

  const header = { code, signature, moved, event };
  const actions = [...new Set(all.map(({ action }) => action))];
  const stores = rewrittenStores(callback) ?? [];
  let registry = fellows[0]?.registry;
  const head = new Draft();
  if (form === "bridge") writeBridgeHeader(head, header, store, counted, dropsInitialCall);
  else if (dialect.api === 2) writeHandlerHeader(head, header, bridge, actions);
  else {
    if (registry === undefined) {
      const taken = new Set([
        ...identifiersIn(code.parse(callback.span.file)),
        ...marked.flatMap((move) => (move.callback.span.file === callback.span.file && move.registry) || []),
      ]);
      registry = freeName(
        ["events", `${(plainString(callback.outputs[0]?.id) ?? "").replace(/\W+/g, "_").replace(/^\d/, "_$&")}_events`],
        taken,
      );
      writeRegistry(head, code, signature, registry, stores, bridge);
    }
    writeRegistryHeader(head, header, registry, actions);
  }
  head.absorb(draft);
  if (phantomEffect && !planning.unsafe)
    throw new Skip("phantom-fire", phantomEffect, "it may act when its buttons are only rendered, and would no longer");
  return {
    app,
    callback,
    signature,
    form,
    dialect,
    bridge,
    sharing,
    registry,
    draft: head,
    marks: all,
    target,
    copies,
    phantomEffect,
  };
}
