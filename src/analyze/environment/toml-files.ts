import { parseToml } from "../../base/toml.ts";
import type { SourceFile, SourceHost } from "../../text/source.ts";
import { entriesOf, parsed, textsAt, valuesAt } from "./documents.ts";
import { targetOfUrl, versionOfTag } from "./package-urls.ts";
import { readIncluded } from "./pip-files.ts";
import { normalName } from "./releases.ts";
import {
  condaRanges,
  exactly,
  parseRequirement,
  poetryRanges,
  type Requirement,
  type Role,
  spanOfText,
} from "./requirement.ts";

function listed(file: SourceFile, root: unknown, path: string, role: Role): Requirement[] {
  return textsAt(root, path).flatMap((item) => {
    const quoted = [`"${item}"`, `'${item}'`].find((text) => file.text.includes(text));
    return parseRequirement(item, spanOfText(file, quoted ?? item), role);
  });
}

type RangeSyntax = (constraint: string) => string[];

/** A constraint, or a table that has one, or that says where the package comes from. */
function rangesOf(item: unknown, syntax: RangeSyntax): string[] {
  const field = (...keys: string[]): string | undefined => keys.flatMap((key) => textsAt(item, key))[0];
  const constraint = typeof item === "string" ? item : field("version");
  if (constraint !== undefined) return syntax(constraint);
  const version =
    versionOfTag(field("tag", "rev", "ref") ?? "") ?? targetOfUrl(field("url", "path", "file", "git") ?? "").version;
  return [exactly(version)];
}

/** A table of `name = "constraint"`, `name = { version = ... }`, or a list of such tables. */
function tabled(file: SourceFile, root: unknown, path: string, role: Role, syntax = poetryRanges): Requirement[] {
  return valuesAt(root, path)
    .flatMap(entriesOf)
    .filter(([name]) => /^[\w.-]+$/.test(name))
    .map(([name, value]) => {
      const ranges = [value].flat().flatMap((item) => rangesOf(item, syntax));
      const span = spanOfText(file, new RegExp(`^["']?${name}["']? *=.*`, "m"));
      return { name: normalName(name), ranges, span, hasMarker: false, role };
    });
}

function pixiRequirements(file: SourceFile, root: unknown): Requirement[] {
  const tables = [
    ["", "main"],
    ["target.*.", "main"],
    ["feature.*.", "extra"],
    ["feature.*.target.*.", "extra"],
  ] as const;
  return [
    ...tables.flatMap(([prefix, role]) => [
      ...tabled(file, root, `${prefix}dependencies`, role, condaRanges),
      ...tabled(file, root, `${prefix}pypi-dependencies`, role),
    ]),
    ...tabled(file, root, "pypi-options.dependency-overrides", "override"),
  ];
}

export function readPixiManifest(file: SourceFile): Requirement[] {
  return pixiRequirements(file, parsed(parseToml, file.text));
}

export function readPyproject(host: SourceHost, file: SourceFile): Requirement[] {
  const root = parsed(parseToml, file.text);
  const included = (path: string, role: Role): Requirement[] =>
    textsAt(root, path).flatMap((target) => readIncluded(host, file, target, role));
  return [
    ...listed(file, root, "project.dependencies", "main"),
    ...tabled(file, root, "tool.poetry.dependencies", "main"),
    ...listed(file, root, "tool.uv.constraint-dependencies", "constraint"),
    ...listed(file, root, "tool.uv.override-dependencies", "override"),
    ...tabled(file, root, "tool.uv.sources", "constraint"),
    ...included("tool.setuptools.dynamic.dependencies.file", "main"),
    ...included("tool.hatch.metadata.hooks.requirements_txt.files", "main"),
    ...pixiRequirements(file, valuesAt(root, "tool.pixi")[0]),
    ...included("tool.setuptools.dynamic.optional-dependencies.*.file", "extra"),
    ...listed(file, root, "project.optional-dependencies.*", "extra"),
    ...listed(file, root, "dependency-groups.*", "extra"),
    ...listed(file, root, "tool.uv.dev-dependencies", "extra"),
    ...listed(file, root, "tool.pdm.dev-dependencies.*", "extra"),
    ...tabled(file, root, "tool.poetry.group.*.dependencies", "extra"),
    ...tabled(file, root, "tool.poetry.dev-dependencies", "extra"),
  ];
}

export function readPipfile(file: SourceFile): Requirement[] {
  const root = parsed(parseToml, file.text);
  return [...tabled(file, root, "packages", "main"), ...tabled(file, root, "dev-packages", "extra")];
}

/** The `# /// script` block of PEP 723. */
export function readScriptMetadata(file: SourceFile): Requirement[] {
  const block = /^# \/\/\/ script[\r\n]+((?:#.*[\r\n]+)+?)# \/\/\/$/m.exec(file.text)?.[1];
  return block ? listed(file, parsed(parseToml, block.replace(/^# ?/gm, "")), "dependencies", "main") : [];
}
