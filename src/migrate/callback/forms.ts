import { bindingsIn } from "../../analyze/python/index/bindings.ts";
import { externalName } from "../../analyze/python/index/meaning.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import type { App } from "../../model/app.ts";
import { type Body, type Callback, type Dependency, isClick, type Result } from "../../model/callback.ts";
import { plainString } from "../../model/id.ts";
import { valuesByOutput } from "../../model/results.ts";
import { optionsOf, type ValueSummary } from "../../model/value-summary.ts";
import { screensOf } from "../../queries/screens.ts";
import type { Writer } from "../../queries/writes.ts";
import { textOf } from "../../text/source.ts";
import { errorHandlersOf } from "../app/error-handlers.ts";
import { takesHandlers } from "../app/support.ts";
import type { Surroundings } from "../buttons/sites.ts";
import type { AppCallback } from "../candidates.ts";
import type { Code } from "../source/code.ts";
import { firstUnmounted } from "./eligibility.ts";
import { flatArguments, type WrittenSignature } from "./signature.ts";

export type Form = "handler" | "bridge";

function resultsOf(body: Body | undefined): ValueSummary[] {
  return (body?.results ?? []).flatMap(({ value }) => optionsOf(value));
}

function isFilled(value: ValueSummary): boolean {
  return value.kind !== "unknown" && (value.kind !== "constant" || value.value !== null);
}

/** The stores that a callback reads as its only States and writes as its only Outputs. */
export function rewrittenStores({ outputs, states, body }: Callback): string[] | undefined {
  const name = ({ id, property }: Dependency): string => (property === "data" && plainString(id)) || "";
  const stores = outputs.map(name);
  const isAlike = stores.length > 0 && !stores.includes("") && stores.join("\n") === states.map(name).join("\n");
  return isAlike && !resultsOf(body).some(({ kind }) => kind === "patch") ? stores : undefined;
}

/** Whether no result of a body is, or holds at its top, a `None`. Handing back a State as it came is none. */
function neverWritesNone(code: Code, writer: Writer): boolean {
  const { body, outputs } = writer;
  const isInOrder =
    writer.kind === "server" &&
    writer.states.every(({ span }) => writer.inputs.every((input) => input.span.start < span.start));
  const stateCount = isInOrder ? (rewrittenStores(writer)?.length ?? 0) : 0;
  const definition = body && code.nodeAt(body.span, "function");
  const values = [...valuesByOutput(writer).values()].flat();
  const returnsStates = ({ span }: Result): boolean => {
    const returned = code.nodeAt(span, "return")?.value;
    const parts = outputs.length > 1 && returned?.kind === "tuple" ? returned.items : [returned];
    const states = definition?.parameters.slice(definition.parameters.length - stateCount) ?? [];
    return parts.every(
      (part) =>
        part?.kind === "name" &&
        states.some(({ name }) => name === part.name) &&
        definition &&
        bindingsIn(definition).get(part.name)?.length === 1,
    );
  };
  return !!definition && values.every(({ result, value }) => (value && isFilled(value)) || returnsStates(result));
}

/** A 1.x registry turns a `None` state into `{}`, and claims its stores without `allow_duplicate`. */
function fitsRegistry(
  code: Code,
  { app, callback }: AppCallback,
  { call }: WrittenSignature,
  sharesBridge: (other: Callback) => boolean,
): boolean {
  const screens = screensOf(app);
  const hasApp = callback.via === "app" && call.callee.kind === "attribute" && call.callee.name === "callback";
  const isSound = (output: Dependency): boolean => {
    const stores = screens.targetsOf(output);
    const startsFilled = stores.every(({ type, props }) => {
      const data = props.get("data");
      return type === "Store" && !props.has("clear_data") && data && optionsOf(data.value).every(isFilled);
    });
    const { writes } = screens.slots;
    const others = app.callbacks.filter((other) => other !== callback && !sharesBridge(other));
    const isAlsoBound = others.some(({ outputs }) =>
      outputs.some(
        (each) =>
          each.allowDuplicate !== true && each.property === "data" && plainString(each.id) === plainString(output.id),
      ),
    );
    const staysFilled = writes
      .to(output.id, "data")
      .every(({ writer, output: written }) => writer.outputs.includes(written) && neverWritesNone(code, writer));
    return (
      stores.length > 0 &&
      startsFilled &&
      staysFilled &&
      !isAlsoBound &&
      writes.to(output.id, "clear_data").length === 0
    );
  };
  const isWhole =
    callback.outputs.length === 1 || resultsOf(callback.body).every(({ kind }) => kind === "tuple" || kind === "list");
  return hasApp && rewrittenStores(callback) !== undefined && isWhole && callback.outputs.every(isSound);
}

/**
 * Whether a callback's decorator and results allow the handler form. `sharesBridge` tells the callbacks that are handlers
 * of the same registry.
 */
export function fitsHandler(
  { code, dialect }: Surroundings,
  registration: AppCallback,
  signature: WrittenSignature,
  sharesBridge: (other: Callback) => boolean,
): boolean {
  const { app, callback } = registration;
  const { inputs, outputs, states, keywords, outputShape, body } = callback;
  const { call, definition, slots } = signature;
  const fixed = [...outputs, ...states];
  const items = outputShape.kind === "list" && outputs.length > 1 ? outputShape.items : [outputShape];
  const isPlain =
    app.className === "Dash" &&
    !definition.isAsync &&
    !definition.isGenerator &&
    definition.decorators.length === 1 &&
    inputs.every(isClick) &&
    errorHandlersOf(code, app, [callback]).length === 0 &&
    outputs.length > 0 &&
    items.every(({ kind }) => kind === "leaf") &&
    fixed.every(({ id }) => id.kind !== "dict" && id.kind !== "unknown") &&
    [...keywords.keys()].every((name) => name === "prevent_initial_call") &&
    call.keywords.every(({ name }) => name === "prevent_initial_call") &&
    slots.length === definition.parameters.length &&
    flatArguments(call).length === fixed.length + inputs.length;
  const usesDash =
    (call.callee.kind === "name" ? externalName(code, call.callee) === "dash.callback" : true) &&
    !/enrich/.test(call.file.text);
  const hasLostComments = call.args.some(({ kind }) => kind === "list") && textOf(call).includes("#");
  // Each bridge fires once on load, whichever page is shown.
  if (!isPlain || !usesDash || hasLostComments || firstUnmounted(registration, fixed)) return false;
  if (dialect.api === 1)
    return fitsRegistry(code, registration, signature, sharesBridge) && !textOf(call).includes("#");
  // dash-relay knows `no_update` by identity, and another `NoUpdate()` is no tuple.
  const keepsAll = (result: ValueSummary): boolean => result.kind === "no-update" && !buildsNoUpdate(code, app);
  const givesTuples = outputs.length === 1 || resultsOf(body).every((each) => each.kind === "tuple" || keepsAll(each));
  return givesTuples && takesHandlers(code, app);
}

function buildsNoUpdate(code: Code, { files }: App): boolean {
  const isBuilt = (node: SyntaxNode): boolean =>
    node.kind === "call" && /\bNoUpdate$/.test(externalName(code, node.callee) ?? textOf(node.callee));
  return code.nodesMentioning("NoUpdate", isBuilt, files).length > 0;
}
