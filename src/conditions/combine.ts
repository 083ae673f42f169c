import { ALWAYS, type DiagramNode, mix, NEVER } from "./diagram.ts";

const MEMO_SLOTS = 1 << 12;

/** Recent results, by their operands. A miss costs time, and never changes a result. */
class Memo {
  private readonly cells = new Array<DiagramNode | undefined>(3 * MEMO_SLOTS).fill(undefined);

  recall(a: DiagramNode, b: DiagramNode): DiagramNode | undefined {
    const slot = 3 * (mix(a.hash, b.hash) & (MEMO_SLOTS - 1));
    return this.cells[slot] === a && this.cells[slot + 1] === b ? this.cells[slot + 2] : undefined;
  }

  remember(a: DiagramNode, b: DiagramNode, result: DiagramNode): DiagramNode {
    const slot = 3 * (mix(a.hash, b.hash) & (MEMO_SLOTS - 1));
    this.cells[slot] = a;
    this.cells[slot + 1] = b;
    return (this.cells[slot + 2] = result);
  }
}

/** `and` or `or`. */
export class Operator {
  private readonly memo = new Memo();

  /** `decisive` is the operand that settles the result. */
  constructor(private readonly decisive: DiagramNode) {}

  /** The result, where it is one of the operands or a constant at first sight. */
  shortCut(a: DiagramNode, b: DiagramNode): DiagramNode | undefined {
    const { decisive } = this;
    if (a === decisive || b === decisive || a.negation === b) return decisive;
    if (a === b || b === decisive.negation) return a;
    return a === decisive.negation ? b : undefined;
  }

  apply(a: DiagramNode, b: DiagramNode): DiagramNode {
    return this.shortCut(a, b) ?? (a.question.rank < b.question.rank ? this.split(b, a) : this.split(a, b));
  }

  /** The first question of `a` is no lower than that of `b`. */
  private split(a: DiagramNode, b: DiagramNode): DiagramNode {
    const known = this.memo.recall(a, b);
    if (known) return known;
    const isShared = a.question === b.question;
    const no = this.apply(a.no, isShared ? b.no : b);
    const yes = this.apply(a.yes, isShared ? b.yes : b);
    return this.memo.remember(a, b, no === a.no && yes === a.yes ? a : a.question.node(no, yes));
  }
}

/** Looks for answers under which one diagram holds and another has the wanted value. It builds nothing. */
export class Search {
  /** Holds the pairs for which there are none. */
  private readonly memo = new Memo();

  constructor(private readonly wanted: DiagramNode) {}

  finds(a: DiagramNode, b: DiagramNode): boolean {
    const { wanted } = this;
    if (a === NEVER || b === wanted.negation) return false;
    if (a === ALWAYS || b === wanted) return true;
    if (a === b) return wanted === ALWAYS;
    if (a.negation === b) return wanted === NEVER;
    if (this.memo.recall(a, b)) return false;
    const splitsA = a.question.rank >= b.question.rank;
    const splitsB = b.question.rank >= a.question.rank;
    if (this.finds(splitsA ? a.no : a, splitsB ? b.no : b) || this.finds(splitsA ? a.yes : a, splitsB ? b.yes : b))
      return true;
    this.memo.remember(a, b, NEVER);
    return false;
  }
}
