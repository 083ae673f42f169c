import type { Expression } from "../analyze/python/syntax/nodes.ts";
import { type Callback, type Dependency, isClick } from "../model/callback.ts";
import { isPattern } from "../model/id.ts";
import type { Component } from "../model/layout.ts";
import { bridgeStoreId } from "../model/relay.ts";
import { hasInitialCall } from "../queries/firing/listeners.ts";
import type { Render } from "../queries/firing/renders.ts";
import type { SourceHost, Span } from "../text/source.ts";
import { errorHandlersOf } from "./app/error-handlers.ts";
import { placeByLayout } from "./app/install.ts";
import { storePlaces } from "./app/stores.ts";
import type { ContextReads } from "./body/context-reads.ts";
import { Findings } from "./body/findings.ts";
import { rewriteBody, type RewrittenBody } from "./body/rewrite.ts";
import { type CallKind, isAboutInputs } from "./body/scenario.ts";
import { firstChange, trace } from "./body/trace.ts";
import type { TargetNeed } from "./body/trigger-edits.ts";
import { findButtons } from "./buttons/find.ts";
import { type Mark, targetOf } from "./buttons/marks.ts";
import { checkNeighbours } from "./buttons/neighbours.ts";
import { checkOverlap } from "./buttons/overlap.ts";
import { findSites } from "./buttons/sites.ts";
import { Calls } from "./callback/calls.ts";
import { checkMounted } from "./callback/eligibility.ts";
import { fitsHandler, type Form, rewrittenStores } from "./callback/forms.ts";
import type { Slot, WrittenSignature } from "./callback/signature.ts";
import { subjectOf } from "./callback/subject.ts";
import { type AppCallback, isWildcardClick } from "./candidates.ts";
import { type Dialect, dialectOf } from "./dialect.ts";
import { Draft } from "./edit/draft.ts";
import { writeBridgeHeader } from "./header/bridge.ts";
import { writeHandlerHeader } from "./header/handler.ts";
import type { Header } from "./header/header.ts";
import { writeRegistry, writeRegistryHeader } from "./header/registry.ts";
import { marksOf, newBridgeName, newRegistryName, sharingKey } from "./route.ts";
import { Skip } from "./skip.ts";
import type { Code } from "./source/code.ts";
import { freeName, identifiersAmong } from "./source/names.ts";

/** How one registration of a callback moves. */
export interface Move extends AppCallback {
  readonly signature: WrittenSignature;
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
  /** The renders that no longer fire it. */
  readonly ends: readonly Render[];
  readonly endsInitialCall: boolean;
}

export interface Planning {
  readonly code: Code;
  readonly host: SourceHost;
  readonly contextReads: ContextReads;
  readonly unsafe: boolean;
  /** The moves of other callbacks that are settled. */
  readonly earlier: readonly Move[];
}

/** A callback that is being tried in one form. */
export interface Attempt extends Planning, AppCallback {
  readonly signature: WrittenSignature;
  readonly form: Form;
  readonly dialect: Dialect;
  /** The Inputs that the bridge replaces. */
  readonly moving: readonly Dependency[];
}

/** For each Input, the calls to mark. `sharingBridge` are the moves that share the bridge. */
function planMarks(
  attempt: Attempt,
  buttons: ReadonlyMap<Dependency, readonly Component[]>,
  sharingBridge: readonly Move[],
): Map<Dependency, Mark[]> {
  const { callback, form, earlier } = attempt;
  const wanted = new Set([...buttons.values()].flat());
  const sites = new Map([...buttons].map(([input, each]) => [input, findSites(attempt, each, wanted)]));
  checkNeighbours(attempt, buttons);
  const others = earlier.filter(
    (move) => form === "handler" || !sharingBridge.some(({ bridge }) => bridge === move.bridge),
  );
  checkOverlap(
    attempt,
    sites,
    others.flatMap(({ marks }) => marks.map(({ site }) => site)),
  );
  return marksOf(callback, sites, sharingBridge);
}

/** The moved Inputs whose counts the body still uses; `undefined` when the form cannot give it what it reads. */
function countedSlots(
  { form, moving }: Attempt,
  moved: readonly Slot[],
  { reads, contextMembers }: RewrittenBody,
): Slot[] | undefined {
  const counted = moved.filter(({ parameter }) => reads.has(parameter.name) || reads.has("locals"));
  const readsList = (role: string): boolean => [...contextMembers].some((member) => member.startsWith(role));
  if (form === "handler" && (readsList("outputs") || readsList("states"))) return undefined;
  if (!counted[0]) return counted;
  if (form === "handler" || !moving.some(isWildcardClick)) return undefined;
  if (!readsList("states")) return counted;
  throw new Skip(
    "trigger-use",
    counted[0].parameter,
    "it needs its click counts as a State, and reads the list of its States from `ctx`",
  );
}

/** Makes it a handler, and gives the name of its registry in 1.x. */
function writeHandler(
  draft: Draft,
  attempt: Attempt,
  header: Header,
  bridge: string,
  marks: readonly Mark[],
  sharer: Move | undefined,
): string | undefined {
  const { code, callback, signature, dialect } = attempt;
  const actions = [...new Set(marks.map(({ action }) => action))];
  if (dialect.api === 2) return void writeHandlerHeader(draft, header, bridge, actions);
  const registry = sharer?.registry ?? newRegistryName(attempt);
  if (!sharer) writeRegistry(draft, code, signature, registry, rewrittenStores(callback) ?? [], bridge);
  writeRegistryHeader(draft, header, registry, actions);
  return registry;
}

/** Works out the move in one form. It gives `undefined` when that form does not fit, and throws when none can. */
export function planMove(
  planning: Planning,
  registration: AppCallback,
  signature: WrittenSignature,
  form: Form,
): Move | undefined {
  const { code, contextReads, earlier } = planning;
  const { app, callback } = registration;
  const { inputs, outputs } = callback;
  const dialect = dialectOf(app);
  const moving = inputs.filter(form === "bridge" && inputs.some(isWildcardClick) ? isWildcardClick : isClick);
  const staying = inputs.filter((input) => !moving.includes(input));
  const attempt: Attempt = { ...planning, app, callback, signature, form, dialect, moving };
  const sharing = sharingKey(attempt);
  const sharingBridge = earlier.filter((move) => move.app === app && move.sharing === sharing);
  const sharesBridge = (other: Callback): boolean => sharingBridge.some((move) => move.callback === other);
  if (form === "handler" && !fitsHandler(attempt, registration, signature, sharesBridge)) return undefined;

  const buttons = new Map(moving.map((input) => [input, findButtons(code, app, input)]));
  const calls = new Calls(code, registration, buttons);
  // Dash orders the callbacks of one click by their Outputs, which it cannot do for a handler.
  if (form === "handler" && moving.some((input) => calls.listenersOf(input).length > 0)) return undefined;
  checkMounted(registration, staying);
  const marksByInput = planMarks(attempt, buttons, sharingBridge);
  const marks = [...marksByInput.values()].flat();
  if (app.relay.installs.length === 0) placeByLayout(code, app, false);
  if (form === "bridge" || dialect.api === 1) storePlaces(code, app);

  const errorHandlers = errorHandlersOf(code, app, [callback]);
  const curious = errorHandlers.find((each) => [...contextReads.within(each)].some(isAboutInputs));
  if (curious) throw new Skip("trigger-use", curious, "this error handler reads the trigger or the Inputs from `ctx`");

  const subject = subjectOf(code, contextReads, registration, signature);
  const effectOf = (scenario: CallKind, render?: Render): Span | undefined =>
    firstChange(subject, scenario, {
      callback,
      errorsShow: errorHandlers.length > 0,
      isEcho: (argument, output) => calls.isEcho(argument, output, render),
    });
  const isCalledInitially = hasInitialCall(callback) !== "no";
  // An initial call that changes nothing still holds back those that hang on its Outputs.
  const keepsInitialCall =
    isCalledInitially &&
    (staying.length > 0 || !!effectOf(calls.initial()) || outputs.some((each) => calls.listenersOf(each).length > 0));
  if (keepsInitialCall && (form === "handler" || !moving.every(isWildcardClick))) return undefined;

  const bridge = sharingBridge[0]?.bridge ?? newBridgeName(attempt);
  const store = bridgeStoreId(dialect.api, bridge);
  const event = freeName(["event", "relay_event"], identifiersAmong([signature.definition]));
  const clicks = [...marksByInput].map(([input, [mark]]) => ({
    action: mark?.action ?? "",
    scenario: calls.click(input),
  }));
  const others = staying.map((input) => calls.change(input));
  if (keepsInitialCall || staying.some(({ id }) => isPattern(id))) others.push(calls.initial());
  const moved = signature.slots.filter(({ dependency }) => moving.includes(dependency));
  const counts = new Set(moved.map(({ parameter }) => parameter.name));
  const body = rewriteBody(subject, new Findings(subject, clicks, others, store), { event, store, counts });
  const { target } = body;
  const counted = countedSlots(attempt, moved, body);
  if (!counted) return undefined;
  const copies = target ? marks.flatMap((mark) => targetOf(code, mark, target).copies) : [];

  const draft = new Draft();
  const header = { code, signature, moved, event };
  if (form === "bridge") writeBridgeHeader(draft, header, store, counted, isCalledInitially && !keepsInitialCall);
  const registry =
    form === "handler" ? writeHandler(draft, attempt, header, bridge, marks, sharingBridge[0]) : undefined;
  draft.absorb(body.draft);

  // This comes last, so that `--unsafe` is offered only where it would help.
  const phantomEffect = calls.phantoms().reduce<Span | undefined>((found, { render, scenario, goesOn }) => {
    if (found || (goesOn && !trace(subject, { ...scenario, kind: "other" }).listsTriggers)) return found;
    return effectOf(scenario, render) ?? calls.hangingOn(render)?.span;
  }, undefined);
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
    draft,
    marks,
    target,
    copies,
    phantomEffect,
    ends: calls.endingRenders(),
    endsInitialCall: isCalledInitially && !keepsInitialCall,
  };
}
