import { functionNamed } from "../../analyze/python/index/meaning.ts";
import { targetsOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import { cached, cachedByObject } from "../../base/cached.ts";
import { textOf } from "../../text/source.ts";
import type { Code } from "./code.ts";

/** The first place in the project that names a function, or imports it by another name. */
export function firstUseOf(code: Code, definition: FunctionDefinition): SyntaxNode | undefined {
  const { name } = definition.name;
  const isUse = (node: SyntaxNode): boolean => {
    if (node.kind === "import-from" && node.names.some((each) => each.name === name && each.alias))
      return code.fileAt(code.locate(node.file, node.module, node.level)) === definition.file;
    return (
      (node.kind === "name" || node.kind === "attribute") &&
      node.name === name &&
      functionNamed(code, node) === definition
    );
  };
  return code.nodesMentioning(name, isUse)[0];
}

const attributeSettings = cachedByObject((code: Code) =>
  cached((name): boolean => {
    const isMeant = (target: Expression): boolean =>
      target.kind === "tuple" || target.kind === "list"
        ? target.items.some(isMeant)
        : target.kind === "attribute" && target.name === name && textOf(target.object) !== "self";
    return code.nodesMentioning(`.${name}`, (node) => targetsOf(node).some(isMeant)).length > 0;
  }),
);

/** Whether any code may set a module's or a class's variable of this name from outside, as in `state.user = ...`. */
export function isSetAsAttribute(code: Code, name: string): boolean {
  return attributeSettings(code)(name);
}
