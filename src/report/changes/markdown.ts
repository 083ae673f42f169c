import { withCommas } from "../../base/plural.ts";
import type { ProjectChanges } from "../../diff/index.ts";
import { visible } from "../graph/text.ts";
import { NO_CHANGE, outlineOf, type Piece, type Row, type Section } from "./outline.ts";
import { drawChanges } from "./picture.ts";

/** Three sections and the picture then fit into the 65,536 characters of a comment on GitHub. */
const MAX_SECTION_LENGTH = 12_000;
const MAX_DETAILS = 12;

function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const [fence, padding] = ["`".repeat(longest + 1), longest > 0 || text === "" ? " " : ""];
  return `${fence}${padding}${visible(text)}${padding}${fence}`;
}

/** A word joiner keeps `@name`, `#12` and addresses from becoming links, which a backslash does not. */
function words(text: string): string {
  return visible(text)
    .replace(/[\\`*_~[\]<>&|$]/g, "\\$&")
    .replace(/[@#]|:(?=\S)|(?<=www)\./g, "$&\u2060");
}

function inline(piece: Piece): string {
  if (typeof piece !== "string") return code(piece.code);
  // Names that touch would make one run of backticks, which closes no span.
  return piece
    .split(/`([^`]+)`(?!`)/)
    .map((part, index) => (index % 2 === 1 ? code(part) : words(part)))
    .join("");
}

function more(count: number, indent: string): string[] {
  return count > 0 ? [`${indent}- and ${withCommas(count)} more`] : [];
}

function item({ status, pieces, details }: Row): string {
  const detailLines = details.slice(0, MAX_DETAILS).map((row) => {
    const prefix = row.status === status ? "" : `${row.status} `;
    return `  - ${prefix}${row.pieces.map(inline).join(" ")}`;
  });
  return [
    `- **${status}** ${pieces.map(inline).join(" ")}`,
    ...detailLines,
    ...more(details.length - MAX_DETAILS, "  "),
  ].join("\n");
}

function section({ title, counts, rows }: Section): string {
  let length = 0;
  const shown = rows.map(item).filter((text) => (length += text.length + 1) <= MAX_SECTION_LENGTH);
  return [`#### ${title}: ${counts}`, "", ...shown, ...more(rows.length - shown.length, "")].join("\n");
}

function picture({ callbacks }: ProjectChanges): string[] {
  const { mermaid, drawn, total } = drawChanges(callbacks);
  if (drawn === 0) return [];
  const caption = drawn < total ? [`The picture has ${drawn} of the ${withCommas(total)} callbacks.`] : [];
  return [`\`\`\`mermaid\n${mermaid}\n\`\`\``, ...caption];
}

/** For a comment on a pull request. */
export function formatMarkdown(changes: ProjectChanges, revision: string): string {
  const sections = outlineOf(changes).map(section);
  if (sections.length === 0) return `${NO_CHANGE} ${code(revision)}.\n`;
  return `${[`### Dash wiring since ${code(revision)}`, ...picture(changes), ...sections].join("\n\n")}\n`;
}
