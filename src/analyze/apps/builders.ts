import { type SourceFile, textOf } from "../../base/source.ts";
import type { ClassDefinition, FunctionDefinition } from "../python/syntax/nodes.ts";
import type { Workspace } from "../python/workspace.ts";
import type { ImportGraph } from "./import-graph.ts";

export type Definition = FunctionDefinition | ClassDefinition;

/** A function or class that may build an app. */
export interface Factory {
  readonly definition: Definition;
  /** Matches the text of what leads to the app. */
  readonly clue: RegExp;
  /** How many other factories stand between it and the app. */
  readonly distance: number;
}

export interface Builders {
  /** The files whose top level may build an app. */
  readonly scripts: ReadonlySet<SourceFile>;
  /** Those that call others come first. */
  readonly factories: readonly Factory[];
}

/** Matches a call of one of the names, an alias or subclass of it, or its being handed on. */
function usesOf(names: readonly string[]): RegExp {
  const name = `\\b(?:${names.join("|")})\\b`;
  return new RegExp(
    `(?<!def |class )${name}(?:\\.\\w+)?\\s*\\(|^\\s*class \\w+\\([^)]*${name}|partial\\(\\s*[\\w.]*${name}`,
    "m",
  );
}

function withAliases(file: SourceFile, names: readonly string[]): string[] {
  const aliases = file.text.matchAll(
    new RegExp(`\\b(?:${names.join("|")}) as (\\w+)|^(\\w+) = [\\w.]*\\b(?:${names.join("|")})$`, "gm"),
  );
  return [...names, ...Array.from(aliases, ([, imported, assigned]) => imported ?? assigned ?? "")];
}

/** Finds the code that may build an app: what calls an app's class, what calls that, and so on. */
export function findBuilders(workspace: Workspace, graph: ImportGraph, files: readonly SourceFile[]): Builders {
  const scripts = new Set<SourceFile>();
  const factories = new Map<Definition, Factory>();
  const pending = [
    {
      names: workspace.libraries.flatMap((library) => library.appBuilders ?? []),
      where: files as Iterable<SourceFile>,
      distance: 0,
    },
  ];
  for (const { names, where, distance } of pending) {
    const mention = new RegExp(`\\b(?:${names.join("|")})\\b`);
    for (const file of where) {
      if (!mention.test(file.text)) continue;
      const clue = usesOf(withAliases(file, names));
      if (!clue.test(file.text)) continue;
      const found: string[] = [];
      for (const statement of workspace.parse(file).body) {
        if (!clue.test(textOf(statement))) continue;
        if (statement.kind !== "function" && statement.kind !== "class") scripts.add(file);
        else if (!factories.has(statement)) {
          factories.set(statement, { definition: statement, clue, distance });
          found.push(statement.name.name);
        }
      }
      if (found.length > 0) pending.push({ names: found, where: graph.above([file]), distance: distance + 1 });
    }
  }
  return { scripts, factories: [...factories.values()].sort((a, b) => b.distance - a.distance) };
}
