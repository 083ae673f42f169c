import { groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import { type App, areComponentsKnown } from "../../model/app.ts";
import type { ValueTest } from "../../model/behaviour.ts";
import { type Callback, takesList } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { showId } from "../../model/id.ts";
import { componentsIn, type Component } from "../../model/layout.ts";
import { isSequence } from "../../model/value-summary.ts";
import { screensOf } from "../../queries/screens.ts";
import { writesTo, fixedValue } from "../../queries/values/layout-values.ts";
import { type Options, offeredBy } from "../../queries/values/options.ts";
import { spanKey, spanContains } from "../../text/source.ts";
import type { Rule } from "../rule.ts";
import { listed } from "../wording.ts";

export const unknownOption: Rule = {
  name: "unknown-option",
  level: "warning",
  summary: "A default or a comparison names no option or tab",
  *checkApp(app): Iterable<Finding> {
    for (const component of componentsIn(app.regions)) yield* unknownDefaults(app, component);
    const tests = app.callbacks.flatMap((callback) =>
      (callback.body?.behaviour.valueTests ?? []).map((test) => ({
        callback,
        test,
        options: optionsMissed(app, test),
      })),
    );
    // A function that serves several controls tests for the options of them all.
    for (const group of groupBy(tests, ({ test }) => `${spanKey(test.span)} ${test.value}`)) {
      const [{ callback, test, options }] = group;
      const isOwn = callback.body && spanContains(callback.body.span, test.span);
      if (options && isOwn && group.every((each) => each.options)) yield reportTest(callback, test, options);
    }
  },
};

/** A number and its text count as one, since some controls turn one into the other. */
function offers({ values }: Options, value: string | number | boolean): boolean {
  return values.some((option) => String(option) === String(value) || Number(option) === Number(value));
}

function suggestion({ values, noun }: Options, value: string | number | boolean): string {
  const near = nearMisses(String(value), values.map(String));
  return near.length > 0 ? `Did you mean ${listed(near, "or")}?` : `The ${noun}s are ${listed(values.map(String))}.`;
}

function* unknownDefaults(app: App, component: Component): Iterable<Finding> {
  const options = offeredBy(app, component);
  const given = options && component.props.get(options.property);
  if (!options || !given || writesTo(app, component, options.property).length > 0) return;
  const { value: summary } = given;
  for (const item of isSequence(summary) ? summary.items : [summary]) {
    // A value that counts as false is a usual way to choose nothing.
    if (item.kind !== "constant" || !item.value || offers(options, item.value)) continue;
    yield {
      span: given.span,
      message: `\`${item.value}\` is no ${options.noun} of this \`${component.type}\``,
      consequence: `It starts with no ${options.noun} shown as chosen.`,
      help: suggestion(options, item.value),
      names: [component.id ? showId(component.id) : component.type, String(item.value)],
    };
  }
}

/** The options of the control, if the constant is surely none that the argument can be. */
function optionsMissed(app: App, { dependency, value, isMembership }: ValueTest): Options | undefined {
  const { property = "" } = dependency;
  if (!value || takesList(dependency) || !areComponentsKnown(app)) return undefined;
  const missed = screensOf(app)
    .targetsOf(dependency)
    .map((component) => {
      const options = offeredBy(app, component);
      const first = fixedValue(app, component, property);
      if (options?.property !== property || options.isMultiple !== isMembership || !first) return undefined;
      const firsts = isSequence(first) ? first.items : [first];
      const mayStartSo = firsts.some((item) => item.kind !== "constant" || String(item.value) === String(value));
      return mayStartSo || offers(options, value) ? undefined : options;
    });
  return missed.includes(undefined) ? undefined : missed[0];
}

function reportTest(callback: Callback, { dependency, value, span }: ValueTest, options: Options): Finding {
  return {
    span,
    message: `\`${value}\` is no ${options.noun} of \`${showId(dependency.id)}\``,
    consequence: "The comparison gives the same answer on every call, so one of its branches never runs.",
    help: suggestion(options, value),
    names: [callback.name, showId(dependency.id), String(value)],
    cause: `${spanKey(callback.span)} ${showId(dependency.id)}`,
    joined: (names) => ({
      message: `${listed(names.filter((name) => name !== callback.name && name !== showId(dependency.id)))} are no ${options.noun}s of \`${showId(dependency.id)}\``,
      consequence: "The comparisons give the same answer on every call, so some branches never run.",
      help: `The ${options.noun}s are ${listed(options.values.map(String))}.`,
    }),
    related: [{ span: options.span, message: `the ${options.noun}s` }],
  };
}
