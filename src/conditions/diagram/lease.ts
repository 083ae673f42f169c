import { keepOnly, lastRow, pageOf } from "./rows.ts";

/** The pages that each living lease needs. */
const holdings = new Set<Set<number>>();
let lastAssigned = lastRow();

/** Gives the rows that were made since the last call to these holders. */
function assignRows(holders: Iterable<Set<number>>): void {
  const last = lastRow();
  if (last === lastAssigned) return;
  for (const pages of holders) for (let page = pageOf(lastAssigned + 1); page <= pageOf(last); page++) pages.add(page);
  lastAssigned = last;
}

const collected = new FinalizationRegistry((pages: Set<number>) => {
  assignRows(holdings);
  holdings.delete(pages);
  keepOnly(new Set([...holdings].flatMap((held) => [...held])));
});

/**
 * Keeps the conditions of one analysis for as long as it is referred to, since the garbage collector cannot see which
 * rows are in use. A row that is made outside `use` is kept for every lease, which is safe but frees less.
 */
export class Lease {
  private readonly pages = new Set<number>();

  constructor() {
    assignRows(holdings);
    holdings.add(this.pages);
    collected.register(this, this.pages);
  }

  /** `action` must be synchronous, and work on no other analysis. */
  use<Result>(action: () => Result): Result {
    assignRows(holdings);
    try {
      return action();
    } finally {
      assignRows([this.pages]);
    }
  }
}
