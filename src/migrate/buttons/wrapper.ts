import { functionNamed } from "../../analyze/python/index/meaning.ts";
import { findAll } from "../../analyze/python/syntax/accessors.ts";
import type { Call, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import type { Id } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import { rendersOf } from "../../queries/firing/renders.ts";
import { screensOf } from "../../queries/screens.ts";
import { type SourceHost, type Span, textOf } from "../../text/source.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { HTML, isPlainParent } from "./kinds.ts";
import { classesOf, ruleAcross } from "./stylesheets.ts";

/** Classes of Bootstrap and Tailwind that style an element's children. */
const PARENT_CLASSES =
  /^(row$|btn-group|btn-toolbar|input-group|list-group|nav$|navbar|modal-footer|pagination|breadcrumb|form-floating|ratio|card-group|table|space-[xy]|divide-)/;
const PLACED_BY_PARENT = /^(Tr|Td|Th|Tbody|Thead|Tfoot|Li|Option|Summary|Legend|Caption|Dt|Dd|Area)$/;

/** Whether the code may go on to use the call's result as the component that it is. */
function isUsedLater(code: Code, node: SyntaxNode): boolean {
  const parent = code.parentOf(node);
  if (parent?.kind === "conditional") return isUsedLater(code, parent);
  if (parent?.kind === "attribute" || parent?.kind === "subscript") return true;
  const scope = code.scopeTextAround(node);
  if (parent?.kind !== "assign") return /\w\.(children|style|className|disabled|n_clicks)\b|\]\.id\b/.test(scope);
  return parent.targets.some(
    (target) =>
      target.kind !== "name" ||
      new RegExp(`\\b${target.name}[.[]|(Input|Output|State|attr)\\(\\s*${target.name}\\b`).test(scope),
  );
}

/** Whether a function, or one that it calls, may look below the top level of the components that it is given. */
function digsDeep(code: Code, definition: FunctionDefinition): boolean {
  const reached = new Set([definition]);
  for (const { body } of reached) {
    if (findAll(body, "constant").some(({ value }) => value === "children")) return true;
    for (const { callee } of findAll(body, "call")) {
      if (/props.*\.(values|items)$/.test(textOf(callee))) return true;
      const helper = functionNamed(code, callee);
      if (helper) reached.add(helper);
    }
  }
  return false;
}

/** An Input or State through which a callback may come upon the wrapper. */
function readerOf(code: Code, app: App, component: Component): Dependency | undefined {
  const isChildren = ({ property }: Dependency): boolean => property === "children";
  const names = (holders: readonly { id: Id | undefined }[], { id }: Dependency): boolean =>
    holders.some((holder) => holder.id && matchIds(id, holder.id) === "yes");
  // Where the place of its region is unknown, any callback's Output may hold it.
  const outputs = screensOf(app).isPlaced(component.region)
    ? []
    : app.callbacks.flatMap((each) => each.outputs.filter(isChildren));
  const holders = [...rendersOf(app).holdersOf(component), ...outputs];
  for (const { inputs, states, body } of app.callbacks) {
    const read = [...inputs, ...states].filter((each) => isChildren(each) && names(holders, each));
    const definition = read.length > 0 && body && code.nodeAt(body.span, "function");
    const reader =
      definition && !digsDeep(code, definition)
        ? read.find((each) => names(rendersOf(app).parentsOf(component), each))
        : read[0];
    if (reader) return reader;
  }
  return undefined;
}

/** Throws unless a `display: contents` div around the component changes nothing. */
export function checkWrapper(code: Code, host: SourceHost, app: App, call: Call, component: Component): void {
  const refuse = (span: Span, cause: string): never => {
    throw new Skip("unsafe-wrapper", span, `\`${component.type}\` needs a wrapper, and ${cause}`);
  };
  const parents = rendersOf(app).parentsOf(component);
  const { source } = component.region;
  const slot = component.parent ? component.slot : source.kind === "output" ? source.output.property : "children";
  if (parents.length === 0) refuse(call, "it is not known what holds it");
  if (component.library === HTML && PLACED_BY_PARENT.test(component.type))
    refuse(call, "it has to stand directly in its parent");
  for (const parent of parents) {
    const classes = classesOf(parent);
    if (slot !== "children" || !isPlainParent(parent) || parent.props.has("grow"))
      refuse(parent.span, `\`${parent.type}\` may look at its children`);
    if (!classes || classes.some((name) => PARENT_CLASSES.test(name)))
      refuse(parent.span, "its parent's class may style its children");
    const rule = ruleAcross(host, app, parent, component);
    if (rule) refuse(rule, "this rule may then apply otherwise");
  }
  const reader = readerOf(code, app, component);
  if (reader) refuse(reader.span, "a callback reads the children that it is among");
  const isChanged = [...component.props].some(([, { isSetLater }]) => isSetLater);
  if (isChanged || isUsedLater(code, call)) refuse(call, "the code goes on to use the component");
}
