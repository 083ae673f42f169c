import { readdirSync } from "node:fs";
import { getPriority, setPriority } from "node:os";
import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // The optimising compilers: only the hottest WebAssembly, and only small functions inlined.
  "--wasm-tiering-budget=30000000",
  "--max-inlined-bytecode-size=90",
  // An inlined `map` makes another kind of array than the built-in, and code that meets both is compiled again.
  "--no-turbo-inline-array-builtins",
  // The heap: much of what is built lives to the end, so collecting early finds little.
  "--semi-space-growth-factor=16",
  "--heap-growing-percent=400",
  "--no-allocation-site-pretenuring",
];

/** That of Node 24. */
const NEWEST_TESTED_V8 = 13;

/** At this much less priority, V8's four helper threads together weigh about as much as the main one. */
const HELPER_NICENESS = 8;

/** With few cores, the helpers would take turns with the thread that the user waits for. Only Linux names them. */
function putHelpersLast(): void {
  try {
    const niceness = Math.min(19, getPriority() + HELPER_NICENESS);
    const threads = readdirSync("/proc/self/task").map(Number);
    // A `/proc` from another PID namespace would give the numbers of strangers.
    if (!threads.includes(process.pid)) return;
    for (const thread of threads) if (thread !== process.pid) setPriority(thread, niceness);
  } catch {
    // The run is only a little slower.
  }
}

/**
 * V8 is tuned for programs that run for long, and a check is over in seconds. Only the command does this, since it
 * holds for the whole process.
 */
export function tuneEngine(): void {
  // V8 prints an error for a flag that it has dropped.
  if (parseInt(process.versions.v8) <= NEWEST_TESTED_V8) for (const flag of FLAGS) setFlagsFromString(flag);
  putHelpersLast();
}

/** Takes back what would let the heap of a process that runs for hours grow to five times what it holds. */
export function tuneForLongRun(): void {
  if (parseInt(process.versions.v8) <= NEWEST_TESTED_V8) setFlagsFromString("--heap-growing-percent=50");
}
