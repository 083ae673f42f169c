import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import type { NodeOf } from "../../analyze/python/syntax/accessors.ts";
import type { Parameter } from "../../analyze/python/syntax/nodes.ts";
import type { Callback, Dependency, Grouping } from "../../model/callback.ts";
import type { Handler } from "../../model/relay.ts";

export function definitionOf(
  index: ProjectIndex,
  { body }: Callback | Handler,
): NodeOf<"function" | "lambda"> | undefined {
  return body && (index.nodeAt(body.span, "function") ?? index.nodeAt(body.span, "lambda"));
}

export function leavesOf(shape: Grouping | undefined): Dependency[] {
  if (shape?.kind === "list") return shape.items.flatMap(leavesOf);
  if (shape?.kind === "dict") return [...shape.entries.values()].flatMap(leavesOf);
  return shape?.kind === "leaf" ? [shape.dependency] : [];
}

function argumentShapeOf(owner: Callback | Handler): Grouping {
  if (owner.kind !== "handler") return owner.argumentShape;
  return { kind: "list", items: owner.states.map((dependency) => ({ kind: "leaf", dependency })) };
}

/** What Dash passes to each parameter of a function. It is empty where that is not certain, as behind a decorator that adds one. */
export function feedsOf(index: ProjectIndex, owner: Callback | Handler): Map<Parameter, Grouping> {
  const parameters = definitionOf(index, owner)?.parameters.filter(({ name }) => name !== "self") ?? [];
  const shape = argumentShapeOf(owner);
  const feeds = new Map<Parameter, Grouping>();
  if (shape.kind === "dict") {
    for (const parameter of parameters) {
      const item = shape.entries.get(parameter.name);
      if (item) feeds.set(parameter, item);
    }
  }
  if (shape.kind !== "list" || owner.argumentCount === undefined) return feeds;
  // dash-relay 1.x passes its states in a list of their own.
  if (owner.kind === "handler" && owner.api === 1) return feeds;
  const positional = parameters.filter(({ mode }) => mode !== "keyword-only" && mode !== "keywords");
  const required = positional.filter((each) => each.mode !== "rest" && !each.default);
  if (required.length > owner.argumentCount && !owner.body?.mismatch) return feeds;
  const leading = owner.argumentCount - shape.items.length;
  for (const [position, parameter] of positional.entries()) {
    const items = shape.items.slice(Math.max(0, position - leading));
    if (parameter.mode === "rest") feeds.set(parameter, { kind: "list", items });
    else if (position >= leading && items[0]) feeds.set(parameter, items[0]);
  }
  return feeds;
}
