import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import type { Prop } from "../../model/layout.ts";
import { SCRIPT_ROUTE } from "../../model/migration.ts";
import { textOf } from "../../text/source.ts";
import { stylesRoot } from "../buttons/stylesheets.ts";
import type { AppCallback } from "../candidates.ts";
import { orSkip, Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { layoutReadOf } from "./layout-uses.ts";
import { oldPythonOf } from "./python-version.ts";
import { requestFilterOf, proxyOf } from "./script-route.ts";

function isGiven(option: Prop | undefined): option is Prop {
  return option !== undefined && (option.value.kind !== "constant" || option.value.value !== null);
}

function isConstant({ value }: Prop, constant: unknown): boolean {
  return value.kind === "constant" && value.value === constant;
}

/** A setting, from the constructor or a later assignment. */
function settingOf(app: App, name: string): Prop | undefined {
  return (
    app.assignments.findLast((each) => each.name === name || each.name === `config.${name}`) ?? app.options.get(name)
  );
}

/** Throws where the source shows that the browser may not get dash-relay's script. */
function checkRoute(code: Code, app: App): void {
  const filter = requestFilterOf(code, app);
  if (filter)
    throw new Skip("blocked-route", filter, `this filters requests by path, and may refuse \`${SCRIPT_ROUTE}\``);
  const prefixes = ["url_base_pathname", "routes_pathname_prefix"].map((name) => settingOf(app, name));
  const proxy = prefixes.some((prefix) => isGiven(prefix) && !isConstant(prefix, "/")) && proxyOf(code, app);
  if (proxy)
    throw new Skip(
      "blocked-route",
      proxy,
      `\`${SCRIPT_ROUTE}\` lies outside the app's prefix, so this proxy may not pass it on`,
    );
}

const refusalsOf = cachedByObject((code: Code) =>
  cachedByObject((app: App) => [orSkip(() => checkServing(code, app))]),
);

/** Throws for a callback that dash-relay cannot serve in its app. */
export function checkApp(code: Code, { app, callback }: AppCallback): void {
  if (!app.entry) throw new Skip("no-layout", callback.span, "no app was found that registers it");
  if (callback.shared)
    throw new Skip("unsupported-app", callback.span, "it is a global callback in a process with several apps");
  if (callback.rewritten) throw new Skip("unsupported-app", callback.span, "a transform may rewrite it");
  const [refusal] = refusalsOf(code)(app);
  if (refusal) throw refusal;
}

/** Throws for an app in which dash-relay's script would not load, or its store would not be known. */
function checkServing(code: Code, app: App): void {
  const refuse = (span: Prop["span"], message: string): never => {
    throw new Skip("unsupported-app", span, message);
  };
  const python = app.entry && oldPythonOf(code.host, app.entry);
  if (python) throw new Skip("old-python", python, "the project allows only a Python before 3.10");
  if (/Django|Flash|Weaverlet|Jupyter/.test(app.className))
    refuse(app.span, `dash-relay cannot be installed in a \`${app.className}\``);
  const [backend, server, prefix] = ["backend", "server", "requests_pathname_prefix"].map((name) =>
    settingOf(app, name),
  );
  if (isGiven(backend) && !isConstant(backend, "flask")) refuse(backend.span, "dash-relay needs a Flask back end");
  const usesOther =
    app.files.some(({ text }) => /\b(FastAPI|Quart)\(/.test(text)) &&
    !app.files.some(({ text }) => /\bFlask\(/.test(text));
  if (isGiven(server) && !isConstant(server, true) && (isConstant(server, false) || usesOther))
    refuse(server.span, "dash-relay needs the app's Flask server when it is installed");
  if (isGiven(prefix) && !isConstant(prefix, "/")) {
    const routes = settingOf(app, "routes_pathname_prefix")?.value;
    if (routes?.kind !== "constant" || !isConstant(prefix, routes.value))
      refuse(prefix.span, "dash-relay's script does not follow `requests_pathname_prefix`");
  }
  for (const file of app.files) {
    const custom = /def interpolate_index\b|\.interpolate_index\s*=/.exec(file.text);
    if (custom)
      refuse(
        { file, start: custom.index, end: custom.index + custom[0].length },
        "the app builds its index page without `index_string`",
      );
  }
  const validation = settingOf(app, "validation_layout");
  if (isGiven(validation) && app.suppressCallbackExceptions !== true && !textOf(validation.span).includes(".layout"))
    throw new Skip("no-layout", validation.span, "`validation_layout` would lack the bridge");
  checkRoute(code, app);
}

/** An entry that its own modules import runs twice as a script, and the other run's `install()` may take the handlers. */
function runsTwice({ entry, files }: App): boolean {
  const module = /(\w+)\.py$/.exec(entry?.path ?? "")?.[1];
  const importing = new RegExp(`^\\s*(from [\\w.]*\\b${module} import|import ${module}\\b)`, "m");
  return module !== undefined && files.some((file) => file !== entry && importing.test(file.text));
}

/** Whether 2.x can add its own bridges. It puts them in a new `Div` around the layout, after Dash has noted the ids. */
export function takesHandlers(code: Code, app: App): boolean {
  const isFunction = app.regions.some(({ source }) => source.kind === "layout" && source.isFunction);
  const hasFixedIds =
    app.suppressCallbackExceptions !== true && (isFunction || isGiven(settingOf(app, "validation_layout")));
  // In that `Div`, a tuple is one child, which Dash cannot render.
  const isTuple = app.regions.some(({ source }) => source.kind === "layout" && source.isTuple);
  const needsShape = isTuple || stylesRoot(code.host, app) || layoutReadOf(code, app) !== undefined;
  return app.siblings.length === 0 && !runsTwice(app) && !hasFixedIds && !needsShape;
}
