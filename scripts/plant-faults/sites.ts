import type { Call, Expression, FunctionDefinition, Module } from "../../src/analyze/python/syntax/nodes.ts";
import { walk } from "../../src/analyze/python/syntax/walk.ts";

export interface DependencySite {
  readonly role: string;
  readonly call: Call;
  readonly id: Expression;
  readonly property: Expression;
}

/** A function under a `callback(...)` decorator. */
export interface CallbackSite {
  readonly definition: FunctionDefinition;
  readonly decorator: Call;
  readonly dependencies: readonly DependencySite[];
}

/**
 * The places of a file where a fault can go. They are found by spelling alone: taking them from the app model
 * would plant faults only where the analysis already sees.
 */
export interface Sites {
  readonly callbacks: readonly CallbackSite[];
  /** Those of clientside callbacks too. */
  readonly dependencies: readonly DependencySite[];
  /** Components with an id that are items of a list. */
  readonly components: readonly { readonly call: Call; readonly id: Expression }[];
  /** The action names of dash-relay emitters and handlers. */
  readonly actions: readonly Expression[];
}

function calleeName({ callee }: Call): string {
  return callee.kind === "name" || callee.kind === "attribute" ? callee.name : "";
}

function argument(call: Call, position: number | undefined, keyword: string): Expression | undefined {
  const value = call.keywords.find(({ name }) => name === keyword)?.value ?? call.args[position ?? -1];
  return value?.kind === "starred" ? undefined : value;
}

function dependenciesIn(registration: Call): DependencySite[] {
  const found: DependencySite[] = [];
  walk([registration], (call) => {
    if (call.kind !== "call" || !/^(Output|Input|State)$/.test(calleeName(call))) return;
    const [id, property] = [argument(call, 0, "component_id"), argument(call, 1, "component_property")];
    if (id && property) found.push({ role: calleeName(call), call, id, property });
  });
  return found;
}

function actionOf(call: Call): Expression | undefined {
  const name = calleeName(call);
  if (name === "emitter") return argument(call, 1, "action");
  if (name === "Emitter" || name === "wrap" || name === "attrs") return argument(call, undefined, "action");
  return name === "Action" || name === "handler" || name === "handle" ? argument(call, 0, "action") : undefined;
}

function componentsIn(items: readonly Expression[]): Sites["components"] {
  return items.flatMap((call) => {
    if (call.kind !== "call" || call.callee.kind !== "attribute" || call.callee.object.kind !== "name") return [];
    const isLibrary = /^(html|dcc|dash_table|d[a-z]{1,3}|f[a-z]{2})$/.test(call.callee.object.name);
    const id = argument(call, undefined, "id");
    return id && isLibrary && /^[A-Z]/.test(call.callee.name) ? [{ call, id }] : [];
  });
}

export function findSites({ file, body }: Module): Sites {
  const callbacks: CallbackSite[] = [];
  const dependencies: DependencySite[] = [];
  const components: Sites["components"][number][] = [];
  const actions: Expression[] = [];
  const usesRelay = file.text.includes("dash_relay");
  walk(body, (node) => {
    if (node.kind === "list") components.push(...componentsIn(node.items));
    if (node.kind === "call") {
      if (/^(clientside_)?callback$/.test(calleeName(node))) dependencies.push(...dependenciesIn(node));
      const action = usesRelay ? actionOf(node) : undefined;
      if (action) actions.push(action);
    }
    for (const decorator of node.kind === "function" ? node.decorators : []) {
      if (node.kind === "function" && decorator.kind === "call" && calleeName(decorator) === "callback")
        callbacks.push({ definition: node, decorator, dependencies: dependenciesIn(decorator) });
    }
  });
  return { callbacks: callbacks.filter((site) => site.dependencies.length > 0), dependencies, components, actions };
}
