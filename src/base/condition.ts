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
  readonly isRough: boolean;
  negation: Condition | undefined;
  /** An open question that takes its place where combining it costs too much. */
  standIn: Condition | undefined;
  /** What `barringExceptions` has made of it. */
  usual: Condition | undefined;
  /** The first node made with this one as its younger branch. Most have only one, which spares a look-up. */
  parent: Condition | undefined;
}

interface Question {
  /** Later questions stand nearer the root, so narrowing a path by a new one costs one node. */
  readonly order: number;
  /** What "yes" means: that something unforeseen was raised, or that a loop of unknown length makes a pass. */
  readonly kind: "plain" | "exception" | "loop" | "stand-in";
  /** The condition that the answer is "yes". */
  affirmed: Condition | undefined;
  /** Its nodes that are no `parent`. */
  nodes: Map<number, Condition> | undefined;
}

/** Past this many steps of combining two conditions, the second is taken as an open question of its own. */
const MAX_COMBINE_STEPS = 4000;
/** The same, where one of them is rough already. */
const MAX_ROUGH_STEPS = 48;
/** The same, for code that has used up its credit. */
const MIN_COMBINE_STEPS = 16;
/** Two ids make one exact number. */
const ID_RANGE = 2 ** 26;

/** Steps left for exact work. Code that tangles its conditions runs out, and then gets rough answers quickly. */
export const effort = { credit: Infinity };

let counter = 0;

function newQuestion(kind: Question["kind"], order = counter++): Question {
  return { order, kind, affirmed: undefined, nodes: undefined };
}

function newNode(question: Question, no: Condition, yes: Condition, isRough: boolean): Condition {
  return {
    id: counter++,
    question,
    no,
    yes,
    isRough,
    negation: undefined,
    standIn: undefined,
    usual: undefined,
    parent: undefined,
  };
}

function terminal(): Condition {
  const leaf = newNode(newQuestion("plain", -1), {} as Condition, {} as Condition, false);
  return Object.assign(leaf, { no: leaf, yes: leaf, usual: leaf });
}

export const NEVER: Condition = terminal();
export const ALWAYS: Condition = terminal();
NEVER.negation = ALWAYS;
ALWAYS.negation = NEVER;

function node(question: Question, no: Condition, yes: Condition): Condition {
  if (no === yes) return no;
  const isRough = question.kind === "stand-in" || no.isRough || yes.isRough;
  if (no === NEVER && yes === ALWAYS) return (question.affirmed ??= newNode(question, no, yes, isRough));
  if (no === ALWAYS && yes === NEVER) {
    const affirmed = node(question, NEVER, ALWAYS);
    if (!affirmed.negation) (affirmed.negation = newNode(question, no, yes, isRough)).negation = affirmed;
    return affirmed.negation;
  }
  const younger = no.id > yes.id ? no : yes;
  const first = (younger.parent ??= newNode(question, no, yes, isRough));
  if (first.question === question && first.no === no && first.yes === yes) return first;
  const key = (no.id % ID_RANGE) * ID_RANGE + (yes.id % ID_RANGE);
  let found = (question.nodes ??= new Map<number, Condition>()).get(key);
  if (!found) question.nodes.set(key, (found = newNode(question, no, yes, isRough)));
  return found;
}

/** A new question, independent of all others. */
export function openCondition(exceptional = false): Condition {
  return node(newQuestion(exceptional ? "exception" : "plain"), NEVER, ALWAYS);
}

/** A new question: whether a loop of unknown length makes a pass. */
export function loopCondition(): Condition {
  return node(newQuestion("loop"), NEVER, ALWAYS);
}

/** Whether the fact stands in a loop of unknown length, under no test that is made anew on each pass. */
export function holdsOnEveryPass(condition: Condition): boolean {
  return barringExceptions(condition).question.kind === "loop";
}

export function not(condition: Condition): Condition {
  if (condition.negation) return condition.negation;
  // A stack, since a long chain of branches would overflow recursion.
  const pending = [condition];
  for (let top = pending.pop(); top; top = pending.pop()) {
    if (top.no.negation && top.yes.negation) {
      top.negation = node(top.question, top.no.negation, top.yes.negation);
      top.negation.negation = top;
    } else pending.push(top, top.no.negation ? top.yes : top.no);
  }
  return condition.negation ?? NEVER;
}

const MEMO_BITS = 15;

/** Recent results, by their operands. A path grows a question at a time, so work on it mostly repeats the last. */
class Memo {
  private readonly operands = new Int32Array(2 << MEMO_BITS);
  private readonly results = new Array<Condition | undefined>(1 << MEMO_BITS).fill(undefined);

  get(a: Condition, b: Condition): Condition | undefined {
    const slot = slotOf(a, b);
    return this.operands[2 * slot] === a.id && this.operands[2 * slot + 1] === b.id ? this.results[slot] : undefined;
  }

  set(a: Condition, b: Condition, result: Condition): Condition {
    const slot = slotOf(a, b);
    this.operands[2 * slot] = a.id;
    this.operands[2 * slot + 1] = b.id;
    return (this.results[slot] = result);
  }
}

function slotOf(a: Condition, b: Condition): number {
  return (Math.imul(a.id, 0x9e3779b1) + Math.imul(b.id, 0x85ebca6b)) >>> (32 - MEMO_BITS);
}

/** `and` or `or`. */
interface Operator {
  /** The operand that settles the result, and the one that leaves it to the other. */
  readonly settling: Condition;
  readonly neutral: Condition;
  readonly memo: Memo;
}

const AND: Operator = { settling: NEVER, neutral: ALWAYS, memo: new Memo() };
const OR: Operator = { settling: ALWAYS, neutral: NEVER, memo: new Memo() };

let stepsLeft = 0;

/** Gives `undefined` when the steps run out. */
function apply(operator: Operator, a: Condition, b: Condition): Condition | undefined {
  const { settling, neutral, memo } = operator;
  if (a === b || b === neutral) return a;
  if (a === neutral) return b;
  if (a === settling || b === settling || a.negation === b) return settling;
  if (a.question.order < b.question.order) return apply(operator, b, a);
  const known = memo.get(a, b);
  if (known) return known;
  if (--stepsLeft < 0) return undefined;
  const shared = a.question === b.question;
  const no = apply(operator, a.no, shared ? b.no : b);
  const yes = no && apply(operator, a.yes, shared ? b.yes : b);
  return no && yes && memo.set(a, b, node(a.question, no, yes));
}

function tryApply(operator: Operator, a: Condition, b: Condition): Condition | undefined {
  const most = a.isRough || b.isRough ? MAX_ROUGH_STEPS : MAX_COMBINE_STEPS;
  const allowed = (stepsLeft = Math.max(MIN_COMBINE_STEPS, Math.min(most, effort.credit)));
  const result = apply(operator, a, b);
  effort.credit = Math.max(0, effort.credit - allowed + stepsLeft);
  return result;
}

function standInFor(condition: Condition): Condition {
  const opposite = condition.negation?.standIn;
  return (condition.standIn ??= opposite ? not(opposite) : node(newQuestion("stand-in"), NEVER, ALWAYS));
}

function combine(operator: Operator, a: Condition, b: Condition): Condition {
  return (
    tryApply(operator, a, b) ??
    tryApply(operator, a, standInFor(b)) ??
    node(newQuestion("stand-in"), operator.settling, a)
  );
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

const implied = new Memo();
const excluded = new Memo();

/** Whether `b` is `wanted` on some path of `a`. It builds nothing, and says yes when the steps run out. */
function reaches(a: Condition, b: Condition, wanted: Condition): boolean {
  if (a === NEVER || b === wanted.negation) return false;
  if (a === ALWAYS || b === wanted) return true;
  if (a === b) return wanted === ALWAYS;
  if (a.negation === b) return wanted === NEVER;
  const memo = wanted === NEVER ? implied : excluded;
  if (memo.get(a, b)) return false;
  if (--stepsLeft < 0) return true;
  const splitsA = a.question.order >= b.question.order;
  const splitsB = b.question.order >= a.question.order;
  if (reaches(splitsA ? a.no : a, splitsB ? b.no : b, wanted)) return true;
  if (reaches(splitsA ? a.yes : a, splitsB ? b.yes : b, wanted)) return true;
  memo.set(a, b, NEVER);
  return false;
}

function canBe(a: Condition, b: Condition, wanted: Condition): boolean {
  stepsLeft = a.isRough || b.isRough ? MAX_ROUGH_STEPS : MAX_COMBINE_STEPS;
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
  return usualOf(condition) ?? condition;
}

function usualOf(condition: Condition): Condition | undefined {
  if (condition.usual || --stepsLeft < 0) return condition.usual;
  const { question } = condition;
  const no = usualOf(condition.no);
  const yes = question.kind === "exception" ? no : usualOf(condition.yes);
  return (condition.usual = no && yes && node(question, no, yes));
}

/**
 * Whether two facts hold together: `certain` when one brings the other with it, `possible` when
 * independent unknowns must meet, and `never` when their branches exclude each other or are too tangled to tell.
 */
export function meeting(a: Condition, b: Condition): "certain" | "possible" | "never" {
  const both = canMeet(a, b) ? and(a, b) : NEVER;
  if (both === NEVER || both.isRough) return "never";
  if (both === a || both === b) return "certain";
  const usual = barringExceptions(both);
  return usual !== NEVER && (usual === barringExceptions(a) || usual === barringExceptions(b)) ? "certain" : "possible";
}
