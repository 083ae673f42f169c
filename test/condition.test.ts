import fc from "fast-check";
import { expect, test } from "vitest";
import {
  ALWAYS,
  and,
  canMeet,
  type Condition,
  effort,
  implies,
  isApproximate,
  meeting,
  NEVER,
  not,
  openCondition,
  or,
} from "../src/conditions/condition.ts";
import { node } from "../src/conditions/diagram/nodes.ts";
import { keepOnly, lastRow, pageOf, QUESTION, read } from "../src/conditions/diagram/rows.ts";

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

test("a combination that costs too much is rough, and proves no meeting", () => {
  const questions = Array.from({ length: 200 }, () => openCondition());
  const [even, odd] = [0, 1].map((side) => questions.filter((_, index) => index % 2 === side).reduce(and));
  effort.credit = 0;
  const [both, either] = [and(even!, odd!), or(even!, odd!)];
  effort.credit = Infinity;
  expect([isApproximate(both), isApproximate(either)]).toEqual([true, true]);
  expect(meeting(both, ALWAYS)).toBe("never");
});

test("equal conditions stay one number after the pages of others are freed", () => {
  const questions = Array.from({ length: 60 }, () => openCondition());
  const pairs = (combine: typeof and) => questions.flatMap((a) => questions.map((b) => combine(a, b)));
  const [kept, firstPage] = [pairs(and), pageOf(questions[0]!)];
  const lastPage = pageOf(lastRow());
  // These land in later pages, but in the buckets of the kept ones.
  while (pageOf(lastRow()) === lastPage) openCondition();
  for (const condition of kept) for (const other of questions.slice(0, 9)) or(condition, not(other));
  while (pageOf(lastRow()) < lastPage + 9) openCondition();
  keepOnly(new Set([firstPage, lastPage]));
  expect(
    questions.flatMap((a) =>
      questions.map((b) => node(read(a > b ? a : b, QUESTION), NEVER, a === b ? ALWAYS : a > b ? b : a)),
    ),
  ).toEqual(kept);
});
