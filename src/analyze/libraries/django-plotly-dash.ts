import { Arguments } from "../python/evaluate/arguments.ts";
import { call } from "../python/evaluate/calls.ts";
import type { Interpreter } from "../python/interpreter.ts";
import { type Library, NativeModule } from "../python/library.ts";
import { Partial } from "../python/stdlib/functools.ts";
import { Unknown } from "../python/values/unknown.ts";
import { NativeMethod, payloadOf, PyClass, type Value } from "../python/values/value.ts";
import { AppState } from "../dash/api/app-state.ts";
import { DashClass } from "../dash/api/application.ts";
import { CallbackContext } from "../dash/api/context.ts";
import type { Registration } from "../dash/api/registration.ts";

/** A callback gets those of these that it has parameters for, after its Inputs and States. */
const EXTRA_ARGUMENTS = ["callback_context", "dash_app", "dash_app_id", "request", "session_state", "user"];
const OWN_KEYWORDS = ["name", "serve_locally", "add_bootstrap_links"];

function withExtraArguments(vm: Interpreter, registration: Registration): Registration {
  const { target, signature, span } = registration;
  const { callee, definition } = target;
  if (callee === undefined || !definition || signature.argumentShape.kind !== "list") return registration;
  const positional = definition.parameters
    .filter(({ mode }) => mode === "normal")
    .slice(0, signature.argumentShape.items.length);
  const takes = (name: string): boolean =>
    definition.parameters.some((parameter) => parameter.name === name || parameter.mode === "keywords");
  const extras = new Arguments(span);
  for (const name of EXTRA_ARGUMENTS.filter(
    (extra) => takes(extra) && !positional.some((parameter) => parameter.name === extra),
  )) {
    extras.set(
      name,
      name === "callback_context"
        ? vm.singleton(CallbackContext)
        : new Unknown("comes from Django", span, { label: name, varies: true }),
    );
  }
  return { ...registration, target: { ...target, callee: new Partial(callee, extras) } };
}

class DjangoDashClass {
  readonly cls: PyClass;

  constructor(vm: Interpreter) {
    const dash = vm.singleton(DashClass).cls;
    const initialise = new NativeMethod((_, self, args) => {
      // Its first argument is a name for templates, not a module's.
      const options = args.withFirst();
      options.positional.splice(0, Infinity, self);
      for (const name of OWN_KEYWORDS) options.deleteKeyword(name);
      call(vm, dash.lookUp("__init__") ?? null, options);
      const app = payloadOf(self, AppState);
      if (!app) return null;
      app.takesGlobalCallbacks = false;
      app.onStart.push(() => {
        for (const [index, registration] of app.registrations.entries())
          app.registrations[index] = withExtraArguments(vm, registration);
      });
      return null;
    });
    this.cls = new PyClass(
      "DjangoDash",
      [dash],
      new Map([
        ["__init__", initialise],
        ["expanded_callback", dash.lookUp("callback") ?? null],
      ]),
    );
  }
}

const model =
  (name: string) =>
  (vm: Interpreter): Value =>
    new NativeModule(name, { DjangoDash: vm.singleton(DjangoDashClass).cls });

export const djangoPlotlyDash: Library = {
  modules: Object.fromEntries(
    ["django_plotly_dash", "django_plotly_dash.dash_wrapper"].map((name) => [name, model(name)]),
  ),
  appBuilders: ["DjangoDash"],
};
