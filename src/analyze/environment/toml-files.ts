import { parse } from "smol-toml";
import type { SourceFile } from "../../text/source.ts";
import { normalName } from "./releases.ts";
import { parseRequirement, poetryRanges, type Requirement, type Role, spanOfText } from "./requirement.ts";

/** A file that does not parse says nothing: the tools that install from it report that. */
function parseToml(text: string): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}

function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === "object" && value !== null ? Object.entries(value) : [];
}

/** The values at a dotted path, in which `*` is every key. */
function valuesAt(root: unknown, path: string): unknown[] {
  let values = [root];
  for (const step of path.split(".")) {
    values = values.flatMap(entriesOf).flatMap(([key, value]) => (step === "*" || step === key ? [value] : []));
  }
  return values;
}

function listed(file: SourceFile, root: unknown, path: string, role: Role): Requirement[] {
  return valuesAt(root, `${path}.*`)
    .filter((item) => typeof item === "string")
    .flatMap((item) => {
      const quoted = [`"${item}"`, `'${item}'`].find((text) => file.text.includes(text));
      return parseRequirement(item, spanOfText(file, quoted ?? item), role);
    });
}

/** A table of `name = "constraint"`, `name = { version = ... }`, or a list of such tables. */
function tabled(file: SourceFile, root: unknown, path: string, role: Role): Requirement[] {
  return valuesAt(root, path)
    .flatMap(entriesOf)
    .filter(([name]) => /^[\w.-]+$/.test(name))
    .map(([name, value]) => {
      const constraints = [value]
        .flat()
        .map((item) => (typeof item === "string" ? item : valuesAt(item, "version")[0]));
      const ranges = constraints.flatMap((item) => (typeof item === "string" ? poetryRanges(item) : [""]));
      const span = spanOfText(file, new RegExp(`^["']?${name}["']? *=.*`, "m"));
      return { name: normalName(name), ranges, span, hasMarker: false, role };
    });
}

export function readPyproject(file: SourceFile): Requirement[] {
  const root = parseToml(file.text);
  return [
    ...listed(file, root, "project.dependencies", "main"),
    ...tabled(file, root, "tool.poetry.dependencies", "main"),
    ...listed(file, root, "tool.uv.constraint-dependencies", "constraint"),
    ...listed(file, root, "project.optional-dependencies.*", "extra"),
    ...listed(file, root, "dependency-groups.*", "extra"),
    ...listed(file, root, "tool.uv.dev-dependencies", "extra"),
    ...listed(file, root, "tool.pdm.dev-dependencies.*", "extra"),
    ...tabled(file, root, "tool.poetry.group.*.dependencies", "extra"),
    ...tabled(file, root, "tool.poetry.dev-dependencies", "extra"),
  ];
}

export function readPipfile(file: SourceFile): Requirement[] {
  const root = parseToml(file.text);
  return [...tabled(file, root, "packages", "main"), ...tabled(file, root, "dev-packages", "extra")];
}

/** The `# /// script` block of PEP 723. */
export function readScriptMetadata(file: SourceFile): Requirement[] {
  const block = /^# \/\/\/ script\r?\n((?:#.*\r?\n)+?)# \/\/\/$/m.exec(file.text)?.[1];
  return block ? listed(file, parseToml(block.replace(/^# ?/gm, "")), "dependencies", "main") : [];
}
