import { ALWAYS } from "../../conditions/condition.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import type { App } from "../../model/app.ts";
import type { Finding, Severity } from "../../model/diagnostic.ts";
import type { LibraryRelease, ComponentClass } from "../../model/environment.ts";
import { stringId } from "../../model/id.ts";
import { type ValueFault, unencodablePart } from "../../model/json.ts";
import type { Component } from "../../model/layout.ts";
import type { Property } from "../../model/property.ts";
import { judgeOptions, holdsKind, type ValueSummary } from "../../model/value-summary.ts";
import { isRendered } from "../../queries/screens.ts";
import { sameSpan, spanKey, type Span } from "../../text/source.ts";
import { componentName } from "../api/component-names.ts";
import { showRelease, releasePlace } from "../api/library-release.ts";
import { writtenCallbacks } from "../layout/id-uses.ts";
import { distinctPlaces } from "../places.ts";
import type { Rule } from "../rule.ts";
import { showTarget } from "../wiring/wording.ts";
import { valuesInConstructors, valuesWrittenBy, type GivenValue } from "./assignments.ts";
import { type ChildFault, childFaultIn, rendersChildren } from "./children.ts";
import { type Cure, cureForUnencodable, cureForChild, cureForType, fixOf } from "./cures.ts";
import { raisedNoUpdate, returnedPreventUpdate } from "./prevent-update.ts";
import { type TypeFault, typeFaultIn } from "./property-types.ts";
import { ignoredDropdowns } from "./table-dropdowns.ts";
import { partWrittenAt } from "./value-syntax.ts";
import { showType, showPath, showValue } from "./wording.ts";

/** Why a value does not do. */
interface Verdict {
  readonly fault: ValueFault;
  /** What is wrong with the part, after its name: "which is not JSON". */
  readonly problem: string;
  readonly consequence: string;
  readonly cure: Cure;
  /** Every release that the project may have rejects it. */
  readonly isCertain: boolean;
  readonly release?: LibraryRelease;
}

export const invalidValue: Rule = {
  name: "invalid-value",
  level: "error",
  summary: "A value that is not JSON, or that its property rejects",
  *checkApp(app, { index }): Iterable<Finding> {
    const writers = [...writtenCallbacks(app), ...app.relay.handlers].filter(({ body }) => body && !body.mismatch);
    yield* raisedNoUpdate(app, index, writers);
    yield* ignoredDropdowns(app);
    yield* checkConstructors(app, index);
    for (const writer of writers) {
      const returned = (writer.body?.results ?? []).flatMap(
        (result) => returnedPreventUpdate(index, writer, result) ?? [],
      );
      yield* returned;
      // A handler of dash-relay 1 may also change its states in place, and return nothing.
      if (writer.kind === "handler" && writer.api === 1) continue;
      for (const given of valuesWrittenBy(app, writer))
        if (!returned.some(({ span }) => sameSpan(span, given.span))) yield* check(app, index, given);
    }
  },
};

/** A branch that gets a fitting value on other calls may never be taken with this one. */
function* checkConstructors(app: App, index: ProjectIndex): Iterable<Finding> {
  const passed = new Set<Span>();
  const faulty: [GivenValue, Verdict][] = [];
  for (const given of valuesInConstructors(app)) {
    const verdict = judge(app, given);
    if (!verdict || verdict.fault.partial) passed.add(given.span);
    if (verdict && !isMisnamed(app, index, given)) faulty.push([given, verdict]);
  }
  for (const [given, verdict] of faulty)
    yield report(index, { ...given, partial: given.when !== ALWAYS && passed.has(given.span) }, verdict);
}

function judge(app: App, given: GivenValue): Verdict | undefined {
  return judgeEncoding(given) ?? judgeForAll(app, given);
}

function* check(app: App, index: ProjectIndex, given: GivenValue): Iterable<Finding> {
  const verdict = judge(app, given);
  if (verdict) yield report(index, given, verdict);
}

/** The first positional argument was the id in the releases before 2.1. */
function isMisnamed(
  { environment }: App,
  index: ProjectIndex,
  { components: [component], write, span }: GivenValue,
): boolean {
  if (write || !component || environment.componentClass(component.library, component.type)?.parameters[0] !== "id")
    return false;
  return index.nodeAt(component.span, "call")?.args.some((argument) => sameSpan(argument, span)) === true;
}

function judgeEncoding({ value, when, write, property }: GivenValue): Verdict | undefined {
  const fault = judgeOptions(value, when, (option, both) => unencodablePart(option, both, "plotly"));
  if (!fault) return undefined;
  return {
    fault,
    problem: "which is not JSON",
    consequence: write
      ? "The request fails, and nothing is updated."
      : "Dash cannot send the component, and the request for it fails.",
    cure: cureForUnencodable(fault, property),
    isCertain: true,
  };
}

/** A value that one of the possible components takes may be meant for that one. */
function judgeForAll(app: App, given: GivenValue): Verdict | undefined {
  let first: Verdict | undefined;
  for (const component of given.components) {
    const type = app.environment.componentClass(component.library, component.type);
    const property = type?.properties.get(given.property);
    if (!type || !property) return undefined;
    const verdict =
      property.name === "children"
        ? judgeChildren(app, given, component)
        : (judgeMisplacedComponent(app, given, type) ?? judgeType(given, type, property));
    if (!verdict) return undefined;
    first ??= verdict;
  }
  return first;
}

/** Dash's constructor looks only at the value as a whole. */
function judgeMisplacedComponent(app: App, given: GivenValue, owner: ComponentClass): Verdict | undefined {
  const {
    value,
    when,
    property,
    write,
    components: [component],
  } = given;
  if (write || owner.properties.get(property)?.componentPaths || component?.props.get(property)?.isSetLater)
    return undefined;
  const fault = judgeOptions<ValueFault>(value, when, (option) =>
    option.kind === "component" ? { value: option, path: [] } : undefined,
  );
  if (!fault || component?.caught || component?.subclass || !app.environment.dash.atLeast("2.0").holds)
    return undefined;
  const isCertain = owner.formsOf(property).every(({ componentPaths }) => !componentPaths);
  return {
    fault,
    problem: "but takes none",
    consequence: "The constructor raises `TypeError`.",
    cure: { help: "Give it plain text, or put the component in the list of `children`." },
    isCertain,
    release: isCertain ? undefined : owner.release,
  };
}

const CHILD_PROBLEMS: Readonly<Record<ChildFault["kind"], string>> = {
  object: "which cannot be rendered",
  "nested-list": "inside the list of children",
  void: "but the element takes no children",
};

function judgeChildren(app: App, { value, when }: GivenValue, component: Component): Verdict | undefined {
  if (!rendersChildren(component)) return undefined;
  const faultOn = (renderer: "old" | "new"): ChildFault | undefined =>
    judgeOptions(value, when, (option, both) => childFaultIn(option, both, component, renderer));
  const { holds, certain } = app.environment.dash.atLeast("3.0");
  const fault = faultOn(holds ? "new" : "old");
  if (!fault) return undefined;
  return {
    fault,
    problem: CHILD_PROBLEMS[fault.kind],
    consequence: "Rendering throws in the browser, and the component is not shown.",
    cure: cureForChild(fault),
    isCertain: certain || faultOn(holds ? "old" : "new") !== undefined,
  };
}

function judgeType({ value, when }: GivenValue, owner: ComponentClass, property: Property): Verdict | undefined {
  const faultFor = ({ checkedType }: Property): TypeFault | undefined =>
    checkedType && judgeOptions(value, when, (option, both) => typeFaultIn(option, both, checkedType));
  const fault = faultFor(property);
  if (!fault) return undefined;
  const { key, type } = fault;
  const { release } = owner;
  const isCertain = owner.formsOf(property.name).every(faultFor);
  const problem = key
    ? `${key.isMissing ? "without the key" : "with the unknown key"} \`${key.name}\``
    : `where it takes ${showType(type)}`;
  return {
    fault,
    problem,
    consequence: `In debug mode ${isCertain ? "Dash" : `${showRelease(release)},`} rejects it, and does not show the component. Otherwise it goes unchecked.`,
    cure: cureForType(fault),
    isCertain,
    release: isCertain ? undefined : release,
  };
}

/** A value that is built from unknown data most often comes with a test that keeps it from here. */
function partialLevel(value: ValueSummary): Severity {
  const isFromData = holdsKind(value, "unknown") || holdsKind(value, "text");
  return isFromData && !("pythonType" in value && value.pythonType) ? "hint" : "warning";
}

function report(
  index: ProjectIndex,
  given: GivenValue,
  { fault, problem, consequence, cure, isCertain, release }: Verdict,
): Finding {
  const {
    write,
    property,
    components: [component],
  } = given;
  const { nearest, exact } = partWrittenAt(index, given.span, [...given.path, ...fault.path]);
  // A collection that was built from data elsewhere may go with a test of that data, which keeps it from this branch.
  const mayBeRuledOut = !write && !exact && given.when !== ALWAYS && partialLevel(fault.value) === "hint";
  const isPartial = fault.partial === true || given.partial === true || mayBeRuledOut;
  const target =
    write || !component
      ? showTarget({ id: write?.output.id ?? stringId("?"), property })
      : `${componentName(component)}.${property}`;
  const isShown = write ? given.components.length > 0 : component !== undefined && isRendered(component.region);
  const [caller] = write ? [] : (component?.callers ?? []);
  const related = [
    ...(write ? [{ span: write.output.span, message: "it goes here" }] : []),
    ...(write && component ? [{ span: component.span, message: `this is a \`${componentName(component)}\`` }] : []),
    ...(caller ? [{ span: caller, message: "built by this call" }] : []),
    ...(release ? releasePlace(release) : []),
  ];
  return {
    span: nearest,
    severity: isPartial ? partialLevel(fault.value) : isCertain && (isShown || write) ? "error" : "warning",
    message: `\`${target}${showPath(fault.path)}\` ${isPartial ? "can get" : "gets"} ${showValue(fault.value)}, ${problem}`,
    consequence,
    help: cure.help,
    names: [write?.writer.name ?? "layout", target],
    // Values in each other's place are one mistake, and so are the items of one loop. One pin mends an open version.
    cause: release && !release.isNarrowed ? `${release.package} ${given.span.file.path}` : spanKey(given.span),
    related: distinctPlaces(related, nearest),
    fix: isPartial ? undefined : fixOf(cure, exact),
  };
}
