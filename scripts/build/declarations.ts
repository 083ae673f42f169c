import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

/** Writes `index.d.ts`, and below `types/` the declarations that it reaches. */
export function writeDeclarations(root: string, dist: string): void {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), (path) => ts.sys.readFile(path)) as {
    config: { compilerOptions: unknown };
  };
  const entry = join(root, "src/index.ts");
  const program = ts.createProgram([entry, join(root, "src/text-imports.d.ts")], {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
    noEmit: false,
    noCheck: true,
    incremental: false,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: join(root, "src"),
    outDir: join(dist, "types"),
  });
  const reached = new Set([entry]);
  for (const path of reached) {
    const source = program.getSourceFile(path);
    if (!source) continue;
    program.emit(source, (target, text) => {
      const rewritten = text.replace(/"(\.\.?\/[^"]*)\.ts"/g, (_, stem: string) => {
        reached.add(join(dirname(path), `${stem}.ts`));
        return `"${stem}.js"`;
      });
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, rewritten);
    });
  }
  writeFileSync(join(dist, "index.d.ts"), 'export * from "./types/index.js";\n');
}
