import { cachedByObject } from "../../base/cached.ts";
import type { SourceFile } from "../../text/source.ts";
import type { Codebase } from "../python/codebase.ts";
import type { ClassDefinition, FunctionDefinition } from "../python/syntax/nodes.ts";
import { type Clue, usesAnyOf } from "./clues.ts";
import type { ImportGraph } from "./import-graph.ts";

/** Calls between a script and its app. Further out, names alone are too weak a clue. */
const MAX_DISTANCE = 6;

export type Definition = FunctionDefinition | ClassDefinition;

/** A function or class that may build an app. */
export interface Factory {
  readonly definition: Definition;
  /** Shows what leads to the app. */
  readonly clue: Clue;
  /** How many other factories stand between it and the app. */
  readonly distance: number;
  /** The factories at the end of its way, which call an app's class themselves. */
  readonly roots: readonly Factory[];
}

export interface Builders {
  /** The files whose top level may build an app. */
  readonly scripts: ReadonlySet<SourceFile>;
  /** In the order in which to try them. */
  readonly factories: readonly Factory[];
}

/** A near caller knows the arguments and finishes the app; a far one mostly does other things. */
function priorityOf({ distance }: Factory): number {
  return distance <= 2 ? distance : -distance;
}

const searches = cachedByObject<Codebase, { readonly mention: RegExp; readonly clue: Clue }[]>(() => []);

/** The clues that `findBuilders` has looked for, and that the file may show. */
export function builderCluesOf(codebase: Codebase, { text }: SourceFile): Clue[] {
  return searches(codebase).flatMap(({ mention, clue }) => (mention.test(text) ? clue : []));
}

/** Finds the code that may build an app: what calls an app's class, what calls that, and so on. */
export function findBuilders(codebase: Codebase, graph: ImportGraph, files: readonly SourceFile[]): Builders {
  const scripts = new Set<SourceFile>();
  const factories = new Map<Definition, Factory>();
  const pending = [
    {
      names: codebase.libraries.flatMap((library) => library.appBuilders ?? []),
      where: files as Iterable<SourceFile>,
      distance: 0,
      roots: [] as readonly Factory[],
    },
  ];
  for (const { names, where, distance, roots } of pending) {
    const mention = new RegExp(`(?<!\\w)(?:${names.join("|")})(?!\\w)`);
    const clue = usesAnyOf(names);
    searches(codebase).push({ mention, clue });
    for (const file of where) {
      if (!mention.test(file.text)) continue;
      const index = codebase.index.of(file);
      const found: Factory[] = [];
      for (const statement of index.module.body) {
        if (!clue(index, statement)) continue;
        if (statement.kind !== "function" && statement.kind !== "class") scripts.add(file);
        else if (!factories.has(statement)) {
          const factory = { definition: statement, clue, distance, roots };
          factories.set(statement, factory);
          found.push(factory);
        }
      }
      if (found.length === 0 || distance >= MAX_DISTANCE) continue;
      const named = found.map(({ definition }) => definition.name.name);
      pending.push({
        names: named,
        where: graph.above([file]),
        distance: distance + 1,
        roots: distance === 0 ? found : roots,
      });
    }
  }
  return { scripts, factories: [...factories.values()].sort((a, b) => priorityOf(b) - priorityOf(a)) };
}
