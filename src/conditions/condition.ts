import { recall, remember, slotBit, slotOf } from "./diagram/memo.ts";
import { EXCEPTION, isApproximate, kindOf, LOOP, newQuestion, node, not, PLAIN, ROUGH } from "./diagram/nodes.ts";
import {
  ALWAYS,
  cellsOf,
  NEGATION,
  NEVER,
  NO,
  NONE,
  QUESTION,
  read,
  type Row,
  sparseColumn,
  startOf,
  TRAITS,
  write,
  YES,
} from "./diagram/rows.ts";

/**
 * When a fact holds, as a Boolean function of the questions that the source leaves open. It is a node of a reduced
 * binary decision diagram, so `===` tells whether two conditions are equal. No condition is falsy.
 */
export type Condition = Row;

export { ALWAYS, isApproximate, NEVER, not };

/** Past this many steps of combining two conditions, the second is taken as an open question of its own. */
const MAX_COMBINE_STEPS = 4000;
/** The same, where one of them is rough already. */
const MAX_ROUGH_STEPS = 48;
/** The same, for code that has used up its credit. */
const MIN_COMBINE_STEPS = 16;

/** Steps left for exact work. Code that tangles its conditions runs out, and then gets rough answers quickly. */
export const effort = { credit: Infinity };

/** A new question, independent of all others. */
export function openCondition(exceptional = false): Condition {
  return node(newQuestion(exceptional ? EXCEPTION : PLAIN), NEVER, ALWAYS);
}

/** A new question: whether a loop of unknown length makes a pass. */
export function loopCondition(): Condition {
  return node(newQuestion(LOOP), NEVER, ALWAYS);
}

/** Whether the fact stands in a loop of unknown length, under no test that is made anew on each pass. */
export function holdsOnEveryPass(condition: Condition): boolean {
  return kindOf(barringExceptions(condition)) === LOOP;
}

/** `and` or `or`, named by the operand that settles the result. That is also the number of its table in the memo. */
type Operator = Condition;

const AND: Operator = NEVER;
const OR: Operator = ALWAYS;

let stepsLeft = 0;

/** Gives `NONE` when the steps run out. */
function apply(operator: Operator, a: Condition, b: Condition): Condition {
  if (a <= ALWAYS) return a === operator ? a : b;
  if (b <= ALWAYS) return b === operator ? b : a;
  return a === b ? a : split(operator, a, b);
}

/** Combines the branches of the one whose question is later with the other or, if that asks the same, with its branches. */
function split(operator: Operator, first: Condition, second: Condition): Condition {
  if (read(first, NEGATION) === second) return operator;
  const lead = read(first, QUESTION) - read(second, QUESTION);
  const a = lead < 0 ? second : first;
  const b = lead < 0 ? first : second;
  const cells = cellsOf(a);
  const at = startOf(a);
  const slot = slotOf(operator, a, b);
  const known = (cells[at + TRAITS] as number) & slotBit(slot) ? recall(slot, a, b) : NONE;
  if (known || --stepsLeft < 0) return known;
  const ownNo = cells[at + NO] as Row;
  const ownYes = cells[at + YES] as Row;
  const no = apply(operator, ownNo, lead === 0 ? read(b, NO) : b);
  if (no === NONE) return NONE;
  const yes = apply(operator, ownYes, lead === 0 ? read(b, YES) : b);
  if (yes === NONE) return NONE;
  cells[at + TRAITS] = (cells[at + TRAITS] as number) | slotBit(slot);
  // The result is often an operand itself, whose node need not be looked up.
  if (no === ownNo && yes === ownYes) return remember(slot, a, b, a);
  return remember(slot, a, b, no === yes ? no : node(cells[at + QUESTION] as Row, no, yes));
}

function stepsFor(a: Condition, b: Condition): number {
  return isApproximate(a) || isApproximate(b) ? MAX_ROUGH_STEPS : MAX_COMBINE_STEPS;
}

function tryApply(operator: Operator, a: Condition, b: Condition): Condition {
  const allowed = (stepsLeft = Math.max(MIN_COMBINE_STEPS, Math.min(stepsFor(a, b), effort.credit)));
  const result = apply(operator, a, b);
  effort.credit = Math.max(0, effort.credit - allowed + stepsLeft);
  return result;
}

/** The open question that takes a condition's place where combining it costs too much. */
const standIns = sparseColumn();

function standInFor(condition: Condition): Condition {
  let standIn = standIns.get(condition);
  if (!standIn) {
    const opposite = standIns.get(read(condition, NEGATION));
    standIns.set(condition, (standIn = opposite ? not(opposite) : node(newQuestion(ROUGH), NEVER, ALWAYS)));
  }
  return standIn;
}

function combine(operator: Operator, a: Condition, b: Condition): Condition {
  return tryApply(operator, a, b) || tryApply(operator, a, standInFor(b)) || node(newQuestion(ROUGH), operator, a);
}

export function and(a: Condition, b: Condition): Condition {
  if (b === ALWAYS || a === b) return a;
  return a === ALWAYS ? b : combine(AND, a, b);
}

export function or(a: Condition, b: Condition): Condition {
  if (a === NEVER || a === b) return b;
  return b === NEVER ? a : combine(OR, a, b);
}

export function anyOf(conditions: Iterable<Condition>): Condition {
  let result = NEVER;
  for (const condition of conditions) result = or(result, condition);
  return result;
}

/** The tables of the memo after those of the two operators. */
const IMPLIED = 3;
const EXCLUDED = 4;

/** Whether `b` is `wanted` on some path of `a`. It builds nothing, and says yes when the steps run out. */
function reaches(a: Condition, b: Condition, wanted: Condition): boolean {
  if (a === NEVER || b === (wanted === NEVER ? ALWAYS : NEVER)) return false;
  if (a === ALWAYS || b === wanted) return true;
  if (a === b) return wanted === ALWAYS;
  if (read(a, NEGATION) === b) return wanted === NEVER;
  const slot = slotOf(wanted === NEVER ? IMPLIED : EXCLUDED, a, b);
  if (read(a, TRAITS) & slotBit(slot) && recall(slot, a, b)) return false;
  if (--stepsLeft < 0) return true;
  const splitsA = read(a, QUESTION) >= read(b, QUESTION);
  const splitsB = read(b, QUESTION) >= read(a, QUESTION);
  if (reaches(splitsA ? read(a, NO) : a, splitsB ? read(b, NO) : b, wanted)) return true;
  if (reaches(splitsA ? read(a, YES) : a, splitsB ? read(b, YES) : b, wanted)) return true;
  write(a, TRAITS, (read(a, TRAITS) | slotBit(slot)) as Row);
  remember(slot, a, b, NEVER);
  return false;
}

function canBe(a: Condition, b: Condition, wanted: Condition): boolean {
  stepsLeft = stepsFor(a, b);
  return reaches(a, b, wanted);
}

export function implies(a: Condition, b: Condition): boolean {
  return !canBe(a, b, NEVER);
}

export function canMeet(a: Condition, b: Condition): boolean {
  return canBe(a, b, ALWAYS);
}

/** The condition on runs in which nothing unforeseen is raised: a `try` is no condition. */
export function barringExceptions(condition: Condition): Condition {
  stepsLeft = MAX_COMBINE_STEPS;
  return usualOf(condition) || condition;
}

const usuals = sparseColumn();

function usualOf(condition: Condition): Condition {
  const known = condition === NEVER || condition === ALWAYS ? condition : usuals.get(condition);
  if (known || --stepsLeft < 0) return known ?? NONE;
  const no = usualOf(read(condition, NO));
  const yes = kindOf(condition) === EXCEPTION ? no : usualOf(read(condition, YES));
  const usual = no && yes && node(read(condition, QUESTION), no, yes);
  if (usual) usuals.set(condition, usual);
  return usual;
}

/**
 * Whether two facts hold together: `certain` when one brings the other with it, `possible` when
 * independent unknowns must meet, and `never` when their branches exclude each other or are too tangled to tell.
 */
export function meeting(a: Condition, b: Condition): "certain" | "possible" | "never" {
  const both = canMeet(a, b) ? and(a, b) : NEVER;
  if (both === NEVER || isApproximate(both)) return "never";
  if (both === a || both === b) return "certain";
  const usual = barringExceptions(both);
  return usual !== NEVER && (usual === barringExceptions(a) || usual === barringExceptions(b)) ? "certain" : "possible";
}
