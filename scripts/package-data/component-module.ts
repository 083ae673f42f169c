import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { aliasesIn, type GeneratedClass, readGeneratedClass } from "../../src/analyze/environment/generated-class.ts";
import { ANY_TYPE } from "../../src/model/property.ts";
import { checkedTypesIn, type ClassTypes } from "./checked-types.ts";

/** One release of a module of components. Its fields are those of `StoredTable`. */
export interface ComponentModule {
  readonly classes: ReadonlyMap<string, GeneratedClass>;
  readonly oldestDash: string | undefined;
  readonly undeclared: readonly string[];
  readonly otherNames: readonly string[];
}

/** The renderer hands these to a component itself, beside the properties that it checks. */
const UNCHECKED = new Set(["children", "dashRenderType", "loading_state", "setProps"]);

function withChecks({ properties, parameters }: GeneratedClass, types: ClassTypes | undefined): GeneratedClass {
  const checked = properties.map((property) => {
    const checkedType = UNCHECKED.has(property.name) ? ANY_TYPE : (types?.[property.name] ?? ANY_TYPE);
    return types ? { ...property, checkedType } : property;
  });
  return { properties: checked, parameters };
}

/** The keys that minified code is seen to pass to `setProps`. */
function propertiesSetIn(script: string): string[] {
  const objects = Array.from(script.matchAll(/setProps\)?\(\{([^{}]*)/g), ([, members = ""]) => members);
  return objects.flatMap((members) => members.match(/(?<=^|,)[a-z]\w+(?=:)/gi) ?? []);
}

/** What Python outside the generated classes defines or imports. */
function namesIn(source: string): string[] {
  const imports = source.match(/^\s*from \S+ import (?:\([^)]*|.*)/gm) ?? [];
  const definitions = source.match(/(?<=^(?:class|def) )\w+|^\w+(?= *[:=])/gm) ?? [];
  return [...definitions, ...imports].flatMap((text) => text.match(/\b[A-Z]\w*/g) ?? []);
}

/** `undefined` when the folder has no generated classes. `renderer` is the folder of an installed Dash. */
export async function readModule(
  folder: string,
  oldestDash: string | undefined,
  renderer: string,
): Promise<ComponentModule | undefined> {
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }).sort() : [];
  const read = (path: string): string => readFileSync(join(folder, path), "utf8");
  const generated = new Map<string, GeneratedClass>();
  const names: string[] = [];
  for (const path of paths.filter((name) => name.endsWith(".py"))) {
    const found = readGeneratedClass(read(path), basename(path, ".py"));
    if (found) generated.set(basename(path, ".py"), found);
    else names.push(...namesIn(read(path)));
  }
  if (generated.size === 0) return undefined;

  const types = await checkedTypesIn(folder, paths, renderer);
  const classes = new Map(Array.from(generated, ([type, found]) => [type, withChecks(found, types[type])]));
  for (const [alias, type] of aliasesIn(read("__init__.py"))) {
    const found = classes.get(type);
    if (found) classes.set(alias, found);
  }
  const declared = new Set([...classes.values()].flatMap(({ properties }) => properties.map(({ name }) => name)));
  const set = new Set(paths.filter((path) => path.endsWith(".js")).flatMap((path) => propertiesSetIn(read(path))));
  return {
    classes,
    oldestDash,
    undeclared: [...set].filter((name) => !declared.has(name)),
    otherNames: names.filter((name) => !classes.has(name)),
  };
}
