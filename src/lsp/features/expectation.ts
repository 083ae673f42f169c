import { type OpenBracket, surroundingsOf } from "./surroundings.ts";

/** What can stand at the cursor. */
export type Expected =
  | { readonly kind: "id" | "undefined-id" | "key" | "action" | "page" | "namespace" | "member" | "context-member" }
  /** `of` is the id as it is written, the key of a dict id, or the namespace. */
  | { readonly kind: "property" | "entry" | "function"; readonly of: string };

export interface Expectation {
  readonly expected: Expected;
  /** Where what has been typed of it starts. */
  readonly start: number;
  /** No quote has been typed yet. */
  readonly needsQuotes: boolean;
}

const DEPENDENCY = /^(?!(?:dcc|dbc|dmc|html|fac)\.)(?:[\w.]*\.)?(?:Input|Output|State|Trigger|set_props)$/;
const KEYWORD = /^\s*(\w+)\s*=(?!=)\s*/;

/** The argument in that position or with that keyword, without the keyword. */
function argument(
  { items }: OpenBracket,
  position: number,
  keyword: string,
): { text: string; isCurrent: boolean } | undefined {
  const named = items.findIndex((item) => KEYWORD.exec(item)?.[1] === keyword);
  const at = named >= 0 ? named : KEYWORD.test(items[position] ?? "") ? -1 : position;
  const item = items[at];
  return item === undefined
    ? undefined
    : { text: item.replace(KEYWORD, "").trim(), isCurrent: at === items.length - 1 };
}

function unquoted(text = ""): string {
  return text.replace(/^(["'])(.*)\1$/, "$2");
}

function inCall(call: OpenBracket): Expected | undefined {
  const { callee, items } = call;
  const isAt = (position: number, keyword: string): boolean => argument(call, position, keyword)?.isCurrent === true;
  const keyword = KEYWORD.exec(items.at(-1) ?? "")?.[1] ?? "";
  if (DEPENDENCY.test(callee)) {
    if (isAt(0, "component_id")) return { kind: "id" };
    const isProperty = isAt(1, "component_property") || keyword === "props";
    return isProperty ? { kind: "property", of: argument(call, 0, "component_id")?.text ?? "" } : undefined;
  }
  if (callee.endsWith("ClientsideFunction")) {
    if (isAt(0, "namespace")) return { kind: "namespace" };
    return isAt(1, "function_name")
      ? { kind: "function", of: unquoted(argument(call, 0, "namespace")?.text) }
      : undefined;
  }
  const takesAction = /(Action|Emitter|\.handler?)$/.test(callee)
    ? isAt(0, "action")
    : callee.endsWith("emitter") && isAt(1, "action");
  if (takesAction || (keyword === "action" && /(wrap|attrs)$/.test(callee))) return { kind: "action" };
  if (/^(target|htmlFor|html_for)$/.test(keyword)) return { kind: "id" };
  return keyword === "id" ? { kind: "undefined-id" } : keyword === "href" ? { kind: "page" } : undefined;
}

function inBrackets([inner, outer]: readonly OpenBracket[]): Expected | undefined {
  const item = inner?.items.at(-1)?.replace(KEYWORD, "").trim() ?? "";
  if (inner?.bracket === "(") return /^\w*$/.test(item) ? inCall(inner) : undefined;
  const [, gridKey] = /^["'](function|cellRenderer|tooltipComponent)["']\s*:$/.exec(item) ?? [];
  if (gridKey) return { kind: "function", of: `dashAgGrid${gridKey === "function" ? "" : "Component"}Functions` };
  const around = inner?.bracket === "{" && outer ? inCall(outer) : undefined;
  if (around?.kind === "property") return item === "" ? around : undefined;
  if (around?.kind !== "id" && around?.kind !== "undefined-id") return undefined;
  const key = /^["'](\w+)["']\s*:$/.exec(item)?.[1];
  return key !== undefined ? { kind: "entry", of: key } : item === "" ? { kind: "key" } : undefined;
}

/** `line` is the JavaScript before the cursor. */
function inScript(line: string): { expected: Expected; typed: string } | undefined {
  const [, id] = /\b(?:getElementById|set_props|getApi(?:Async)?)\(\s*\\?["'`]([^"'`]*)$/.exec(line) ?? [];
  if (id !== undefined) return { expected: { kind: "id" }, typed: id };
  const [, target, property] = /\bset_props\(\s*(["'][^"']*["'])\s*,\s*\{+(?:[^{}]*,)?\s*["']?(\w*)$/.exec(line) ?? [];
  if (target !== undefined) return { expected: { kind: "property", of: target }, typed: property ?? "" };
  const [, owner, typed] = /\bdash_clientside\??\.(?:([\w$]+)\??\.)?([\w$]*)$/.exec(line) ?? [];
  if (typed === undefined) return undefined;
  if (owner === undefined) return { expected: { kind: "member" }, typed };
  return {
    expected: owner === "callback_context" ? { kind: "context-member" } : { kind: "function", of: owner },
    typed,
  };
}

/** `text` is all before the cursor. */
export function expectationAfter(text: string, isPython: boolean): Expectation | undefined {
  const { brackets, stringStart } = isPython ? surroundingsOf(text) : { brackets: [], stringStart: 0 };
  const lineStart = Math.max(text.lastIndexOf("\n") + 1, text.length - 500);
  const script = stringStart === undefined ? undefined : inScript(text.slice(Math.max(stringStart, lineStart)));
  if (script) return { expected: script.expected, start: text.length - script.typed.length, needsQuotes: false };
  const start = stringStart ?? text.length - (/\w*$/.exec(text.slice(lineStart))?.[0].length ?? 0);
  if (!isPython || start < lineStart) return undefined;
  const testsTrigger = /trigger\w*\s*(?:[=!]=|in\s*[[({](?:[^()[\]{}]*,)?)\s*["']$/.test(text.slice(lineStart, start));
  const expected = testsTrigger ? ({ kind: "id" } as const) : inBrackets(brackets);
  return expected && { expected, start, needsQuotes: stringStart === undefined };
}
