import { posix } from "node:path";
import { type SourceFile, type SourceHost, type Span, textOf } from "../../text/source.ts";
import { parseRequirement, type Requirement, type Role, spansMatching } from "./requirement.ts";

/** The requirements in the file that another one names. */
export function readIncluded(
  host: SourceHost,
  from: SourceFile,
  target: string,
  role: Role,
  seen?: Set<SourceFile>,
): Requirement[] {
  const included = host.read(posix.resolve(posix.dirname(from.path), target.trim().replaceAll("\\", "/")));
  return included ? readRequirementsFile(host, included, role, seen) : [];
}

/** A requirement, or those of the file that the line includes through `-r` or `-c`. */
export function readPipLine(
  host: SourceHost,
  line: string,
  span: Span,
  role: Role,
  seen?: Set<SourceFile>,
): Requirement[] {
  const text = line.replace(/\s#.*/s, "").trim();
  const [, flag, target] = /^(-r|-c|--requirement|--constraint)[\s=]*["']?(?:file:)?([^"']+)/.exec(text) ?? [];
  if (!flag || !target) return parseRequirement(text.replace(/\s--.*/s, ""), span, role);
  return readIncluded(host, span.file, target, flag.includes("-c") ? "constraint" : role, seen);
}

export function readRequirementsFile(
  host: SourceHost,
  file: SourceFile,
  role: Role,
  seen = new Set<SourceFile>(),
): Requirement[] {
  if (seen.has(file)) return [];
  seen.add(file);
  return [...spansMatching(file, /^[ \t]*([^#\s](?:\\\r?\n|.)*)/gm)].flatMap((span) =>
    readPipLine(host, textOf(span).replace(/\\\r?\n/g, " "), firstLineOf(span), role, seen),
  );
}

function firstLineOf(span: Span): Span {
  return { ...span, end: span.start + textOf(span).search(/\s[\\#]|\\?[\r\n]|$/) };
}

export function readSetupCfg(host: SourceHost, file: SourceFile): Requirement[] {
  const sections: [RegExp, Role][] = [
    [/^install_requires[ \t]*[=:](.*(?:[\r\n]+[ \t#].*)*)/gm, "main"],
    [/^\[options\.extras_require\]((?:[\r\n]+[^[\r\n].*)*)/gm, "extra"],
  ];
  return sections.flatMap(([pattern, role]) =>
    [...spansMatching(file, pattern)]
      .flatMap(({ start, end }) => [...spansMatching(file, /^(?:[\w-]+ ?= )?[ \t]*(\w[^#\r\n]*)/gm, start, end)])
      .flatMap((span) => {
        const included = /^file:(.*)/.exec(textOf(span))?.[1]?.split(",");
        return (
          included?.flatMap((target) => readIncluded(host, file, target, role)) ??
          parseRequirement(textOf(span), span, role)
        );
      }),
  );
}
