// Node 20 cannot run TypeScript by itself.
import { tsImport } from "tsx/esm/api";

const { buildDist } = await tsImport("./build/dist.ts", import.meta.url);
await buildDist({ declarations: !process.argv.includes("--no-types") });
