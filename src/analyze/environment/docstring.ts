import { ANY_TYPE, type JsonScalar, type Property, type PropertyType } from "../../model/property.ts";

export type Documented = Pick<Property, "type" | "defaultValue">;

const NODE = "a list of or a singular dash component, string or number";
const ANYTHING = "boolean | number | string | dict | list";
const ENUM = "a value equal to: ";

const TYPES: ReadonlyMap<string, PropertyType> = new Map([
  ["string", { kind: "string" }],
  ["number", { kind: "number" }],
  ["boolean", { kind: "boolean" }],
  ["dash component", { kind: "element" }],
  ["node", { kind: "node" }],
  ["list", { kind: "array", items: ANY_TYPE }],
  ["dict", { kind: "object", items: ANY_TYPE }],
]);

/** The generator leaves some literals as JavaScript spells them. */
function scalarOf(text: string): JsonScalar | undefined {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === "true";
  if (/^(null|None)$/.test(text)) return null;
  if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  return /^(['"])([^'"\\]*)\1$/.exec(text)?.[2];
}

function scalarsOf(text: string): JsonScalar[] | undefined {
  const values = text.split(/,\s*/).map(scalarOf);
  return values.every((value) => value !== undefined) ? values : undefined;
}

function optionOf(text: string): PropertyType {
  if (text.startsWith(ENUM)) {
    const values = scalarsOf(text.slice(ENUM.length));
    return values ? { kind: "enum", values } : ANY_TYPE;
  }
  if (text.startsWith("list of "))
    return { kind: "array", items: text.endsWith("s") ? optionOf(text.slice("list of ".length, -1)) : ANY_TYPE };
  return TYPES.get(text.startsWith("dict with ") ? "dict" : text) ?? ANY_TYPE;
}

/**
 * A union has no brackets: in `list of string | numbers`, only the plural shows that the list takes the numbers.
 * An option that may be the property's own is taken to be.
 */
function typeOf(text: string): PropertyType {
  if (text === ANYTHING) return ANY_TYPE;
  const options = text
    .replaceAll(NODE, "node")
    .split(" | ")
    .filter((option) => option.startsWith("list of ") || !option.endsWith("s"))
    .map(optionOf);
  if (options.some(({ kind }) => kind === "any")) return ANY_TYPE;
  return options.length > 1 ? { kind: "union", options } : (options[0] ?? ANY_TYPE);
}

/** For a type with keys, the heading says `dict` whatever else it allows, and the text below has the rest. */
function hasMoreOptions(description: string): boolean {
  const keys = / is a (?=[^`]*?with\s+keys:)| has the following type:/.exec(description);
  return keys !== null && /\||\sOr /.test(description.slice(keys.index).replace(/- \S+ \(.*\)/g, ""));
}

/** What the docstring of a generated class says of each property. Many packages ship no other metadata. */
export function documentedProperties(source: string): Map<string, Documented> {
  const docstring = /Keyword arguments:([^]*?)"""/.exec(source)?.[1] ?? "";
  const indent = /^ *(?=- )/m.exec(docstring)?.[0] ?? "";
  const properties = new Map<string, Documented>();
  for (const entry of docstring.split(`\n${indent}- `)) {
    const heading = /^([\w*-]+) \((?:(.*?); )?(?:optional|required|default (.*?))\)(?::|$)/m.exec(entry);
    const [, name, type = "", given = ""] = heading ?? [];
    if (!name || heading?.index !== 0 || properties.has(name)) continue;
    const defaultValue = /^\[.*\]$/.test(given) ? scalarsOf(given.slice(1, -1).trim()) : scalarOf(given);
    properties.set(name, {
      type: hasMoreOptions(entry) ? ANY_TYPE : typeOf(type),
      ...(defaultValue !== undefined && { defaultValue }),
    });
  }
  return properties;
}
