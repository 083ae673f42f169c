import {
  addRow,
  ALWAYS,
  NEGATION,
  NEVER,
  NO,
  NONE,
  PARENT,
  QUESTION,
  read,
  type Row,
  TRAITS,
  uniqueRow,
  write,
  YES,
} from "./rows.ts";

/** What "yes" means: nothing special, that something unforeseen was raised, or that a loop of unknown length makes a pass. */
export const PLAIN = 0;
export const EXCEPTION = 1;
export const LOOP = 2;
/** A question that takes the place of a condition, and every node above one. */
export const ROUGH = 4;

const KIND = EXCEPTION | LOOP;

write(NEVER, NEGATION, ALWAYS);
write(ALWAYS, NEGATION, NEVER);

/** Later questions stand nearer the root, so narrowing a path by a new one costs one node. */
export function newQuestion(traits: number): Row {
  return addRow(NONE, NONE, NONE, traits);
}

export function kindOf(node: Row): number {
  return read(node, TRAITS) & KIND;
}

/** Whether it rests on a stand-in, so that what it seems to allow may be impossible. */
export function isApproximate(node: Row): boolean {
  return (read(node, TRAITS) & ROUGH) !== 0;
}

function affirmed(question: Row): Row {
  return read(question, PARENT) || write(question, PARENT, addRow(question, NEVER, ALWAYS, read(question, TRAITS)));
}

function denied(question: Row): Row {
  const opposite = affirmed(question);
  return read(opposite, NEGATION) || negating(opposite, addRow(question, ALWAYS, NEVER, read(question, TRAITS)));
}

function negating(opposite: Row, negation: Row): Row {
  write(negation, NEGATION, opposite);
  return write(opposite, NEGATION, negation);
}

/** The one node that asks the question and goes on to these branches. */
export function node(question: Row, no: Row, yes: Row): Row {
  if (no === yes) return no;
  const younger = no > yes ? no : yes;
  if (younger === ALWAYS) return no === NEVER ? affirmed(question) : denied(question);
  // Most nodes have only one parent, which spares a look-up.
  const first = read(younger, PARENT);
  if (first && read(first, QUESTION) === question && read(first, NO) === no && read(first, YES) === yes) return first;
  const traits = read(question, TRAITS) | ((read(no, TRAITS) | read(yes, TRAITS)) & ROUGH);
  return first ? uniqueRow(question, no, yes, traits) : write(younger, PARENT, addRow(question, no, yes, traits));
}

export function not(condition: Row): Row {
  return read(condition, NEGATION) || negate(condition);
}

/** A stack, since a long chain of branches would overflow recursion. */
const pending: Row[] = [];

function negate(condition: Row): Row {
  for (let top: Row | undefined = condition; top; top = pending.pop()) {
    const no = read(read(top, NO), NEGATION);
    const yes = read(read(top, YES), NEGATION);
    if (no && yes) negating(top, node(read(top, QUESTION), no, yes));
    else pending.push(top, read(top, no ? YES : NO));
  }
  return read(condition, NEGATION);
}
