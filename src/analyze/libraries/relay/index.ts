import { DEFAULT_BRIDGES, type RelayApi } from "../../../model/relay.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { type Library, type Members, NativeModule } from "../../python/library.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { Value } from "../../python/values/value.ts";
import { noteUse } from "../../dash/api/process.ts";
import { actionClass, callback } from "./callback.ts";
import { emitterClass } from "./emitter-class.ts";
import { emitter } from "./emitter-function.ts";
import { install } from "./install.ts";
import { bridge, registryClass } from "./registry.ts";
import { relayOf } from "./state.ts";

/** The names of both APIs stand in one module. Those that the code uses tell which it is written for. */
class RelayNames {
  readonly byApi: Readonly<Record<RelayApi, Members>>;

  constructor() {
    const registry = registryClass();
    this.byApi = {
      1: { emitter, bridge, registry, Registry: registry, DEFAULT_BRIDGE_ID: DEFAULT_BRIDGES[1] },
      2: { Emitter: emitterClass(), Action: actionClass(), callback, DEFAULT_BRIDGE: DEFAULT_BRIDGES[2] },
    };
  }
}

function relayModule(vm: Interpreter, name: string): Value {
  const relay = relayOf(vm);
  const { byApi } = vm.singleton(RelayNames);
  const members: Members = {
    ...byApi[1],
    ...byApi[2],
    install,
    validate: (_, { site }) => new Unknown("is a report of dash-relay", site, { type: "object" }),
  };
  return new NativeModule(name, members, {
    onUse(_, dotted, site) {
      const member = dotted.slice(name.length + 1);
      relay.api ??= ([1, 2] as const).find((api) => Object.hasOwn(byApi[api], member));
      noteUse(vm, `dash_relay.${member}`, site);
    },
  });
}

const MODULES = [
  "dash_relay",
  ...["action", "app", "bridge", "callback", "emitter", "registry", "validation"].map((name) => `dash_relay.${name}`),
];

export const dashRelay: Library = {
  modules: Object.fromEntries(MODULES.map((name) => [name, (vm: Interpreter) => relayModule(vm, name)])),
};
