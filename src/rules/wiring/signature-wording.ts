import type { Callback, SignatureFault } from "../../model/callback.ts";
import type { Finding, Fix } from "../../model/diagnostic.ts";
import { nearMisses } from "../../base/near-miss.ts";
import { counted } from "../../base/plural.ts";
import { type Span, textOf } from "../../text/source.ts";
import { ROLE_NAMES } from "../wording.ts";
import { raises } from "./wording.ts";

type Wording = Omit<Finding, "span" | "names">;

/** Keywords that are real, but not of a callback. */
export const HOMES: ReadonlyMap<string, string> = new Map([
  ["allow_duplicate", "`Output(...)`"],
  ["allow_optional", "`Input(...)` or `State(...)`"],
  ["partial_pattern", "`Input(...)`, `Output(...)` or `State(...)`"],
  ["suppress_callback_exceptions", "`Dash(...)`"],
  ["background_callback_manager", "`Dash(...)`; a callback takes `manager=`"],
]);

const DEPENDENCY_KEYWORDS = [
  "component_id",
  "component_property",
  "allow_duplicate",
  "allow_optional",
  "partial_pattern",
];

export function describeFault(fault: Exclude<SignatureFault, { kind: "key-type" }>, callback: Callback): Wording {
  switch (fault.kind) {
    case "output-after-input":
      return {
        message: "An Output comes after an Input or State",
        consequence: raises("IncorrectTypeException"),
        help: "Put all Outputs first.",
      };
    case "input-after-state":
      return {
        message: "An Input comes after a State",
        consequence: raises("IncorrectTypeException"),
        help: "Put all Inputs before the States, and reorder the function's parameters to match.",
      };
    case "state-without-inputs":
      return {
        message: "`state=` is given without `inputs=`",
        consequence: raises("ValueError"),
        help: "Pass the Inputs as `inputs=`, or the States by position.",
      };
    case "state-of-other-type":
      return {
        message: "Only one of `inputs=` and `state=` is a dict",
        consequence: raises("ValueError"),
        help: "Make both lists, or both dicts.",
      };
    case "beside-keyword": {
      const keyword = fault.role === "output" ? "output" : "inputs";
      return {
        message: `This ${ROLE_NAMES[fault.role]} is given by position, beside \`${keyword}=\``,
        consequence: raises("IncorrectTypeException"),
        help: `Move it into \`${keyword}=\`.`,
      };
    }
    case "property-type":
      return {
        message: `The property is of type \`${fault.type}\`, not a string`,
        consequence: raises("IncorrectTypeException"),
        help: "Name one property. Each further one needs a dependency of its own.",
      };
    case "not-a-dependency":
      return {
        message: `A callback takes \`Output\`, \`Input\` and \`State\` objects, but this is a \`${fault.type}\``,
        consequence: "Dash raises an exception, and the app does not start.",
        help: 'Write it as `Input("id", "property")`, with `Input` from `dash`, not from `dcc`.',
      };
    case "wrong-role":
      return {
        message: `\`${ROLE_NAMES[fault.found]}\` stands where the callback expects \`${ROLE_NAMES[fault.expected]}\``,
        consequence: "Dash raises an exception, and the app does not start.",
        help: "Pass Outputs as `output=`, Inputs as `inputs=` and States as `state=`.",
      };
    case "dependency-arguments":
      return {
        message: `\`${fault.className}\` takes an id and a property, but is given ${counted(fault.given, "argument")}`,
        consequence: raises("TypeError"),
        help: `Write \`${fault.className}("id", "property")\`, once for each property.`,
      };
    case "dependency-keyword":
      return {
        message: `\`${fault.className}\` has no keyword \`${fault.name}\``,
        consequence: raises("TypeError"),
        help: dependencyKeywordHelp(fault.name),
      };
    case "unknown-keyword":
      return describeKeyword(fault, callback);
    case "not-applied":
      return {
        message: "The callback is registered, but no function is attached to it",
        consequence: "Each time it is due, the request fails with `KeyError`.",
        help: "Put `@` in front of it, directly above its function.",
        related: fault.next ? [{ span: fault.next, message: "this function is not decorated" }] : [],
        fix: fault.next && decorate(callback.span, fault.next),
      };
  }
}

function dependencyKeywordHelp(name: string): string {
  if (name.startsWith("prevent_initial")) return "Pass `prevent_initial_call` to the callback itself.";
  const home = HOMES.get(name);
  if (home) return `It belongs in ${home}.`;
  const near =
    DEPENDENCY_KEYWORDS.find((keyword) => keyword === `component_${name}`) ?? nearMisses(name, DEPENDENCY_KEYWORDS)[0];
  return near ? `Did you mean \`${near}\`?` : "Remove it.";
}

function describeKeyword(
  { name, known, span }: SignatureFault & { kind: "unknown-keyword" },
  callback: Callback,
): Wording {
  const wording = {
    message: `A ${callback.kind === "clientside" ? "clientside " : ""}callback has no keyword \`${name}\``,
    consequence: "Dash ignores it in silence.",
  };
  const home = HOMES.get(name);
  if (home) return { ...wording, help: `It belongs in ${home}.` };
  const near = name.startsWith("prevent_initial") ? "prevent_initial_call" : nearMisses(name, known)[0];
  if (!near) return { ...wording, help: "Remove it.", severity: "warning" };
  const canRename = textOf(span).startsWith(name) && !callback.keywords.has(near);
  const edits = [{ span: { ...span, end: span.start + name.length }, text: near }];
  const fix = canRename ? { title: `Rename it to \`${near}\``, safe: false, edits } : undefined;
  return { ...wording, help: `Did you mean \`${near}\`?`, fix };
}

/** Only where the call is a statement of its own, with nothing but comments and decorators before the function. */
function decorate(call: Span, next: Span): Fix | undefined {
  const { file, start, end } = call;
  const startsLine = /(^|[\r\n])[ \t]*$/.test(file.text.slice(Math.max(0, start - 200), start));
  const between = file.text.slice(end, next.start).replace(/#[^\r\n]*/g, "");
  if (next.file !== file || !startsLine || !/^[ \t]*[\r\n]\s*(@|$)/.test(between)) return undefined;
  return { title: "Add the `@`", safe: false, edits: [{ span: { file, start, end: start }, text: "@" }] };
}
