import { cachedByObject } from "../../../base/cached.ts";
import { ALWAYS, type Condition, NEVER, and, loopCondition, not, or } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import {
  MAX_BUILT,
  MAX_COLLECTION_SIZE,
  MAX_IDLE_BODY_LOOP_STEPS,
  MAX_IDLE_LOOP_STEPS,
  MAX_LOOP_OPTIONS,
  MAX_OPTIONS,
} from "../limits.ts";
import type { For, Statement, While } from "../syntax/nodes.ts";
import { walk } from "../syntax/walk.ts";
import { optionsOf } from "../values/choice.ts";
import { escape } from "../values/escape.ts";
import { isCertain } from "../values/sequence.ts";
import { truthOf } from "../values/truth.ts";
import { Unknown } from "../values/unknown.ts";
import { type Item, Text, type Value, isPrimitive } from "../values/value.ts";
import { assign } from "./assignment.ts";
import { evaluate } from "./expressions.ts";
import { anyItem, itemsOf } from "./iteration.ts";
import { writeName } from "./scope.ts";
import { joinPaths, runBlock } from "./statements.ts";

/** Going through an option costs about as much as this many plain steps. */
const OPTION_WEIGHT = 4;

/** The names that a loop's body assigns, and so may carry from one pass to the next. */
const carriedNames = cachedByObject((body: readonly Statement[]): ReadonlySet<string> => {
  const found = new Set<string>();
  walk(body, (node) => {
    const targets = node.kind === "assign" ? node.targets : node.kind === "augmented" ? [node.target] : [];
    for (const target of targets) {
      for (const part of target.kind === "tuple" ? target.items : [target])
        if (part.kind === "name") found.add(part.name);
    }
    return ["if", "for", "while", "try", "with", "match"].includes(node.kind);
  });
  return found;
});

/** Counters and flags that the body changes have no one value on a pass that stands for many. */
function forgetCarried(vm: Interpreter, body: readonly Statement[], site: Span): void {
  for (const name of carriedNames(body)) {
    const value = vm.frame.scope.names.get(name);
    if (
      value === undefined ||
      !optionsOf(vm, value).every((option) => isPrimitive(option.value) || option.value instanceof Text)
    )
      continue;
    const type = typeof value === "number" ? "number" : undefined;
    writeName(vm, name, new Unknown("changes in a loop of unknown length", site, { label: name, varies: true, type }));
  }
}

/** Runs one pass where `when` holds, and gives back the path on which the loop goes on. */
function runPass(vm: Interpreter, when: Condition, repeats: boolean, pass: () => void): void {
  const { frame, path: before, repetition } = vm;
  const inside = and(before, when);
  if (inside === NEVER) return;
  const jumps = frame.jumps;
  vm.path = inside;
  if (repeats) vm.repetition = {};
  pass();
  vm.repetition = repetition;
  const ended = or(vm.path, frame.loop.continued);
  frame.loop.continued = NEVER;
  vm.path = ended === inside ? before : joinPaths(vm, before, jumps, ended, and(before, not(when)));
}

/** Tells when a loop or a recursion has gone on for long without building anything. */
export function idleMeter(vm: Interpreter): () => boolean {
  let { steps, optionsSeen, progress } = vm;
  const start = optionsSeen;
  return () => {
    if (vm.optionsSeen - start > MAX_LOOP_OPTIONS) return true;
    if (vm.progress !== progress && vm.progress < MAX_BUILT) ({ steps, optionsSeen, progress } = vm);
    return (
      vm.steps - steps + OPTION_WEIGHT * (vm.optionsSeen - optionsSeen) >
      (vm.epoch > 0 ? MAX_IDLE_BODY_LOOP_STEPS : MAX_IDLE_LOOP_STEPS)
    );
  };
}

function remainder(vm: Interpreter, items: readonly Item[], site: Span): Item {
  const values = items.map((item) => item.value);
  const isPlain = items.length > MAX_OPTIONS || values.every(isPrimitive);
  const value = isPlain
    ? new Unknown("comes from a loop that is too long", site, {
        mayHoldComponents: escape(vm, values).length > 0,
        varies: true,
      })
    : anyItem(vm, items, site);
  return { value, when: ALWAYS, repeats: true };
}

/** Runs `pass` for each item: once under a new condition for an item that repeats. */
export function forEachItem(
  vm: Interpreter,
  items: readonly Item[],
  site: Span,
  pass: (value: Value) => void,
  beforeRepeat?: () => void,
): void {
  const isIdle = idleMeter(vm);
  for (const [index, listed] of items.entries()) {
    if (vm.path === NEVER || !vm.step()) return;
    const givesUp = isIdle() || (index < items.length - 1 && vm.isAdrift);
    const item = givesUp ? remainder(vm, items.slice(index), site) : listed;
    if (item.repeats) beforeRepeat?.();
    const when = item.repeats && item.when === ALWAYS ? loopCondition() : item.when;
    runPass(vm, isCertain(item) ? ALWAYS : when, item.repeats, () => {
      pass(item.value);
    });
    if (givesUp) return;
  }
}

function runLoop(vm: Interpreter, otherwise: readonly Statement[], passes: () => void): void {
  const { frame, path: before } = vm;
  const {
    loop: outer,
    jumps,
    exits: { length: exits },
  } = frame;
  const raised = vm.raised.length;
  const loop = (frame.loop = { broken: NEVER, continued: NEVER });
  passes();
  frame.loop = outer;
  if (frame.exits.length === exits) frame.jumps = jumps;
  runBlock(vm, otherwise);
  const after = or(vm.path, loop.broken);
  const leftEarly = frame.jumps !== jumps || (vm.epoch > 0 && vm.raised.length > raised);
  vm.path = after === NEVER || leftEarly ? after : before;
}

export function runFor(vm: Interpreter, node: For): void {
  const items = itemsOf(vm, evaluate(vm, node.iterable), node.target);
  runLoop(vm, node.otherwise, () => {
    const pass = (value: Value): void => {
      assign(vm, node.target, value);
      runBlock(vm, node.body);
    };
    forEachItem(vm, items, node.target, pass, () => {
      forgetCarried(vm, node.body, node.target);
    });
  });
}

export function runWhile(vm: Interpreter, node: While): void {
  const pass = (): void => {
    runBlock(vm, node.body);
  };
  runLoop(vm, node.otherwise, () => {
    const isIdle = idleMeter(vm);
    const entered = vm.path;
    for (let count = 0; vm.path !== NEVER && vm.step(); count++) {
      const goesOn = vm.decide(truthOf(vm, evaluate(vm, node.test)));
      if (goesOn === false) return;
      if (goesOn === undefined || vm.path !== entered || isIdle() || count > MAX_COLLECTION_SIZE) break;
      runPass(vm, ALWAYS, false, pass);
    }
    if (vm.path === NEVER) return;
    forgetCarried(vm, node.body, node.test);
    runPass(vm, loopCondition(), true, pass);
    // `while True` is left only by a jump.
    const hasLeft = vm.frame.loop.broken !== NEVER || vm.frame.exits.length > 0;
    if (node.test.kind === "constant" && hasLeft) vm.path = NEVER;
  });
}
