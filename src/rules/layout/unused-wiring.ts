import { groupBy } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import { type Dependency, type Callback, dependenciesOf } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { IdIndex } from "../../model/id-index.ts";
import { matchIds } from "../../model/id-match.ts";
import { isKnown, type Id, plainString, showId, isPattern } from "../../model/id.ts";
import { componentsIn, type Component } from "../../model/layout.ts";
import { optionsOf } from "../../model/value-summary.ts";
import { canChange, changesOnMount } from "../../queries/firing/user-events.ts";
import { isRendered } from "../../queries/screens.ts";
import type { Writer } from "../../queries/writes.ts";
import { spanKey } from "../../text/source.ts";
import { componentName } from "../api/component-names.ts";
import { isWiringKnown } from "../relay/scope.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";
import { listed } from "../wording.ts";
import { writtenCallbacks } from "./id-uses.ts";

/** Components that are there for a callback to read. */
const CONTROLS =
  /^(Input|Textarea|Dropdown|Checklist|RadioItems|(Range)?Slider|DatePicker\w*|Upload|(Multi)?Select|Checkbox|Switch|(Text|Number)Input|SegmentedControl|Button)$/;

/** With one of these a control does its work in the browser. */
const SELF_SUFFICIENT = /^(href|name|form|type|disabled|readOnly|readonly|data-.*)$/;

export const unusedWiring: Rule = {
  name: "unused-wiring",
  level: "hint",
  summary: "A store never read or never written, a control that no callback reads, or a callback that nothing starts",
  *checkApp(app): Iterable<Finding> {
    if (!isWiringKnown(app) || app.lostCallbacks.length > 0 || app.siblings.length > 0) return;
    if (app.callbacks.some(({ unreadArguments, rewritten }) => unreadArguments.length > 0 || rewritten)) return;
    // Beside a misspelt id, the component that was meant only seems unused.
    const isMissing = ({ id }: Dependency): boolean =>
      isKnown(id) && !isPattern(id) && !app.componentsById.find(id).some(({ match }) => match === "yes");
    if (writtenCallbacks(app).some((callback) => dependenciesOf(callback).some(isMissing))) return;
    const wiring = new Wiring(app);
    const shown = componentsIn(app.regions.filter(isRendered)).filter(
      ({ id, origin }) => id && isKnown(id) && origin === "user",
    );
    // One place may build many components, of which some are used.
    for (const alike of groupBy(shown, ({ span }) => spanKey(span))) {
      const [first] = alike;
      const judge = first.type === "Store" ? unusedStore : CONTROLS.test(first.type) ? unreadControl : undefined;
      const finding = judge?.(wiring, first);
      if (finding && alike.every((other) => judge?.(wiring, other))) yield finding;
    }
    for (const callback of writtenCallbacks(app)) if (neverStarts(app, wiring, callback)) yield unstarted(callback);
  },
};

/** Who may read and write each id. What a script mentions may be used there in any way. */
class Wiring {
  private readonly uses = new IdIndex<{ readonly dependency: Dependency; readonly writer: Writer }>();

  constructor(private readonly app: App) {
    for (const writer of [...app.callbacks, ...app.relay.handlers, ...app.errorHandlers]) {
      const extras =
        writer.kind === "handler" ? [] : [...writer.inputs, ...writer.extras.map((extra) => extra.dependency)];
      for (const dependency of [...writer.outputs, ...writer.states, ...extras, ...(writer.body?.setProps ?? [])])
        this.uses.add(dependency.id, { dependency, writer });
    }
  }

  usesOf(id: Id, role: "read" | "write"): { readonly dependency: Dependency; readonly writer: Writer }[] {
    const all = this.uses.find(id, true).map(({ item }) => item);
    return all.filter(({ dependency }) => (dependency.role === "output") === (role === "write"));
  }

  isInScripts(id: Id): boolean {
    const { scripts } = this.app;
    const words =
      id.kind === "dict" ? [...id.entries.values()].flatMap((value) => plainString(value) ?? []) : [showId(id)];
    return words.some((word) => scripts.mentions(word)) || scripts.idUses.some((use) => matchIds(use.id, id) !== "no");
  }
}

function unusedStore(wiring: Wiring, { id, idSpan, span, props, openProps }: Component): Finding | undefined {
  if (!id) return undefined;
  const [reads, writes] = [wiring.usesOf(id, "read"), wiring.usesOf(id, "write")];
  // What the browser keeps may be read or written by another page.
  if ((reads.length > 0 && writes.length > 0) || props.has("storage_type") || openProps || wiring.isInScripts(id))
    return undefined;
  const name = showId(id);
  const common = { span: idSpan ?? span, names: [name] };
  if (reads.length > 0) {
    if (props.has("data")) return undefined;
    return {
      ...common,
      message: `The store \`${name}\` is read, but has no data and is never written`,
      consequence: "Its readers always get `None`.",
      help: "Write it in a callback, or give it `data`.",
      related: reads.map(({ dependency }) => ({ span: dependency.span, message: "it is read here" })),
    };
  }
  // A callback that is there for its effects may need a dummy Output.
  if (writes.some(({ writer }) => writer.outputs.length === 1 && !returnsData(writer))) return undefined;
  return {
    ...common,
    message: `The store \`${name}\` is never read`,
    consequence: writes.length > 0 ? "What is written to it goes to the browser for nothing." : "It has no effect.",
    help: "Read it in a callback, or remove it.",
    related: writes.map(({ dependency }) => ({ span: dependency.span, message: "it is written here" })),
  };
}

function returnsData({ body }: Writer): boolean {
  const values = body?.results.flatMap(({ value }) => optionsOf(value)) ?? [];
  return values.some(({ kind }) => kind !== "constant" && kind !== "no-update");
}

function unreadControl(wiring: Wiring, component: Component): Finding | undefined {
  const { id, idSpan, span, openProps } = component;
  if (!id || openProps || wiring.usesOf(id, "read").length > 0) return undefined;
  const isShowing = wiring.usesOf(id, "write").some(({ dependency }) => dependency.property === "value");
  if (isShowing || worksAlone(component) || wiring.isInScripts(id)) return undefined;
  return {
    span: idSpan ?? span,
    message: `No callback reads the \`${componentName(component)}\` \`${showId(id)}\``,
    consequence: "Using it has no effect.",
    help: "Add it to a callback as an Input or State, or remove it.",
    names: [showId(id)],
  };
}

/** A link, a form, an upload, a menu or an emitter around it takes its events. */
function worksAlone(component: Component): boolean {
  const isOwn = (name: string): boolean =>
    SELF_SUFFICIENT.test(name) && (name !== "type" || component.type === "Button");
  if ([...component.props.keys()].some(isOwn)) return true;
  for (let holder = component.parent; holder; holder = holder.parent) {
    if (
      /^(A|Anchor|Form|Upload|\w*Link|\w*Target|\w*Provider(?<!MantineProvider)|\w*(Radio|Checkbox|Chip)Group)$/.test(
        holder.type,
      )
    )
      return true;
    if (holder.props.has("data-relay-action")) return true;
  }
  return false;
}

function neverStarts(app: App, wiring: Wiring, { inputs, preventInitialCall, shared }: Callback): boolean {
  if (preventInitialCall !== true || shared || inputs.length === 0) return false;
  return inputs.every(({ id, property = "" }) => {
    const components = app.componentsById.find(id, true).map(({ item }) => item);
    const isStill = (component: Component): boolean =>
      component.region.source.kind === "layout" &&
      canChange(component, property) === "no" &&
      changesOnMount(component, property) === "no";
    return (
      components.length > 0 &&
      components.every(isStill) &&
      wiring.usesOf(id, "write").length === 0 &&
      !wiring.isInScripts(id)
    );
  });
}

function unstarted({ name, span, inputs }: Callback): Finding {
  return {
    span,
    message: `Nothing can start \`${name}\`: it has no initial call, and ${listed(inputs.map(showTarget))} never ${inputs.length > 1 ? "change" : "changes"}`,
    consequence: "It never runs.",
    help: "Drop `prevent_initial_call`, or give it an Input that a user or a callback changes.",
    names: [name],
  };
}
