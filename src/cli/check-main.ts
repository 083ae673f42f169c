// `check` runs on every commit, so it has an entry of its own, which the build compiles ahead of time.
import { define } from "./check-command.ts";
import { start } from "./start.ts";

void start({ check: () => Promise.resolve({ define }) });
