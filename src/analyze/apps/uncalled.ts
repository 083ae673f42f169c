import { type SourceFile, spanContains } from "../../text/source.ts";
import type { Codebase } from "../python/codebase.ts";
import { unknownArguments } from "../python/evaluate/arguments.ts";
import { getAttribute } from "../python/evaluate/attributes.ts";
import { call } from "../python/evaluate/calls.ts";
import { OpaqueWrapper } from "../python/evaluate/unknown-calls.ts";
import type { Interpreter } from "../python/interpreter.ts";
import type { FunctionDefinition } from "../python/syntax/nodes.ts";
import { optionsOf } from "../python/values/choice.ts";
import { PyClass, PyModule, type Value } from "../python/values/value.ts";
import type { Definition } from "./builders.ts";
import type { Clue } from "./clues.ts";

/** The function itself, or the methods of the class, that show the clue and that nothing has run. */
export function uncalledParts(codebase: Codebase, definition: Definition, clue: Clue): FunctionDefinition[] {
  const functions =
    definition.kind === "function"
      ? [definition]
      : definition.body.filter((statement) => statement.kind === "function");
  const index = codebase.index.of(definition.file);
  // A callback's own decorator is no clue to what its body does.
  return functions.filter(
    (node) => !codebase.executed.has(node) && clue(index, { file: node.file, start: node.header.end, end: node.end }),
  );
}

export function moduleOf(vm: Interpreter, file: SourceFile): PyModule | undefined {
  const module = vm.modules.get(file.path);
  return module instanceof PyModule ? module : undefined;
}

function methodsOf(vm: Interpreter, cls: PyClass, clue: Clue): string[] {
  const definitions = cls.mro.flatMap(({ definition }) => {
    const body = definition ? vm.codebase.parse(definition.span.file).body : [];
    return body
      .filter((node) => node.kind === "class")
      .filter((node) => definition && spanContains(node, definition.span) && node.end === definition.span.end);
  });
  return definitions.flatMap((definition) => uncalledParts(vm.codebase, definition, clue)).map(({ name }) => name.name);
}

/** Calls a function that nothing was seen to call. A class is built, and its methods that show the clue are called. */
export function callUncalled(vm: Interpreter, definition: Definition, clue: Clue): void {
  const site = definition.name;
  const attempt = (callee: Value): Value => {
    vm.resume();
    const result = call(
      vm,
      callee instanceof OpaqueWrapper ? callee.wrapped : callee,
      unknownArguments(site, "anything"),
    );
    vm.resume();
    return result;
  };
  vm.resume();
  const named = moduleOf(vm, definition.file)?.scope.names.get(site.name);
  for (const { value } of named === undefined ? [] : optionsOf(vm, named)) {
    const made = attempt(value);
    if (!(value instanceof PyClass)) continue;
    for (const name of new Set(methodsOf(vm, value, clue))) {
      // An earlier method may have called it by now.
      if (name !== "__init__" && made !== null && methodsOf(vm, value, clue).includes(name))
        attempt(getAttribute(vm, made, name, site));
    }
  }
}
