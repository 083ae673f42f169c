import { cachedByObject } from "../base/cached.ts";
import { LIMITS } from "../base/limits.ts";
import { Operator, Search } from "./combine.ts";
import { ALWAYS, type DiagramNode, fitsIn, NEVER, not, Question, type QuestionKind, type Subject } from "./diagram.ts";

/**
 * When a fact holds, as a Boolean function of the questions that the source leaves open. It is a node of a reduced
 * binary decision diagram, so `===` tells whether two conditions are equal.
 */
export type Condition = DiagramNode;

export { ALWAYS, NEVER, not };

let questionCount = 0;

/** Later questions stand nearer the root, so narrowing a path by a new one costs one node. */
function ask(kind: QuestionKind): Condition {
  return new Question(kind, ++questionCount).node(NEVER, ALWAYS);
}

/** A new question, independent of all others. */
export function openCondition(exceptional = false): Condition {
  return ask(exceptional ? "exception" : "plain");
}

/** A new question about a value. An early one counts as older than all others, so that it does not matter who asks first. */
export function conditionAbout(subject: Subject | undefined, isEarly: boolean): Condition {
  return new Question("plain", isEarly ? -++questionCount : ++questionCount, subject).node(NEVER, ALWAYS);
}

/** A new question that stands for what could not be worked out, so that nothing under it is proven. */
export function approximateCondition(): Condition {
  return ask("stand-in");
}

/** What the questions that the condition hangs on are about, as far as that is noted. */
export function subjectsOf(condition: Condition): Subject[] {
  const nodes = new Set([barringExceptions(condition)]);
  for (const { no, yes } of nodes) nodes.add(no).add(yes);
  return [...new Set([...nodes].flatMap(({ question }) => question.subject ?? []))];
}

/** A new question: whether a loop of unknown length makes a pass. */
export function loopCondition(): Condition {
  return ask("loop");
}

/** Whether the fact stands in a loop of unknown length, under no test that is made anew on each pass. */
export function holdsOnEveryPass(condition: Condition): boolean {
  return barringExceptions(condition).question.kind === "loop";
}

/** Whether it rests on a stand-in for a condition that grew too large, so that it proves nothing. */
export function isApproximate(condition: Condition): boolean {
  return condition.isApproximate;
}

function standInFor(condition: Condition): Condition {
  const { standIn, negation } = condition;
  return standIn ?? (condition.standIn = negation?.standIn ? not(negation.standIn) : ask("stand-in"));
}

function reduced(condition: Condition): Condition {
  return fitsIn(condition, LIMITS.approximateConditionSize) ? condition : standInFor(condition);
}

/** Whether the result is exact hangs on the operands alone. Detail in an approximate one proves nothing, so it is kept small. */
function combine(operator: Operator, a: Condition, b: Condition): Condition {
  if (!a.isApproximate && !b.isApproximate) {
    const exact = operator.apply(a, b);
    if (fitsIn(exact, LIMITS.conditionSize)) return exact;
  }
  return operator.apply(reduced(a), reduced(b));
}

const AND = new Operator(NEVER);
const OR = new Operator(ALWAYS);

export function and(a: Condition, b: Condition): Condition {
  return AND.shortCut(a, b) ?? combine(AND, a, b);
}

export function or(a: Condition, b: Condition): Condition {
  return OR.shortCut(a, b) ?? combine(OR, a, b);
}

export function anyOf(conditions: Iterable<Condition>): Condition {
  let result = NEVER;
  for (const condition of conditions) result = or(result, condition);
  return result;
}

const COUNTEREXAMPLE = new Search(NEVER);
const EXAMPLE = new Search(ALWAYS);

export function implies(a: Condition, b: Condition): boolean {
  return !COUNTEREXAMPLE.finds(a, b);
}

export function canMeet(a: Condition, b: Condition): boolean {
  return EXAMPLE.finds(a, b);
}

/** Like `canMeet`, but an approximate path is compared with the stand-in that it may hold for the condition. */
export function mayMeet(path: Condition, condition: Condition): boolean {
  return canMeet(path, path.isApproximate ? reduced(condition) : condition);
}

/** The condition on runs in which nothing unforeseen is raised: a `try` is no condition. */
export const barringExceptions: (condition: Condition) => Condition = cachedByObject((condition: Condition) => {
  if (condition === NEVER || condition === ALWAYS) return condition;
  const { question, no, yes } = condition;
  return question.kind === "exception"
    ? barringExceptions(no)
    : question.node(barringExceptions(no), barringExceptions(yes));
});

/**
 * Whether two facts hold together: `certain` when one brings the other with it, `possible` when
 * independent unknowns must meet, and `never` when their branches exclude each other or are too tangled to tell.
 */
export function meeting(a: Condition, b: Condition): "certain" | "possible" | "never" {
  const both = canMeet(a, b) ? and(a, b) : NEVER;
  if (both === NEVER || both.isApproximate) return "never";
  if (both === a || both === b) return "certain";
  const usual = barringExceptions(both);
  return usual !== NEVER && (usual === barringExceptions(a) || usual === barringExceptions(b)) ? "certain" : "possible";
}
