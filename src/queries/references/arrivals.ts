import { meaningOf } from "../../analyze/python/index/meaning.ts";
import type { ModuleIndex } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";
import { groupsByKey } from "../../base/grouping.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import { spanContains } from "../../text/source.ts";
import { definitionOf, feedsOf, leavesOf } from "./arguments.ts";
import { inside, ITEM, KEY, type Shape, type Step, VALUE, WHOLE } from "./flow/shape.ts";
import type { Variables } from "./flow/variables.ts";
import type { Name } from "./reference.ts";
import { ownersIn, namedBy } from "./wiring.ts";

/** An expression by which a name comes back from the browser while the app runs. */
export interface Arrival {
  readonly node: Expression;
  readonly shape: Shape;
  /** It gives the ids of the running callback's dependencies of this role. */
  readonly role?: Dependency["role"];
  /** It is the value of this dependency, whose property is `id`. */
  readonly dependency?: Dependency;
}

function nested(steps: readonly Step[], shape: Shape): Shape {
  return steps.reduceRight((inner, step) => inside(step, inner), shape);
}

/** How the id itself holds the name. */
export function shapeOfId(key: string | undefined): Shape {
  return key === undefined ? WHOLE : inside(key, WHOLE);
}

function contextShapes(key: string | undefined): Record<string, [Dependency["role"] | undefined, ...Shape[]]> {
  const id = shapeOfId(key);
  const propId: Shape = { path: [], form: "prop-id" };
  // Each is an entry or, for a wildcard, a list of entries.
  const entries = [["id"], [ITEM, "id"], [ITEM, ITEM, "id"]].map((steps) => nested(steps as Step[], id));
  return {
    triggered_id: ["input", id],
    triggered: ["input", nested([ITEM, "prop_id"], propId)],
    triggered_prop_ids: ["input", inside(KEY, propId), inside(VALUE, id)],
    inputs: ["input", inside(KEY, propId)],
    states: ["state", inside(KEY, propId)],
    inputs_list: ["input", ...entries.slice(1)],
    states_list: ["state", ...entries.slice(1)],
    outputs_list: ["output", ...entries],
    args_grouping: [undefined, nested([VALUE, "id"], id), nested([VALUE, ITEM, "id"], id)],
  };
}

const constantsIn = cachedByObject(({ strings }: ModuleIndex) => groupsByKey(strings, stringOf));

/** `value[key]` and `value.get(key)`, with that literal key. */
function readsOfKey(variables: Variables, key: string): { node: Expression; object: Expression }[] {
  const literals = variables.files.flatMap((file) => constantsIn(variables.index.of(file)).get(key) ?? []);
  return literals.flatMap((literal): { node: Expression; object: Expression }[] => {
    const node = variables.parentOf(literal);
    if (node?.kind === "subscript") return [{ node, object: node.object }];
    const isGet = node?.kind === "call" && node.callee.kind === "attribute" && node.callee.name === "get";
    return isGet && node.callee.kind === "attribute" ? [{ node, object: node.callee.object }] : [];
  });
}

function fromParameters(variables: Variables, app: App, id: Shape): Arrival[] {
  const readers = ownersIn(app).filter((owner) => namedBy(owner).some(({ property }) => property === "id"));
  return readers.flatMap((owner) => {
    const definition = definitionOf(variables.index, owner);
    return [...feedsOf(variables.index, owner)].flatMap(([{ name }, feed]) => {
      const dependency = leavesOf(feed).find(({ property }) => property === "id");
      const reads = definition && dependency ? variables.ofParameter(definition, name) : [];
      return reads.flatMap((node) => [id, inside(ITEM, id)].map((shape) => ({ node, shape, dependency })));
    });
  });
}

/** The reads of `ctx`, of the property `id`, of the id in a component's JSON, and of a relay event's action. */
export function arrivalsOf(
  variables: Variables,
  apps: readonly App[],
  { kind, key }: Pick<Name, "kind" | "key">,
): Arrival[] {
  if (kind === "action") {
    const handlers = apps
      .flatMap(({ relay }) => relay.handlers)
      .flatMap((each) => definitionOf(variables.index, each) ?? []);
    const within = [...new Set(handlers)].flatMap((each) => functionsUsedBy(variables.index, each));
    const reads = readsOfKey(variables, "action").filter(({ node }) => within.some((span) => spanContains(span, node)));
    return reads.map(({ node }) => ({ node, shape: WHOLE }));
  }
  const fromContext = Object.entries(contextShapes(key)).flatMap(([attribute, [role, ...shapes]]) =>
    variables
      .mentionsOf(attribute)
      .filter(
        (node) => node.kind === "attribute" && (!/^(inputs|states)$/.test(attribute) || mayBeContext(node.object)),
      )
      .flatMap((node) => shapes.map((shape) => ({ node, shape, role }))),
  );
  const fromComponents = readsOfKey(variables, "props").map(({ node }) => ({
    node,
    shape: inside("id", shapeOfId(key)),
  }));
  return [...fromContext, ...fromComponents, ...apps.flatMap((app) => fromParameters(variables, app, shapeOfId(key)))];
}

function mayBeContext(node: Expression): boolean {
  return (node.kind === "name" || node.kind === "attribute") && /ctx|context|^c$|^cc$/i.test(node.name);
}

/** A function, and those of the project that it names, at any depth. */
export function functionsUsedBy(index: ProjectIndex, definition: SyntaxNode): SyntaxNode[] {
  const found = new Set([definition]);
  for (const each of found) {
    walk([each], (node) => {
      const meaning = node.kind === "name" || node.kind === "attribute" ? meaningOf(index, node) : undefined;
      if (meaning?.kind === "definition") found.add(meaning.node);
    });
  }
  return [...found];
}
