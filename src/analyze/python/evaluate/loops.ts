import { cachedByObject } from "../../../base/cached.ts";
import { LIMITS } from "../../../base/limits.ts";
import {
  ALWAYS,
  and,
  type Condition,
  loopCondition,
  NEVER,
  not,
  openCondition,
  or,
} from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { ADDING_METHODS } from "../index/effects.ts";
import type { Interpreter } from "../interpreter.ts";
import { findAll } from "../syntax/accessors.ts";
import type { For, Statement, While } from "../syntax/nodes.ts";
import { walk } from "../syntax/walk.ts";
import { optionsOf } from "../values/choice.ts";
import { escape } from "../values/escape.ts";
import { isCertain } from "../values/sequence.ts";
import { truthOf } from "../values/truth.ts";
import { Unknown } from "../values/unknown.ts";
import { isPrimitive, type Item, Text, type Value } from "../values/value.ts";
import { assign } from "./assignment.ts";
import { evaluate, evaluateItems } from "./expressions.ts";
import { anyItem } from "./iteration.ts";
import { readName, writeName } from "./scope.ts";
import { joinPaths, runBlock } from "./statements.ts";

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

/** The names of the collections that a loop's body adds to. */
const growingNames = cachedByObject((body: readonly Statement[]): readonly string[] =>
  findAll(body, "attribute").flatMap(({ object, name }) =>
    object.kind === "name" && ADDING_METHODS.has(name) ? object.name : [],
  ),
);

/** Counters and flags that the body changes have no one value on a pass that stands for many. */
function forgetCarried(vm: Interpreter, body: readonly Statement[], site: Span): void {
  vm.frame.loop.growing = growingNames(body).flatMap((name) => readName(vm, name, site) ?? []);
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

/** Tells when a loop has taken too many steps: in all, or since it last built something. */
function loopMeter(vm: Interpreter, most: number): () => boolean {
  const start = vm.steps;
  let { steps, progress } = vm;
  return () => {
    if (vm.progress !== progress) ({ steps, progress } = vm);
    return (
      vm.steps - start > most || vm.steps - steps > (vm.epoch > 0 ? LIMITS.idleBodySteps : LIMITS.idleStartupSteps)
    );
  };
}

function remainder(vm: Interpreter, items: readonly Item[], site: Span): Item {
  const values = items.map((item) => item.value);
  const isPlain = items.length > LIMITS.options || values.every(isPrimitive);
  const value = isPlain
    ? new Unknown("comes from a loop that is too long", site, {
        mayHoldComponents: escape(vm, values).length > 0,
        varies: true,
      })
    : anyItem(vm, items, site);
  // Each pass has another item, so what this one builds is not built on every pass.
  return { value, when: openCondition(), repeats: true };
}

/** Runs `pass` for each item: once under a new condition for an item that repeats. */
export function forEachItem(
  vm: Interpreter,
  items: readonly Item[],
  site: Span,
  pass: (value: Value) => void,
  beforeRepeat?: () => void,
): void {
  const isTooLong = loopMeter(vm, LIMITS.loopSteps);
  for (const [index, listed] of items.entries()) {
    if (vm.path === NEVER) return;
    // A list that the loop fills must not pass for complete when the run is out of steps.
    const givesUp = !vm.step() || isTooLong();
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
  const leftEarly = frame.jumps !== jumps || (vm.outlivesRaising && vm.raised.length > raised);
  vm.path = after === NEVER || leftEarly ? after : before;
}

export function runFor(vm: Interpreter, node: For): void {
  const items = evaluateItems(vm, node.iterable, node.target);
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

/**
 * Runs the passes of a `while` loop that are sure to happen, and says whether more may follow. If there are too many, and
 * they build things, they are taken back: one pass of unknown count then stands for all.
 */
function runCertainPasses(vm: Interpreter, node: While, pass: () => void): boolean {
  const { frame, path: entered, progress, serverRuns } = vm;
  const exits = frame.exits.length;
  const isTooLong = loopMeter(vm, LIMITS.openEndedSteps);
  let mayGoOn = true;
  vm.journal.tentatively(() => {
    // A pass after the server has stopped builds the same app again.
    while ((mayGoOn = vm.path !== NEVER && vm.serverRuns === serverRuns) && vm.step()) {
      const goesOn = vm.decide(truthOf(vm, evaluate(vm, node.test)));
      mayGoOn = goesOn !== false;
      if (!goesOn || vm.path !== entered) break;
      if (isTooLong()) {
        if (vm.progress !== progress) frame.exits.length = exits;
        return vm.progress === progress;
      }
      runPass(vm, ALWAYS, false, pass);
    }
    return true;
  });
  return mayGoOn;
}

export function runWhile(vm: Interpreter, node: While): void {
  const pass = (): void => {
    runBlock(vm, node.body);
  };
  runLoop(vm, node.otherwise, () => {
    if (!runCertainPasses(vm, node, pass) || vm.path === NEVER) return;
    forgetCarried(vm, node.body, node.test);
    runPass(vm, loopCondition(), true, pass);
    // `while True` is left only by a jump.
    const hasLeft = vm.frame.loop.broken !== NEVER || vm.frame.exits.length > 0;
    if (node.test.kind === "constant" && hasLeft) vm.path = NEVER;
  });
}
