import { keywordOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { canMeet, type Condition, implies, NEVER, or } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import { dependenciesOf } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import type { Component, Region } from "../../model/layout.ts";
import { isPlainParent } from "../buttons/kinds.ts";
import { RELAY_MODULE } from "../dialect.ts";
import { appendItems, itemsOf } from "../edit/brackets.ts";
import type { Draft } from "../edit/draft.ts";
import { spellMember, spellModule } from "../edit/spelling.ts";
import { quoted, styleOf } from "../edit/style.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { builtAt } from "./components.ts";
import { isTakenApart, layoutReadOf } from "./layout-uses.ts";

/** A bridge's store that has to be written into the layout. */
export interface Store {
  readonly id: string;
  /** For a 1.x registry. A callback gets a plain store, which does not fire on load. */
  readonly isForRegistry: boolean;
}

/** Wrappers that always render all their children. */
const PASS_THROUGH = /^(Feffery(TopProgress|Div)|DirectionProvider)$/;

/** The `children` argument, where more can be put into it. */
function openChildren(code: Code, app: App, component: Component): Expression | undefined {
  const call = code.nodeAt(component.span, "call");
  const children = call && (keywordOf(call, "children") ?? call.args[0]);
  if (
    !call ||
    !children ||
    component.subclass ||
    isTakenApart(code, call) ||
    builtAt(app, call).some((each) => each !== component && each.region.source.kind !== "validation")
  )
    return undefined;
  const isComponent = children.kind === "call" && builtAt(app, children).length > 0;
  return children.kind === "list" || isComponent || (children.kind === "comprehension" && children.type === "list")
    ? children
    : undefined;
}

/** The outermost place under `root` that is there whenever `root` is. */
function placeUnder(code: Code, app: App, region: Region, root: Component): Expression | undefined {
  const used = app.callbacks.flatMap(dependenciesOf).filter(({ property }) => property === "children");
  const queue = [root];
  const places: Expression[] = [];
  for (const component of queue) {
    const { id, when, repeats } = component;
    if (repeats || !implies(root.when, when) || (!isPlainParent(component) && !PASS_THROUGH.test(component.type)))
      continue;
    if (id && used.some((each) => matchIds(each.id, id) !== "no" && each.id.kind !== "unknown")) continue;
    const children = openChildren(code, app, component);
    if (children?.kind === "list") return children;
    if (children) places.push(children);
    queue.push(...region.components.filter(({ parent, slot }) => parent === component && slot === "children"));
  }
  return places[0];
}

/** Where stores go so that exactly one of each is always on screen. */
export function storePlaces(code: Code, app: App): Expression[] {
  const places = new Set<Expression>();
  const refuse = (span: Region["span"]): never => {
    throw new Skip(
      "no-layout",
      span,
      "the layout has no list of children that is always on screen, to take the bridge",
    );
  };
  const read = layoutReadOf(code, app);
  if (read) throw new Skip("no-layout", read, "this uses the layout, whose shape the bridge would change");
  const regions = app.regions.filter(({ source }) => source.kind === "layout");
  if (regions.length === 0) refuse(app.span);
  for (const region of regions) {
    const statement = code.statementAround(region.span);
    if (statement?.kind === "assign" && statement.value?.kind === "list") {
      places.add(statement.value);
      continue;
    }
    const roots = region.components.filter(({ parent }) => !parent);
    let covered: Condition = NEVER;
    for (const root of roots) {
      const place = canMeet(covered, root.when) ? undefined : placeUnder(code, app, region, root);
      if (!place) continue;
      places.add(place);
      covered = or(covered, root.when);
    }
    const all = [...roots, ...region.unreadParts.filter(({ parent }) => !parent)];
    if (roots.length === 0 || all.some(({ when }) => !implies(when, covered))) refuse(region.span);
  }
  return [...places];
}

export function writeStores(draft: Draft, code: Code, place: Expression, stores: readonly Store[]): void {
  const { file } = place;
  const items = stores.map(({ id, isForRegistry }) => {
    const name = quoted(id, styleOf(file).quote);
    if (isForRegistry) return `${spellModule(draft, code, place, RELAY_MODULE)}.bridge(${name})`;
    return `${spellMember(draft, code, place, "dash", "dcc")}.Store(id=${name})`;
  });
  if (place.kind === "list") return appendItems(draft, itemsOf(place), items);
  draft.insertOpening(file, place.start, place.kind === "call" ? "[" : "[*");
  draft.insert(file, place.end, `, ${items.join(", ")}]`);
}
