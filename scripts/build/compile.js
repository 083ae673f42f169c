// compile.js SCRIPT OUTPUT: writes V8's bytecode for all the functions of a script, without running it.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const [filename, output] = process.argv.slice(2);
const source = readFileSync(filename, "utf8");
setFlagsFromString("--no-lazy");
// The name is stored, and a package should not tell where it was built.
const script = new Script(source, { filename: basename(filename) });
setFlagsFromString("--lazy");
writeFileSync(output, script.createCachedData());
