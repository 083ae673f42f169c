import { setFlagsFromString } from "node:v8";

/**
 * V8 is tuned for programs that run for long, and a check is over in seconds: by default its optimising compilers take
 * more time than they give back. Only the command does this, since the flags hold for the whole process.
 */
export function tuneEngine(): void {
  setFlagsFromString("--wasm-tiering-budget=30000000");
  setFlagsFromString("--max-inlined-bytecode-size=60");
}
