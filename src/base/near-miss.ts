import { distance } from "fastest-levenshtein";

function folded(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, "");
}

/** The candidates that `name` may be a typo for, and that no other candidate is nearer than. */
export function nearMisses(name: string, candidates: Iterable<string>): string[] {
  let best = name.length < 3 ? 0 : Math.min(3, Math.ceil(name.length / 4));
  const foldedName = folded(name);
  let nearest: string[] = [];
  for (const candidate of new Set(candidates)) {
    if (candidate === name || Math.abs(candidate.length - name.length) > 4) continue;
    const apart = folded(candidate) === foldedName ? 0 : distance(name, candidate);
    if (apart < best) nearest = [];
    if (apart <= best) {
      best = apart;
      nearest.push(candidate);
    }
  }
  return nearest.sort();
}
