import { barringExceptions, canMeet, NEVER } from "../../../../conditions/condition.ts";
import { type Span, textOf } from "../../../../text/source.ts";
import { type Option, payloadOf, Sequence } from "../../../python/values/value.ts";
import { Built } from "../../api/components.ts";
import type { BodyRun } from "../bodies.ts";

/** Tells the contents that a run gives to one Output apart by where they are returned and built. */
export function placesOf({ body }: BodyRun, contents: readonly Option[]): Span[][] | undefined {
  const shown = contents.filter(({ when }) => barringExceptions(when) !== NEVER);
  const places = shown.map(({ value, when }) => {
    const exits = body?.results.filter((result) => canMeet(result.when, when)).map(({ span }) => span) ?? [];
    const built = payloadOf(value instanceof Sequence ? value.items[0]?.value : value, Built);
    if (built) return [...exits, built.span, ...built.callers];
    return typeof value === "string" && exits.some((exit) => textOf(exit).includes(value)) ? exits : undefined;
  });
  return places.every((each) => each !== undefined) ? places : undefined;
}
