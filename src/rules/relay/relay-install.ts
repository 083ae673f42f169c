import { type App, areComponentsKnown, type Assignment } from "../../model/app.ts";
import { stringId } from "../../model/id.ts";
import { BRIDGE_HOLDER, type Handler, type Install } from "../../model/relay.ts";
import { meeting } from "../../conditions/condition.ts";
import type { Finding, RelatedPlace, Severity } from "../../model/diagnostic.ts";
import type { Span } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { distinctPlaces } from "../places.ts";
import { isShown, isWiringKnown, shownEmitters, usesRelay } from "./scope.ts";
import { mayLoadRuntime, mayNameRuntime } from "./scripts.ts";

/** The emitters of an app all fail alike, so a few show the point. */
const MAX_EMITTERS_NAMED = 3;

export const relayInstall: Rule = {
  name: "relay-install",
  level: "error",
  summary: "`install()` missing, repeated, too early, or undone by a later layout or `index_string`",
  weakenedBy: (app) => (usesRelay(app) ? app.hiddenWiring[0] : undefined),
  *checkApp(app): Iterable<Finding> {
    if (!usesRelay(app)) return;
    const { installs, api } = app.relay;
    const last = installs.at(-1);
    if (!last) {
      yield* missing(app);
      return;
    }
    if (api === 2) {
      const early = installs.find((install) => install.hadLayout === false && !install.caught);
      if (early) yield beforeLayout(app, early);
      else
        yield* [
          ...repeated(installs),
          ...beforeHandlers(app, last),
          ...undoneByLayout(app, last),
          ...unfitLayout(app, last),
        ];
    }
    yield* undoneByIndex(app, last);
  },
};

function handlerPlaces(handlers: readonly Handler[], own: Span, message = "this handler never runs"): RelatedPlace[] {
  return distinctPlaces(
    handlers.map(({ span }) => ({ span, message })),
    own,
  );
}

function severityOf(a: Install | Assignment, b: Install): Severity | undefined {
  return ({ certain: "error", possible: "warning", never: undefined } as const)[meeting(a.when, b.when)];
}

function* missing(app: App): Iterable<Finding> {
  const { api, handlers, registries } = app.relay;
  const emitters = shownEmitters(app);
  const needed = (api === 2 && handlers.length > 0) || (emitters.length > 0 && !mayLoadRuntime(app));
  if (!needed || !isWiringKnown(app)) return;
  const silent = emitters.map(({ span }) => ({ span, message: "this emitter sends nothing" }));
  yield {
    span: app.span,
    message: `\`relay.install(${app.name})\` is never called`,
    consequence: "The page lacks dash-relay's script, so no emitter sends anything and no handler runs.",
    help: `Call \`relay.install(${app.name})\`${api === 2 ? " once, after the layout and all handlers" : ""}.`,
    names: ["missing"],
    related: [
      ...registries.map(({ span }) => ({ span, message: "this registry gets no event" })),
      ...handlerPlaces(handlers, app.span),
      ...distinctPlaces(silent, app.span).slice(0, MAX_EMITTERS_NAMED),
    ],
  };
}

function beforeLayout(app: App, install: Install): Finding {
  const layout = app.assignments.find(({ name, order }) => name === "layout" && order > install.order);
  return {
    span: install.span,
    message: "`relay.install()` is called before the layout is set",
    consequence: "dash-relay 2 raises `InstallError`, and the app does not start.",
    help: layout ? "Move the call below the layout." : `Set \`${app.name}.layout\` first, also when using Pages.`,
    names: ["before-layout"],
    related: layout ? [{ span: layout.span, message: "the layout is set here" }] : [],
  };
}

function* repeated(installs: readonly Install[]): Iterable<Finding> {
  for (const [index, install] of installs.entries()) {
    const first = installs.slice(0, index).find((other) => severityOf(other, install));
    if (!first || install.caught) continue;
    yield {
      span: install.span,
      message: "`relay.install()` is called twice for one app",
      consequence: "dash-relay 2 raises `InstallError` on the second call.",
      help: "Keep one call, after the layout and all handlers.",
      names: ["repeated"],
      severity: severityOf(first, install),
      related: distinctPlaces([{ span: first.span, message: "the first call" }], install.span),
    };
  }
}

function* beforeHandlers(app: App, install: Install): Iterable<Finding> {
  const late = app.relay.handlers.filter(({ dropped, when }) => dropped && meeting(when, install.when) !== "never");
  if (late.length === 0) return;
  yield {
    span: install.span,
    message: "`relay.install()` is called before all handlers are declared",
    consequence: "Handlers declared after it are dropped in silence, so their emitters do nothing.",
    help: "Call it last: after every handler, and after importing the modules that declare them.",
    names: ["before-handlers"],
    severity: late.some(({ when }) => meeting(when, install.when) === "certain") ? "error" : "warning",
    related: handlerPlaces(late, install.span, "this handler is declared too late"),
  };
}

function assignmentAfter(app: App, name: string, install: Install): Assignment | undefined {
  return app.assignments.findLast((it) => it.name === name && it.order > install.order && severityOf(it, install));
}

function undone(app: App, install: Install, assignment: Assignment): Pick<Finding, "span" | "severity" | "related"> {
  return {
    span: assignment.span,
    severity: severityOf(assignment, install),
    related: [{ span: install.span, message: "installed here" }, ...handlerPlaces(app.relay.handlers, assignment.span)],
  };
}

function* undoneByLayout(app: App, install: Install): Iterable<Finding> {
  const layout = assignmentAfter(app, "layout", install);
  if (!layout || !areComponentsKnown(app) || app.relay.handlers.every(({ dropped }) => dropped)) return;
  // The new layout may be built around the old one.
  const holders = app.componentsById.find(stringId(BRIDGE_HOLDER)).filter(({ match }) => match === "yes");
  if (holders.some(({ item }) => isShown(item) && meeting(item.when, layout.when) !== "never")) return;
  yield {
    ...undone(app, install, layout),
    message: "This layout replaces the one that `relay.install()` added its bridges to",
    consequence: "The bridge stores are gone, so no handler runs.",
    help: "Call `relay.install()` after the last assignment to the layout.",
    names: ["layout"],
  };
}

/** `install()` puts the layout in a `Div` beside its bridges, unless it is a list. */
function* unfitLayout(app: App, install: Install): Iterable<Finding> {
  const layout = app.assignments.findLast(({ name }) => name === "layout");
  if (!layout || layout.order > install.order || app.relay.handlers.every(({ dropped }) => dropped)) return;
  const common = { span: install.span, related: [{ span: layout.span, message: "the layout is set here" }] };
  const { value } = layout;
  if (value.kind === "tuple" && value.items.some(({ kind }) => kind === "component"))
    yield {
      ...common,
      message: "`relay.install()` is called on a layout that is a tuple",
      consequence: "The tuple becomes a list inside a list of children, and the page fails to render.",
      help: "Make the layout a list, or one component.",
      names: ["tuple-layout"],
      severity: severityOf(layout, install),
    };
  const isNotedAnew = app.usePages !== false || assignmentAfter(app, "validation_layout", install);
  if (value.kind === "function" && app.suppressCallbackExceptions === false && !isNotedAnew)
    yield {
      ...common,
      message: "`relay.install()` adds its bridges after Dash has noted the ids of the layout function",
      consequence: 'In debug mode Dash reports "ID not found in layout" for each bridge.',
      help: "Pass `suppress_callback_exceptions=True` to the app, or set `app.validation_layout = app.layout()` after this.",
      names: ["layout-function"],
      severity: "warning",
    };
}

function* undoneByIndex(app: App, install: Install): Iterable<Finding> {
  const index = assignmentAfter(app, "index_string", install);
  if (!index || install.addsScript !== true || mayNameRuntime(index.value) || mayLoadRuntime(app)) return;
  if (!isWiringKnown(app) || shownEmitters(app).length === 0) return;
  yield {
    ...undone(app, install, index),
    message: "This `index_string` replaces the one that `relay.install()` added its script to",
    consequence: "The page lacks dash-relay's script, so no emitter sends anything.",
    help: "Set `index_string` before calling `relay.install()`.",
    names: ["index_string"],
  };
}
