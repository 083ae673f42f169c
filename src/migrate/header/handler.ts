import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { textOf } from "../../text/source.ts";
import { flatArguments, parametersOf } from "../callback/signature.ts";
import { RELAY_MODULE } from "../dialect.ts";
import { argumentsOf, removeItems, replaceItem } from "../edit/brackets.ts";
import type { Draft } from "../edit/draft.ts";
import { spellModule, spellRelay } from "../edit/spelling.ts";
import { quoted, styleOf } from "../edit/style.ts";
import { eventParameter, type Header } from "./header.ts";

function removeKeyword(draft: Draft, call: Expression, name: string): void {
  if (call.kind === "call")
    removeItems(
      draft,
      argumentsOf(call),
      call.keywords.filter((each) => each.name === name),
    );
}

/** Makes `text` the first parameter, in place of the moved ones. */
function leadParameters(draft: Draft, { signature, moved }: Header, text: string): void {
  const list = parametersOf(signature.definition);
  const [first] = signature.definition.parameters;
  if (!first) return;
  const isReplaced = moved.some(({ parameter }) => parameter === first);
  if (isReplaced) draft.replace(first, text);
  else draft.insert(first.file, first.start, `${text}, `);
  removeItems(
    draft,
    list,
    moved.map(({ parameter }) => parameter).filter((each) => each !== first),
  );
}

/** The callback becomes a 2.x handler. */
export function writeHandlerHeader(draft: Draft, header: Header, bridge: string, actions: readonly string[]): void {
  const { code, signature, moved, event } = header;
  const { call, slots } = signature;
  const style = styleOf(call.file);
  const [lead, ...rest] = moved;
  if (!lead) return;
  const action = spellRelay(draft, code, call, "Action");
  const written = actions.map(
    (name) => `${action}(${quoted(name, style.quote)}, bridge=${quoted(bridge, style.quote)})`,
  );
  const callee = `${spellModule(draft, code, call, RELAY_MODULE)}.callback`;
  const leaves = flatArguments(call);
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
  if (actions.length > 1) draft.split.push({ file: call.file, name: signature.definition.name.name });
  leadParameters(draft, header, eventParameter(event, { ...lead.parameter, default: undefined }));
}
