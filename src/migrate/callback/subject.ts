import type { Id } from "../../model/id.ts";
import type { ContextReads } from "../body/context-reads.ts";
import { spelling } from "../body/scenario.ts";
import type { Subject } from "../body/trace.ts";
import type { AppCallback } from "../candidates.ts";
import type { Code } from "../source/code.ts";
import type { WrittenSignature } from "./signature.ts";

/** Shorter pieces turn up in data by chance. */
const TELLING_TEXT = /[a-z]{3}|"[a-z]+"/i;

/** The texts that the source puts in the place of a pattern's wildcards. */
function wildcardTexts({ app }: AppCallback, pattern: Id): string[] {
  if (pattern.kind !== "dict") return [];
  const ids = app.componentsById.find(pattern).flatMap(({ item: { id } }) => (id?.kind === "dict" ? [id] : []));
  const parts = ids.flatMap(({ entries }) =>
    [...entries].filter(([key]) => pattern.entries.get(key)?.kind === "wildcard"),
  );
  return parts.flatMap(([, part]) => {
    if (part.kind === "text") return part.parts.filter((each) => typeof each === "string");
    return part.kind === "constant" ? [JSON.stringify(part.value)] : [];
  });
}

export function subjectOf(
  code: Code,
  contextReads: ContextReads,
  registration: AppCallback,
  { definition, slots }: WrittenSignature,
): Subject {
  const { inputs } = registration.callback;
  const names = inputs.map(({ id, property }) => `${spelling(id)}.${property}`);
  const data = inputs.flatMap(({ id }) => wildcardTexts(registration, id));
  return {
    code,
    definition,
    contextReads: contextReads.of,
    namesAnInput: (text) =>
      TELLING_TEXT.test(text) && names.some((each) => each.includes(text)) && !data.some((each) => each.includes(text)),
    parameters: new Map(slots.map(({ dependency, parameter }) => [dependency, parameter])),
  };
}
