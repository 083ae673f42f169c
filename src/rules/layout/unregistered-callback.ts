import type { LostCallback } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import { spanContains, spanKey } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";
import { callbacksOfUnloadedPages } from "./unloaded-pages.ts";

interface Explanation {
  /** Ends the sentence "The callback is ...". */
  readonly fault: string;
  readonly help: string;
  /** For the place of the cause. */
  readonly remark: string;
}

const REGISTER_EARLY =
  "Register it once, when its module is imported. For components that come and go, use a pattern-matching id.";

const EXPLANATIONS: Readonly<Record<LostCallback["cause"], Explanation>> = {
  "in-callback": {
    fault: "registered while another callback runs",
    help: REGISTER_EARLY,
    remark: "it is registered when this runs",
  },
  "in-page-layout": {
    fault: "registered inside a page's layout function",
    help: REGISTER_EARLY,
    remark: "this runs when the page is opened",
  },
  "in-layout-function": {
    fault: "registered inside the layout function",
    help: REGISTER_EARLY,
    remark: "this runs when the app is loaded in a browser",
  },
  "after-run": {
    fault: "registered after the server is started",
    help: "Move the call that starts the server to the end of the file.",
    remark: "this returns only when the server stops",
  },
  "after-app": {
    fault: "a hook's, and is declared after the app is built",
    help: "Declare it, or import its plugin, before `Dash(...)`.",
    remark: "this takes the hooks that are there by then",
  },
  "not-imported": {
    fault: "in a module that the app never imports",
    help: "Import the module before the server starts, or delete it.",
    remark: "nothing calls this either",
  },
  "not-called": {
    fault: "in a function that nothing calls",
    help: "Call the function before the server starts, or delete it.",
    remark: "nothing calls this",
  },
  "in-unused-blueprint": {
    fault: "on a dash-extensions blueprint that no app takes",
    help: "Call the blueprint's `embed` or `register_callbacks`. Only a `DashProxy` takes those of `enrich.callback`.",
    remark: "the blueprint is made here",
  },
  "outside-component-tree": {
    fault: "in a component that Weaverlet does not find",
    help: "Keep the component in an attribute of its parent, or in a `ComponentsList` or `ComponentsDict` there.",
    remark: "this looks for the components",
  },
};

export const unregisteredCallback: Rule = {
  name: "unregistered-callback",
  level: "warning",
  summary: "A callback that is never registered, or too late",
  *checkApp(app, project): Iterable<Finding> {
    const registered = new Set(app.callbacks.map(({ span }) => spanKey(span)));
    // After such a callback, the browser fetches the list again.
    const reloading = app.callbacks.filter(({ keywords }) => keywords.has("_allow_dynamic_callbacks"));
    const lost = [...app.lostCallbacks, ...callbacksOfUnloadedPages(app, project)].filter(
      ({ callback, cause, place }) =>
        callback.origin === "user" &&
        (cause === "outside-component-tree" || !registered.has(spanKey(callback.span))) &&
        !reloading.some(({ body }) => place && body && spanContains(body.span, place)),
    );
    const distinct = groupBy(lost, ({ callback }) => spanKey(callback.span)).map(([first]) => first);
    for (const group of groupBy(distinct, causeKey)) yield report(group);
  },
};

function causeKey({ cause, place, callback }: LostCallback): string {
  return `${cause} ${place && cause !== "not-imported" ? spanKey(place) : callback.span.file.path}`;
}

function report(group: Group<LostCallback>): Finding {
  const [{ callback, cause, place }, ...rest] = group;
  const { fault, help, remark } = EXPLANATIONS[cause];
  const names = group.map((lost) => lost.callback.name);
  const isLate = cause.startsWith("in-");
  return {
    span: callback.span,
    message: `${new Set(names).size > 1 ? `The callbacks ${listed(names)} are` : `The callback ${listed(names)} is`} ${fault}`,
    consequence: isLate
      ? "The browser has fetched the list of callbacks by then, so it does not run there, and Dash says nothing."
      : "Dash never learns of it, so it never runs.",
    help,
    names,
    related: [
      ...(place ? [{ span: place, message: remark }] : []),
      ...rest.map((lost) => ({ span: lost.callback.span, message: `\`${lost.callback.name}\` is lost too` })),
    ],
  };
}
