import { externalName, functionNamed, isSelf } from "../../analyze/python/index/meaning.ts";
import type { Call, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import { textOf } from "../../text/source.ts";
import { callBuiltin, callMethod, isLogCall } from "./builtins.ts";
import { evaluate } from "./expressions.ts";
import { type ProofFrame, raise, type Variables } from "./run.ts";
import { runFunction } from "./statements.ts";
import { blurred, constant, either, from, NONE, UNKNOWN, type Value } from "./value.ts";

const MAX_DEPTH = 4;

export function evaluateCall(frame: ProofFrame, node: Call): Value {
  const { run } = frame;
  const { callee } = node;
  const object = callee.kind === "attribute" ? evaluate(frame, callee.object) : undefined;
  if (!object) evaluate(frame, callee);
  const args = [...node.args, ...node.keywords.map(({ value }) => value)].map((each) => evaluate(frame, each));
  if (isLogCall(node)) return NONE;

  // By its imports alone, `ctx.triggered_id.get` would be a function of Dash.
  const name = object?.derived ? undefined : externalName(run.code, callee);
  const known =
    name === undefined
      ? object && callee.kind === "attribute" && callMethod(frame, node, object, callee.name, args)
      : callBuiltin(frame, node, name, args);
  if (known) return known;

  const definition = functionNamed(run.code, callee);
  const readsContext = run.contextReads(callee).size > 0;
  const matters = readsContext || run.scenario.kind === "phantom" || args.some(({ derived }) => derived);
  const variables = definition && matters && frame.depth < MAX_DEPTH && bind(frame, node, definition, args);
  if (definition && variables) return callHelper(frame, node, definition, variables, readsContext);

  // What cannot be followed may read the id's keys as attributes; other packages know nothing of them.
  const isOwnCode = (): boolean =>
    callee.kind !== "attribute" || run.code.files.some(({ text }) => text.includes(`def ${callee.name}(`));
  if (name === undefined && args.some(({ holdsId }) => holdsId) && isOwnCode()) run.attributeReads.push(node);
  run.listsTriggers ||= readsContext;
  run.effects.push(node);
  run.impure.add(node);
  const result = from(UNKNOWN, ...args, object ?? UNKNOWN);
  return readsContext && run.scenario.kind === "click" ? { ...result, stale: true } : result;
}

function calleeBase({ callee }: Call): Call["callee"] {
  return callee.kind === "attribute" ? callee.object : callee;
}

function bind(
  { run }: ProofFrame,
  node: Call,
  definition: FunctionDefinition,
  args: readonly Value[],
): Variables | undefined {
  const decorators = definition.decorators.map(textOf);
  const isSpread = node.args.some(({ kind }) => kind === "starred") || node.keywords.some(({ name }) => !name);
  if (isSpread || definition.isAsync || definition.isGenerator) return undefined;
  if (decorators.some((text) => text !== "staticmethod" && text !== "classmethod")) return undefined;
  const isMethod = run.code.parentOf(definition)?.kind === "class" && !decorators.includes("staticmethod");
  const isBound = isMethod && (isSelf(calleeBase(node)) || decorators.includes("classmethod"));
  const variables: Variables = new Map();
  for (const [index, parameter] of definition.parameters.slice(isBound ? 1 : 0).entries()) {
    const keyword = node.keywords.findIndex(({ name }) => name === parameter.name);
    const given = keyword >= 0 ? args[node.args.length + keyword] : index < node.args.length ? args[index] : undefined;
    const fallback = parameter.default?.kind === "constant" ? constant(parameter.default.value) : UNKNOWN;
    if (parameter.mode === "keywords" || (parameter.mode === "keyword-only" && keyword < 0))
      variables.set(parameter.name, parameter.mode === "keywords" ? blurred(...args) : fallback);
    else if (parameter.mode !== "rest") variables.set(parameter.name, given ?? fallback);
    else {
      const items = args.slice(index, node.args.length);
      variables.set(parameter.name, { ...blurred(...items), kind: "list", items });
    }
  }
  return variables;
}

function callHelper(
  frame: ProofFrame,
  node: Call,
  definition: FunctionDefinition,
  variables: Variables,
  readsContext: boolean,
): Value {
  const { run } = frame;
  const [effects, raises] = [run.effects.length, run.raises.length];
  const given = [...variables.values()];
  const results = runFunction(run, definition, variables, frame.depth + 1).map(({ value }) => value);
  if (run.effects.length > effects || run.raises.length > raises) run.impure.add(node);
  if (results.length === 0)
    return raise(
      frame,
      node,
      run.raises.slice(raises).every(({ prevents }) => prevents),
    );
  const result = either(results);
  const usesTrigger = readsContext || given.some(({ stale }) => stale);
  if (usesTrigger && (result.isTrigger || result.key !== undefined)) run.roots.add(node);
  return readsContext || given.some(({ derived }) => derived) ? { ...result, derived: true } : result;
}
