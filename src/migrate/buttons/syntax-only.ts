import { externalName, meaningOf } from "../../analyze/python/index/meaning.ts";
import { keywordOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";
import { ALWAYS } from "../../conditions/condition.ts";
import type { Id, Scalar } from "../../model/id.ts";
import type { Component, Prop, Region } from "../../model/layout.ts";
import type { ValueSummary } from "../../model/value-summary.ts";
import type { Code } from "../source/code.ts";
import { entriesOf } from "./id-source.ts";
import type { Kind } from "./kinds.ts";

const LABEL = "code that was not followed";

function kindOf(code: Code, node: SyntaxNode): Kind | undefined {
  const name = node.kind === "call" ? externalName(code, node.callee) : undefined;
  const [, library, type] = /^((?:dash[._]|feffery_).*)\.([A-Z]\w*)$/.exec(name ?? "") ?? [];
  return library && type ? { library, type } : undefined;
}

/** A class of the project that is given an id, such as an all-in-one component. */
function ownKindOf(code: Code, node: SyntaxNode): Kind | undefined {
  const meaning =
    node.kind === "call" && node.keywords.some(({ name }) => name === "id") && meaningOf(code, node.callee);
  return meaning && meaning.kind === "definition" && meaning.node.kind === "class"
    ? { library: "", type: meaning.node.name.name }
    : undefined;
}

/** The expressions whose components end up in this one's value, each with the property that holds it. */
function contentsOf(code: Code, node: SyntaxNode): { value: Expression; name?: string | undefined }[] {
  if (node.kind === "call")
    return kindOf(code, node)
      ? [...node.args.slice(0, 1).map((value) => ({ value, name: "children" })), ...node.keywords]
      : [];
  if (node.kind === "list" || node.kind === "tuple") return node.items.map((value) => ({ value }));
  if (node.kind === "conditional") return [{ value: node.then }, { value: node.otherwise }];
  if (node.kind === "binary" && node.operator === "+") return [{ value: node.left }, { value: node.right }];
  return node.kind === "starred" || node.kind === "comprehension" ? [{ value: node.value }] : [];
}

function summaryOf(node: Expression): ValueSummary {
  return node.kind === "constant" ? { kind: "constant", value: node.value } : { kind: "object", type: "unknown" };
}

/** A value that is not written out becomes a wildcard, which matches whatever it may be. */
function idOf(code: Code, node: Expression): Id | undefined {
  const scalar = (part: Expression): Scalar =>
    part.kind === "constant" ? { kind: "constant", value: part.value } : { kind: "wildcard", wildcard: "ALL" };
  const entries = entriesOf(code, node);
  if (entries)
    return { kind: "dict", open: false, entries: new Map([...entries].map(([key, part]) => [key, scalar(part)])) };
  return node.kind === "constant" ? scalar(node) : undefined;
}

function regionOf(code: Code, root: SyntaxNode): Region {
  const components: Component[] = [];
  const region: Region = { source: { kind: "unplaced" }, label: LABEL, span: root, components, unreadParts: [] };
  const pending = [{ node: root, parent: undefined as Component | undefined, slot: "children" }];
  for (const { node, parent, slot } of pending) {
    const kind = kindOf(code, node) ?? ownKindOf(code, node);
    if (kind && node.kind === "call") {
      const idSpan = keywordOf(node, "id");
      const props = node.keywords.flatMap(({ name, value }): [string, Prop][] =>
        name ? [[name, { value: summaryOf(value), span: value, when: ALWAYS }]] : [],
      );
      components.push({
        ...kind,
        id: idSpan && idOf(code, idSpan),
        idSpan,
        span: node,
        region,
        parent,
        slot,
        props: new Map(props),
        openProps: props.length < node.keywords.length,
        subclass: undefined,
        origin: "user",
        callers: [],
        instance: -1,
        when: ALWAYS,
        repeats: false,
      });
    }
    const holder = kind ? components.at(-1) : parent;
    for (const { value, name } of contentsOf(code, node))
      pending.push({ node: value, parent: holder, slot: kind ? (name ?? "") : slot });
  }
  return region;
}

/** Each expression is sketched once, since components are told apart by identity. */
const regionsIn = cachedByObject((code: Code) => cachedByObject((root: SyntaxNode): Region => regionOf(code, root)));

/** The component of a call that the evaluator did not reach, as far as the expression around it shows. */
export function syntaxOnlyAt(code: Code, call: Call): Component | undefined {
  let root: SyntaxNode = call;
  for (const outer of code.ancestorsOf(call)) {
    if (!contentsOf(code, outer).some(({ value }) => value === root)) break;
    root = outer;
  }
  return regionsIn(code)(root).components.find(({ span }) => span === call);
}
