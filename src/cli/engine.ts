import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // The optimising compilers: only the hottest WebAssembly, and only small functions inlined.
  "--wasm-tiering-budget=30000000",
  "--max-inlined-bytecode-size=90",
  // An inlined `map` makes another kind of array than the built-in, and code that meets both is compiled again.
  "--no-turbo-inline-array-builtins",
  // The heap: much of what is built lives to the end, and the rest is freed before it doubles the memory.
  "--semi-space-growth-factor=16",
  "--heap-growing-percent=60",
  "--no-allocation-site-pretenuring",
];

/** That of Node 24. */
const NEWEST_TESTED_V8 = 13;

/**
 * V8 is tuned for programs that run for long, and a check is over in seconds. Only the command does this, since it
 * holds for the whole process.
 */
export function tuneEngine(): void {
  // V8 prints an error for a flag that it has dropped.
  if (parseInt(process.versions.v8) <= NEWEST_TESTED_V8) for (const flag of FLAGS) setFlagsFromString(flag);
}

/** Takes back what would let the heap of a process that runs for hours grow to five times what it holds. */
export function tuneForLongRun(): void {
  if (parseInt(process.versions.v8) <= NEWEST_TESTED_V8) setFlagsFromString("--heap-growing-percent=50");
}
