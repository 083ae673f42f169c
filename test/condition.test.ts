import fc from "fast-check";
import { expect, test } from "vitest";
import {
  ALWAYS,
  and,
  anyOf,
  canMeet,
  type Condition,
  implies,
  isApproximate,
  meeting,
  NEVER,
  not,
  openCondition,
  or,
} from "../src/conditions/condition.ts";

/** A condition on five questions, and its truth table with a bit for each set of answers. */
type Known = readonly [Condition, number];

const TABLES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

test("conditions agree with their truth tables", () => {
  const step = fc.tuple(fc.constantFrom("and", "or", "not"), fc.nat(), fc.nat());
  const agrees = fc.property(fc.array(step, { minLength: 20, maxLength: 30 }), (steps) => {
    const pool: Known[] = [[NEVER, 0], [ALWAYS, -1], ...TABLES.map((table): Known => [openCondition(), table | 0])];
    for (const [operator, left, right] of steps) {
      const [a, p] = pool[left % pool.length]!;
      const [b, q] = pool[right % pool.length]!;
      expect([canMeet(a, b), implies(a, b)]).toEqual([(p & q) !== 0, (p & ~q) === 0]);
      pool.push(operator === "and" ? [and(a, b), p & q] : operator === "or" ? [or(a, b), p | q] : [not(a), ~p]);
    }
    const firstSame = pool.map(([condition]) => pool.findIndex(([other]) => other === condition));
    expect(firstSame).toEqual(pool.map(([, table]) => pool.findIndex(([, other]) => other === table)));
  });
  fc.assert(agrees, { seed: 9, numRuns: 50 });
});

test("a combination that grows too large is approximate, and proves no meeting", () => {
  const [early, late] = [0, 1].map(() => Array.from({ length: 12 }, () => openCondition()));
  const somePair = anyOf(early!.map((question, index) => and(question, late![index]!)));
  expect(isApproximate(somePair)).toBe(true);
  expect(meeting(somePair, ALWAYS)).toBe("never");
});

test("whether a combination is exact does not hang on what was combined before", () => {
  const questions = Array.from({ length: 100 }, () => openCondition());
  const [even, odd] = [0, 1].map((side) => questions.filter((_, index) => index % 2 === side).reduce(and));
  const first = or(even!, odd!);
  for (const a of questions) for (const b of questions) and(a, b);
  expect(or(even!, odd!)).toBe(first);
  expect(and(even!, odd!)).toBe(questions.reduce(and));
});
