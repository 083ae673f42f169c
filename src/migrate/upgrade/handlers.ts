import { findAll, firstAfterDocstring, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import { addTo } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import { dependenciesOf } from "../../model/callback.ts";
import { plainString } from "../../model/id.ts";
import { DEFAULT_BRIDGES, type Handler, isDispatcher } from "../../model/relay.ts";
import { sameSpan, type Span, textOf } from "../../text/source.ts";
import { RELAY_MODULE } from "../dialect.ts";
import { spellMember, spellModule } from "../edit/spelling.ts";
import { hasOwnLines, insertAfter, insertBefore } from "../edit/statements.ts";
import { styleOf } from "../edit/style.ts";
import { Skip } from "../skip.ts";
import { freeName, identifiersAmong } from "../source/names.ts";
import { firstUseOf } from "../source/uses.ts";
import { argumentOf, type Upgrade } from "./context.ts";
import { type EventReaders, unboxing, usesOf } from "./events.ts";
import { rewriteResults } from "./results.ts";

interface Registered {
  readonly app: App;
  readonly handler: Handler;
}

function refuse(span: Span, message: string): never {
  throw new Skip("upgrade-handler", span, message);
}

/** The registry's own expression where that means the same here, and otherwise its one value. */
function spell(
  upgrade: Upgrade,
  at: Call,
  written: Expression | undefined,
  values: readonly (string | undefined)[],
): string {
  const { code } = upgrade;
  const [value] = values;
  const isNear =
    written?.file === at.file &&
    code.functionAround(written) === code.functionAround(at) &&
    findAll([written], "call").length === 0;
  if (
    written &&
    isNear &&
    (value === undefined || values.some((other) => other !== value) || stringOf(written) === undefined)
  )
    return textOf(written);
  return value !== undefined && values.every((other) => other === value)
    ? upgrade.quote(at, value)
    : refuse(at, "its store or bridge is not one known string");
}

function rewriteDecorator(upgrade: Upgrade, call: Call, runs: readonly Handler[]): void {
  const { draft, code } = upgrade;
  const [first] = runs;
  const registry = first?.registry && code.nodeAt(first.registry.span, "call");
  const action = argumentOf(call, 0, "action");
  if (!first || !registry || !action || runs.some((run) => !run.registry || !sameSpan(run.registry.span, registry)))
    return refuse(call, "its registry is not known");
  const state = argumentOf(registry, 1, "state");
  const written = (index: number): Expression | undefined =>
    state?.kind === "list" ? state.items[index] : first.outputs.length === 1 ? state : undefined;
  const stores = first.outputs.map((_, index) =>
    spell(
      upgrade,
      call,
      written(index),
      runs.map(({ outputs }) => plainString(outputs[index]?.id)),
    ),
  );
  const isDefault = !upgrade.namesDefaultBridge && runs.every(({ bridge }) => bridge === DEFAULT_BRIDGES[1]);
  const bridge = isDefault
    ? ""
    : `, bridge=${spell(
        upgrade,
        call,
        argumentOf(registry, 2, "bridge"),
        runs.map((run) => run.bridge),
      )}`;
  const relay = spellModule(draft, code, call, RELAY_MODULE);
  const on = (role: string): string[] =>
    stores.map((store) => `${spellMember(draft, code, call, "dash", role)}(${store}, ${upgrade.quote(call, "data")})`);
  draft.replace(
    call,
    `${relay}.callback(${[...on("Output"), `${relay}.Action(${textOf(action)}${bridge})`, ...on("State")].join(", ")})`,
  );
}

/** Whether the store starts with a value that only its registry changes, and so is never `None`. */
function isNeverNone({ app, handler }: Registered): boolean {
  const [{ id } = { id: undefined }] = handler.outputs;
  const stores = id ? app.componentsById.find(id) : [];
  const isFilled =
    stores.length > 0 &&
    stores.every(
      ({ item: { props } }) => /^(dict|list)$/.test(props.get("data")?.value.kind ?? "") && !props.has("clear_data"),
    );
  const others = app.callbacks
    .filter((callback) => !isDispatcher(callback))
    .flatMap((callback) => [
      ...dependenciesOf(callback).filter(({ role }) => role === "output"),
      ...(callback.body?.setProps ?? []),
    ]);
  const isShared = app.relay.registries.length > 1 && app.relay.handlers.some((other) => other.outputs.length > 1);
  return (
    isFilled &&
    !isShared &&
    app.scripts.idUses.length === 0 &&
    others.every((output) => plainString(output.id) !== undefined && plainString(output.id) !== plainString(id))
  );
}

function rewriteFunction(
  upgrade: Upgrade,
  readers: EventReaders,
  owner: FunctionDefinition,
  runs: readonly Registered[],
): void {
  const { draft } = upgrade;
  const [state, payload, event, ...extra] = owner.parameters;
  const isPlain =
    [state, payload, event].every((each) => each?.mode === "normal" && !each.default) &&
    extra.every((each) => each.mode === "normal" && each.default);
  if (!state || !payload || !event || !isPlain || owner.isAsync || owner.isGenerator)
    return refuse(owner.header, "it is no plain function of three arguments");
  const counts = new Set(runs.map(({ handler }) => handler.outputs.length));
  const takesMany = !counts.has(1);
  if (counts.size > 1 || (takesMany && extra.length > 0))
    refuse(owner.header, "it serves registries with different stores");
  const [first] = owner.body;
  if (!first || !hasOwnLines(first)) return refuse(owner.header, "its body shares a line with something else");
  draft.replace(
    { file: state.file, start: state.start, end: event.end },
    `${textOf(event)}, ${takesMany ? `*${state.name}` : textOf(state)}`,
  );

  const item = freeName(["state", "each"], identifiersAmong([owner]).add(state.name));
  const lines = takesMany
    ? [`${state.name} = tuple({} if ${item} is None else ${item} for ${item} in ${state.name})`]
    : runs.every(isNeverNone)
      ? []
      : [`if ${state.name} is None:\n${styleOf(owner.file).unit}${state.name} = {}`];
  if (usesOf(upgrade, owner, payload.name).length > 0) {
    const [before, after] = upgrade.boxed.has("payload") ? unboxing(upgrade, owner.name) : ["", ""];
    lines.push(`${payload.name} = ${before}${event.name}[${upgrade.quote(owner.name, "payload")}]${after}`);
  }
  const start = firstAfterDocstring(owner.body);
  if (lines.length > 0 && start) insertBefore(draft, start, lines.join("\n"));
  else if (lines.length > 0) insertAfter(draft, first, lines.join("\n"));
  rewriteResults(upgrade, {
    owner,
    state: state.name,
    takesMany,
    bodies: runs.flatMap(({ handler }) => handler.body ?? []),
  });
  readers.rewrite(owner, event.name);
}

function checkUncalled({ code }: Upgrade, owner: FunctionDefinition): void {
  const use = firstUseOf(code, owner);
  if (use)
    throw new Skip(
      "called-directly",
      use,
      `\`${owner.name.name}\` is also used here, and its parameters have to change`,
    );
}

export function rewriteHandlers(upgrade: Upgrade, readers: EventReaders): void {
  const { code, apps } = upgrade;
  const owners = new Map<FunctionDefinition, Registered[]>();
  for (const app of apps) {
    for (const handler of app.relay.handlers) {
      upgrade.attempt(() => {
        const call = code.nodeAt(handler.span, "call");
        const owner = call && code.parentOf(call);
        if (owner?.kind !== "function" || !handler.body)
          return refuse(handler.span, "it is not registered by a decorator");
        const conflicting = app.relay.handlers.find(
          (other) => other !== handler && other.bridge === handler.bridge && other.action === handler.action,
        );
        if (conflicting) refuse(handler.span, "its action has another handler, which 2.x rejects");
        addTo(owners, owner, { app, handler });
      });
    }
  }
  for (const [owner, runs] of owners) {
    upgrade.attempt(() => {
      for (const decorator of owner.decorators) {
        const own = runs.filter(({ handler }) => sameSpan(handler.span, decorator)).map(({ handler }) => handler);
        if (decorator.kind !== "call" || own.length === 0)
          return refuse(decorator, "this decorator may depend on the parameters");
        rewriteDecorator(upgrade, decorator, own);
      }
      checkUncalled(upgrade, owner);
      rewriteFunction(upgrade, readers, owner, runs);
    });
  }
}
