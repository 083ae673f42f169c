import { firstAfterDocstring } from "../../analyze/python/syntax/accessors.ts";
import { textOf } from "../../text/source.ts";
import { parametersOf, type WrittenSignature } from "../callback/signature.ts";
import { RELAY_MODULE } from "../dialect.ts";
import type { Draft } from "../edit/draft.ts";
import { indentOf } from "../edit/lines.ts";
import { spellModule } from "../edit/spelling.ts";
import { insertBefore } from "../edit/statements.ts";
import { quoted, styleOf } from "../edit/style.ts";
import type { Code } from "../source/code.ts";
import { freeName, identifiersAmong } from "../source/names.ts";
import type { Header } from "./header.ts";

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
  const top = firstAfterDocstring(definition.body);
  if (states.length > 1 && top) insertBefore(draft, top, `${states.map(({ name }) => name).join(", ")} = ${first}`);
}

/** Declares a 1.x registry above its first handler. */
export function writeRegistry(
  draft: Draft,
  code: Code,
  { call, definition }: WrittenSignature,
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
