import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Expression, FunctionDefinition, Module } from "../src/analyze/python/syntax/nodes.ts";
import { loadParser } from "../src/analyze/python/syntax/parser.ts";
import { childrenOf, type SyntaxNode, walk } from "../src/analyze/python/syntax/walk.ts";
import { textOf } from "../src/text/source.ts";

const parser = await loadParser();

function parse(text: string): Module {
  return parser.parse({ path: "/app.py", name: "app.py", text });
}

function show(node: SyntaxNode): string {
  if (node.kind === "name") return node.name;
  if (node.kind === "constant") return JSON.stringify(node.value);
  if (node.kind === "opaque") return `<${node.what}>`;
  if (node.kind === "expression") return show(node.value);
  const label = "operator" in node ? node.operator : node.kind === "attribute" ? `.${node.name}` : node.kind;
  return `(${[label, ...childrenOf(node).map(show)].join(" ")})`;
}

function outline(text: string): string {
  return parse(text).body.map(show).join(" ");
}

function expression(text: string): Expression {
  const [statement] = parse(text).body;
  if (statement?.kind !== "expression") throw new Error(`not an expression: ${text}`);
  return statement.value;
}

describe("valid Python", () => {
  test.each([
    ["a & b ^ c & d", "(^ (& a b) (& c d))"],
    ["(x := a if b else c)", "(walrus x (conditional a b c))"],
    ["x = *f(a).b, *'s'", '(assign x (tuple (starred (.b (call f a))) (starred "s")))'],
    ["f(a, *b, c=[d, e,], **{g: h, **i})", "(call f a (starred b) (list d e) (dict g h i))"],
    ["f(lambda a, b: c, d)", "(call f (lambda c) d)"],
    ["[a for a, b in c]", "(comprehension a (tuple a b) c)"],
    ["a[*b]", "(subscript a (tuple (starred b)))"],
    ["a[1:, ::2]", "(subscript a (tuple (slice 1) (slice 2)))"],
    ["-a.b(c) ** d[e].f", "(- (** (call (.b a) c) (.f (subscript d e))))"],
    ["f(a.b, c=d.e(g)[h])", "(call f (.b a) (subscript (call (.e d) g) h))"],
    ["a.b[c].d += not e.f", "(+ (.d (subscript (.b a) c)) (not (.f e)))"],
    ["type(a).b = 1", "(assign (.b (call type a)) 1)"],
    ["print >> a, b", "(tuple (>> print a) b)"],
    ["match(a); match[a]: int = 1", "(call match a) (assign (subscript match a) int 1)"],
    ["x: list[int]().y", "(assign x (.y (call (subscript list int))))"],
    ["if a:\r  b\relse:\r  c\r", "(if a b c)"],
    ["if a:\n\tb\n\f\tc", "(if a b c)"],
    ["if a:\n    (b.\nc)\n    d", "(if a (.c b) d)"],
    ["if lambda: a: b; c", "(if (lambda a) b c)"],
    ["a = 1 + \\\r\n  2", "(assign a (+ 1 2))"],
    ["def f[T = int, *U = *V](a: T): pass", "(function T (pass))"],
    ["class C[T: (a, b) = a](B): ...", "(class B <literal>)"],
    ["type Pair[T = int] = tuple[T, T]", "(pass)"],
    ["try: a\nexcept A, B: b\nexcept* C or D as e: c", "(try a (tuple A B) b (or C D) c)"],
    ["with a if b else c as d, e: f", "(with (conditional a b c) d e f)"],
    ["with (a as b, c as (d, e),): f", "(with a b c (tuple d e) f)"],
    ["with (a, b) as c: d", "(with (tuple a b) c d)"],
    ["t'{a!r:{b}}' rt'\\{c}'", "<literal>"],
    ['f"{a["k"]} {f"{b}"} {c:=5} {d!=e}"', '(fstring (subscript a "k") (fstring b) c (compare d e))'],
    ["f'{\n  a  # it's fine\n}'", "(fstring a)"],
    ["rf'\\{a}\\N{b}'", "(fstring a b)"],
    ["1_0, 0x1e, 1e3, 00, 1if a else 2, 2j", "(tuple 10 30 1000 0 (conditional 1 a 2) <literal>)"],
    ["ﬁle = größe", "(assign file größe)"],
    ["Aa = BB + Aa", "(assign Aa (+ BB Aa))"],
    ["a, aé = aé, a", "(assign (tuple a aé) (tuple aé a))"],
  ])("%j", (text, expected) => {
    expect(parse(text).problems).toEqual([]);
    expect(outline(text)).toBe(expected);
  });

  test.each([
    [String.raw`"a\n\x41\101\u00e9\U0001F600\d" 'b'`, "a\nAAé😀\\db"],
    [String.raw`r"a\n\""`, String.raw`a\n\"`],
    ['"""a\r\nb\\\r\nc"d"""', 'a\nbc"d'],
  ])("the string %j", (text, value) => {
    expect(expression(text)).toMatchObject({ kind: "constant", value });
  });

  test("the parts of an f-string", () => {
    expect(expression(`"{" f"{{a}}{b = }{c!s:>{d}}"`)).toMatchObject({
      parts: ["{{a}b = ", { conversion: "r" }, { conversion: "s", format: { parts: [">", { value: { name: "d" } }] } }],
    });
  });

  test("a function's parameters, header and yields", () => {
    const [outer] = parse("@d\nasync def f(a, /, b=1, *c, d, **e) -> T:\n  def g(): yield\n").body;
    const { parameters, header, isGenerator, body, start } = outer as FunctionDefinition;
    expect(parameters.map(({ mode }) => mode)).toEqual([
      "positional-only",
      "normal",
      "rest",
      "keyword-only",
      "keywords",
    ]);
    expect(textOf(header)).toBe("async def f(a, /, b=1, *c, d, **e)");
    expect([start, isGenerator]).toEqual([0, false]);
    expect(body).toMatchObject([{ isGenerator: true }]);
  });

  test("imports", () => {
    expect(parse("from ....a.b import (c as d, e,)\nfrom . import *\nimport f.g as h").body).toMatchObject([
      { module: "a.b", level: 4, names: [{ name: "c", alias: "d" }, { name: "e" }] },
      { module: "", level: 1, names: [{ name: "*" }] },
      { kind: "import", names: [{ name: "f.g", alias: "h" }] },
    ]);
  });

  test.each([
    [
      "-1 | 'a' | b.C",
      {
        kind: "alternatives",
        patterns: [{ value: { kind: "unary" } }, { value: { value: "a" } }, { value: { name: "C" } }],
      },
    ],
    ["(_)", { kind: "capture", name: undefined }],
    ["[a, None] as b", { name: "b", pattern: { kind: "sequence", patterns: [{ name: "a" }, { kind: "value" }] } }],
    ["{'k': v}", { kind: "mapping", entries: [{ key: { value: "k" }, pattern: { name: "v" } }] }],
    ["P(a, k=[b, *_]), *c", { kind: "other", names: ["a", "b", "c"] }],
  ])("the pattern %s", (text, pattern) => {
    expect(parse(`match (x):\n  case ${text} if f(y): pass`).body).toMatchObject([
      { cases: [{ pattern, guard: { kind: "call" } }] },
    ]);
  });
});

describe("broken code", () => {
  test.each([
    ["x = f(1,\n  [2]", "(", "this `(` is never closed"],
    ["x = [f(1]", "]", "this `]` does not match the `(` before it"],
    ["x = f(\n  1,\n}", "}", "does not match the `(` 2 lines above"],
    ["x = 1)", ")", "closes no bracket"],
    ["x = 'a", "'", "this string is never closed"],
    ["x = [a\n  b]", "b", "a comma may be missing"],
    ["x = “a”", "“", "U+201C"],
    ["x = 1 +", "+", "a value is missing after `+`"],
    ["x = {'a'=1}", "=", "a dict has `:`"],
    ["x = 'C:\\Users'", "C:\\Users", "use a raw string"],
    ["x = 010", "010", "cannot start with 0"],
    ["x = f'{}'", "{}", "has no value"],
    ["x = f'a}'", "}", "must be written `}}`"],
    ["f(\n  class='a')", "class", "is a keyword"],
    ["f(a=1, a=2)", "a=2", "is repeated"],
    ["f(a=1, b)", "b", "a positional argument follows"],
    ["f('a'=1)", "'a'", "a name is expected"],
    ["f(a.b=1)", "1", "invalid syntax"],
    ["a.b() = 1", "a.b()", "can be assigned"],
    ["f() = 1", "f()", "can be assigned"],
    ["print 'a'", "print", "Python 3 needs brackets"],
    ["a <> b", "<>", "`!=`"],
    ["return 1", "return", "outside a function"],
    ["for a in b:\n  def f(): break", "break", "outside a loop"],
    ["def f(a=1, b): pass", "b", "without a default"],
    ["if a = 1:\n  b\nelse:\n  c", "=", "`==`"],
    ["if a\n  b", "a", "a `:` is missing"],
    ["if a:", ":", "an indented block is missing"],
    ["if a: b\nelse if c: d", "if", "must follow `else`"],
    ["else: a", "else", "follows no statement"],
    ["try: a", "try", "has no `except`"],
    ["a\n  b", "b", "no block starts above it"],
    ["if a:\n    b\n  c", "c", "matches no block"],
    ["if a:\n\tb\n        c", "c", "tabs and spaces"],
    ["<<<<<<< HEAD", "<<", "merge conflict"],
  ])("%j is reported once, and the statements around it stay", (text, place, message) => {
    const { problems, body } = parse(`before = 1\n${text}\nafter = 2\n`);
    expect(problems.map((problem) => [textOf(problem.span), problem.message, problem.cause])).toEqual([
      [place, expect.stringContaining(message), "syntax"],
    ]);
    expect([show(body[0]!), show(body.at(-1)!)]).toEqual(["(assign before 1)", "(assign after 2)"]);
  });

  test("a fault inside brackets costs only those brackets", () => {
    expect(outline("x = [f(a b), g(c)]")).toBe("(assign x (list <broken> (call g c)))");
  });

  test("an open bracket in a function costs only its statement", () => {
    expect(outline("def f():\n  a = g(1,\n    2\n  b\n@d\ndef h(): c")).toBe("(function (broken) b) (function d c)");
  });

  test("garbled source never throws, and every node lies inside the file", () => {
    const pieces = [..."()[]{}:,.=*@;#\\'\"\n\t\r -1aé", "\n  ", "f'", '"""', "...", ":=", "->"];
    const words = "if else elif def class try except for in with as match case lambda import from async type yield del";
    const piece = fc.constantFrom(...pieces, ...words.split(" ").map((word) => `${word} `));
    const staysInside = fc.property(fc.array(piece, { maxLength: 14, size: "max" }), (parts) => {
      const text = parts.join("");
      walk(parse(text).body, ({ start, end }) => {
        expect(start <= end && end <= text.length).toBe(true);
      });
    });
    fc.assert(staysInside, { seed: 8, numRuns: 500 });
  });
});

describe("limits", () => {
  test.each([
    ["brackets", `x = ${"[".repeat(10_000)}${"]".repeat(10_000)}`],
    ["f-strings", `x = ${"f'{".repeat(10_000)}a${"}'".repeat(10_000)}`],
    ["formats", `x = f'${"{a:".repeat(10_000)}${"}".repeat(10_000)}'`],
    ["signs", `x = ${"-".repeat(2000)}1`],
    ["attributes", `x = a${".b".repeat(10_000)}`],
    ["branches", `if a: b\n${"elif a: b\n".repeat(10_000)}`],
    [
      "blocks",
      Array.from({ length: 1000 }, (_, depth) => `${" ".repeat(depth)}if a:\n`).join("") + " ".repeat(1000) + "b",
    ],
  ])("too many %s cost one statement", (_, text) => {
    const { problems, body } = parse(`${text}\nafter = 2\n`);
    expect(new Set(problems.map(({ cause }) => cause))).toEqual(new Set(["limit"]));
    expect(show(body.at(-1)!)).toBe("(assign after 2)");
  });

  test("a very long sum is read whole and in order", () => {
    const terms = Array.from({ length: 10_000 }, (_, index) => index);
    const found: unknown[] = [];
    walk([expression(terms.join(" + "))], (node) => {
      if (node.kind === "constant") found.push(node.value);
    });
    expect(found).toEqual(terms);
  });
});
