import { bindingsIn } from "../../analyze/python/index/bindings.ts";
import { externalName, meaningOf } from "../../analyze/python/index/meaning.ts";
import { isDocstring, keywordOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression, FunctionDefinition, Name } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { textOf } from "../../text/source.ts";
import type { Code } from "../source/code.ts";

/** The expressions that give a component's id at some call: the whole, its values by key, or both. */
export interface IdSource {
  readonly whole: Expression | undefined;
  readonly entries: ReadonlyMap<string, Expression> | undefined;
}

/** The values of a dict that is written out with fixed keys. */
export function entriesOf(code: Code, node: Expression): Map<string, Expression> | undefined {
  const isDictCall =
    node.kind === "call" && node.args.length === 0 && externalName(code, node.callee) === "builtins.dict";
  const written =
    node.kind === "dict"
      ? node.entries.map(({ key, value }) => ({ name: stringOf(key), value }))
      : isDictCall
        ? node.keywords
        : undefined;
  if (!written || written.some(({ name }) => name === undefined)) return undefined;
  return new Map(written.map(({ name = "", value }) => [name, value]));
}

function sourceOf(code: Code, whole: Expression | undefined): IdSource {
  return { whole, entries: whole && entriesOf(code, whole) };
}

export function idSourceAt(code: Code, call: Call): IdSource {
  return sourceOf(code, keywordOf(call, "id"));
}

/** The same id, in terms of the arguments that `call` gives to the function that builds it. */
export function idSourceAtCaller(
  code: Code,
  { whole, entries }: IdSource,
  factory: FunctionDefinition,
  call: Call,
): IdSource {
  const isMethod =
    code.parentOf(factory)?.kind === "class" && !factory.decorators.some((each) => textOf(each) === "staticmethod");
  const parameters = factory.parameters.slice(isMethod ? 1 : 0);
  const lifted = (node: Expression): Expression | undefined => {
    if (node.kind === "constant") return node;
    if (node.kind !== "name" || bindingsIn(factory).get(node.name)?.length !== 1) return undefined;
    const position = parameters.findIndex(
      ({ name, mode }) => name === node.name && mode !== "rest" && mode !== "keywords",
    );
    if (position < 0 || call.args.some(({ kind }) => kind === "starred")) return undefined;
    const isPositional = parameters[position]?.mode !== "keyword-only";
    return keywordOf(call, node.name) ?? (isPositional ? call.args[position] : undefined);
  };
  if (!whole && !entries)
    return parameters.some(({ name }) => name === "id") ? sourceOf(code, undefined) : idSourceAt(code, call);
  if (!entries) return sourceOf(code, whole && lifted(whole));
  const values = [...entries].flatMap(([key, value]) =>
    [lifted(value)].flatMap((each) => (each ? [[key, each] as const] : [])),
  );
  return { whole: undefined, entries: values.length === entries.size ? new Map(values) : undefined };
}

/** Whether the dict in a variable may be changed after this use of it. */
export function isChangedInPlace(code: Code, variable: Name): boolean {
  const change = new RegExp(`\\b${variable.name}(\\[[^\\]]*\\]\\s*\\+?=(?!=)|\\.(update|pop|setdefault)\\()`);
  return change.test(code.scopeTextAround(variable));
}

const PURE_FUNCTIONS =
  /^builtins\.(str|int|float|len|dict|repr|format|abs|min|max|round|sum|getattr|hasattr|isinstance)$/;
const PURE_METHODS = /^(get|format|join|lower|upper|title|strip|replace|split|index|isoformat|strftime)$/;
const MAX_DEPTH = 3;

/** Whether evaluating it a second time gives the same and changes nothing. */
export function isRepeatable(code: Code, root: Expression, depth = 0): boolean {
  let repeatable = depth <= MAX_DEPTH;
  walk([root], (node) => {
    if (node.kind === "walrus" || node.kind === "await" || node.kind === "yield") repeatable = false;
    if (node.kind !== "call" || !repeatable) return;
    const meaning = meaningOf(code, node.callee);
    if (!meaning) repeatable = node.callee.kind === "attribute" && PURE_METHODS.test(node.callee.name);
    else if (meaning.kind === "external") repeatable = PURE_FUNCTIONS.test(meaning.name);
    else {
      const result = meaning.kind !== "module" && soleResult(meaning.node);
      repeatable = !!result && isRepeatable(code, result, depth + 1);
    }
  });
  return repeatable;
}

/** The expression of a lambda, or of a function that only returns one. */
function soleResult(node: SyntaxNode): Expression | undefined {
  if (node.kind === "lambda") return node.value;
  if (node.kind !== "function") return undefined;
  const [only, ...more] = node.body.filter((each) => !isDocstring(each));
  return only?.kind === "return" && more.length === 0 ? only.value : undefined;
}
