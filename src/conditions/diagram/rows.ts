// A large project makes millions of nodes. As rows of typed arrays, they cost the garbage collector nothing.

declare const isRow: unique symbol;

/** The number of a question, or of a node of a decision diagram. Later ones have higher numbers. */
export type Row = number & { readonly [isRow]: true };

/** What a cell holds until it is written. */
export const NONE = 0 as Row;
export const NEVER = 1 as Row;
export const ALWAYS = 2 as Row;

export const QUESTION = 0;
export const NO = 1;
export const YES = 2;
/** Bits: the kind of its question and whether it is rough; above them, those that memos set. */
export const TRAITS = 3;
export const NEGATION = 4;
/** The first node made with this one as its younger branch. For a question, the node that affirms it. */
export const PARENT = 5;
/** The next node in its bucket. */
const NEXT = 6;

const COLUMNS = 7;
const PAGE_BITS = 14;
const PAGE_ROWS = 1 << PAGE_BITS;
const IN_PAGE = PAGE_ROWS - 1;
const MAX_ROWS = 2 ** 31 - PAGE_ROWS;

/** A page holds its rows, and after them as many buckets. */
function newPage(): Int32Array {
  // Memory that is read before it is written costs two page faults.
  return new Int32Array(PAGE_ROWS * (COLUMNS + 1)).fill(0, PAGE_ROWS * COLUMNS);
}

const pages = [newPage()];
const FREED = new Int32Array(0);
let last: number = ALWAYS;

/** With `startOf`, for code that reads several cells of one row. */
export function cellsOf(row: Row): Int32Array {
  return pages[row >> PAGE_BITS] as Int32Array;
}

export function startOf(row: Row): number {
  return (row & IN_PAGE) * COLUMNS;
}

export function read(row: Row, column: number): Row {
  return (pages[row >> PAGE_BITS] as Int32Array)[(row & IN_PAGE) * COLUMNS + column] as Row;
}

export function write(row: Row, column: number, value: Row): Row {
  return ((pages[row >> PAGE_BITS] as Int32Array)[(row & IN_PAGE) * COLUMNS + column] = value);
}

export function addRow(question: Row, no: Row, yes: Row, traits: number): Row {
  if ((++last & IN_PAGE) === 0) {
    if (last >= MAX_ROWS) throw new RangeError("this process has analysed too much code; start a new one");
    pages.push(newPage());
  }
  const page = pages[last >> PAGE_BITS] as Int32Array;
  const start = (last & IN_PAGE) * COLUMNS;
  page[start + QUESTION] = question;
  page[start + NO] = no;
  page[start + YES] = yes;
  page[start + TRAITS] = traits;
  return last as Row;
}

/** The one row with these cells. Its bucket is in the page of the youngest of them, which is seldom out of the cache. */
export function uniqueRow(question: Row, no: Row, yes: Row, traits: number): Row {
  const page = pages[Math.max(question, no, yes) >> PAGE_BITS] as Int32Array;
  const hash = Math.imul(no, 0x9e3779b1) + Math.imul(yes, 0x85ebca6b) + Math.imul(question, 0xc2b2ae35);
  const bucket = PAGE_ROWS * COLUMNS + (hash >>> (32 - PAGE_BITS));
  const first = page[bucket] as Row;
  for (let row = first; row !== NONE; row = read(row, NEXT)) {
    if (read(row, NO) === no && read(row, YES) === yes && read(row, QUESTION) === question) return row;
  }
  const row = addRow(question, no, yes, traits);
  write(row, NEXT, first);
  return (page[bucket] = row);
}

const sparseColumns: Map<Row, Row>[] = [];

/** A column that few rows fill. */
export function sparseColumn(): Map<Row, Row> {
  const column = new Map<Row, Row>();
  sparseColumns.push(column);
  return column;
}

export function lastRow(): Row {
  return last as Row;
}

export function pageOf(row: number): number {
  return row >> PAGE_BITS;
}

function dropFromBuckets(page: Int32Array, isGone: (row: Row) => boolean): void {
  const firstKept = (start: Row): Row => {
    let row = start;
    while (isGone(row)) row = read(row, NEXT);
    return row;
  };
  for (let bucket = PAGE_ROWS * COLUMNS; bucket < page.length; bucket++) {
    let row: Row = (page[bucket] = firstKept(page[bucket] as Row));
    while (row !== NONE) row = write(row, NEXT, firstKept(read(row, NEXT)));
  }
}

/** Frees all pages but these, the first, which holds the leaves, and the one being filled. */
export function keepOnly(wanted: ReadonlySet<number>): void {
  const isKept = (index: number): boolean => wanted.has(index) || index === 0 || index === pageOf(last);
  const gone = new Set([...pages.keys()].filter((index) => pages[index] !== FREED && !isKept(index)));
  if (gone.size === 0) return;
  const isGone = (row: Row): boolean => gone.has(pageOf(row));
  for (const [index, page] of pages.entries()) if (isKept(index)) dropFromBuckets(page, isGone);
  for (const column of sparseColumns) for (const row of column.keys()) if (isGone(row)) column.delete(row);
  for (const index of gone) pages[index] = FREED;
}
