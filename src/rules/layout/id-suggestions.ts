import type { App } from "../../model/app.ts";
import { matchIds } from "../../model/id-match.ts";
import { type DictId, type Id, idKey, plainString, type Scalar, showId } from "../../model/id.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { isRendered } from "../../queries/screens.ts";
import { groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";

export interface Suggestion {
  readonly id: Id;
  readonly component: Component;
  /** How the component's id differs, for a dict id: "has the key `group` too". */
  readonly difference: string | undefined;
}

/** Comparisons for one app. Past this, findings come without a suggestion, which keeps the cost linear. */
const MAX_COMPARISONS = 300_000;

/** Finds the ids that a missing one may be a typo for. */
export class IdSuggestions {
  private readonly strings = new Map<string, Suggestion>();
  private readonly dicts: (readonly [DictId, Component])[] = [];
  private comparisons = 0;

  constructor(app: App) {
    const components = componentsIn(app.regions.filter(isRendered));
    for (const [component] of groupBy(components, ({ id }) => id && idKey(id))) {
      const { id } = component;
      if (id?.kind === "dict") this.dicts.push([id, component]);
      else if (id && (id.kind === "text" || plainString(id) !== undefined))
        this.strings.set(showId(id), { id, component, difference: undefined });
    }
  }

  /** The nearest ids; several when they are equally near. */
  for(id: Id): Suggestion[] {
    this.comparisons += id.kind === "dict" ? this.dicts.length : this.strings.size;
    if (this.comparisons > MAX_COMPARISONS) return [];
    if (id.kind !== "dict")
      return nearMisses(showId(id), this.strings.keys()).flatMap((name) => this.strings.get(name) ?? []);
    return this.dicts.flatMap(([other, component]) => {
      const difference = differenceOf(id, other);
      return difference === undefined ? [] : [{ id: other, component, difference }];
    });
  }
}

/** The one thing that keeps `actual` from matching `wanted`, if there is only one. */
function differenceOf(wanted: DictId, actual: DictId): string | undefined {
  if (Math.abs(wanted.entries.size - actual.entries.size) > 1) return undefined;
  const lacking = [...wanted.entries.keys()].filter((key) => !actual.entries.has(key));
  const extra = [...actual.entries.keys()].filter((key) => !wanted.entries.has(key));
  const shared = [...wanted.entries].flatMap(([key, value]) => {
    const other = actual.entries.get(key);
    return other ? [{ key, value, other }] : [];
  });
  const [unequal, ...more] = shared.filter(({ value, other }) => matchIds(value, other) === "no");
  if (unequal) {
    const isOnly = more.length + lacking.length + extra.length === 0;
    return isOnly && isTypo(unequal.value, unequal.other) ? `has another value for \`${unequal.key}\`` : undefined;
  }
  const isRelated = shared.some(({ value, other }) => value.kind === "constant" && other.kind === "constant");
  if (!isRelated || lacking.length > 1 || extra.length > 1) return undefined;
  const [absent, added] = [lacking[0], extra[0]];
  if (absent === undefined) return added === undefined ? undefined : `also has the key \`${added}\``;
  return added === undefined ? `has no key \`${absent}\`` : `has the key \`${added}\`, not \`${absent}\``;
}

function isTypo(wanted: Scalar, actual: Scalar): boolean {
  const [left, right] = [showId(wanted), showId(actual)];
  return left === right || nearMisses(left, [right]).length > 0;
}
