import fc from "fast-check";

type Value = 1 | 2 | "MATCH" | "ALL" | "ALLSMALLER";

/** Few names, so that ids often meet. */
const stringId = fc.constantFrom('"a"', '"b"', '"c"', '"d"');

function dictId(value: fc.Arbitrary<Value>): fc.Arbitrary<string> {
  return fc.oneof(
    {
      weight: 6,
      arbitrary: fc.tuple(fc.constantFrom("p", "q", "r"), value).map(([t, i]) => `{"t": "${t}", "i": ${i}}`),
    },
    { weight: 1, arbitrary: fc.tuple(value, value).map(([i, j]) => `{"j": ${j}, "i": ${i}}`) },
  );
}

const fixed = fc.constantFrom<Value>(1, 2, "ALL");
const anyValue = fc.constantFrom<Value>(1, 2, "ALL", "MATCH", "MATCH", "ALLSMALLER");
const rarely = fc.nat(4).map((number) => number === 0);
const property = rarely.map((isRare) => (isRare ? "title" : "value"));

function callbackOf(outputId: fc.Arbitrary<string>, inputId: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const output = fc
    .tuple(outputId, property, rarely)
    .map(([id, name, flag]) => `Output(${id}, "${name}", allow_duplicate=${flag ? "True" : "False"})`);
  const read = (role: string) => fc.tuple(inputId, property).map(([id, name]) => `${role}(${id}, "${name}")`);
  const some = (one: fc.Arbitrary<string>) => fc.oneof(fc.tuple(one), fc.tuple(one), fc.tuple(one, one));
  return fc
    .tuple(
      fc.oneof({ weight: 15, arbitrary: some(output) }, fc.constant([])),
      some(read("Input")),
      fc.array(read("State"), { maxLength: 1 }),
    )
    .map((parts) => `app.callback(${parts.flat().join(", ")}, prevent_initial_call=True)(work)`);
}

const plainId = fc.oneof(stringId, dictId(fixed));
const matchingId = fc.constantFrom("p", "q", "r").map((t) => `{"t": "${t}", "i": MATCH}`);
const wildId = fc.oneof(stringId, dictId(anyValue));

/** Mostly callbacks that are valid on their own, since Dash looks for cycles only when all else passes. */
const callback = fc.oneof(
  { weight: 4, arbitrary: callbackOf(plainId, plainId) },
  { weight: 3, arbitrary: callbackOf(matchingId, fc.oneof(matchingId, wildId)) },
  { weight: 1, arbitrary: callbackOf(wildId, wildId) },
);

const HEAD = `from dash import ALL, ALLSMALLER, MATCH, Dash, Input, Output, State, html
from elsewhere import work
app = Dash(__name__, suppress_callback_exceptions=True)
app.layout = html.Div()
`;

/** The sources of small apps with random wiring. */
export function randomApps(seed: number, count: number): string[] {
  const app = fc
    .array(callback, { minLength: 2, maxLength: 4 })
    .map((callbacks) => callbacks.join("\n"))
    // With two, Dash's check gives two of its placeholder values one name, and finds cycles that are not there.
    .filter((text) => text.split("ALLSMALLER").length <= 2);
  return fc.sample(app, { seed, numRuns: count, unbiased: true }).map((text) => `${HEAD}${text}\n`);
}
