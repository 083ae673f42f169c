import { FAILSAFE_SCHEMA, load } from "js-yaml";
import type { SourceFile, SourceHost } from "../../text/source.ts";
import { parsed, textsAt } from "./documents.ts";
import { readPipLine } from "./pip-files.ts";
import { normalName } from "./releases.ts";
import { condaRanges, type Requirement, spanOfText } from "./requirement.ts";

/** A channel, the name, and the version after it or in brackets: `conda-forge::dash[version='>=2']`. */
const MATCH_SPEC = /^(?:.*::)?([\w.-]+)(?:\[.*?version=["']?([^"'\]]*).*|([^[]*))/;

/** An `environment.yml`, with its nested `pip:` list. */
export function readCondaFile(host: SourceHost, file: SourceFile): Requirement[] {
  const root = parsed((text) => load(text, { schema: FAILSAFE_SCHEMA }), file.text);
  const fromConda = textsAt(root, "dependencies").flatMap((item): Requirement[] => {
    const [, name, inBrackets, spec = ""] = MATCH_SPEC.exec(item) ?? [];
    if (!name) return [];
    const ranges = condaRanges(inBrackets ?? spec);
    return [{ name: normalName(name), ranges, span: spanOfText(file, item), hasMarker: false, role: "main" }];
  });
  const fromPip = textsAt(root, "dependencies.*.pip").flatMap((item) =>
    readPipLine(host, item, spanOfText(file, item), "main"),
  );
  return [...fromConda, ...fromPip];
}
