import fc from "fast-check";
import { componentTable } from "../../../src/analyze/environment/component-table.ts";
import { ANY_TYPE, type Property, type PropertyType } from "../../../src/model/property.ts";

const SCALARS = ['"left"', '""', "0", "3", "2.5", "True", "False", "None", 'f"row {len(sys.argv)}"', "len(sys.argv)"];
const OTHERS = ['html.B("bold")', "html.Br", "{1, 2}", "{1: 2}.keys()", "date(2024, 5, 17)", "go.Figure()", "[]", "{}"];

const literal = (value: unknown): string =>
  value === null ? "None" : typeof value === "boolean" ? (value ? "True" : "False") : JSON.stringify(value);
const listOf = (item: fc.Arbitrary<string>): fc.Arbitrary<string> =>
  fc.array(item, { minLength: 1, maxLength: 2 }).map((items) => `[${items.join(", ")}]`);
const dictOf = (entries: readonly (readonly [string, fc.Arbitrary<string>])[]): fc.Arbitrary<string> =>
  fc
    .tuple(...entries.map(([key, value]) => value.map((text) => `${key}: ${text}`)))
    .map((all) => `{${all.join(", ")}}`);

/** Python for a value. It mostly follows the type, so that a fault may lie deep inside. */
function valueNear(type: PropertyType, depth: number): fc.Arbitrary<string> {
  const leaf = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...SCALARS) }, fc.constantFrom(...OTHERS));
  if (depth > 2) return leaf;
  const inner = (part: PropertyType): fc.Arbitrary<string> => fc.constant(part).chain((it) => valueNear(it, depth + 1));
  const anything = fc.oneof(
    { weight: 3, arbitrary: leaf },
    listOf(inner(ANY_TYPE)),
    dictOf([['"label"', inner(ANY_TYPE)]]),
  );
  const mostly = (arbitrary: fc.Arbitrary<string>): fc.Arbitrary<string> =>
    fc.oneof({ weight: 3, arbitrary }, anything);
  switch (type.kind) {
    case "enum":
      return fc.oneof(fc.constantFrom("None", ...type.values.map(literal)), anything);
    case "union":
      return fc.constantFrom(...type.options).chain((option) => valueNear(option, depth));
    case "node":
      return mostly(listOf(inner(type)));
    case "array":
      return mostly(listOf(inner(type.items)));
    case "object":
      return mostly(fc.constantFrom('"a"', "1").chain((key) => dictOf([[key, inner(type.items)]])));
    case "shape": {
      const fields = [...Object.entries(type.fields), ["extra", ANY_TYPE] as const];
      const some = fc.subarray(fields, { maxLength: Math.min(3, fields.length) });
      return mostly(some.chain((chosen) => dictOf(chosen.map(([key, field]) => [JSON.stringify(key), inner(field)]))));
    }
    default:
      return anything;
  }
}

export interface Sample {
  readonly property: string;
  /** A constructor call. */
  readonly source: string;
}

/** Calls of a module's classes, each with one property. Those that need further arguments are left out. */
export function randomComponents(module: string, release: string, seed: number, count: number): Sample[] {
  const table = componentTable(module);
  if (!table) throw new Error(`${module} has no table.`);
  const properties = Object.keys(table.classes).flatMap((type) => {
    const all = table.valuesAt(table.historyOf(type)?.properties ?? {}, release);
    if (all.some(({ name, isRequired, checkedType }) => (isRequired ?? checkedType?.isRequired) && name !== "id"))
      return [];
    return all.filter(({ name }) => /^\w+$/.test(name) && name !== "id").map((property) => ({ type, property }));
  });
  const isRich = ({ name, checkedType }: Property): boolean =>
    name === "children" || ["union", "array", "shape"].includes(checkedType?.kind ?? "");
  const rich = properties.filter(({ property }) => isRich(property));
  const sample = fc
    .oneof(
      ...[properties, rich]
        .filter(({ length }) => length > 0)
        .map((all) => fc.nat(all.length - 1).map((at) => all[at]!)),
    )
    .chain(({ type, property: { name, checkedType, type: documented } }) =>
      valueNear(name === "children" ? documented : (checkedType ?? documented), 0).map((value) => ({
        property: name,
        source: `${module}.${type}(id="sample", ${name}=${value})`,
      })),
    );
  return fc.sample(sample, { seed, numRuns: count, unbiased: true });
}
