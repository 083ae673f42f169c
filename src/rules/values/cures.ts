import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { Fix } from "../../model/diagnostic.ts";
import { type ValueFault, pythonTypeOf } from "../../model/json.ts";
import type { PropertyType } from "../../model/property.ts";
import { textOf } from "../../text/source.ts";
import { listed } from "../wording.ts";
import type { ChildFault } from "./children.ts";
import type { TypeFault } from "./property-types.ts";
import { showType } from "./wording.ts";

/** What to do about a value. `rewrite` gives the new source of the expression, where it can. */
export interface Cure {
  readonly help: string;
  readonly title?: string;
  readonly safe?: boolean;
  readonly rewrite?: (node: Expression) => string | undefined;
}

const RECORDS = 'to_dict("records")';

function wrappedIn(name: string, help: string): Cure {
  return {
    help,
    title: `Wrap it in \`${name}()\``,
    safe: true,
    rewrite: (node) =>
      node.kind === "comprehension" && node.type === "generator" ? undefined : `${name}(${textOf(node)})`,
  };
}

function suffixed(suffix: string, help: string): Cure {
  return {
    help,
    title: `Add \`${suffix}\``,
    rewrite: (node) =>
      ["name", "attribute", "call", "subscript"].includes(node.kind) ? textOf(node) + suffix : undefined,
  };
}

export function cureForUnencodable({ value }: ValueFault, property: string): Cure {
  if (value.kind === "set") return { ...wrappedIn("list", "Make a list of it."), safe: false };
  switch (pythonTypeOf(value)) {
    case "DataFrame": {
      const cure = suffixed(`.${RECORDS}`, `Turn it into rows with \`.${RECORDS}\`.`);
      return /^(data|rowData)$/.test(property)
        ? cure
        : { help: "Turn it into lists and dicts, or show it in a table." };
    }
    case "iterator":
      return wrappedIn("list", "Make a list of it.");
    case "exception":
    case "Path":
    case "timedelta":
      return wrappedIn("str", "Turn it into text with `str()`.");
    case "bytes":
      return suffixed(".decode()", "Turn it into text with `.decode()`.");
    case "class":
    case "function":
      return { help: "Call it, and pass what it gives." };
    case "PreventUpdate":
      return { help: "Use `no_update` for one Output, or `raise PreventUpdate` for all." };
    default:
      return { help: "Turn it into lists, dicts, strings and numbers." };
  }
}

function choicesOf(type: PropertyType): string[] {
  if (type.kind === "union") return type.options.flatMap(choicesOf);
  return type.kind === "enum" ? type.values.filter((value) => typeof value === "string") : [];
}

function takes(type: PropertyType, kind: PropertyType["kind"]): boolean {
  return type.kind === kind || (type.kind === "union" && type.options.some((option) => takes(option, kind)));
}

function replacedBy(literal: string, help: string): Cure {
  return { help, title: `Use \`${literal}\``, rewrite: ({ kind }) => (kind === "constant" ? literal : undefined) };
}

export function cureForType({ value, type, key }: TypeFault): Cure {
  if (key) {
    const names = type.kind === "shape" ? Object.keys(type.fields) : [];
    const [near] = nearMisses(key.name, names);
    if (key.isMissing) return { help: `Add the key \`${key.name}\`.` };
    return { help: near ? `Did you mean \`${near}\`?` : `It takes only the keys ${listed(names)}.` };
  }
  const help = `Give it ${showType(type)}.`;
  if (pythonTypeOf(value) === "dict" && takes(type, "array")) {
    const rewrite = (node: Expression): string | undefined =>
      /^([^]*\.)to_dict\(\)$/.exec(textOf(node))?.[1]?.concat(RECORDS);
    return { help: `${help} The rows of a \`DataFrame\` are \`.${RECORDS}\`.`, title: `Use \`.${RECORDS}\``, rewrite };
  }
  if (value.kind !== "constant" || value.value === null) return { help };
  const text = String(value.value);
  const [near, ...others] = nearMisses(text, choicesOf(type));
  if (near && others.length === 0) return replacedBy(JSON.stringify(near), `Did you mean \`${JSON.stringify(near)}\`?`);
  if (typeof value.value === "number" && takes(type, "string")) return replacedBy(JSON.stringify(text), help);
  if (/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) && takes(type, "number")) return replacedBy(text, help);
  if (/^(true|false)$/i.test(text) && takes(type, "boolean"))
    return replacedBy(/^t/i.test(text) ? "True" : "False", help);
  return { help };
}

export function cureForChild({ kind, value }: ChildFault): Cure {
  if (kind === "void") return { help: "Pass it by keyword, such as `src=`, or put it beside the element." };
  if (kind === "nested-list") return { help: "Unpack the inner list with `*`, or drop the comma that made a tuple." };
  if (pythonTypeOf(value) === "Figure") return { help: "Show it with `dcc.Graph(figure=...)`." };
  return { help: "Give text, such as `json.dumps(...)`, or components. Data belongs in a `dcc.Store`." };
}

export function fixOf({ title, safe = false, rewrite }: Cure, node: Expression | undefined): Fix | undefined {
  const text = node && rewrite?.(node);
  return node && title && text !== undefined ? { title, safe, edits: [{ span: node, text }] } : undefined;
}
