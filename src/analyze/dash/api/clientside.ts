import type { Span } from "../../../text/source.ts";
import type { ClientsideCode } from "../../../model/callback.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow } from "../../python/values/choice.ts";
import { Native, Text, type Value, unwrapped } from "../../python/values/value.ts";

export class ClientsideFunction extends Native {
  readonly typeName = "ClientsideFunction";
  constructor(readonly code: Extract<ClientsideCode, { kind: "function" }>) {
    super();
  }
}

export function makeClientsideFunction(vm: Interpreter, args: Arguments): Value {
  const [namespace, name] = ["namespace", "function_name"].map((parameter, index) => {
    const value = unwrapped(narrow(vm, args.get(index, parameter) ?? null));
    return typeof value === "string" ? value : undefined;
  });
  return new ClientsideFunction({
    kind: "function",
    namespace,
    name,
    span: vm.userSite(args.site),
    generated: vm.codebase.isModel(args.site.file),
  });
}

export function clientsideCodeOf(vm: Interpreter, given: Value | undefined, span: Span): ClientsideCode {
  const value = unwrapped(narrow(vm, given ?? null));
  if (value instanceof ClientsideFunction) return value.code;
  if ((typeof value !== "string" && !(value instanceof Text)) || vm.codebase.isModel(span.file))
    return { kind: "unknown" };
  const isLiteral = "kind" in span && (span.kind === "constant" || span.kind === "fstring");
  return {
    kind: "inline",
    parts: typeof value === "string" ? [value] : value.parts,
    span,
    literal: isLiteral ? span : vm.literals.get(value),
  };
}
