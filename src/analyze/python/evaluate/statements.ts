import { ALWAYS, and, type Condition, isApproximate, NEVER, not, or } from "../../../conditions/condition.ts";
import { reviewCalls } from "../effects/data-calls.ts";
import { runImport, runImportFrom } from "../imports/statements.ts";
import type { Interpreter } from "../interpreter.ts";
import { stringOf, lastNameOf } from "../syntax/accessors.ts";
import type { Assign, ClassDefinition, FunctionDefinition, If, Match, Statement } from "../syntax/nodes.ts";
import { truthOf } from "../values/truth.ts";
import { Unknown } from "../values/unknown.ts";
import type { Value } from "../values/value.ts";
import { assign, assignAugmented, remove } from "./assignment.ts";
import { runBroken } from "./broken.ts";
import { defineClass } from "./classes.ts";
import { raise, runTry, runWith } from "./exceptions.ts";
import { evaluate } from "./expressions.ts";
import { decorated, makeFunction } from "./functions.ts";
import { runFor, runWhile } from "./loops.ts";
import { caseCondition } from "./match.ts";
import { declare, writeName } from "./scope.ts";

/** The path after two branches. */
export function joinPaths(
  vm: Interpreter,
  before: Condition,
  jumpsBefore: number,
  a: Condition,
  b: Condition,
): Condition {
  if (a === NEVER && b === NEVER) return NEVER;
  return !vm.outlivesRaising && vm.frame.jumps === jumpsBefore ? before : or(a, b);
}

/** Runs, of the branches of an `if` or a `match`, the first whose condition holds: each one where that is open. */
class Branching {
  private readonly before: Condition;
  private readonly jumps: number;
  /** The path on which the next condition is tested. */
  private reached: Condition;
  private ended = NEVER;
  private narrowed = false;

  constructor(private readonly vm: Interpreter) {
    this.before = this.reached = vm.path;
    this.jumps = vm.frame.jumps;
  }

  /** Says whether a path is left for further branches. */
  run(condition: Condition, body: readonly Statement[]): boolean {
    const { vm } = this;
    const tested = vm.path;
    const inside = (vm.path = and(tested, condition));
    runBlock(vm, body);
    this.narrowed ||= tested !== this.reached || vm.path !== inside;
    this.ended = or(this.ended, vm.path);
    this.reached = vm.path = inside === tested ? NEVER : and(tested, not(condition));
    return vm.path !== NEVER;
  }

  join(): void {
    const { vm, before } = this;
    vm.path = this.narrowed ? joinPaths(vm, before, this.jumps, this.ended, vm.path) : before;
  }
}

function runIf(vm: Interpreter, first: If): void {
  const branching = new Branching(vm);
  for (let node = first; branching.run(truthOf(vm, evaluate(vm, node.test)), node.body);) {
    const { otherwise } = node;
    const only = otherwise.length === 1 ? otherwise[0] : undefined;
    if (only?.kind !== "if") {
      if (otherwise.length > 0) branching.run(ALWAYS, otherwise);
      break;
    }
    node = only;
  }
  branching.join();
}

function runMatch(vm: Interpreter, node: Match): void {
  const subject = evaluate(vm, node.subject);
  const branching = new Branching(vm);
  for (const arm of node.cases) if (!branching.run(caseCondition(vm, arm, subject), arm.body)) break;
  branching.join();
}

function runAssign(vm: Interpreter, node: Assign): void {
  const [first] = node.targets;
  if (node.annotation && first?.kind === "name") {
    const type = node.annotation.kind === "subscript" ? node.annotation.object : node.annotation;
    if (vm.frame.scope.fields && !(stringOf(type) ?? lastNameOf(type))?.includes("ClassVar"))
      vm.frame.scope.fields.push(first.name);
  }
  if (!node.value) return;
  const value = evaluate(vm, node.value);
  if (vm.path !== NEVER) for (const target of node.targets) assign(vm, target, value);
}

function runDefinition(vm: Interpreter, node: FunctionDefinition | ClassDefinition): void {
  const make = (): Value => (node.kind === "class" ? defineClass(vm, node) : makeFunction(vm, node));
  writeName(vm, node.name.name, node.decorators.length > 0 ? decorated(vm, node.decorators, make) : make());
}

function jump(vm: Interpreter): void {
  vm.frame.jumps++;
  vm.path = NEVER;
}

function runStatement(vm: Interpreter, node: Statement): void {
  const { frame } = vm;
  switch (node.kind) {
    case "expression":
      evaluate(vm, node.value);
      break;
    case "assign":
      runAssign(vm, node);
      break;
    case "augmented":
      assignAugmented(vm, node);
      break;
    case "function":
    case "class":
      runDefinition(vm, node);
      break;
    case "return": {
      const value = node.value ? evaluate(vm, node.value) : null;
      if (vm.path !== NEVER) frame.exits.push({ when: vm.path, value, span: node, kind: "return" });
      jump(vm);
      break;
    }
    case "raise":
      raise(vm, node.value ? evaluate(vm, node.value) : new Unknown("is raised again", node), node);
      break;
    case "assert": {
      const holds = and(vm.path, truthOf(vm, evaluate(vm, node.test)));
      if (vm.epoch > 0 && holds !== NEVER) vm.path = holds;
      break;
    }
    case "delete":
      for (const target of node.targets) remove(vm, target);
      break;
    case "if":
      runIf(vm, node);
      break;
    case "match":
      runMatch(vm, node);
      break;
    case "for":
      runFor(vm, node);
      break;
    case "while":
      runWhile(vm, node);
      break;
    case "break":
      frame.loop.broken = or(frame.loop.broken, vm.path);
      jump(vm);
      break;
    case "continue":
      frame.loop.continued = or(frame.loop.continued, vm.path);
      jump(vm);
      break;
    case "try":
      runTry(vm, node);
      break;
    case "with":
      runWith(vm, node);
      break;
    case "import":
      runImport(vm, node);
      break;
    case "import-from":
      runImportFrom(vm, node);
      break;
    case "global":
    case "nonlocal":
      for (const name of node.names) declare(vm, node.kind, name);
      break;
    case "broken":
      runBroken(vm, node);
      break;
    case "pass":
      break;
  }
}

export function runBlock(vm: Interpreter, body: readonly Statement[], isOutermost = false, after?: Statement): void {
  const { frame } = vm;
  for (let index = 0; index < body.length && vm.path !== NEVER; index++) {
    const node = body[index];
    if (!node) break;
    if (isOutermost) frame.scope.creation = vm.creation();
    frame.statement = node;
    frame.following = body[index + 1] ?? after;
    vm.step();
    if (vm.path !== frame.entered.path || isApproximate(vm.path)) vm.inexactSteps++;
    if (vm.inexactSteps > frame.deadline) reviewCalls(vm);
    runStatement(vm, node);
  }
}

/** Runs the outermost statements of a function or module, up to `after`. */
export function runBody(vm: Interpreter, body: readonly Statement[], after?: Statement): void {
  runBlock(vm, body, true, after);
}
