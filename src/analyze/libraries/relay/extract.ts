import { barringExceptions, canMeet, implies } from "../../../conditions/condition.ts";
import type { Dependency } from "../../../model/callback.ts";
import { type Id, idKey } from "../../../model/id.ts";
import { BRIDGE_INPUT, type Handler, type Registry, type RelayApi } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import { impliedDependency } from "../../dash/api/dependencies.ts";
import { dashOf, type Moment } from "../../dash/api/process.ts";
import type { AppBuilder, BodyBuilder } from "../../dash/extract/app-builder.ts";
import { libraryCallback, type Mutable } from "../../dash/extract/callbacks.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { isOlderThan } from "../versions.ts";
import { callbackConvention, type Convention, registryConvention } from "./conventions.ts";
import { findEmitters } from "./find-emitters.ts";
import type { Declaration, InstallState, RegistryState, RelayProcess } from "./state.ts";

/** Adds one app's handlers, and the callbacks by which dash-relay runs them. */
class RelayExtractor {
  readonly registries: Registry[] = [];
  private readonly functions: { readonly writer: BodyBuilder; readonly aliases: Mutable<Handler>[] }[] = [];

  constructor(private readonly appBuilder: AppBuilder) {}

  /** Aliases share the body that was run for the first of them. */
  get handlers(): Handler[] {
    return this.functions.flatMap(({ writer, aliases }) =>
      aliases.map((alias) => Object.assign(alias, { body: writer.model.body })),
    );
  }

  addHandlers(declaration: Declaration, { argumentShape, outputShape, ...convention }: Convention): void {
    const { target, span, path, module, order, outputs, states } = declaration;
    const name =
      target.definition?.kind === "function" ? target.definition.name.name : target.definition ? "<lambda>" : "handler";
    const aliases = declaration.actions.map(
      ({ action, actionId, bridge, store, actionSpan, ...route }): Mutable<Handler> => {
        const when = this.appBuilder.whenOf({ path: implies(route.path, path) ? route.path : path, module });
        return {
          kind: "handler",
          ...convention,
          name,
          action,
          actionId,
          bridge,
          store,
          span,
          actionSpan,
          when,
          order,
          outputs,
          states,
          body: undefined,
        };
      },
    );
    const [model] = aliases;
    if (!model) return;
    const writer: BodyBuilder = { model, plan: { target, path, span, argumentShape, leading: 0 }, outputShape };
    this.functions.push({ writer, aliases });
    this.appBuilder.addWriter(writer);
  }

  private addDispatcher(at: Moment & { readonly span: Span }, store: Id, dependencies: readonly Dependency[]): void {
    const { appBuilder } = this;
    const when = appBuilder.whenOf(at);
    const conditional =
      appBuilder.state !== undefined &&
      !implies(barringExceptions(appBuilder.whenOf(appBuilder.state.built)), barringExceptions(when));
    const input = impliedDependency("input", store, "data", at.span, BRIDGE_INPUT);
    appBuilder.callbacks.push(
      libraryCallback("relay dispatcher", at.span, [input, ...dependencies], {
        when,
        conditional,
        preventInitialCall: true,
      }),
    );
  }

  addRegistry(state: RegistryState): void {
    const { appBuilder } = this;
    const registry = {
      ...state.route,
      span: state.span,
      when: appBuilder.whenOf(state),
      escaped: appBuilder.vm.escaped.has(state.instance),
    };
    this.registries.push(registry);
    this.addDispatcher(state, registry.store, [...state.outputs, ...state.states]);
    for (const declaration of state.declarations) this.addHandlers(declaration, registryConvention(state, registry));
  }

  addBridges(install: InstallState): void {
    const bridges = new Map<string, { store: Id; dependencies: Map<string, Dependency> }>();
    for (const { actions, outputs, states } of install.declarations) {
      for (const store of actions.flatMap((action) => action.store ?? [])) {
        const bridge = bridges.get(idKey(store)) ?? { store, dependencies: new Map<string, Dependency>() };
        bridges.set(idKey(store), bridge);
        for (const dependency of [...outputs, ...states].filter(({ id }) => id.kind !== "dict")) {
          const key = `${dependency.role} ${idKey(dependency.id)}.${dependency.property ?? ""}`;
          if (!bridge.dependencies.has(key))
            bridge.dependencies.set(key, { ...dependency, allowDuplicate: dependency.role === "output" });
        }
      }
    }
    for (const { store, dependencies } of bridges.values())
      this.addDispatcher(install, store, [...dependencies.values()]);
  }
}

export function extractRelay(appBuilder: AppBuilder, relay: RelayProcess): () => void {
  const { vm, state } = appBuilder;
  const api: RelayApi = relay.api ?? (isOlderThan(vm, "dash-relay", "2.0") ? 1 : 2);
  const extractor = new RelayExtractor(appBuilder);
  const exists = (moment: Moment): boolean =>
    !state || canMeet(appBuilder.whenOf(moment), appBuilder.whenOf(state.built));
  const installs = relay.installs.filter((install) => install.app === state);
  for (const registry of relay.registries)
    if ((registry.app ?? state) === state && exists(registry)) extractor.addRegistry(registry);
  for (const install of installs) extractor.addBridges(install);

  // Handlers that no `install()` took were meant for the app that was installed last, or else built last.
  const takesRest = (relay.installs.at(-1)?.app ?? dashOf(vm).apps.at(-1)) === state;
  for (const declaration of relay.declarations) {
    const takers = relay.installs.filter((install) => install.declarations.includes(declaration));
    const isMine = takers.length === 0 ? takesRest : takers.some(({ app }) => (app ?? state) === state);
    if (isMine) extractor.addHandlers(declaration, callbackConvention(declaration, takers.length === 0));
  }
  for (const { app, span } of relay.installs) {
    if (app) continue;
    const unknown = new Unknown("installs dash-relay on an app that could not be told", span, {
      mayHoldComponents: true,
    });
    appBuilder.hiddenWiring.push(unknown);
    appBuilder.hiddenComponents.push(unknown);
  }
  return () => {
    appBuilder.relay = {
      api,
      emitters: findEmitters(vm, api, appBuilder.objects),
      handlers: extractor.handlers,
      registries: extractor.registries,
      installs: installs.map(({ span, order, hadLayout, addsScript, caught, ...moment }) => ({
        span,
        order,
        hadLayout,
        addsScript,
        caught,
        when: appBuilder.whenOf(moment),
      })),
      faults: relay.faults,
      emissions: relay.emissions,
      emitterSettings: relay.emitterSettings,
    };
  };
}
