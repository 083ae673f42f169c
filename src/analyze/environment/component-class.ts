function stringsAssignedTo(attribute: string, source: string): string[] | undefined {
  const list = new RegExp(`self\\.${attribute}\\s*=\\s*\\[([^\\]]*)\\]`).exec(source)?.[1];
  return list === undefined ? undefined : Array.from(list.matchAll(/["']([^"']+)["']/g), ([, name = ""]) => name);
}

/**
 * The properties of a class that Dash's component generator wrote, with `data-*` for a wildcard.
 * `undefined` for any other source.
 */
export function generatedProperties(source: string, type: string): string[] | undefined {
  const classes = Array.from(source.matchAll(/^class (\w+)\(Component\):/gm), ([, name]) => name);
  const names = classes.length === 1 && classes[0] === type ? stringsAssignedTo("_prop_names", source) : undefined;
  const wildcards = stringsAssignedTo("_valid_wildcard_attributes", source) ?? [];
  return names && [...new Set([...names, ...wildcards.map((prefix) => `${prefix}*`)])];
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
