import type { Expression, If, Statement } from "../../analyze/python/syntax/nodes.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { skipFiller, withGrouping } from "./brackets.ts";
import type { Draft } from "./draft.ts";
import { indentOf, lineEnd, lineStart, nextLineStart, restOfLine, startsLine } from "./lines.ts";

/** One `if`, `elif` or `else` of a statement, from its keyword to the end of its body. */
export interface Arm extends Span {
  readonly test: Expression | undefined;
  readonly body: readonly Statement[];
}

function endOf(body: readonly Statement[]): number {
  return body.at(-1)?.end ?? 0;
}

/** The offset of the keyword that follows a block. */
function keywordAfter(file: SourceFile, body: readonly Statement[]): number {
  const next = skipFiller(file, endOf(body));
  return file.text[next] === ";" ? skipFiller(file, next + 1) : next;
}

export function armsOf({ file, start, test, body, otherwise }: If): Arm[] {
  const own = { file, start, end: endOf(body), test, body };
  const [next] = otherwise;
  if (!next) return [own];
  if (next.kind === "if" && file.text.startsWith("elif", next.start)) return [own, ...armsOf(next)];
  return [own, { file, start: keywordAfter(file, body), end: endOf(otherwise), test: undefined, body: otherwise }];
}

/** At the colon that ends the arm's first line. */
function colonOf(arm: Arm): number {
  return skipFiller(arm.file, arm.test ? withGrouping(arm.test, arm).end : arm.start + "else".length);
}

/**
 * Cuts an `if` statement down to the arms in `kept`, of which there is at least one. With `lastIsSure`, the last of
 * them needs no test.
 */
export function keepArms(draft: Draft, arms: readonly Arm[], kept: readonly Arm[], lastIsSure: boolean): void {
  const [first, last, final] = [kept[0], kept.at(-1), arms.at(-1)];
  if (!first || !last || !final) return;
  const { file } = first;
  for (const [index, arm] of arms.entries())
    if (!kept.includes(arm) && arm.start < last.start)
      draft.remove(file, lineStart(file, arm.start), lineStart(file, arms[index + 1]?.start ?? arm.start));
  draft.remove(file, lineEnd(file, last.end), lineEnd(file, final.end));
  if (lastIsSure && first === last) return unwrap(draft, first);
  if (first !== arms[0]) draft.remove(file, first.start, first.start + "el".length);
  if (lastIsSure && last.test) draft.replace({ file, start: last.start, end: colonOf(last) }, "else");
}

function unwrap(draft: Draft, arm: Arm): void {
  const { file } = arm;
  const [first] = arm.body;
  if (!first) return;
  if (!startsLine(first)) return draft.remove(file, arm.start, first.start);
  const colon = colonOf(arm);
  const rest = restOfLine(file, colon + 1);
  const start = nextLineStart(file, colon);
  if (rest.includes("#")) draft.remove(file, arm.start, colon + 1 + rest.indexOf("#"));
  else draft.remove(file, lineStart(file, arm.start), start);
  draft.shifts.push({
    span: { file, start, end: arm.end },
    indent: indentOf(first).slice(indentOf(arm).length),
    direction: "out",
  });
}

/** Leaves only `part` of a larger expression. */
export function keepPart(draft: Draft, whole: Expression, part: Expression): void {
  const { start, end } = withGrouping(part, whole);
  draft.remove(whole.file, whole.start, start);
  draft.remove(whole.file, end, whole.end);
}
