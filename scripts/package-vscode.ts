// Packages the VS Code extension into the folder that is named, or into `build`.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildDist } from "./build/dist.ts";
import { buildVsix, VSIX_NAME } from "./build/vsix.ts";

const [folder = "build"] = process.argv.slice(2);
await buildDist({ declarations: false });
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, VSIX_NAME), await buildVsix());
console.log(join(folder, VSIX_NAME));
