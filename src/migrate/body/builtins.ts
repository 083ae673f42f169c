import type { Call } from "../../analyze/python/syntax/nodes.ts";
import { textOf } from "../../text/source.ts";
import { negated, someItem } from "./comparisons.ts";
import { type ProofFrame, raise } from "./run.ts";
import {
  answer,
  bag,
  blurred,
  constant,
  COUNT,
  either,
  from,
  GAP,
  itemsIn,
  list,
  NONE,
  truthOf,
  UNKNOWN,
  type Value,
} from "./value.ts";

const PARSERS = /^(json\.loads|ast\.literal_eval|builtins\.eval)$/;
const COPIES = /^(copy\.(deep)?copy|builtins\.(list|dict|tuple))$/;
const HARMLESS =
  /^(builtins\.(abs|float|format|getattr|hasattr|int|min|range|repr|reversed|round|set|sorted|str|type|map)|json\.dumps|dash\.(Patch|PreventUpdate))$/;
const READING_METHODS =
  /^(copy|count|endswith|find|format|get|index|is[a-z]+|items|join|keys|lower|r?partition|replace|r?split|[lr]?strip|startswith|title|upper|values)$/;
/** Not `catalog`, `dialog` or `login`. */
const LOGGER = /logg(er|ing)|(?<![a-z])logs?(?![a-z])/i;

/** Whether the call only writes to a log. */
export function isLogCall({ callee }: Call): boolean {
  if (callee.kind === "name") return callee.name === "print" || callee.name === "pprint";
  const isLevel =
    callee.kind === "attribute" && /^(debug|info|warn|warning|error|exception|critical)$/.test(callee.name);
  return isLevel && LOGGER.test(textOf(callee.object));
}

function isInstance(value: Value, type: string): boolean | undefined {
  if (type !== "dict" && type !== "str") return undefined;
  if (value.kind === "id" || value.kind === "dict") return type === "dict";
  if (value.kind === "id-text") return type === "str";
  return value.kind === "constant" ? type === "str" && typeof value.value === "string" : undefined;
}

function total(items: Value): Value {
  const { possible, certain } = itemsIn(items);
  const isZero = (value: Value): boolean => value.kind === "constant" && !value.value;
  if (possible.every(isZero)) return from(constant(0), items);
  const isTally = possible.every(
    (value) => isZero(value) || value.kind === "count" || (value.kind === "constant" && value.value === 1),
  );
  return isTally && certain.some(truthOf) ? from(COUNT, items) : blurred(items, ...possible);
}

function length(value: Value): Value {
  if (value.kind === "list") return from(constant(value.items.length), value);
  const truth = value.kind === "bag" ? truthOf(value) : undefined;
  return from(truth === undefined ? UNKNOWN : truth ? { kind: "count" } : constant(0), value);
}

/** The result of a well-known function that changes nothing; `undefined` for any other. */
export function callBuiltin(frame: ProofFrame, node: Call, name: string, args: readonly Value[]): Value | undefined {
  const [first = UNKNOWN, second] = args;
  if (PARSERS.test(name)) {
    if (first.kind === "id-text" && first.suffix === "") {
      frame.run.roots.add(node);
      return first.id;
    }
    const isNoJson = first.kind === "constant" && first.derived && !/^[\d{["]/.test(String(first.value));
    return isNoJson ? raise(frame, node) : name === "builtins.eval" ? undefined : blurred(first);
  }
  if (COPIES.test(name)) {
    if (args.length === 1 && node.keywords.length === 0 && /^(argument|bag)$/.test(first.kind)) return first;
    if (name !== "builtins.dict" || node.args.length > 0 || node.keywords.some((each) => !each.name))
      return blurred(...args);
    const entries = new Map(node.keywords.map((each, index) => [each.name ?? "", args[index] ?? UNKNOWN]));
    return { ...blurred(...args), kind: "dict", entries };
  }
  switch (name.replace(/^builtins\./, "")) {
    case "bool":
      return answer(truthOf(first), first);
    case "any":
      return answer(someItem(first, truthOf), first);
    case "all":
      return answer(negated(someItem(first, (each) => negated(truthOf(each)))), first);
    case "len":
      return length(first);
    case "sum":
      return second ? blurred(...args) : total(first);
    case "max":
      return node.args.length === 1 && (!second || truthOf(second) === false) ? total(first) : blurred(...args);
    case "isinstance":
      return answer(isInstance(first, textOf(node.args[1] ?? node)), first);
    case "enumerate":
      return bag(
        itemsIn(first).possible.map((each) => list([UNKNOWN, each])),
        [],
      );
    case "zip":
      return bag([list(args.map((each) => either(itemsIn(each).possible)))], []);
    case "next":
      if (itemsIn(first).possible.length === 0) return from(second ?? raise(frame, node), first);
      return either([...itemsIn(first).possible, ...(second && !truthOf(first) ? [second] : [])]);
    case "filter":
      if (first.kind !== "constant" || !second) return blurred(...args);
      return bag(
        itemsIn(second).possible.filter((each) => truthOf(each) !== false),
        itemsIn(second).certain.filter(truthOf),
      );
    default:
      if (/getattr|hasattr/.test(name) && first.holdsId) frame.run.attributeReads.push(node);
      return HARMLESS.test(name) ? from(UNKNOWN, ...args) : undefined;
  }
}

/** The pieces of a `prop_id` around its last dot. An id that holds a dot itself breaks `split` today. */
function pieces(text: Value): Value[] | undefined {
  if (text.kind === "id-text" && text.suffix && !text.text.includes("."))
    return [{ ...text, suffix: "" }, from(constant(text.suffix.slice(1)), text)];
  const parts = text.kind === "constant" && typeof text.value === "string" ? text.value.split(".") : [];
  return parts.length === 2 ? parts.map((part) => from(constant(part), text)) : undefined;
}

function affixTest(text: Value, method: string, affix: string): boolean | undefined {
  if (text.kind !== "id-text" && (text.kind !== "constant" || typeof text.value !== "string")) return undefined;
  const whole = text.kind === "id-text" ? text.text + text.suffix : String(text.value);
  const edge = method === "startswith" ? whole.slice(0, affix.length) : whole.slice(-affix.length);
  if (!edge.includes(GAP)) return edge === affix;
  const mayFit = method === "startswith" ? edge[0] === affix[0] : affix.endsWith(edge.slice(edge.lastIndexOf(GAP) + 1));
  return mayFit ? undefined : false;
}

/** The result of a method that changes nothing; `undefined` for any other. */
export function callMethod(
  frame: ProofFrame,
  node: Call,
  object: Value,
  method: string,
  args: readonly Value[],
): Value | undefined {
  const [first, second = NONE] = args;
  const text = first?.kind === "constant" && typeof first.value === "string" ? first.value : undefined;
  if (object.kind === "constant" && (object.value === null || method === "get")) return raise(frame, node);
  if (method === "get" && text !== undefined) {
    if (object.kind === "id") return object.entries.get(text) ?? second;
    if (object.kind === "dict") return from(object.entries.get(text) ?? second, object);
  }
  if (method === "copy" && object.kind === "argument") return object;
  if (/^(starts|ends)with$/.test(method) && text && args.length === 1)
    return answer(affixTest(object, method, text), object);
  const [id, property] = (text === "." && pieces(object)) || [];
  if (id && property && /^r?split$/.test(method)) return list([id, property]);
  if (id && property && /^r?partition$/.test(method)) return list([id, constant("."), property]);
  // `requests.get(...)` is no dict's `get`.
  const isData = object.kind !== "unknown" || isLocalData(frame, node);
  return isData && READING_METHODS.test(method)
    ? from(object.kind === "id" ? UNKNOWN : blurred(object), ...args)
    : undefined;
}

function isLocalData(frame: ProofFrame, { callee }: Call): boolean {
  let base = callee;
  for (;;) {
    if (base.kind === "attribute" || base.kind === "subscript") base = base.object;
    else if (base.kind === "call") base = base.callee;
    else return base.kind !== "name" || (frame.variables?.has(base.name) ?? false);
  }
}
