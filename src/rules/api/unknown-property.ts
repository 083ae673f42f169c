import type { Project } from "../../analyze/project.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { cachedByObject } from "../../base/cached.ts";
import { groupsByKey } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import { ALWAYS, and, canMeet, type Condition, meeting } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { type Callback, dependenciesOf, type Dependency } from "../../model/callback.ts";
import type { Finding, Fix } from "../../model/diagnostic.ts";
import type { Absence, ComponentClass } from "../../model/environment.ts";
import { matchIds } from "../../model/id-match.ts";
import { type Id, idKey, isPattern, plainString, showId } from "../../model/id.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { sameSpan, type Span, textOf } from "../../text/source.ts";
import { registeredCallbacks } from "../registration.ts";
import type { Rule } from "../rule.ts";
import { unbuiltPlace } from "../unbuilt.ts";
import { componentName, releasePlace } from "./component-names.ts";
import { isGuarded } from "./guards.ts";

export const unknownProperty: Rule = {
  name: "unknown-property",
  level: "error",
  summary: "A property, in a callback or a constructor, that the component lacks",
  *checkApp(app, project): Iterable<Finding> {
    for (const { components } of app.regions)
      for (const component of components)
        if (hasUnknownName(app, component)) yield* checkConstructor(app, project.index, component);
    const uses = propertyUses(app);
    for (const use of uses) yield* checkUse(app, project, use, uses);
  },
};

/** A property that a callback or handler reads or writes. */
interface PropertyUse {
  readonly id: Id;
  readonly property: string;
  readonly span: Span;
  readonly when: Condition;
  readonly writes: boolean;
  readonly partial: boolean;
  /** The renderer compares it with the first layout when the page loads. */
  readonly isValidated: boolean;
  readonly isClientside: boolean;
}

interface Lack {
  readonly component: Component;
  readonly type: ComponentClass;
  readonly property: string;
  readonly absence: Absence;
}

function lackOf(app: App, component: Component, property: string): Lack | undefined {
  const type = app.environment.componentClass(component.library, component.type);
  const absence = type && !type.absence ? type.lacks(property) : undefined;
  return type && absence && { component, type, property, absence };
}

function hasUnknownName(app: App, component: Component): boolean {
  const type = app.environment.componentClass(component.library, component.type);
  if (type) for (const name of component.props.keys()) if (type.lacks(name)) return true;
  return false;
}

function* checkConstructor(app: App, index: ProjectIndex, component: Component): Iterable<Finding> {
  if (component.origin !== "user" || component.caught) return;
  for (const property of component.props.keys()) {
    const lack = lackOf(app, component, property);
    const given = lack && component.props.get(property);
    if (!given) continue;
    const { span, when, isSetLater } = given;
    if (isSetLater || isTakenByFactory(index, component, property) || isGuarded(index, span, and(component.when, when)))
      continue;
    // A class and its keywords may be picked by tests that agree, though the source does not show it.
    if (meeting(component.when, when) !== "certain") continue;
    yield {
      ...describe(lack, span),
      consequence: "The constructor raises `TypeError`.",
      names: [componentName(component), property],
    };
  }
}

/** `dbc.Table.from_dataframe` keeps these keywords, and hands the others on. */
function isTakenByFactory(index: ProjectIndex, { type, span }: Component, property: string): boolean {
  const isOwn = /^(df|float_format|columns|header|index|index_label|date_format)$/.test(property);
  return isOwn && type === "Table" && index.calledAt(span) !== "Table";
}

function usesOf(
  dependencies: readonly Dependency[],
  when: Condition,
  isValidated: boolean,
  isClientside = false,
): PropertyUse[] {
  return dependencies.flatMap(({ id, property, propertySpan: span, role, partialPattern }) =>
    !property
      ? []
      : {
          id,
          property,
          span,
          when,
          writes: role === "output",
          partial: partialPattern !== false,
          isValidated,
          isClientside,
        },
  );
}

function usesOfCallback(callback: Callback): PropertyUse[] {
  const others = [...callback.extras.map(({ dependency }) => dependency), ...(callback.body?.setProps ?? [])];
  return [
    ...usesOf(dependenciesOf(callback), callback.when, true, callback.kind === "clientside"),
    ...usesOf(others, callback.when, false),
  ];
}

function propertyUses(app: App): PropertyUse[] {
  const callbacks = new Set(registeredCallbacks(app).filter(({ origin }) => origin === "user"));
  return [
    ...[...callbacks].flatMap(usesOfCallback),
    ...app.relay.handlers.flatMap(({ outputs, states, when, body }) => [
      ...usesOf([...outputs, ...states], when, true),
      ...usesOf(body?.setProps ?? [], when, false),
    ]),
    ...app.scripts.idUses.flatMap(({ id, properties, callback }) =>
      properties.flatMap(({ name: property, span }) =>
        callback && callbacks.has(callback)
          ? {
              id,
              property,
              span,
              when: callback.when,
              writes: true,
              partial: false,
              isValidated: false,
              isClientside: false,
            }
          : [],
      ),
    ),
  ];
}

const componentsByIdKey = cachedByObject((app: App) =>
  groupsByKey(componentsIn(app.regions), ({ id }) => id && idKey(id)),
);

function* checkUse(app: App, project: Project, use: PropertyUse, uses: readonly PropertyUse[]): Iterable<Finding> {
  // An id with unknowns may match very many components, but surely names only those that are spelt alike.
  const hasUnknowns = use.id.kind === "text" || use.id.kind === "unknown";
  if (
    hasUnknowns &&
    !componentsByIdKey(app)
      .get(idKey(use.id))
      ?.some((item) => lackOf(app, item, use.property))
  )
    return;
  const found = app.componentsById.find(use.id, use.partial);
  if (!found.some(({ item, match }) => match === "yes" && lackOf(app, item, use.property))) return;
  const hits = found.filter(({ item }) => canMeet(item.when, use.when));
  const lacks: Lack[] = [];
  let isShared = false;
  for (const { item, match } of hits) {
    const lack = lackOf(app, item, use.property);
    if (!lack) isShared = true;
    else if (match === "yes") lacks.push(lack);
  }
  // The renderer rejects the wiring only for a component of the first layout. Elsewhere one that fits is enough.
  const rejected = use.isValidated
    ? lacks.find(({ component }) => component.region.source.kind === "layout")
    : undefined;
  const lack = rejected ?? lacks[0];
  if (!lack || (isShared && (!rejected || use.id.kind !== "dict")) || isGuarded(project.index, use.span, use.when))
    return;
  if (!rejected && fitsElsewhere(app, use, uses)) return;
  if (!rejected && unbuiltPlace(app, project, use.id)) return;
  if (lacks.every(({ component }) => isOneOfSeveral(project.index, component, use.id))) return;
  const mayFitUnseen = isPattern(use.id) && app.hiddenComponents.length > 0;
  const mayWork = !rejected && (mayFitUnseen || isDummyOutput(use) || isChannel(use, uses));
  const finding = describe(lack, use.span);
  yield {
    ...finding,
    consequence: consequenceOf(use, rejected !== undefined),
    names: [showId(use.id), use.property],
    related: [
      { span: lack.component.span, message: `\`${showId(use.id)}\` is this component` },
      ...(finding.related ?? []),
    ],
    ...(mayWork && { severity: "warning" }),
  };
}

/** A loop may wire every id alike, though only some of the components will ever use the property. */
function fitsElsewhere(app: App, { span, property }: PropertyUse, uses: readonly PropertyUse[]): boolean {
  return uses
    .filter((other) => other.property === property && sameSpan(other.span, span))
    .some(({ id }) => app.componentsById.find(id).some(({ item }) => !lackOf(app, item, property)));
}

/** A branch that is handed its id: the other branches get it too, and may build a class that is not known. */
function isOneOfSeveral(index: ProjectIndex, { when, idSpan }: Component, pattern: Id): boolean {
  if (when === ALWAYS || !idSpan || pattern.kind !== "dict" || !isPattern(pattern)) return false;
  const written = index.stringsIn(idSpan);
  return [...pattern.entries.values()].map(plainString).some((text) => text !== undefined && !written.includes(text));
}

function isDummyOutput({ writes, isClientside }: PropertyUse): boolean {
  return writes && isClientside;
}

/** The renderer stores any property, so one callback can hand a value to another through it. */
function isChannel(use: PropertyUse, uses: readonly PropertyUse[]): boolean {
  return uses.some(
    (other) => other.property === use.property && other.writes !== use.writes && matchIds(other.id, use.id) !== "no",
  );
}

function consequenceOf({ writes }: PropertyUse, isRejected: boolean): string {
  const effect = writes ? "The component is not made to take the value" : "The component never sets it";
  return isRejected ? `${effect}, and Dash reports "Invalid prop for this component" on load.` : `${effect}.`;
}

function describe(lack: Lack, span: Span): Omit<Finding, "consequence" | "names"> {
  const { component, type, property, absence } = lack;
  const near = nearMisses(property, type.properties);
  const [only] = near.length === 1 && !absence.presentIn ? near : [];
  const history = absence.presentIn && `Release ${absence.presentIn} has it.`;
  const guess = near.length > 0 && `Did you mean ${near.map((name) => `\`${name}\``).join(" or ")}?`;
  return {
    span,
    message: `\`${componentName(component)}\` has no property \`${property}\`${type.release ? ` in ${type.release}` : ""}`,
    help: [guess || "Use one of the component's own properties.", history].filter(Boolean).join(" "),
    severity: absence.certain ? "error" : "warning",
    related: absence.presentIn ? releasePlace(type) : [],
    fix: only === undefined ? undefined : renaming(span, property, only),
  };
}

function renaming(span: Span, property: string, name: string): Fix | undefined {
  const [, quote, word] = /^(["']?)([\w-]+)\1(?:$|\s*=)/.exec(textOf(span)) ?? [];
  // A bare word on its own is a variable.
  if (word !== property || textOf(span) === property) return undefined;
  const start = span.start + (quote?.length ?? 0);
  const edit = { span: { ...span, start, end: start + property.length }, text: name };
  return { title: `Use \`${name}\``, safe: false, edits: [edit] };
}
