import type { RelatedPlace } from "../model/diagnostic.ts";
import { type Span, spanKey } from "../text/source.ts";

/** Each place once, since a loop gives many facts at one place, and without the finding's own. */
export function distinctPlaces(places: readonly RelatedPlace[], own: Span): RelatedPlace[] {
  const distinct = new Map(places.map((place) => [spanKey(place.span), place]));
  distinct.delete(spanKey(own));
  return [...distinct.values()];
}
