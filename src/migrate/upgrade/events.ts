import { bindingsIn } from "../../analyze/python/index/bindings.ts";
import { functionNamed } from "../../analyze/python/index/meaning.ts";
import { findAll, stringOf, targetsOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression, FunctionDefinition, Name } from "../../analyze/python/syntax/nodes.ts";
import { type Span, textOf } from "../../text/source.ts";
import { Skip } from "../skip.ts";
import type { Upgrade } from "./context.ts";

const RENAMED: Readonly<Record<string, string>> = { event_type: "type", native: "details" };
const KEPT = ["action", "target", "payload", "source", "bridge", "timestamp"];

/** Where a function reads its parameter. */
export function usesOf({ code }: Upgrade, owner: FunctionDefinition, name: string): Name[] {
  const own = bindingsIn(owner).get(name);
  return findAll(owner.body, "name").filter((node) => node.name === name && code.bindingsOf(name, node) === own);
}

export function isRebound(owner: FunctionDefinition, name: string): boolean {
  return (
    (bindingsIn(owner).get(name)?.length ?? 0) > 1 || new RegExp(`\\bnonlocal\\b.*\\b${name}\\b`).test(textOf(owner))
  );
}

/** The expression that reads one key of the event, and the key in it. */
function readAt({ code }: Upgrade, event: Name): { read: Expression; key: Expression } | undefined {
  const parent = code.parentOf(event);
  if (parent?.kind === "subscript" && parent.object === event) {
    return targetsOf(code.parentOf(parent)).includes(parent) ? undefined : { read: parent, key: parent.index };
  }
  const call = parent?.kind === "attribute" && parent.name === "get" ? code.parentOf(parent) : undefined;
  return call?.kind === "call" && call.callee === parent && call.args[0]
    ? { read: call, key: call.args[0] }
    : undefined;
}

function isOnlyTested({ code }: Upgrade, event: Name): boolean {
  const parent = code.parentOf(event);
  if (parent?.kind === "compare")
    return parent.comparisons.every(({ operator, right }) => operator.startsWith("is") && right.kind === "constant");
  if (parent?.kind === "logical") return parent.operator === "and" && parent.left === event;
  return (
    parent?.kind === "unary" || ((parent?.kind === "if" || parent?.kind === "conditional") && parent.test === event)
  );
}

/** Writes the reading of a value that travels in a dict. An emitter that gives none sends no dict. */
export function unboxing(upgrade: Upgrade, node: Expression): [before: string, after: string] {
  return ["(", ` or {}).get(${upgrade.quote(node, "value")})`];
}

function rewriteRead(upgrade: Upgrade, read: Expression, key: Expression): void {
  const { draft } = upgrade;
  const name = stringOf(key) ?? "";
  if (Object.hasOwn(RENAMED, name)) draft.replace(key, textOf(key).replace(name, RENAMED[name] ?? name));
  else if (!KEPT.includes(name))
    throw new Skip("upgrade-event", read, "it reads a key that is not known, or that 2.x sends and 1.x does not");
  upgrade.readKeys.set(name, read);
  if (![...upgrade.boxed].some((boxed) => boxed === name)) return;
  const [before, after] = unboxing(upgrade, read);
  draft.insertOpening(read.file, read.start, before);
  draft.insertOpening(read.file, read.end, after);
}

/** Rewrites what functions read from events, and follows an event into the functions that it is passed to. */
export class EventReaders {
  private readonly followed = new Map<FunctionDefinition, Set<string>>();
  private readonly passes = new Map<FunctionDefinition, Set<Span>>();

  constructor(private readonly upgrade: Upgrade) {}

  rewrite(owner: FunctionDefinition, parameter: string): void {
    const done = this.followed.get(owner) ?? new Set();
    if (done.has(parameter)) return;
    this.followed.set(owner, done.add(parameter));
    if (isRebound(owner, parameter)) throw new Skip("upgrade-event", owner.header, `\`${parameter}\` is assigned to`);
    for (const event of usesOf(this.upgrade, owner, parameter)) {
      const found = readAt(this.upgrade, event);
      if (found) rewriteRead(this.upgrade, found.read, found.key);
      else if (!isOnlyTested(this.upgrade, event)) this.follow(event);
    }
  }

  private follow(event: Name): void {
    const { code } = this.upgrade;
    const call = code.parentOf(event);
    const callee =
      call?.kind === "call" && !call.args.some(({ kind }) => kind === "starred")
        ? functionNamed(code, call.callee)
        : undefined;
    const isPlain = callee?.decorators.length === 0 && code.parentOf(callee)?.kind !== "class";
    const parameter = call?.kind === "call" && isPlain ? callee.parameters[call.args.indexOf(event)] : undefined;
    if (!call || !callee || parameter?.mode !== "normal")
      throw new Skip("upgrade-event", event, "the whole event is used, and 2.x sends other keys");
    this.passes.set(callee, (this.passes.get(callee) ?? new Set<Span>()).add(call));
    this.rewrite(callee, parameter.name);
  }

  /** A function that was rewritten for events must get nothing else. */
  checkCallers(): void {
    const { code } = this.upgrade;
    for (const [callee, passes] of this.passes) {
      const files = code.files.filter(({ text }) => text.includes(callee.name.name));
      const other = files
        .flatMap((file) => findAll(code.parse(file).body, "call"))
        .find((call) => !passes.has(call) && functionNamed(code, call.callee) === callee);
      if (other)
        throw new Skip(
          "upgrade-event",
          other,
          `\`${callee.name.name}\` gets an event elsewhere, and something else here`,
        );
    }
  }
}
