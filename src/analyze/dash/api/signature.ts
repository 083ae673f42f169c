import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, type Condition, NEVER, not } from "../../../conditions/condition.ts";
import type { Callback, Dependency, Grouping } from "../../../model/callback.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { optionsOf } from "../../python/values/choice.ts";
import { liveItems, onPath } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { Instance, payloadOf, Sequence, unwrapped, type Value } from "../../python/values/value.ts";
import { Declared, dependencyOf } from "./dependencies.ts";
import { keywordFaults, orderFaults, roleFaults } from "./signature-faults.ts";
import { GroupingReader } from "./signature-groupings.ts";
import { flagOf, summarize, within } from "./summarize.ts";

/** What a library changes about the arguments that `callback` takes. */
export interface SignatureRules {
  readonly keywords?: readonly string[];
  readonly anyOrder?: boolean;
  /** One Output in a list takes a bare value. */
  readonly unwrapsSingleOutput?: boolean;
}

export interface Signature extends Pick<
  Callback,
  "outputs" | "inputs" | "states" | "extras" | "unreadArguments" | "outputShape" | "keywords" | "faults"
> {
  /** The part of the path on which the call has this signature. */
  readonly path: Condition;
  /** A list gives the function positional arguments, and a dict gives it keywords. */
  readonly argumentShape: Grouping;
  /** The function first gets `set_progress`. */
  readonly takesProgress: boolean;
  /** `undefined` where the call does not say. */
  readonly preventInitialCall: Callback["preventInitialCall"] | undefined;
}

interface Placed {
  readonly grouping: Grouping;
  readonly span: Span;
  /** It was an argument by itself, not an item of a list. */
  readonly isBare: boolean;
}

function readPositional(vm: Interpreter, reader: GroupingReader, args: Arguments, count: number): Placed[] {
  return onPath(vm, args.items())
    .slice(0, count)
    .flatMap((item, index): Placed[] => {
      const span = args.spanOf(index);
      const value = item.when === ALWAYS ? unwrapped(reader.settled(item.value)) : item.value;
      if (item.when !== ALWAYS || !(value instanceof Sequence) || value.type === "set" || value.type === "iterator")
        return [{ grouping: reader.readItem(item, span), span, isBare: true }];
      return liveItems(vm, value).map((inner) => ({
        grouping: reader.readItem(
          { value: inner.value, when: inner.when, repeats: item.repeats || inner.repeats },
          span,
        ),
        span,
        isBare: false,
      }));
    });
}

function extrasIn(vm: Interpreter, value: Value, depth = 0): Dependency[] {
  return optionsOf(vm, value).flatMap(({ value: option }) => {
    const declared = payloadOf(option, Declared);
    if (declared && option instanceof Instance) return [dependencyOf(vm, option, declared)];
    return option instanceof Sequence && depth < 2
      ? option.items.flatMap((item) => extrasIn(vm, item.value, depth + 1))
      : [];
  });
}

function joined(reader: GroupingReader, inputs: Grouping | undefined, states: Grouping | undefined): Grouping {
  if (inputs?.kind === "dict" && (!states || states.kind === "dict"))
    return { kind: "dict", entries: new Map([...inputs.entries, ...(states?.entries ?? [])]) };
  return reader.list([inputs, states].flatMap((part) => (part?.kind === "list" ? part.items : part ? [part] : [])));
}

/** Only `True` prevents the initial call. Any other true value, such as `1`, acts as `"initial_duplicate"` does. */
export function keepsInitialCall(value: Value): boolean {
  return (typeof value === "string" || typeof value === "number") && Boolean(value);
}

function readPreventInitialCall(
  vm: Interpreter,
  args: Arguments,
  trailing: Value | undefined,
): Signature["preventInitialCall"] {
  const keyword = args.keywords.get("prevent_initial_call") ?? args.keywords.get("config_prevent_initial_callbacks");
  const values = optionsOf(vm, keyword ? keyword.value : (trailing ?? null)).map((option) => option.value);
  if (values.every((value) => value === null)) return args.moreKeywords ? "unknown" : undefined;
  if (values.every(keepsInitialCall)) return "initial_duplicate";
  return values.some(keepsInitialCall) || values.includes(null)
    ? "unknown"
    : flagOf(vm, keyword?.value ?? trailing, keyword?.when);
}

function readOnPath(
  vm: Interpreter,
  reader: GroupingReader,
  args: Arguments,
  isClientside: boolean,
  dialect: SignatureRules,
): Signature {
  const last = args.uncertain.length === 0 ? args.positional.at(-1) : undefined;
  const trailing = typeof last === "boolean" || (last instanceof Unknown && last.type === "bool") ? last : undefined;
  const placed = readPositional(vm, reader, args, args.items().length - Number(trailing !== undefined));
  const [output, inputs, state] = ["output", "inputs", "state"].map((name) => {
    const keyword = args.keywords.get(name);
    if (!keyword || keyword.value === null) return undefined;
    const [item] = onPath(vm, [{ value: keyword.value, when: keyword.when, repeats: false }]);
    return item && reader.readItem(item, keyword.valueSpan);
  });
  const leavesOf = (grouping: Grouping | undefined): Dependency[] => (grouping ? reader.leaves(grouping) : []);
  const positional = placed.flatMap(({ grouping }) => leavesOf(grouping));
  const given = { args, isClientside, positional, output, inputs, state };

  // Something unread may be Outputs until an Input has come, and Inputs from the last Output on.
  const isOutput = ({ grouping }: Placed): boolean => leavesOf(grouping)[0]?.role === "output";
  const firstInput = placed.findIndex((item) => leavesOf(item.grouping).length > 0 && !isOutput(item));
  const lastOutput = placed.findLastIndex(isOutput);
  const isBlank = ({ grouping }: Placed): boolean => leavesOf(grouping).length === 0;
  const written = placed.filter(
    (item, index) => isOutput(item) || (isBlank(item) && (dialect.anyOrder || firstInput < 0 || index < firstInput)),
  );
  const passed = placed.filter((item, index) =>
    isBlank(item) ? dialect.anyOrder || index > lastOutput : !isOutput(item),
  );
  let outputShape = output ?? reader.list(written.map(({ grouping }) => grouping));
  const [only] = outputShape.kind === "list" && outputShape.items.length === 1 ? outputShape.items : [];
  if (only && (dialect.unwrapsSingleOutput || (!output && written[0]?.isBare))) outputShape = only;
  const groupings = passed.map(({ grouping }) => grouping);
  const fromPositions = groupings.length > 1 ? reader.list(groupings) : groupings[0];
  const argumentShape =
    args.moreKeywords && (inputs ? !state : !fromPositions)
      ? { kind: "unknown" as const }
      : joined(reader, inputs ?? fromPositions, state);

  // Dash adds the Inputs to the dict of States, so the States among them come last.
  const byKeyword = state?.kind === "dict" ? [state, inputs] : [inputs, state];
  const all = [...leavesOf(output), ...positional, ...byKeyword.flatMap(leavesOf)];
  const lacks = (role: Dependency["role"]): boolean => all.every((dependency) => dependency.role !== role);
  const hasRoomForMore = lacks("input") || lacks("output") || (inputs !== undefined && state === undefined);
  const unreadArguments = [...reader.unread, ...(args.moreKeywords && hasRoomForMore ? [args.moreKeywords] : [])];
  return {
    path: vm.path,
    outputs: all.filter(({ role }) => role === "output"),
    inputs: all.filter(({ role }) => role === "input"),
    states: all.filter(({ role }) => role === "state"),
    extras: ["running", "progress", "cancel"].flatMap((keyword) =>
      extrasIn(vm, args.get(undefined, keyword) ?? null).map((dependency) => ({ keyword, dependency })),
    ),
    unreadArguments,
    outputShape,
    argumentShape,
    takesProgress:
      flagOf(vm, args.get(undefined, "progress")) !== false && flagOf(vm, args.get(undefined, "background")) !== false,
    preventInitialCall: readPreventInitialCall(vm, args, trailing),
    keywords: new Map(
      [...args.keywords].map(([name, { value, span }]) => [name, { value: summarize(vm, value), span }]),
    ),
    faults: [
      ...reader.faults,
      // Arguments that are there only under conditions may never be there together.
      ...(dialect.anyOrder || reader.fork ? [] : orderFaults(given)),
      ...roleFaults(reader, given),
      ...keywordFaults(given, dialect.keywords),
    ],
  };
}

/** Reads the arguments of `callback(...)`: once for each way in which open conditions may shape them. */
export function readSignatures(
  vm: Interpreter,
  args: Arguments,
  isClientside: boolean,
  dialect: SignatureRules = {},
): Signature[] {
  const read = (path: Condition): { signature: Signature; fork: Condition | undefined } => {
    const reader = new GroupingReader(vm);
    return {
      signature: within(vm, path, () => readOnPath(vm, reader, args, isClientside, dialect)),
      fork: reader.fork,
    };
  };
  const whole = read(vm.path);
  const signatures: Signature[] = [];
  const pending = [whole];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { signature, fork } = next;
    const sides = fork ? [not(fork), fork].map((side) => and(signature.path, side)) : [];
    if (sides.length === 0 || sides.includes(NEVER)) signatures.push(signature);
    else if (signatures.length + pending.length + sides.length > LIMITS.signatureVariants) return [whole.signature];
    else pending.push(...sides.map(read));
  }
  // The conditions may be tied in ways that are not known, so a mix that Dash rejects is taken not to occur.
  const accepted = signatures.filter(({ faults }) => faults.every(({ kind }) => kind === "unknown-keyword"));
  return accepted.length > 0 ? accepted : signatures;
}
