import { LIMITS } from "../../../base/limits.ts";
import type { Frame } from "../evaluate/scope.ts";
import type { Interpreter } from "../interpreter.ts";
import { type Reach, reachOfCall } from "./reach.ts";

/** Thrown to leave the frame, with all that it has called. */
export class Abandonment extends Error {
  constructor(
    readonly frame: Frame,
    /** What the call may come to. */
    readonly reach: Reach,
  ) {
    super();
  }
}

export function abandon(frame: Frame, reach: Reach): never {
  // Taking the stack would cost more than the call that is given up.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const abandonment = new Abandonment(frame, reach);
  Error.stackTraceLimit = stackTraceLimit;
  throw abandonment;
}

export function dataCallSteps(vm: Interpreter): number {
  return vm.epoch > 0 ? LIMITS.dataCallBodySteps : LIMITS.dataCallStartupSteps;
}

/**
 * Apps spend most of their code on data, which says little about their wiring. A call that cannot reach Dash is followed
 * only while it works out known values. This gives up the outermost one that has gone on for too long with unknown ones.
 */
export function reviewCalls(vm: Interpreter): void {
  const frames: Frame[] = [];
  for (let frame: Frame | undefined = vm.frame; frame && frame.deadline < Infinity; frame = frame.caller)
    frames.push(frame);
  for (const frame of frames.reverse()) {
    const { callee, args } = frame;
    if (frame.ownDeadline < vm.inexactSteps && callee && args) {
      const reach = frame.effects === vm.effects ? reachOfCall(vm, callee, args) : undefined;
      if (reach && !reach.library) abandon(frame, reach);
      frame.ownDeadline = Infinity;
    }
    frame.deadline = Math.min(frame.ownDeadline, frame.caller?.deadline ?? Infinity);
  }
}
