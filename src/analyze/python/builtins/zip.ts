import { ALWAYS, and, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import { itemsOf } from "../evaluate/iteration.ts";
import type { Interpreter } from "../interpreter.ts";
import { isCertain, makeSequence, sequenceOf } from "../values/sequence.ts";
import type { Item, Sequence, Value } from "../values/value.ts";
import { Endless } from "./endless.ts";
import { someItem } from "./item-walk.ts";

function certainLength(items: readonly Item[]): number {
  const length = items.findIndex((item) => !isCertain(item));
  return length < 0 ? items.length : length;
}

export function zip(vm: Interpreter, sources: readonly Value[], site: Span): Sequence {
  const columns = sources.map((source) => (source instanceof Endless ? source : itemsOf(vm, source, site)));
  const finite = columns.filter((column): column is readonly Item[] => !(column instanceof Endless));
  const rows: Item[] = [];
  const addRow = (place: Omit<Item, "value">, cell: (column: readonly Item[]) => Value): void => {
    const cells = columns.map((column) => {
      if (!(column instanceof Endless)) return cell(column);
      return isCertain({ value: null, when: place.when, repeats: place.repeats })
        ? column.advance(vm, site)
        : (column.iterate(vm, site)[0]?.value ?? null);
    });
    rows.push({ value: makeSequence(vm, "tuple", cells), when: place.when, repeats: place.repeats });
  };

  const [first = []] = finite;
  const areAligned = finite.every(
    (column) =>
      column.length === first.length && column.every((item, at) => item.when === first[at]?.when && !item.repeats),
  );
  const paired = areAligned ? first.length : Math.min(...finite.map(certainLength));
  for (const [at, item] of first.slice(0, paired).entries()) addRow(item, (column) => column[at]?.value ?? null);
  if (finite.some((column) => column.length === paired)) return sequenceOf(vm, "iterator", rows);

  // Past the rows that are sure, a column of known length leads, and any other may end at each row.
  const [leader] = finite.filter((column) => !column.some((item) => item.repeats)).sort((a, b) => a.length - b.length);
  let goesOn = ALWAYS;
  for (const item of leader?.slice(paired) ?? [{ value: null, when: ALWAYS, repeats: true }]) {
    if (leader) goesOn = and(goesOn, openCondition());
    addRow({ when: and(item.when, goesOn), repeats: item.repeats }, (column) =>
      column === leader ? item.value : someItem(vm, column.slice(paired), site),
    );
  }
  return sequenceOf(vm, "iterator", rows);
}
