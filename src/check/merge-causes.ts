import { type Group, groupBy } from "../base/grouping.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { distinctPlaces } from "../rules/places.ts";

/**
 * One finding for each cause, at its first place. This comes last, so that a comment, a baseline entry or an ignored
 * file hides one place, and a new place of an accepted cause still shows.
 */
export function mergeByCause(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const groups = groupBy(diagnostics, (diagnostic) => {
    const { rule, severity, cause } = diagnostic;
    return cause === undefined ? diagnostic : `${rule} ${severity} ${cause}`;
  });
  return groups.map((parts) => (parts.length > 1 ? merge(parts) : parts[0]));
}

function merge(parts: Group<Diagnostic>): Diagnostic {
  const [first, ...others] = parts;
  const places = others.flatMap(({ span, message, related }) => [
    ...(first.joined ? related : []),
    { span, message: message === first.message ? "also here" : message },
  ]);
  return {
    ...first,
    ...first.joined?.(parts.flatMap(({ names }) => names)),
    related: distinctPlaces([...first.related, ...places], first.span),
    apps: first.apps && new Set(parts.flatMap(({ apps }) => [...(apps ?? [])])),
    parts,
  };
}
