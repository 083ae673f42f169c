// Recent results, by their operands. A path grows a question at a time, so work on it mostly repeats the last.
// These are the hottest steps of an analysis, so each function is small enough for V8 to inline.
import { NEVER, NONE, type Row } from "./rows.ts";

const MEMO_BITS = 15;
/** One for each operation, numbered from 1. */
const TABLES = 4;

const cells = new Int32Array((3 * TABLES) << MEMO_BITS);

export function slotOf(table: number, a: Row, b: Row): number {
  const hash = (Math.imul(a - NEVER, 0x9e3779b1) + Math.imul(b - NEVER, 0x85ebca6b)) >>> (32 - MEMO_BITS);
  return 3 * (((table - 1) << MEMO_BITS) + hash);
}

export function recall(slot: number, a: Row, b: Row): Row {
  return cells[slot] === a && cells[slot + 1] === b ? (cells[slot + 2] as Row) : NONE;
}

export function remember(slot: number, a: Row, b: Row, result: Row): Row {
  cells[slot] = a;
  cells[slot + 1] = b;
  return (cells[slot + 2] = result);
}

/**
 * Marks, in the traits of one operand, that this slot has held it, or another with the same bit. Most pairs
 * are new, and the row then tells so without a fetch from slow memory.
 */
export function slotBit(slot: number): number {
  return 8 << (slot % 28);
}
