import type { Dependency } from "../../../model/callback.ts";
import { plainString } from "../../../model/id.ts";
import { DEFAULT_BRIDGES } from "../../../model/relay.ts";
import { AppState } from "../../dash/api/app-state.ts";
import { buildComponent } from "../../dash/api/components.ts";
import { impliedDependency } from "../../dash/api/dependencies.ts";
import { idOf } from "../../dash/api/ids.ts";
import { dashOf } from "../../dash/api/process.ts";
import { targetOf } from "../../dash/api/registration.ts";
import { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { certain, isCertain, liveItems } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import {
  Choice,
  type Instance,
  NativeFunction,
  NativeMethod,
  payloadOf,
  PyClass,
  Sequence,
  type Value,
} from "../../python/values/value.ts";
import { handlerRoutes, isBlank, otherThanText, unseenArgument } from "./routes.ts";
import { noteFault, type RegistryState, relayOf } from "./state.ts";

class Wired {
  constructor(
    readonly registry: RegistryState,
    readonly bridge: Value,
  ) {}
}

function argument(args: Arguments, index: number, name: string, usual: Value): Value {
  const given = args.get(index, name) ?? args.get(undefined, `${name}_id`);
  return given ?? (args.isOpen ? unseenArgument(args.site) : usual);
}

function initialise(vm: Interpreter, self: Instance, args: Arguments): null {
  const span = vm.userSite(args.site);
  const state = narrow(vm, argument(args, 1, "state", null));
  const bridge = argument(args, 2, "bridge", DEFAULT_BRIDGES[1]);
  const items = state instanceof Sequence ? liveItems(vm, state) : [certain(state)];
  const isOpen = state instanceof Choice || (state instanceof Unknown && !state.type) || !items.every(isCertain);
  if (state instanceof Sequence && !isOpen && items.length < 2)
    noteFault(vm, { kind: items.length === 0 ? "no-stores" : "list-of-one", api: 1, span });
  const idSpan = vm.userSite(args.spanOf(1, "state"));
  const stores = (role: Dependency["role"]): Dependency[] =>
    items.map((item) => ({
      ...impliedDependency(role, idOf(vm, item.value, idSpan), "data", span),
      idSpan,
      repeats: !isCertain(item),
    }));
  const store = idOf(vm, bridge, span);
  const registry: RegistryState = {
    ...dashOf(vm).now(),
    instance: self,
    app: payloadOf(narrow(vm, args.get(0, "app") ?? null), AppState),
    span,
    route: { bridge: plainString(store), store },
    outputs: stores("output"),
    states: stores("state"),
    takesMany: isOpen ? undefined : state instanceof Sequence,
    declarations: [],
  };
  self.payload = new Wired(registry, bridge);
  vm.journal.append(relayOf(vm).registries, registry);
  vm.progress++;
  return null;
}

function handler(vm: Interpreter, self: Instance, outer: Arguments): Value {
  const wired = payloadOf(self, Wired);
  const action = argument(outer, 0, "action", null);
  const [span, actionSpan] = [vm.userSite(outer.site), vm.userSite(outer.spanOf(0, "action"))];
  const type = otherThanText(vm, action);
  if (type === "function") noteFault(vm, { kind: "not-called", api: 1, span });
  else if (type) noteFault(vm, { kind: "action-not-text", type, api: 1, span });
  else if (isBlank(vm, action)) noteFault(vm, { kind: "blank", part: "action", api: 1, span });
  // The fault is the one finding, so a rejected declaration counts as a handler of any action.
  if (type ?? isBlank(vm, action)) escape(vm, [self]);
  return new NativeFunction("handler", (_, args) => {
    if (wired && !type && !isBlank(vm, action)) {
      const { outputs, states, declarations, takesMany } = wired.registry;
      const actions = handlerRoutes(vm, 1, action, wired.bridge, actionSpan);
      vm.journal.append(declarations, {
        ...dashOf(vm).now(),
        span,
        target: targetOf(vm, args),
        actions,
        outputs,
        states,
        isOpen: takesMany === undefined,
      });
      vm.progress++;
    }
    return args.get(0) ?? null;
  });
}

/** `relay.Registry` of 1.x, which `relay.registry` builds. */
export function registryClass(): PyClass {
  const dispatch = new NativeMethod((vm, self, { site }) => {
    escape(vm, [self]);
    return new Unknown("is the result of a handler", site);
  });
  return new PyClass(
    "Registry",
    [],
    new Map([
      ["__init__", new NativeMethod(initialise)],
      ["handler", new NativeMethod(handler)],
      ["dispatch", dispatch],
    ]),
  );
}

/** `relay.bridge` of 1.x. */
export function bridge(vm: Interpreter, args: Arguments): Value {
  const props = new Arguments(args.site).set("id", argument(args, 0, "id", DEFAULT_BRIDGES[1])).set("data", null);
  return buildComponent(vm, { library: "dash.dcc", type: "Store" }, props);
}
