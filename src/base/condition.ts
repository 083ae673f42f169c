/**
 * When a fact holds, as a Boolean function of the questions that the source leaves open. It is a reduced
 * binary decision diagram, so equal conditions are the same object and `===` compares them.
 */
export interface Condition {
  readonly id: number;
  readonly question: Question;
  readonly no: Condition;
  readonly yes: Condition;
  /** It rests on a stand-in, so what it seems to allow may be impossible. */
  readonly isRough?: boolean;
  negation?: Condition;
  /** An open question that takes its place where combining it costs too much. */
  standIn?: Condition;
}

interface Question {
  /** Later questions stand nearer the root, so narrowing a path by a new one costs one node. */
  readonly order: number;
  /** True when "yes" means that something unforeseen was raised. */
  readonly exceptional: boolean;
  readonly nodes: Map<number, Condition>;
  /** True when "yes" means that a loop of unknown length makes a pass. */
  readonly isLoop?: boolean;
  readonly isStandIn?: boolean;
}

/** Past this many steps of combining two conditions, the second is taken as an open question of its own. */
const MAX_COMBINE_STEPS = 4000;
/** The same, for code that has used up its credit. */
const MIN_COMBINE_STEPS = 16;
/** Two ids make one exact number. */
const ID_RANGE = 2 ** 26;

/** Steps left for exact work. Code that tangles its conditions runs out, and then gets rough answers quickly. */
export const effort = { credit: Infinity };

let counter = 0;

function terminal(): Condition {
  const leaf = { id: counter++, question: { order: -1, exceptional: false, nodes: new Map<number, Condition>() } };
  return Object.assign(leaf, { no: leaf as Condition, yes: leaf as Condition, negation: undefined });
}

export const NEVER: Condition = terminal();
export const ALWAYS: Condition = terminal();
NEVER.negation = ALWAYS;
ALWAYS.negation = NEVER;

function pairKey(a: Condition, b: Condition): number {
  return (a.id % ID_RANGE) * ID_RANGE + (b.id % ID_RANGE);
}

function node(question: Question, no: Condition, yes: Condition): Condition {
  if (no === yes) return no;
  const key = pairKey(no, yes);
  let found = question.nodes.get(key);
  if (!found) {
    const isRough = question.isStandIn === true || no.isRough === true || yes.isRough === true;
    question.nodes.set(
      key,
      (found = { id: counter++, question, no, yes, isRough, negation: undefined, standIn: undefined }),
    );
  }
  return found;
}

/** A new question, independent of all others. */
export function openCondition(exceptional = false): Condition {
  return node({ order: counter++, exceptional, nodes: new Map() }, NEVER, ALWAYS);
}

/** A new question: whether a loop of unknown length makes a pass. */
export function loopCondition(): Condition {
  return node({ order: counter++, exceptional: false, nodes: new Map(), isLoop: true }, NEVER, ALWAYS);
}

/** Whether the fact stands in a loop of unknown length, under no test that is made anew on each pass. */
export function holdsOnEveryPass(condition: Condition): boolean {
  return barringExceptions(condition).question.isLoop === true;
}

export function not(condition: Condition): Condition {
  // A stack, since a long chain of branches would overflow recursion.
  const pending = condition.negation ? [] : [condition];
  for (let top = pending.pop(); top; top = pending.pop()) {
    if (top.no.negation && top.yes.negation) {
      top.negation = node(top.question, top.no.negation, top.yes.negation);
      top.negation.negation = top;
    } else pending.push(top, top.no.negation ? top.yes : top.no);
  }
  return condition.negation ?? NEVER;
}

let stepsLeft = 0;
let combined: Map<number, Condition> | undefined;

function conjoin(a: Condition, b: Condition): Condition {
  if (a === b || b === ALWAYS) return a;
  if (a === ALWAYS) return b;
  if (a === NEVER || b === NEVER || a.negation === b || --stepsLeft < 0) return NEVER;
  if (a.question.order < b.question.order) return conjoin(b, a);
  const shared = a.question === b.question;
  const forks = a.no !== NEVER && a.yes !== NEVER;
  const key = pairKey(a, b);
  const known = forks ? combined?.get(key) : undefined;
  if (known) return known;
  const no = conjoin(a.no, shared ? b.no : b);
  const yes = conjoin(a.yes, shared ? b.yes : b);
  if (stepsLeft < 0) return NEVER;
  const result = node(a.question, no, yes);
  if (forks) (combined ??= new Map()).set(key, result);
  return result;
}

function tryConjoin(a: Condition, b: Condition): Condition | undefined {
  const allowed = (stepsLeft = Math.max(MIN_COMBINE_STEPS, Math.min(MAX_COMBINE_STEPS, effort.credit)));
  const result = conjoin(a, b);
  combined = undefined;
  effort.credit = Math.max(0, effort.credit - allowed + stepsLeft);
  return stepsLeft < 0 ? undefined : result;
}

function conjoinOpen(condition: Condition): Condition {
  return node({ order: counter++, exceptional: false, nodes: new Map(), isStandIn: true }, NEVER, condition);
}

function standInFor(condition: Condition): Condition {
  if (!condition.standIn) not(condition).standIn = not((condition.standIn = conjoinOpen(ALWAYS)));
  return condition.standIn;
}

export function and(a: Condition, b: Condition): Condition {
  if (b === ALWAYS || a === b) return a;
  if (a === ALWAYS) return b;
  return tryConjoin(a, b) ?? tryConjoin(a, standInFor(b)) ?? conjoinOpen(a);
}

export function or(a: Condition, b: Condition): Condition {
  if (a === NEVER || a === b) return b;
  return b === NEVER ? a : not(and(not(a), not(b)));
}

export function anyOf(conditions: Iterable<Condition>): Condition {
  let result = NEVER;
  for (const condition of conditions) result = or(result, condition);
  return result;
}

export function implies(a: Condition, b: Condition): boolean {
  return b === ALWAYS || a === b || and(a, not(b)) === NEVER;
}

export function canMeet(a: Condition, b: Condition): boolean {
  return and(a, b) !== NEVER;
}

/** The condition on runs in which nothing unforeseen is raised: a `try` is no condition. */
export function barringExceptions(condition: Condition, done = new Map<Condition, Condition>()): Condition {
  if (condition === ALWAYS || condition === NEVER) return condition;
  let result = done.get(condition);
  if (!result) {
    if (done.size > MAX_COMBINE_STEPS) return condition;
    done.set(condition, condition);
    const no = barringExceptions(condition.no, done);
    const { question } = condition;
    result = question.exceptional ? no : node(question, no, barringExceptions(condition.yes, done));
    done.set(condition, result);
  }
  return result;
}

/**
 * Whether two facts hold together: `certain` when one brings the other with it, `possible` when
 * independent unknowns must meet, and `never` when their branches exclude each other or are too tangled to tell.
 */
export function meeting(a: Condition, b: Condition): "certain" | "possible" | "never" {
  const both = and(a, b);
  if (both === NEVER || both.isRough) return "never";
  if (both === a || both === b) return "certain";
  const usual = barringExceptions(both);
  return usual !== NEVER && (usual === barringExceptions(a) || usual === barringExceptions(b)) ? "certain" : "possible";
}
