import { cached } from "../base/cached.ts";

const numbersOf = cached((version): readonly number[] =>
  (/\d+(\.\d+)*/.exec(version)?.[0] ?? "0").split(".").map(Number),
);

/** Orders by release number alone: `3.3.0rc0` already has what `3.3` brought. */
export function compareReleases(a: string, b: string): number {
  const left = numbersOf(a);
  const right = numbersOf(b);
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (left[index] ?? 0) - (right[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
