import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { Native, NativeFunction, type Value } from "../values/value.ts";

const LEVELS = ["debug", "info", "warning", "warn", "error", "exception", "critical", "log"];

/** What is logged goes nowhere that matters. */
const ignore = new NativeFunction("log", () => null);

class Logger extends Native {
  readonly typeName = "Logger";

  override attribute(_vm: Interpreter, name: string): Value | undefined {
    return LEVELS.includes(name) ? ignore : undefined;
  }
}

export function loggingModule(): Value {
  return new NativeModule("logging", {
    getLogger: () => new Logger(),
    ...Object.fromEntries(LEVELS.map((level) => [level, ignore])),
  });
}
