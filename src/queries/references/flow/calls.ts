import { bindingsIn } from "../../../analyze/python/index/bindings.ts";
import { externalName, meaningOf } from "../../../analyze/python/index/meaning.ts";
import type { ProjectIndex } from "../../../analyze/python/index/project-index.ts";
import { lastNameOf, type NodeOf, stringOf } from "../../../analyze/python/syntax/accessors.ts";
import type { Call, Expression, Parameter } from "../../../analyze/python/syntax/nodes.ts";
import { textOf } from "../../../text/source.ts";
import type { Flow, Holder } from "./flow.ts";
import { below, elementOf, inside, isValue, ITEM, KEY, type Shape, shuffled, WHOLE } from "./shape.ts";

/** Their result says nothing of the name, or only developers read it. */
const INDIFFERENT =
  /^(print|pprint|isinstance|hasattr|bool|len|type|any|all|warn|\w*(Error|Exception))$|(^|\.)_?(log|logger|logging)\.\w+$/i;
const COLLECTS = /^(list|tuple|set|frozenset|sorted|reversed|iter)$/;
const COPIES = /^(copy|deepcopy|dict|OrderedDict)$/;
const PARSES = /^(loads|literal_eval|eval)$/;
const MAX_CALL_DEPTH = 8;

type Callee = NodeOf<"function" | "lambda">;

/** The project's function that a call runs, and the parameters that its arguments fill. */
function calleeOf(
  index: ProjectIndex,
  { callee }: Call,
): { node: Callee; parameters: readonly Parameter[] } | undefined {
  const meaning = meaningOf(index, callee);
  const named = meaning && "node" in meaning ? meaning.node : undefined;
  const node = named?.kind === "class" ? bindingsIn(named).get("__init__")?.[0]?.node : named;
  if (node?.kind !== "function" && node?.kind !== "lambda") return undefined;
  const isBound = /^(self|cls)$/.test(node.parameters[0]?.name ?? "");
  return { node, parameters: node.parameters.slice(Number(isBound)) };
}

/** The parameter that gets the argument, and how it holds the name then. */
function parameterFor(
  parameters: readonly Parameter[],
  call: Call,
  { node, shape }: Holder,
): [string, Shape] | undefined {
  const keyword = call.keywords.find(({ value }) => value === node);
  const position = call.args.indexOf(node);
  if (keyword) {
    const [name, held] = keyword.name === undefined ? [shape.path[0], below(shape)] : [keyword.name, shape];
    if (typeof name !== "string") return undefined;
    if (parameters.some((each) => each.name === name)) return [name, held];
    const more = parameters.find(({ mode }) => mode === "keywords");
    return more && [more.name, inside(name, held)];
  }
  if (call.args.slice(0, position + 1).some(({ kind }) => kind === "starred")) return undefined;
  const more = parameters.findIndex(({ mode }) => mode === "rest");
  const parameter = parameters[more >= 0 ? Math.min(more, position) : position];
  return parameter && [parameter.name, parameter.mode === "rest" ? inside(ITEM, shape) : shape];
}

/** What one of Python's own functions gives: `null` for nothing of the name, and `undefined` for any other function. */
function resultOf(
  name: string,
  call: Call,
  { node, shape }: Holder,
  key: string | undefined,
): Shape | null | undefined {
  const keyword = call.keywords.find(({ value }) => value === node)?.name;
  const element = elementOf(shape);
  const itemsOf = (each: Shape | undefined): Shape | null => (each ? inside(ITEM, each) : null);
  if (keyword !== undefined) return name === "dict" ? inside(keyword, shape) : undefined;
  if (COLLECTS.test(name)) return itemsOf(element);
  if (COPIES.test(name)) return typeof shape.path[0] === "number" || shape.path[0] === ITEM ? undefined : shape;
  if (name === "next") return node === call.args[0] ? (element ?? null) : shape;
  if (name === "enumerate") return itemsOf(element && inside(1, element));
  if (name === "zip") return itemsOf(element && inside(call.args.indexOf(node), element));
  if (PARSES.test(name) && shape.path.length === 0)
    return key !== undefined && shape.form === "json" ? inside(key, WHOLE) : null;
  if (name === "str" && shape.path.length === 0) return shape;
  const isDictId = shape.path.length === 1 && shape.path[0] === key;
  if (/^(str|dumps|stringify_id)$/.test(name)) return { path: [], form: isDictId ? "json" : "part" };
  return undefined;
}

/** The argument of a method of a list, dict or string. Says whether the method is known. */
function passToMethod(flow: Flow, call: Call, object: Expression, name: string, holder: Holder): boolean {
  const { node, shape } = holder;
  const isFirst = node === call.args[0];
  if (/^(append|add|insert)$/.test(name)) flow.store(object, inside(ITEM, shape), holder);
  else if (/^(extend|update)$/.test(name) && isFirst) flow.store(object, shuffled(shape), holder);
  else if (/^(get|pop|index|count|remove)$/.test(name) && isFirst) flow.lookUp(call, object, node, holder);
  else if (name === "get") flow.move(holder, call, shape);
  else if (/^(starts|ends)with$/.test(name)) flow.test(call, holder, [object], "in", elementOf(shape) ?? shape);
  else if (name === "format" || name === "join") flow.move(holder, call, { path: [], form: "part" });
  else return false;
  return true;
}

export function passArgument(flow: Flow, call: Call, holder: Holder): void {
  const { index } = flow.variables;
  const { callee } = call;
  if (holder.node === callee || flow.endsAtSite(call, holder)) return;
  if (INDIFFERENT.test(textOf(callee))) return;
  const own = calleeOf(index, call);
  const parameter = own && parameterFor(own.parameters, call, holder);
  if (own && parameter && holder.calls.length < MAX_CALL_DEPTH)
    return flow.bind(own.node, ...parameter, [call, ...holder.calls]);

  const name = lastNameOf(callee) ?? "";
  const isExternal = externalName(index, callee) !== undefined;
  const result = isExternal ? resultOf(name, call, holder, flow.rules.key) : undefined;
  if (result !== undefined) return flow.move(holder, call, result ?? undefined);
  if (!own && !isExternal && callee.kind === "attribute" && passToMethod(flow, call, callee.object, name, holder))
    return;

  // A record, such as a dataclass, keeps a keyword as an attribute.
  const meaning = meaningOf(index, callee);
  const field = call.keywords.find(({ value }) => value === holder.node)?.name;
  const isRecord =
    name === "SimpleNamespace" ||
    (meaning?.kind === "definition" && meaning.node.kind === "class" && declaresField(meaning.node, field));
  if (isRecord && field !== undefined && !flow.rules.within)
    flow.read(flow.variables.ofAttribute(field), holder.shape, []);
  else flow.escape(holder);
}

function declaresField({ body }: NodeOf<"class">, field: string | undefined): boolean {
  return body.some((node) => node.kind === "assign" && node.targets.some((target) => lastNameOf(target) === field));
}

function callTextMethod(flow: Flow, call: Call, name: string, holder: Holder): void {
  const { shape } = holder;
  const [first, second] = call.args;
  const id: Shape = { path: [], form: flow.rules.key === undefined ? "whole" : "json" };
  const isAtDot = shape.form !== "part" && stringOf(first) === ".";
  const dropsProperty = name === "removesuffix" || (name === "replace" && stringOf(second) === "");
  if (isAtDot && /^r?(split|partition)$/.test(name))
    flow.move(holder, call, inside(0, shape.form === "prop-id" ? id : shape));
  else if (shape.form === "prop-id" && dropsProperty && /^\.\w+$/.test(stringOf(first) ?? ""))
    flow.move(holder, call, id);
  else if ((name === "startswith" || name === "endswith") && first) flow.test(call, holder, [first], name);
  else if (name === "strip" && !first) flow.move(holder, call, shape);
  else if (name === "format") flow.move(holder, call, { path: [], form: "part" });
  else if (!/^(get|keys|values|items)$/.test(name)) flow.escape(holder);
}

/** A method is called on what holds the name. */
export function callMethod(flow: Flow, call: Call, name: string, holder: Holder): void {
  const { node, shape } = holder;
  const [step] = shape.path;
  const [first] = call.args;
  if (step === undefined) callTextMethod(flow, call, name, holder);
  else if (/^(get|pop|setdefault)$/.test(name) && first) flow.lookUp(call, node, first, holder);
  else if (/^(index|count|remove)$/.test(name) && first) flow.test(call, holder, [first], "equals", below(shape));
  else if (name === "pop") flow.move(holder, call, elementOf(shape));
  else if (name === "copy") flow.move(holder, call, shape);
  else if (name === "keys") flow.move(holder, call, step === KEY ? inside(ITEM, below(shape)) : undefined);
  else if (name === "values") flow.move(holder, call, isValue(step) ? inside(ITEM, below(shape)) : undefined);
  else if (name === "items") flow.move(holder, call, inside(ITEM, inside(step === KEY ? 0 : 1, below(shape))));
  else if (!/^(append|extend|add|insert|update|sort|reverse|clear)$/.test(name)) flow.escape(holder);
}
