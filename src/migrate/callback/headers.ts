import type { Expression, Parameter } from "../../analyze/python/syntax/nodes.ts";
import { textOf } from "../../base/source.ts";
import { RELAY_MODULE } from "../dialect.ts";
import { appendItems, argumentsOf, type Listing, removeItems, replaceItem } from "../edit/brackets.ts";
import type { Draft } from "../edit/draft.ts";
import { spellMember, spellModule } from "../edit/imports.ts";
import { insertBefore } from "../edit/statements.ts";
import { columnOf, indentOf, isMultiline, quoted, styleOf } from "../edit/style.ts";
import { Skip } from "../skip.ts";
import { freeName, identifiersAmong } from "../source/bindings.ts";
import { type Code, stringOf } from "../source/code.ts";
import { parametersOf, type Signature, type Slot } from "./signature.ts";

/** What a callback's decorator and parameters turn into. */
export interface Header {
  readonly code: Code;
  readonly signature: Signature;
  /** The Inputs that go. */
  readonly moved: readonly Slot[];
  readonly event: string;
}

function eventParameter(event: string, { annotation, default: fallback }: Parameter): string {
  return `${event}${annotation ? ": dict" : ""}${fallback ? (annotation ? " = None" : "=None") : ""}`;
}

function removeSlots(draft: Draft, slots: readonly Slot[]): void {
  for (const start of new Set(slots.map(({ list }) => list.start))) {
    const own = slots.filter(({ list }) => list.start === start);
    const [{ list }] = own as [Slot];
    removeItems(
      draft,
      list,
      own.map(({ node }) => node),
    );
  }
}

function removeKeyword(draft: Draft, call: Expression, name: string): void {
  if (call.kind === "call")
    removeItems(
      draft,
      argumentsOf(call),
      call.keywords.filter((each) => each.name === name),
    );
}

/** Makes `text` the first parameter, in place of the moved ones. */
function leadParameters(draft: Draft, { signature, moved }: Header, text: string, gone: readonly Slot[] = moved): void {
  const list = parametersOf(signature.definition);
  const [first] = signature.definition.parameters;
  if (!first) return;
  const isReplaced = gone.some(({ parameter }) => parameter === first);
  if (isReplaced) draft.replace(first, text);
  else draft.insert(first.file, first.start, `${text}, `);
  removeItems(
    draft,
    list,
    gone.map(({ parameter }) => parameter).filter((each) => each !== first),
  );
}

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
    const separator = (span: Slot["parameter"] | typeof item): string =>
      columnOf(span) === indentOf(span).length ? `,\n${indentOf(span)}` : ", ";
    if (lead.isAlone) draft.insert(item.file, lead.node.start, `[${input}, `);
    else draft.insert(item.file, item.start, entry + separator(item));
    if (lead.isAlone) draft.insert(item.file, lead.node.end, "]");
    draft.insert(item.file, lead.parameter.start, parameter + separator(lead.parameter));
  } else {
    draft.replace(lead.node, input);
    if (lead.key && key) draft.replace(lead.key, key);
    draft.replace(lead.parameter, parameter);
  }
  for (const { node } of counted) if (node.kind === "call") draft.replace(node.callee, asState(node));
  const gone = moved.filter((slot) => slot !== lead && !counted.includes(slot));
  const flag = call.keywords.find(({ name }) => name === "prevent_initial_call");
  const emptied = gone.find(
    ({ list }) => list.items.length === gone.filter((other) => other.list.start === list.start).length,
  );
  if (emptied) throw new Skip("signature", emptied.node, "its click Inputs stand in several lists");
  removeSlots(draft, gone);
  removeItems(
    draft,
    parametersOf(definition),
    gone.map((slot) => slot.parameter),
  );
  if (dropsInitialCall && flag) draft.replace(flag.value, "True");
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

/** The callback becomes a 2.x handler. */
export function writeHandlerHeader(draft: Draft, header: Header, bridge: string, actions: readonly string[]): void {
  const { code, signature, moved, event } = header;
  const { call, slots } = signature;
  const style = styleOf(call.file);
  const [lead, ...rest] = moved;
  if (!lead) return;
  const action = spellMember(draft, code, call, RELAY_MODULE, "Action");
  const written = actions.map(
    (name) => `${action}(${quoted(name, style.quote)}, bridge=${quoted(bridge, style.quote)})`,
  );
  const callee = `${spellModule(draft, code, call, RELAY_MODULE)}.callback`;
  const leaves = call.args.flatMap((each) => (each.kind === "list" ? each.items : [each]));
  const outputs = leaves.filter((leaf) => !slots.some(({ node }) => node === leaf));
  if (!call.args.some(({ kind }) => kind === "list")) {
    draft.replace(call.callee, callee);
    replaceItem(draft, lead.node, written);
    removeItems(draft, argumentsOf(call), [...rest.map(({ node }) => node), ...call.keywords]);
    for (const output of outputs) removeKeyword(draft, output, "allow_duplicate");
  } else {
    const plain = (leaf: Expression): string => textOf(leaf).replace(/,\s*allow_duplicate=True/, "");
    const items = leaves.flatMap((leaf) =>
      leaf === lead.node ? written : rest.some(({ node }) => node === leaf) ? [] : [plain(leaf)],
    );
    draft.replace(call, `${callee}(${items.join(", ")})`);
  }
  leadParameters(draft, header, eventParameter(event, { ...lead.parameter, default: undefined }));
}

/** The callback becomes a handler of a 1.x registry. */
export function writeRegistryHeader(draft: Draft, header: Header, registry: string, actions: readonly string[]): void {
  const { signature, moved, event } = header;
  const { call, definition, slots } = signature;
  const { quote } = styleOf(call.file);
  const states = slots.filter((slot) => !moved.includes(slot)).map(({ parameter }) => parameter);
  const taken = new Set([...identifiersAmong([definition]), event]);
  const [only] = states;
  const first =
    only && states.length === 1
      ? textOf({ ...only, end: only.annotation?.end ?? only.start + only.name.length })
      : freeName(["states"], taken);
  draft.replace(
    call,
    actions.map((name) => `${registry}.handler(${quoted(name, quote)})`).join(`\n${indentOf(call)}@`),
  );
  const list = parametersOf(definition);
  draft.replace(list, `${first}, ${freeName(["payload"], taken)}, ${event}`);
  const top = definition.body.find(
    (each, index) => index > 0 || each.kind !== "expression" || stringOf(each.value) === undefined,
  );
  if (states.length > 1 && top) insertBefore(draft, top, `${states.map(({ name }) => name).join(", ")} = ${first}`);
}

/** Declares a 1.x registry above its first handler. */
export function writeRegistry(
  draft: Draft,
  code: Code,
  { call, definition }: Signature,
  name: string,
  stores: readonly string[],
  bridge: string,
): void {
  const style = styleOf(call.file);
  const ids = stores.map((id) => quoted(id, style.quote));
  const items = [
    textOf(call.callee.kind === "attribute" ? call.callee.object : call.callee),
    `state=${ids.length === 1 ? ids.join() : `[${ids.join(", ")}]`}`,
    `bridge=${quoted(bridge, style.quote)}`,
  ];
  const declaration = `${name} = ${spellModule(draft, code, call, RELAY_MODULE)}.registry(${items.join(", ")})`;
  insertBefore(draft, definition, declaration, indentOf(definition) ? 1 : 2);
}
