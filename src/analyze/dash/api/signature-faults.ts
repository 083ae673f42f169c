import type { Dependency, Grouping, SignatureFault } from "../../../model/callback.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { GroupingReader } from "./signature-groupings.ts";

const COMMON_KEYWORDS = ["output", "inputs", "state", "prevent_initial_call", "optional", "hidden"];
const CLIENTSIDE_KEYWORDS = [...COMMON_KEYWORDS, "clientside_function"];
const SERVER_KEYWORDS = [
  ...COMMON_KEYWORDS,
  ..."background interval progress progress_default running cancel manager cache_args_to_ignore".split(" "),
  ..."cache_ignore_triggered on_error api_endpoint websocket persistent mcp_enabled mcp_expose_docstring".split(" "),
  ..."compress_payload compress_threshold _allow_dynamic_callbacks".split(" "),
  ..."config_prevent_initial_callbacks callback_map callback_list".split(" "),
];

/** The dependencies of a `callback(...)` call, by the way in which they were passed. */
export interface Passed {
  readonly args: Arguments;
  readonly isClientside: boolean;
  readonly positional: readonly Dependency[];
  readonly output: Grouping | undefined;
  readonly inputs: Grouping | undefined;
  readonly state: Grouping | undefined;
}

export function* roleFaults(reader: GroupingReader, { output, inputs, state }: Passed): Iterable<SignatureFault> {
  for (const [grouping, expected] of [
    [output, "output"],
    [inputs, "input"],
    [state, "state"],
  ] as const) {
    const wrong =
      grouping && reader.leaves(grouping).find(({ role }) => (role === "output") !== (expected === "output"));
    if (wrong) yield { kind: "wrong-role", expected, found: wrong.role, span: wrong.span };
  }
}

/** What Dash rejects, and a library that takes dependencies in any order does not. */
export function* orderFaults(passed: Passed): Iterable<SignatureFault> {
  const { args, isClientside, positional, output, inputs, state } = passed;
  const seen = new Set<Dependency["role"]>();
  for (const { role, span } of positional) {
    if (role === "output" && (seen.has("input") || seen.has("state"))) yield { kind: "output-after-input", span };
    if (role === "input" && isClientside && seen.has("state")) yield { kind: "input-after-state", span };
    seen.add(role);
  }
  if (isClientside) return;
  const misplaced = positional.find(({ role }) => (role === "output" ? output : inputs));
  if (misplaced) yield { kind: "beside-keyword", role: misplaced.role, span: misplaced.span };
  const span = args.keywords.get("state")?.span;
  if (!state || !span) return;
  if (!inputs && !args.moreKeywords) yield { kind: "state-without-inputs", span };
  if (
    inputs &&
    state &&
    inputs.kind !== "unknown" &&
    reachesFunction(state) &&
    (inputs.kind === "dict") !== (state.kind === "dict")
  )
    yield { kind: "state-of-other-type", span };
}

function reachesFunction(state: Grouping): boolean {
  if (state.kind === "list") return state.items.length > 0;
  return state.kind === "dict" ? state.entries.size > 0 : state.kind === "leaf";
}

export function* keywordFaults({ args, isClientside }: Passed, more: readonly string[] = []): Iterable<SignatureFault> {
  const known = [...(isClientside ? CLIENTSIDE_KEYWORDS : SERVER_KEYWORDS), ...more];
  for (const [name, { span }] of args.keywords)
    if (!known.includes(name)) yield { kind: "unknown-keyword", name, known, span };
}
