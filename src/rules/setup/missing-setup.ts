import { outerApps } from "../../queries/outer-apps.ts";
import type { Project } from "../../analyze/project.ts";
import { cachedByObject } from "../../base/cached.ts";
import type { Group } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Callback } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { componentsIn, type Component } from "../../model/layout.ts";
import { compareReleases } from "../../model/release.ts";
import { type ValueSummary, optionsOf } from "../../model/value-summary.ts";
import { deploymentFiles } from "../../queries/deployment.ts";
import { isRendered, screensOf } from "../../queries/screens.ts";
import type { Span } from "../../text/source.ts";
import { componentName } from "../api/component-names.ts";
import { showRelease, releasePlace } from "../api/library-release.ts";
import { writtenCallbacks } from "../layout/id-uses.ts";
import { distinctPlaces } from "../places.ts";
import { isWiringKnown } from "../relay/scope.ts";
import type { Rule } from "../rule.ts";

export const missingSetup: Rule = {
  name: "missing-setup",
  level: "error",
  summary: "A background callback, a stream or a component library without what it needs from the app",
  *checkApp(app, project): Iterable<Finding> {
    // Another class of app, or code that the app is handed to, may bring any of it.
    if (!isWiringKnown(app) || !/^(Dash|DashProxy)$/.test(app.className)) return;
    const findings = [...checkMantine(app, project)];
    if (!passesUnknownKeywords(project, app.span))
      findings.push(...missingManager(app, project), ...missingStorage(app, project));
    if (findings.length > 0 && outerApps(project, app).length === 0) yield* findings;
  },
};

function passesUnknownKeywords({ index }: Project, call: Span): boolean {
  return index.nodeAt(call, "call")?.keywords.some(({ name }) => name === undefined) ?? true;
}

/** Whether it is given, and may be something else than `None` or `False`. */
function maySet(setting: { readonly value: ValueSummary } | undefined): boolean {
  return (
    setting !== undefined && optionsOf(setting.value).some((value) => value.kind !== "constant" || Boolean(value.value))
  );
}

function report(
  app: App,
  [first, ...others]: Group<Callback>,
  kind: string,
): Pick<Finding, "span" | "names" | "related"> {
  const related = [
    ...others.map(({ span, name }) => ({ span, message: `\`${name}\` needs it too` })),
    { span: app.span, message: "the app is built here" },
  ];
  return { span: first.span, names: [kind], related: distinctPlaces(related, first.span) };
}

function* missingManager(app: App, project: Project): Iterable<Finding> {
  const hasManager = ({ options, assignments }: App): boolean =>
    ["background_callback_manager", "long_callback_manager"].some((name) => maySet(options.get(name))) ||
    assignments.some(({ name }) => name.endsWith("_manager"));
  if (hasManager(app)) return;
  const [first, ...others] = writtenCallbacks(app).filter(({ keywords, span, shared }) => {
    const background = keywords.get("background")?.value;
    if (background?.kind !== "constant" || !background.value || maySet(keywords.get("manager"))) return false;
    return !(shared && app.siblings.some(hasManager)) && !passesUnknownKeywords(project, span);
  });
  if (!first) return;
  yield {
    ...report(app, [first, ...others], "manager"),
    message: `\`${first.name}\` is a background callback, but the app has no manager for it`,
    consequence: "Dash raises `MissingLongCallbackManagerError` whenever it is due.",
    help: "Pass `background_callback_manager=DiskcacheManager()` to the app, or `manager=` to the callback.",
  };
}

/** Whether the app's source, or a file that starts it, holds the text. */
function isMentioned(app: App, { host }: Project, text: string): boolean {
  return [...app.files, ...deploymentFiles(host, app)].some((file) => file.text.includes(text));
}

function* missingStorage(app: App, project: Project): Iterable<Finding> {
  const storage = app.options.get("shared_storage");
  if (maySet(storage) || maySet(app.options.get("websocket_callbacks"))) return;
  const [first, ...others] = writtenCallbacks(app).filter(
    ({ body, keywords, shared }) =>
      body?.isAsync &&
      body.results.some(({ kind }) => kind === "yield") &&
      !shared &&
      !maySet(keywords.get("websocket")),
  );
  if (!first || !app.environment.dash.atLeast("4.5").holds) return;
  if (!storage && isMentioned(app, project, "DASH_SHARED_STORAGE")) return;
  yield {
    ...report(app, [first, ...others], "shared_storage"),
    severity: storage ? "error" : "warning",
    message: `\`${first.name}\` streams its results, but the app has no shared storage`,
    consequence: `${storage ? "" : "Unless `DASH_SHARED_STORAGE` is set, "}Dash raises \`StreamCallbackError\` on the first request.`,
    help: "Pass `shared_storage=dash.LocalSharedStorage` to the app, or run the callback over WebSocket.",
  };
}

const MANTINE = "dash_mantine_components";
/** The first release on Mantine 7, which needs its provider and React 18. */
const MANTINE_7 = "0.14";

function* checkMantine(app: App, project: Project): Iterable<Finding> {
  const components = componentsIn(app.regions.filter(isRendered)).filter(({ library }) => library === MANTINE);
  const [first] = components;
  const release = first && app.environment.componentClass(MANTINE, first.type)?.release;
  if (!release || compareReleases(release.version, MANTINE_7) < 0) return;
  const { certain } = app.environment.versionOf(release.package).atLeast(MANTINE_7);
  const { dash } = app.environment;
  if (
    dash.isStated &&
    !dash.atLeast("3.0").holds &&
    !["_set_react_version", "REACT_VERSION"].some((text) => isMentioned(app, project, text))
  )
    yield {
      span: first.span,
      severity: "warning",
      message: `${showRelease(release)}${release.isNarrowed ? "" : ","} needs React 18, and Dash ${dash.version} loads React 16`,
      consequence: 'Unless `REACT_VERSION` is set, rendering throws "useId is not a function".',
      help: 'Call `dash._dash_renderer._set_react_version("18.2.0")` before the app is built, or move to Dash 3.',
      names: ["react"],
      related: releasePlace(release),
    };
  const mayBeProvided = providerTest(app);
  const bare = components.find(
    (component) => !/Provider$|^Notification/.test(component.type) && !mayBeProvided(component),
  );
  if (!bare) return;
  yield {
    span: bare.span,
    severity: certain ? "error" : "warning",
    message: `\`${componentName(bare)}\` is not inside a \`MantineProvider\``,
    consequence: `In ${showRelease(release)}, rendering throws "MantineProvider was not found in component tree".`,
    help: "Wrap the whole layout in `dmc.MantineProvider(...)`.",
    names: ["MantineProvider"],
    related: releasePlace(release),
  };
}

/** False only where all that is around a component is known, up to the layout. */
function providerTest(app: App): (component: Component) => boolean {
  const screens = screensOf(app);
  const mayProvide = ({ library, type }: Component): boolean =>
    type === "MantineProvider" || !app.environment.componentClass(library, type);
  const mayBeProvided = cachedByObject((component: Component): boolean => {
    const { parent, region } = component;
    if (mayProvide(component)) return true;
    if (parent) return mayBeProvided(parent);
    return (
      region.source.kind !== "layout" && (!screens.isPlaced(region) || screens.hostsOf(region).some(mayBeProvided))
    );
  });
  return mayBeProvided;
}
