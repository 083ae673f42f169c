import { meaningOf } from "../../analyze/python/index/meaning.ts";
import { findAll, type NodeOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression } from "../../analyze/python/syntax/nodes.ts";
import { sameSpan, spanContains } from "../../text/source.ts";
import { hasOwnLines } from "../edit/statements.ts";
import { Skip } from "../skip.ts";
import type { Upgrade } from "./context.ts";

/** The statement that makes a registry, once it is sure that only its handlers' decorators use that. */
export function registryStatement({ code, apps }: Upgrade, call: Call): NodeOf<"assign"> {
  const statement = code.parentOf(call);
  const [target, second] = statement?.kind === "assign" ? statement.targets : [];
  if (statement?.kind !== "assign" || target?.kind !== "name" || second || !hasOwnLines(statement))
    throw new Skip("upgrade-api", call, "the registry is not assigned to a plain variable");
  const fault = apps.flatMap(({ relay }) => relay.faults).find(({ span }) => spanContains(call, span));
  if (fault) throw new Skip("upgrade-api", fault.span, "the registry does not work as it is");
  const own = code.bindingsOf(target.name, target);
  const isRegistry = (node: Expression): boolean => {
    const meaning = meaningOf(code, node);
    return (
      (meaning?.kind === "value" && meaning.node === call) ||
      (node.kind === "name" && code.bindingsOf(node.name, node) === own)
    );
  };
  const handlers = apps.flatMap(({ relay }) => relay.handlers);
  for (const file of code.files.filter(({ text }) => text.includes(target.name))) {
    const { body } = code.parse(file);
    const uses = [...findAll(body, "name"), ...findAll(body, "attribute")].filter(
      (node) => node !== target && isRegistry(node),
    );
    const other = uses.find((use) => !handlers.some(({ span }) => sameSpan(span, code.ancestorsOf(use)[1] ?? use)));
    if (other)
      throw new Skip(
        "upgrade-api",
        other,
        `\`${target.name}\` is used for more than declaring handlers, and 2.x has no registry`,
      );
  }
  return statement;
}
