import { LIMITS } from "../../../base/limits.ts";
import { abandon } from "../effects/data-calls.ts";
import { reachOfCall } from "../effects/reach.ts";
import type { Interpreter } from "../interpreter.ts";
import type { PyFunction } from "../values/value.ts";
import type { Frame } from "./scope.ts";

/** The frames in which the function is running already, innermost first. */
export function framesOf(vm: Interpreter, callee: PyFunction): Frame[] {
  const frames: Frame[] = [];
  for (let frame: Frame | undefined = vm.frame; frame; frame = frame.caller)
    if (frame.callee?.node === callee.node && frame.callee.closure === callee.closure) frames.push(frame);
  return frames;
}

/** Recursion that known values steer is followed. Any other repeats what its first two levels showed. */
export function recursesOnUnknowns(vm: Interpreter, frames: readonly Frame[]): boolean {
  let openLevels = 0;
  let { path, repetition } = vm;
  for (const { entered } of frames) {
    if (entered.path !== path || entered.repetition !== repetition) openLevels++;
    ({ path, repetition } = entered);
  }
  return openLevels >= 2;
}

/** Gives up a recursion that has gone too deep or on for too long, from its second level on. */
export function boundRecursion(vm: Interpreter, frames: readonly Frame[]): void {
  const second = frames.at(-2);
  if (!second?.callee || !second.args) return;
  if (vm.frame.depth >= LIMITS.callDepth || vm.steps - second.steps > LIMITS.openEndedSteps)
    abandon(second, reachOfCall(vm, second.callee, second.args));
}
