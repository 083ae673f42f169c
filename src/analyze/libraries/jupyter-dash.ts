import { type Library, NativeModule } from "../python/library.ts";
import { NativeFunction, PyClass, type Value } from "../python/values/value.ts";
import { DashClass } from "../dash/api/application.ts";

/** Its own `run_server` is there on every Dash, and returns at once. */
const OWN_METHODS = ["run", "run_server", "infer_jupyter_proxy_config"];

export const jupyterDash: Library = {
  modules: {
    jupyter_dash(vm) {
      const methods = new Map<string, Value>(OWN_METHODS.map((name) => [name, new NativeFunction(name, () => null)]));
      return new NativeModule("jupyter_dash", {
        JupyterDash: new PyClass("JupyterDash", [vm.singleton(DashClass).cls], methods),
      });
    },
  },
  appBuilders: ["JupyterDash"],
};
