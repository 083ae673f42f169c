import type { ModuleIndex, StringLiteral } from "../../analyze/python/index/module-index.ts";
import { textsOf } from "../../analyze/python/index/module-index.ts";
import { writtenString } from "../../analyze/python/syntax/written-string.ts";
import { cachedByObject } from "../../base/cached.ts";
import type { SourceFile } from "../../text/source.ts";
import { matchesIn, type Mention, mentionsInString, mentionsInStylesheet, partOf, wholeText } from "./mentions.ts";
import { mentionsInScript } from "./script-mentions.ts";

const SCRIPT = /\bfunction\b[\s\w]*\([^()]*\)\s*\{|=>|\b(?:document|window)\.\w/;
const ELEMENT = /<(script|style)\b[^>]*>(?<name>[^]*?)(?:<\/\1|$)/dg;
const ANCHOR = /(?:\]\(|href=["'])#(?<name>[\w-]+)/dg;
const STYLESHEET = /\{\s*[\w-]+\s*:[^{}]*;/;

/** No one writes more by hand. */
const MAX_SCRIPT_LENGTH = 300_000;

function mentionsInLiteral(literal: StringLiteral): Mention[] {
  const value = textsOf(literal).join("");
  if (!/[#[]|":"|data-relay/.test(value) && !SCRIPT.test(value)) return [];
  const string = writtenString(literal);
  const anchors = matchesIn(string, "id", ANCHOR);
  const elements = /^\s*</.test(value) || !SCRIPT.test(value) ? [...string.text.matchAll(ELEMENT)] : [];
  if (elements.length + anchors.length > 0)
    return anchors.concat(
      elements.flatMap(({ 1: tag, indices }) => {
        const content = partOf(string, ...(indices?.groups?.name ?? [0, 0]));
        return tag === "style" ? mentionsInStylesheet(content) : mentionsInScript(content);
      }),
    );
  if (SCRIPT.test(value)) return mentionsInScript(string);
  return STYLESHEET.test(value) ? mentionsInStylesheet(string) : mentionsInString(string);
}

/** The names in the JavaScript, CSS, selectors and links that a module's strings hold. */
export const mentionsInModule = cachedByObject(({ strings }: ModuleIndex) => strings.flatMap(mentionsInLiteral));

export const mentionsInAsset = cachedByObject((file: SourceFile): readonly Mention[] => {
  if (file.path.endsWith(".css")) return mentionsInStylesheet(wholeText(file));
  return file.text.length > MAX_SCRIPT_LENGTH ? [] : mentionsInScript(wholeText(file));
});
