import { posix } from "node:path";
import { type SourceFile, type SourceHost, type Span, textOf } from "../../text/source.ts";
import { parseRequirement, type Requirement, type Role, spansMatching } from "./requirement.ts";

/** A requirements file, with those that it includes through `-r` and `-c`. */
export function readRequirementsFile(
  host: SourceHost,
  file: SourceFile,
  role: Role,
  seen = new Set<SourceFile>(),
): Requirement[] {
  if (seen.has(file)) return [];
  seen.add(file);
  return [...spansMatching(file, /^[ \t]*([^#\s](?:\\\r?\n|.)*)/gm)].flatMap((span) => {
    const line = textOf(span).replace(/\\\r?\n/g, " ");
    const text = line.replace(/\s#.*/s, "").trim();
    const [, flag, target] = /^(-r|-c|--requirement|--constraint)[\s=]*["']?([^"']+)/.exec(text) ?? [];
    if (!flag || !target) return parseRequirement(text.replace(/\s--.*/s, ""), firstLineOf(span), role);
    const included = host.read(posix.resolve(posix.dirname(file.path), target.replaceAll("\\", "/")));
    return included ? readRequirementsFile(host, included, flag.includes("-c") ? "constraint" : role, seen) : [];
  });
}

function firstLineOf(span: Span): Span {
  return { ...span, end: span.start + textOf(span).search(/\s[\\#]|\\?[\r\n]|$/) };
}

export function readSetupCfg(file: SourceFile): Requirement[] {
  const sections: [RegExp, Role][] = [
    [/^install_requires[ \t]*[=:](.*(?:[\r\n]+[ \t#].*)*)/gm, "main"],
    [/^\[options\.extras_require\]((?:[\r\n]+[^[\r\n].*)*)/gm, "extra"],
  ];
  return sections.flatMap(([pattern, role]) =>
    [...spansMatching(file, pattern)]
      .flatMap(({ start, end }) => [...spansMatching(file, /^(?:[\w-]+ ?= )?[ \t]*(\w[^#\r\n]*)/gm, start, end)])
      .flatMap((span) => parseRequirement(textOf(span), span, role)),
  );
}

/** Conda's `dash=2.18=build` and `conda-forge::dash 2.18.*`, and the items of a nested `pip:` list. */
export function readCondaFile(file: SourceFile): Requirement[] {
  return [...spansMatching(file, /^[ \t]*-[ \t]+["']?(\w[^#"'\r\n]*)/gm)].flatMap((span) => {
    const text = textOf(span)
      .replace(/^[\w/-]+::/, "")
      .replace(/^([\w.-]+)(?: *= *| +)(\d+(?:\.\d+)*)(?:\.?\*)?(?:[= ].*)?$/, "$1==$2.*");
    return parseRequirement(text, span, "main");
  });
}
