import { NEVER, NONE, read, type Row, TRAITS, write } from "./rows.ts";

const MEMO_BITS = 15;

/** Recent results, by their operands. A path grows a question at a time, so work on it mostly repeats the last. */
export class Memo {
  private readonly cells = new Int32Array(3 << MEMO_BITS);

  get(a: Row, b: Row): Row {
    // Most pairs are new, and the row tells so without a fetch from slow memory.
    if ((read(a, TRAITS) & partnerBit(b)) === 0) return NONE;
    const { cells } = this;
    const slot = slotOf(a, b);
    return cells[slot] === a && cells[slot + 1] === b ? (cells[slot + 2] as Row) : NONE;
  }

  set(a: Row, b: Row, result: Row): Row {
    const { cells } = this;
    const slot = slotOf(a, b);
    write(a, TRAITS, (read(a, TRAITS) | partnerBit(b)) as Row);
    cells[slot] = a;
    cells[slot + 1] = b;
    return (cells[slot + 2] = result);
  }
}

function slotOf(a: Row, b: Row): number {
  return 3 * ((Math.imul(a - NEVER, 0x9e3779b1) + Math.imul(b - NEVER, 0x85ebca6b)) >>> (32 - MEMO_BITS));
}

/** Marks, in the traits of one operand, that a memo has held it beside this one or another with the same bit. */
function partnerBit(b: Row): number {
  return 256 << (b & 15);
}
