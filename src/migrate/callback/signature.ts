import { externalName, meaningOf } from "../../analyze/python/index/meaning.ts";
import { keywordOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression, FunctionDefinition, Parameter } from "../../analyze/python/syntax/nodes.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import { sameSpan, type Span, spanContains, textOf } from "../../text/source.ts";
import { argumentsOf, entriesListing, itemsOf, type Listing, listing } from "../edit/brackets.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";

/** An Input or State as the decorator lists it. */
export interface Slot {
  readonly dependency: Dependency;
  readonly node: Expression;
  readonly parameter: Parameter;
  /** The brackets that it stands in. */
  readonly list: Listing;
  /** In a signature by keyword, its name there. */
  readonly key: Span | undefined;
  /** It is the whole value of `inputs=`. */
  readonly isAlone: boolean;
}

export interface WrittenSignature {
  readonly call: Call;
  readonly definition: FunctionDefinition;
  readonly slots: readonly Slot[];
}

type Leaf = Pick<Slot, "node" | "list" | "key" | "isAlone"> & { readonly name: string | undefined };

function leavesOf(code: Code, node: Expression, outer: Listing, isAlone: boolean): Leaf[] {
  const plain = { key: undefined, name: undefined, isAlone: false };
  if (node.kind === "list" || node.kind === "tuple")
    return node.items.map((item) => ({ ...plain, node: item, list: itemsOf(node) }));
  if (node.kind === "dict") {
    const list = entriesListing(node);
    return node.entries.map(({ key, value }) => ({ ...plain, node: value, list, key, name: stringOf(key) }));
  }
  if (node.kind !== "call" || externalName(code, node.callee) !== "builtins.dict")
    return [{ ...plain, node, list: outer, isAlone }];
  return node.keywords.map(({ file, start, name, value }) => {
    const key = { file, start, end: start + (name?.length ?? 0) };
    return { ...plain, node: value, list: argumentsOf(node), key, name };
  });
}

function definitionOf(code: Code, call: Call | undefined, { span }: Callback): FunctionDefinition {
  const definition = call && code.parentOf(call);
  if (!call || definition?.kind !== "function" || !definition.decorators.includes(call))
    throw new Skip("signature", span, "it is not registered by a decorator on its function");
  const other = definition.decorators.find((each) => each !== call && textOf(each) !== "staticmethod");
  if (other) throw new Skip("decorated", other, "another decorator may use its arguments or its trigger");
  return definition;
}

/** Finds where each Input and State is written, and the parameter that takes it. */
export function readSignature(code: Code, callback: Callback): WrittenSignature {
  const call = code.nodeAt(callback.span, "call");
  const definition = definitionOf(code, call, callback);
  const given = [...callback.inputs, ...callback.states];
  const [unread] = callback.unreadArguments;
  if (!call || unread || callback.faults.length > 0 || callback.body?.mismatch)
    throw new Skip("signature", unread?.span ?? callback.span, "its arguments are not fully understood");

  const byKeyword = ["inputs", "state"].flatMap((name) => keywordOf(call, name) ?? []);
  const leaves = [...call.args, ...byKeyword].flatMap((node) =>
    leavesOf(code, node, argumentsOf(call), byKeyword.includes(node)),
  );
  const found = leaves.flatMap((leaf) => {
    const meaning = meaningOf(code, leaf.node);
    const written = meaning?.kind === "value" ? meaning.node : leaf.node;
    const matching = given.filter(({ span }) => sameSpan(span, written));
    return matching.length === 1 ? matching.map((dependency) => ({ ...leaf, dependency })) : [];
  });
  const missing = given.find(
    (each) => each.repeats || found.filter(({ dependency }) => dependency === each).length !== 1,
  );
  if (missing) {
    const place = spanContains(call, missing.span) ? missing.span : call;
    throw new Skip("signature", place, "its Inputs and States are computed or grouped, not written out one by one");
  }
  const slots = found.map(({ name, ...leaf }, index) => {
    const parameter = name ? definition.parameters.find((each) => each.name === name) : definition.parameters[index];
    if (parameter?.mode !== "normal" && !(name && parameter?.mode === "keyword-only"))
      throw new Skip("signature", definition.header, "it has no named parameter for each Input and State");
    return { ...leaf, parameter };
  });
  return { call, definition, slots };
}

/** The positional arguments, with the items of a list in its place. */
export function flatArguments({ args }: Call): Expression[] {
  return args.flatMap((each) => (each.kind === "list" ? each.items : [each]));
}

export function parametersOf({ name, header, parameters, file }: FunctionDefinition): Listing {
  return listing(file, file.text.indexOf("(", name.end) + 1, header.end - 1, parameters);
}
