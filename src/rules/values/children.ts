import type { Condition } from "../../conditions/condition.ts";
import { type ValueFault, pythonTypeOf, judgeParts } from "../../model/json.ts";
import type { Component } from "../../model/layout.ts";
import { type PlainSummary, isSequence } from "../../model/value-summary.ts";
import { isPlainObject } from "./property-types.ts";

export interface ChildFault extends ValueFault {
  readonly kind: "object" | "nested-list" | "void";
}

const VOID_ELEMENTS = /^(Area|Br|Col|Embed|Hr|Img|Source|Track|Wbr)$/;

/** React takes their children for text. */
const TEXT_ELEMENTS = /^(Noscript|Option|Script|Textarea|Title)$/;

const CONTAINERS =
  /^(Container|Row|Col|Card(Body|Header|Footer)?|Alert|Badge|Button|Label|Form|Nav|ListGroup(Item)?|Modal(Body|Header|Footer|Title)|Group|Stack|Grid|SimpleGrid|Paper|Box|Center|Flex|Text|Title|Loading)$/;

/** Other components may hold their children back, or read them in a way of their own. */
export function rendersChildren({ library, type }: Component): boolean {
  if (library === "dash.html") return !TEXT_ELEMENTS.test(type);
  return /^dash(\.dcc|_bootstrap_components|_mantine_components)$/.test(library) && CONTAINERS.test(type);
}

function isEmpty(value: PlainSummary): boolean {
  return value.kind === "dict"
    ? value.entries.size === 0 && !value.numbered
    : isSequence(value) && value.items.length === 0;
}

/**
 * What cannot be rendered as `children`. The renderer of Dash 3 lets React have a nested list, which then fails only on
 * a component; the one before it throws on any, but passes over what is empty.
 */
export function childFaultIn(
  value: PlainSummary,
  when: Condition,
  { library, type }: Component,
  renderer: "old" | "new",
): ChildFault | undefined {
  const judge = (part: PlainSummary, both: Condition, depth: number): ChildFault | undefined => {
    if (renderer === "old" && isEmpty(part)) return undefined;
    if (isPlainObject(part) || pythonTypeOf(part) === "records") return { kind: "object", value: part, path: [] };
    if (depth > 1 && part.kind === "component") return { kind: "nested-list", value: part, path: [] };
    if (!isSequence(part)) return undefined;
    const inner = judgeParts(part, both, (item, all) => judge(item, all, depth + 1));
    if (depth !== 1 || (renderer === "new" && inner?.kind !== "nested-list")) return inner;
    return { kind: "nested-list", value: part, path: [], partial: !part.exact || inner?.partial };
  };
  const isContent =
    value.kind === "component" || value.kind === "text" || (value.kind === "constant" && Boolean(value.value));
  if (isContent && library === "dash.html" && VOID_ELEMENTS.test(type)) return { kind: "void", value, path: [] };
  return judge(value, when, 0);
}
