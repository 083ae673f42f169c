import { CHECK_SCRIPT, runPrecompiled } from "./precompiled.ts";
import { SUBCOMMANDS } from "./subcommands.ts";

const [first = "check"] = process.argv.slice(2);
const namesAnother = first === "help" || (first !== "check" && Object.hasOwn(SUBCOMMANDS, first));
if (namesAnother) await (await import("./start.ts")).start(SUBCOMMANDS);
else runPrecompiled(new URL(CHECK_SCRIPT, import.meta.url));
