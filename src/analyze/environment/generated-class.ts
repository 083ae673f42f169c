import { ANY_TYPE, type Property } from "../../model/property.ts";
import { documentedProperties } from "./docstring.ts";

/** A class that Dash's component generator wrote. */
export interface GeneratedClass {
  readonly properties: readonly Property[];
  /** The constructor's first parameters, in their order. */
  readonly parameters: readonly string[];
}

/** No one passes more by position, and the rest would double the tables. */
const MAX_PARAMETERS = 6;

/** The list of strings that follows a pattern. */
function stringsAfter(pattern: string, source: string): string[] | undefined {
  const list = new RegExp(`${pattern}\\s*\\[((?:"[^"]*"|'[^']*'|[\\s,])*)\\]`).exec(source)?.[1];
  return list === undefined ? undefined : Array.from(list.matchAll(/["']([^"']+)["']/g), ([, name = ""]) => name);
}

function parametersIn(source: string): string[] {
  const signature = /def __init__\(\s*self,([^]*?)\*\*kwargs/.exec(source)?.[1] ?? "";
  // Each has a default, and no annotation holds a `=` outside its strings.
  const parameters = signature.replace(/"[^"\n]*"|'[^'\n]*'/g, "").matchAll(/(\w+)(?::[^=]*)?=\s*[\w.]+/g);
  return Array.from(parameters, ([, name = ""]) => name).slice(0, MAX_PARAMETERS);
}

/** `undefined` for any other source than that of the generated class `type`. */
export function readGeneratedClass(source: string, type: string): GeneratedClass | undefined {
  const classes = Array.from(source.matchAll(/^class (\w+)\(Component\):/gm), ([, name]) => name);
  const names = classes.length === 1 && classes[0] === type && stringsAfter("self\\._prop_names =", source);
  if (!names) return undefined;
  const wildcards = stringsAfter("self\\._valid_wildcard_attributes =", source) ?? [];
  const required = [
    ...(stringsAfter("for k in", source) ?? []),
    ...(/if ["']children["'] not in _explicit_args/.test(source) ? ["children"] : []),
  ];
  const paths = ["children", ...(stringsAfter("_children_props(?::.*?)? =", source) ?? [])];
  const documented = documentedProperties(source);
  const properties = [...new Set([...names, ...wildcards.map((prefix) => `${prefix}*`)])].map((name): Property => {
    const componentPaths = paths.filter((path) => /^\w+/.exec(path)?.[0] === name);
    return {
      name,
      ...(documented.get(name) ?? { type: ANY_TYPE }),
      ...(required.includes(name) && { isRequired: true }),
      ...(componentPaths.length > 0 && { componentPaths }),
    };
  });
  return { properties, parameters: parametersIn(source) };
}

/** The other names that a package's `__init__.py` gives its classes, as in `Map = MapContainer`. */
export function aliasesIn(source: string): Map<string, string> {
  const assigned = source.matchAll(/^(?<alias>[A-Z]\w*) = (?<type>[A-Z]\w*)[ \t]*(?:#.*)?$/gm);
  const imported = source.matchAll(/^from \.(?<type>\w+) import \k<type> as (?<alias>[A-Z]\w*)/gm);
  return new Map([...assigned, ...imported].map(({ groups }) => [groups?.alias ?? "", groups?.type ?? ""]));
}

export function accepts(declared: string, property: string): boolean {
  return declared === property || (declared.endsWith("*") && property.startsWith(declared.slice(0, -1)));
}
