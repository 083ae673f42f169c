import { keywordOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { groupBy } from "../../base/grouping.ts";
import { textOf } from "../../text/source.ts";
import { parametersOf, type Slot } from "../callback/signature.ts";
import { appendItems, argumentsOf, type Listing, removeItems, separatorAt } from "../edit/brackets.ts";
import type { Draft } from "../edit/draft.ts";
import { indentOf, isMultiline } from "../edit/lines.ts";
import { spellMember } from "../edit/spelling.ts";
import { quoted, styleOf } from "../edit/style.ts";
import { Skip } from "../skip.ts";
import { eventParameter, type Header } from "./header.ts";

/** The callback stays a callback. The Inputs in `counted` turn into States, since the body uses their counts. */
export function writeBridgeHeader(
  draft: Draft,
  header: Header,
  store: string,
  counted: readonly Slot[],
  dropsInitialCall: boolean,
): void {
  const { code, signature, moved, event } = header;
  const { call, definition } = signature;
  const { quote } = styleOf(call.file);
  const [lead] = moved;
  if (!lead) return;
  if (lead.node.kind !== "call" || counted.some(({ node }) => node.kind !== "call" || node.keywords.length > 0))
    throw new Skip("signature", lead.node, "its click Input is not written out in the decorator");
  if (moved.some(({ dependency }) => dependency.className !== "Input"))
    throw new Skip("signature", lead.node, "its click Input is no plain `Input`");
  const asState = (node: Expression): string => {
    const callee = node.kind === "call" ? node.callee : node;
    return callee.kind === "attribute"
      ? `${textOf(callee.object)}.State`
      : spellMember(draft, code, call, "dash", "State");
  };
  const input = `${textOf(lead.node.callee)}(${quoted(store, quote)}, ${quoted("data", quote)})`;
  const key = lead.key && (stringOf(lead.key as Expression) === undefined ? event : quoted(event, quote));
  const item = lead.list.items.find(({ start, end }) => start <= lead.node.start && lead.node.end <= end) ?? lead.node;
  const parameter = eventParameter(event, lead.parameter);

  if (counted.includes(lead)) {
    const entry = key ? `${key}${key === event ? "=" : ": "}${input}` : input;
    if (lead.isAlone) draft.insert(item.file, lead.node.start, `[${input}, `);
    else draft.insert(item.file, item.start, entry + separatorAt(item));
    if (lead.isAlone) draft.insert(item.file, lead.node.end, "]");
    draft.insert(item.file, lead.parameter.start, parameter + separatorAt(lead.parameter));
  } else {
    draft.replace(lead.node, input);
    if (lead.key && key) draft.replace(lead.key, key);
    draft.replace(lead.parameter, parameter);
  }
  for (const { node } of counted) if (node.kind === "call") draft.replace(node.callee, asState(node));
  const gone = moved.filter((slot) => slot !== lead && !counted.includes(slot));
  const flag = keywordOf(call, "prevent_initial_call");
  const byList = groupBy(gone, ({ list }) => list.start);
  const emptied = byList.find((own) => own.length === own[0].list.items.length)?.[0];
  if (emptied) throw new Skip("signature", emptied.node, "its click Inputs stand in several lists");
  for (const own of byList)
    removeItems(
      draft,
      own[0].list,
      own.map(({ node }) => node),
    );
  removeItems(
    draft,
    parametersOf(definition),
    gone.map((slot) => slot.parameter),
  );
  if (dropsInitialCall && flag) draft.replace(flag, "True");
  else if (dropsInitialCall) appendKeyword(draft, argumentsOf(call), gone, "prevent_initial_call=True");
}

/** Adds a last argument, after those that stay. */
function appendKeyword(draft: Draft, list: Listing, gone: readonly Slot[], text: string): void {
  const items = list.items.filter((item) => !gone.some(({ node }) => node.start === item.start));
  const last = items.at(-1);
  if (last && last !== list.items.at(-1))
    draft.insert(list.file, last.end, `, ${text}`.replace(" ", isMultiline(list) ? `\n${indentOf(last)}` : " "));
  else appendItems(draft, list, [text]);
}
