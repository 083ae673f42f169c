import type { Project } from "../../analyze/project.ts";
import { textsOf } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { cachedByObject } from "../../base/cached.ts";
import { type Group, groupBy, groupsByKey } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import { ALWAYS, and, canMeet, meeting } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Finding, Fix } from "../../model/diagnostic.ts";
import type { Absence, ComponentClass } from "../../model/environment.ts";
import { matchIds } from "../../model/id-match.ts";
import { type Id, idKey, isPattern, plainString, showId } from "../../model/id.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { sameSpan, type Span, spanKey, textOf } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { unbuiltPlace } from "../unbuilt.ts";
import { listed } from "../wording.ts";
import { componentName } from "./component-names.ts";
import { expectsFailure, HIDDEN_FAILURE, isGuarded } from "./guards.ts";
import { absenceVerdict, showRelease } from "./library-release.ts";
import { type PropertyUse, propertyUses } from "./property-uses.ts";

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
  if (component.origin !== "user" || expectsFailure(index, component)) return;
  const lacks = [...component.props].flatMap(([property, { span, when, isSetLater }]) => {
    const lack = lackOf(app, component, property);
    if (!lack || isSetLater || isTakenByFactory(index, component, property)) return [];
    // A class and its keywords may be picked by tests that agree, though the source does not show it.
    if (isGuarded(index, span, and(component.when, when)) || meeting(component.when, when) !== "certain") return [];
    return [{ ...lack, span, names: [componentName(component), property] }];
  });
  // The keys of one `**mapping` have one place.
  for (const members of groupBy(lacks, ({ span }) => spanKey(span))) {
    const [{ span, names, property }] = members;
    yield {
      ...describe(members, span),
      ...(property.startsWith("data-relay-") && { help: WRAP_HELP }),
      consequence: "The constructor raises `TypeError`.",
      ...(component.caught && HIDDEN_FAILURE),
      names,
      members: members.map((member) => ({ span, names: member.names })),
    };
  }
}

const WRAP_HELP = "Only `html` components take an emitter's attributes. Use `emitter.wrap(component)`.";

/** `dbc.Table.from_dataframe` keeps these keywords, and hands the others on. */
function isTakenByFactory(index: ProjectIndex, { type, span }: Component, property: string): boolean {
  const isOwn = /^(df|float_format|columns|header|index|index_label|date_format)$/.test(property);
  return isOwn && type === "Table" && index.calledAt(span) !== "Table";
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
  // Where the renderer does not reject the wiring, one component that fits is enough.
  const rejected = use.isValidated ? lacks.find(isRejectedOnLoad) : undefined;
  const lack = rejected ?? lacks[0];
  if (!lack || (isShared && (!rejected || use.id.kind !== "dict")) || isGuarded(project.index, use.span, use.when))
    return;
  if (!rejected && (fitsElsewhere(app, use, uses) || unbuiltPlace(app, project, use.id))) return;
  if (!rejected && !use.writes && isSetInBrowser(app, project, lack)) return;
  if (lacks.every(({ component }) => isOneOfSeveral(project.index, component, use.id))) return;
  const mayFitUnseen = isPattern(use.id) && app.hiddenComponents.length > 0;
  const mayWork = !rejected && (mayFitUnseen || isDummyOutput(use) || isChannel(use, uses));
  const finding = describe([lack], use.span);
  yield {
    ...finding,
    consequence: consequenceOf(use, rejected !== undefined),
    names: [showId(use.id), use.property],
    cause: finding.cause ?? `${spanKey(lack.component.span)} ${use.property}`,
    related: [
      { span: lack.component.span, message: `\`${showId(use.id)}\` is this component` },
      ...(finding.related ?? []),
    ],
    ...(mayWork && { severity: "warning" }),
  };
}

/** The renderer compares the wiring with the `propTypes` of the first layout's components, where they have any. */
function isRejectedOnLoad({ component, type }: Lack): boolean {
  return component.region.source.kind === "layout" && type.properties.get("id")?.checkedType !== undefined;
}

/** JavaScript can give a component any property: the library's own, or a handler that the app hands to it. */
function isSetInBrowser(app: App, { index }: Project, { type, property }: Lack): boolean {
  if (type.undeclared.includes(property)) return true;
  if (app.scripts.idUses.some(({ properties }) => properties.some(({ name }) => name === property))) return true;
  const strings = app.files.filter(({ text }) => text.includes("setProps")).flatMap((file) => index.of(file).strings);
  const words = ["setProps", property];
  return (
    words.every((word) => app.scripts.mentions(word)) ||
    strings.some((literal) => words.every((word) => textsOf(literal).join().includes(word)))
  );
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

function describe(lacks: Group<Lack>, span: Span): Omit<Finding, "consequence" | "names"> {
  const [{ component, type, property, absence }] = lacks;
  const { release } = type;
  const near = lacks.length > 1 ? [] : nearMisses(property, type.properties.keys());
  const [only] = near.length === 1 && !absence.presentIn ? near : [];
  const history = absence.presentIn && `Release ${absence.presentIn} has it.`;
  const guess = near.length > 0 && `Did you mean ${listed(near, "or")}?`;
  const name = componentName(component);
  const properties = listed(
    lacks.map((lack) => lack.property),
    "or",
  );
  const version = release.isNarrowed || absence.presentIn ? ` in ${showRelease(release)}` : "";
  return {
    ...absenceVerdict(`${name}.${property}`, release, absence),
    span,
    message: `\`${name}\` has no property ${properties}${version}`,
    help: [guess || "Use one of the component's own properties.", history].filter(Boolean).join(" "),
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
