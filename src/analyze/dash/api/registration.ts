import { and, NEVER } from "../../../conditions/condition.ts";
import type { Callback, ClientsideCode } from "../../../model/callback.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { OpaqueWrapper } from "../../python/evaluate/unknown-calls.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { FunctionDefinition, Lambda } from "../../python/syntax/nodes.ts";
import { narrow } from "../../python/values/choice.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { BoundMethod, Native, PyFunction, type Value } from "../../python/values/value.ts";
import { clientsideCodeOf } from "./clientside.ts";
import { dashOf, type Moment, noteUse, type Phase } from "./process.ts";
import { readSignatures, type Signature, type SignatureRules } from "./signature.ts";

/** The function behind a callback. It is filled in when the decorator is applied. */
export interface CallbackFunction {
  callee: Value | undefined;
  /** The `def` under all its decorators. */
  definition: FunctionDefinition | Lambda | undefined;
  /** For a decorator whose result is thrown away: the statement after it. */
  discarded: { readonly next: Span | undefined } | undefined;
}

/** A `callback(...)` call, before its function has been run. A library may pass on a changed copy. */
export interface Registration
  extends Moment, Pick<Callback, "kind" | "origin" | "via" | "span" | "callers" | "repeats" | "caught" | "rewritten"> {
  readonly signature: Signature;
  readonly target: CallbackFunction;
  readonly clientside: ClientsideCode | undefined;
  /** Set when it was made after start-up. */
  readonly phase: Phase | undefined;
  /** In place of the function's own. */
  readonly name?: string;
  /** It is declared through `dash.hooks`, which only an app that is built later takes. */
  readonly isHook?: true;
  /** Its `on_error`. */
  readonly errorHandler?: Value;
}

/** Where callbacks go, and how their arguments are read. */
export interface CallbackList {
  readonly via: Callback["via"];
  readonly dialect?: SignatureRules;
  add(registration: Registration): void;
}

export function globalRegistry(vm: Interpreter, via: Callback["via"] = "global"): CallbackList {
  return { via, add: (registration) => vm.journal.append(dashOf(vm).registrations, registration) };
}

export function definitionOf(callee: Value | undefined): FunctionDefinition | Lambda | undefined {
  if (callee instanceof PyFunction) return definitionOf(callee.attributes?.get("__wrapped__")) ?? callee.node;
  if (callee instanceof BoundMethod) return definitionOf(callee.method);
  if (callee instanceof OpaqueWrapper) return definitionOf(callee.wrapped);
  return callee instanceof Unknown ? definitionOf(callee.wraps) : undefined;
}

/** The function that a decorator is being applied to. */
export function targetOf(vm: Interpreter, args: Arguments): CallbackFunction {
  const callee = narrow(vm, args.get(0) ?? null);
  return { callee, definition: vm.frame.decorating ?? definitionOf(callee), discarded: undefined };
}

const REGISTRATION_ERRORS = [
  "DuplicateCallback",
  "IncorrectTypeException",
  "InvalidComponentIdError",
  "CallbackException",
  "DashException",
];

function register(
  vm: Interpreter,
  registry: CallbackList,
  args: Arguments,
  target: CallbackFunction,
  clientside: ClientsideCode | undefined,
): void {
  const dash = dashOf(vm);
  const kind = clientside ? "clientside" : "server";
  for (const [name, { span }] of args.keywords)
    noteUse(vm, `dash.${clientside ? "clientside_callback" : "callback"}(${name})`, span);
  // The renderer puts these on screen by itself.
  escape(vm, [args.get(undefined, "running") ?? null, args.get(undefined, "progress_default") ?? null]);
  const origin = vm.codebase.isModel(args.site.file) ? "library" : "user";
  const span = vm.userSite(args.site);
  const callers = vm.callers();
  // A loop that builds the app too registers once on each app.
  const repeats = vm.repetition !== undefined && vm.repetition !== dash.apps.at(-1)?.instance.creation.repetition;
  const caught = vm.catches(...REGISTRATION_ERRORS);
  const { phase } = dash;
  const { via } = registry;
  for (const signature of readSignatures(vm, args, kind === "clientside", registry.dialect)) {
    const { path } = signature;
    if (and(vm.path, path) === NEVER) continue;
    const { module, order } = dash.now();
    registry.add({
      kind,
      origin,
      via,
      span,
      callers,
      repeats,
      caught,
      rewritten: false,
      phase,
      path,
      module,
      order,
      signature,
      target,
      clientside,
      errorHandler: args.get(undefined, "on_error"),
    });
  }
  vm.journal.add(dash.places, span);
  vm.progress++;
}

class CallbackDecorator extends Native {
  readonly typeName = "function";
  constructor(private readonly target: CallbackFunction) {
    super();
  }

  override call(vm: Interpreter, args: Arguments): Value {
    Object.assign(this.target, targetOf(vm, args));
    return args.get(0) ?? null;
  }
}

/** `callback(...)`. Dash registers it at once, whether or not the decorator is applied. */
export function registerServer(vm: Interpreter, registry: CallbackList, args: Arguments): Value {
  const { statement, following } = vm.frame;
  const isDiscarded =
    statement?.start === args.site.start && statement.end === args.site.end && statement.file === args.site.file;
  const next = following && "kind" in following && following.kind === "function" ? following : undefined;
  const target: CallbackFunction = {
    callee: undefined,
    definition: undefined,
    discarded: isDiscarded ? { next } : undefined,
  };
  register(vm, registry, args, target, undefined);
  return new CallbackDecorator(target);
}

/** `clientside_callback(code, ...)`. */
export function registerClientside(vm: Interpreter, registry: CallbackList, args: Arguments): null {
  const code = clientsideCodeOf(vm, args.get(0, "clientside_function"), args.spanOf(0, "clientside_function"));
  const rest = args.keywords.has("clientside_function") ? args : args.withoutFirst();
  register(vm, registry, rest, { callee: undefined, definition: undefined, discarded: undefined }, code);
  return null;
}
