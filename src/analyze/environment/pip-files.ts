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

/** Any string in `setup.py` that names a version counts, since the lists are often built in variables. */
export function readSetupPy(file: SourceFile): Requirement[] {
  const requirements: Requirement[] = [];
  let owner = "";
  let depth = 0;
  for (const token of file.text.matchAll(/#.*|"([^"\r\n]*)"|'([^'\r\n]*)'|\b(\w+)\s*=(?!=)|[[\]{}]/g)) {
    const text = token[1] ?? token[2];
    if (token[3] && depth === 0) owner = token[3];
    else if ("[{".includes(token[0])) depth++;
    else if ("]}".includes(token[0])) depth = Math.max(0, depth - 1);
    if (text === undefined) continue;
    const isMain = /requir|dep/i.test(owner) && !/extra|test|dev|doc|setup|python/i.test(owner);
    const span = { file, start: token.index + 1, end: token.index + 1 + text.length };
    if (isMain || /[<>=~]/.test(text)) requirements.push(...parseRequirement(text, span, isMain ? "main" : "extra"));
  }
  return requirements;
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
