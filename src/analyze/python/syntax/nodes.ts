import type { SourceFile, Span } from "../../../text/source.ts";

/** Every node is its own span. Brackets that only group are not part of it. */
interface Node<Kind extends string> extends Span {
  readonly kind: Kind;
}

export interface Name extends Node<"name"> {
  readonly name: string;
}
/** `None`, `True`, `False`, a number, or a string with its escapes decoded and its adjacent pieces joined. */
export interface Constant extends Node<"constant"> {
  readonly value: string | number | boolean | null;
  /** Set on a number written with a point or an exponent. */
  readonly float?: true;
}
/** A value that is never looked into: bytes, a complex or huge number, `...`, a t-string, broken code. */
export interface Opaque extends Node<"opaque"> {
  readonly what: "literal" | "broken" | "too-deep";
}
export interface FormattedString extends Node<"fstring"> {
  readonly parts: readonly (string | Interpolation)[];
}
export interface Interpolation extends Span {
  readonly value: Expression;
  readonly conversion: "r" | "s" | "a" | undefined;
  readonly format: FormattedString | undefined;
}
export interface Attribute extends Node<"attribute"> {
  readonly object: Expression;
  /** It takes the last `name.length` characters of the span. */
  readonly name: string;
}
export interface Subscript extends Node<"subscript"> {
  readonly object: Expression;
  /** A tuple for `a[b, c]`. */
  readonly index: Expression;
}
export interface Slice extends Node<"slice"> {
  readonly lower: Expression | undefined;
  readonly upper: Expression | undefined;
  readonly step: Expression | undefined;
}
export interface Call extends Node<"call"> {
  readonly callee: Expression;
  readonly args: readonly Expression[];
  readonly keywords: readonly Keyword[];
}
/** `name=value`, or `**value` when it has no name. */
export interface Keyword extends Span {
  readonly name: string | undefined;
  readonly value: Expression;
}
export interface Starred extends Node<"starred"> {
  readonly value: Expression;
}
/** A tuple's span includes its brackets, when it has them. */
export interface Sequence extends Node<"list" | "tuple" | "set"> {
  readonly items: readonly Expression[];
}
export interface Dict extends Node<"dict"> {
  /** An entry without a key is `**value`. */
  readonly entries: readonly { readonly key: Expression | undefined; readonly value: Expression }[];
}
export interface Comprehension extends Node<"comprehension"> {
  readonly type: "list" | "set" | "dict" | "generator";
  readonly key: Expression | undefined;
  readonly value: Expression;
  readonly clauses: readonly ComprehensionClause[];
}
export interface ComprehensionClause {
  readonly target: Expression;
  readonly iterable: Expression;
  readonly conditions: readonly Expression[];
}
export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "|" | "&" | "^" | "<<" | ">>";
export interface Binary extends Node<"binary"> {
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}
export interface Logical extends Node<"logical"> {
  readonly operator: "and" | "or";
  readonly left: Expression;
  readonly right: Expression;
}
export interface Unary extends Node<"unary"> {
  readonly operator: "not" | "-" | "+" | "~";
  readonly operand: Expression;
}
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";
export interface Compare extends Node<"compare"> {
  readonly left: Expression;
  readonly comparisons: readonly { readonly operator: CompareOperator; readonly right: Expression }[];
}
export interface Conditional extends Node<"conditional"> {
  readonly test: Expression;
  readonly then: Expression;
  readonly otherwise: Expression;
}
export interface Lambda extends Node<"lambda"> {
  readonly parameters: readonly Parameter[];
  readonly value: Expression;
}
export interface Walrus extends Node<"walrus"> {
  readonly target: Name;
  readonly value: Expression;
}
export interface Await extends Node<"await"> {
  readonly value: Expression;
}
export interface Yield extends Node<"yield"> {
  readonly value: Expression | undefined;
  readonly from: boolean;
}

/** Assignment targets are expressions too: names, attributes, subscripts, lists, tuples and starred ones. */
export type Expression =
  | Name
  | Constant
  | Opaque
  | FormattedString
  | Attribute
  | Subscript
  | Slice
  | Call
  | Starred
  | Sequence
  | Dict
  | Comprehension
  | Binary
  | Logical
  | Unary
  | Compare
  | Conditional
  | Lambda
  | Walrus
  | Await
  | Yield;

export interface Parameter extends Span {
  readonly name: string;
  /** `rest` is `*args`, and `keywords` is `**kwargs`. */
  readonly mode: "positional-only" | "normal" | "rest" | "keyword-only" | "keywords";
  readonly default: Expression | undefined;
  readonly annotation: Expression | undefined;
}

export interface ExpressionStatement extends Node<"expression"> {
  readonly value: Expression;
}
/** `a = b = value`, `a: T = value`, or `a: T` alone. */
export interface Assign extends Node<"assign"> {
  readonly targets: readonly Expression[];
  readonly annotation: Expression | undefined;
  readonly value: Expression | undefined;
}
export interface AugmentedAssign extends Node<"augmented"> {
  readonly target: Expression;
  readonly operator: BinaryOperator;
  readonly value: Expression;
}
/** The span starts at the first decorator's `@`. */
export interface FunctionDefinition extends Node<"function"> {
  readonly name: Name;
  readonly decorators: readonly Expression[];
  readonly parameters: readonly Parameter[];
  /** From `def` or `async` to the bracket that closes the parameters. */
  readonly header: Span;
  readonly returns: Expression | undefined;
  readonly isAsync: boolean;

  readonly isGenerator: boolean;
  readonly body: readonly Statement[];
}
export interface ClassDefinition extends Node<"class"> {
  readonly name: Name;
  readonly decorators: readonly Expression[];
  readonly bases: readonly Expression[];
  readonly keywords: readonly Keyword[];
  readonly body: readonly Statement[];
}
export interface Return extends Node<"return"> {
  readonly value: Expression | undefined;
}
export interface Raise extends Node<"raise"> {
  readonly value: Expression | undefined;
}
export interface Assert extends Node<"assert"> {
  readonly test: Expression;
}
export interface Delete extends Node<"delete"> {
  readonly targets: readonly Expression[];
}
/** An `elif` is the only statement of `otherwise`, and its span starts at that word. */
export interface If extends Node<"if"> {
  readonly test: Expression;
  readonly body: readonly Statement[];
  readonly otherwise: readonly Statement[];
}
export interface For extends Node<"for"> {
  readonly target: Expression;
  readonly iterable: Expression;
  readonly body: readonly Statement[];
  readonly otherwise: readonly Statement[];
}
export interface While extends Node<"while"> {
  readonly test: Expression;
  readonly body: readonly Statement[];
  readonly otherwise: readonly Statement[];
}
export interface Try extends Node<"try"> {
  readonly body: readonly Statement[];
  readonly handlers: readonly ExceptHandler[];
  readonly otherwise: readonly Statement[];
  readonly finally: readonly Statement[];
}
export interface ExceptHandler extends Span {
  readonly type: Expression | undefined;
  readonly name: string | undefined;
  readonly body: readonly Statement[];
}
export interface With extends Node<"with"> {
  readonly items: readonly { readonly value: Expression; readonly target: Expression | undefined }[];
  readonly body: readonly Statement[];
}
export interface Match extends Node<"match"> {
  readonly subject: Expression;
  readonly cases: readonly MatchCase[];
}
export interface MatchCase extends Span {
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  readonly body: readonly Statement[];
}
export type Pattern =
  | { readonly kind: "value"; readonly value: Expression }
  /** `_`, `name`, or `pattern as name`. */
  | { readonly kind: "capture"; readonly name: string | undefined; readonly pattern: Pattern | undefined }
  | { readonly kind: "alternatives"; readonly patterns: readonly Pattern[] }
  | { readonly kind: "sequence"; readonly patterns: readonly Pattern[] }
  | { readonly kind: "mapping"; readonly entries: readonly { readonly key: Expression; readonly pattern: Pattern }[] }
  /** A class pattern, or one with a star: only the names that it binds are kept. */
  | { readonly kind: "other"; readonly names: readonly string[] };
export interface ImportedName extends Span {
  /** Dotted in `import a.b`, and `*` in a star import. */
  readonly name: string;
  readonly alias: string | undefined;
}
export interface Import extends Node<"import"> {
  readonly names: readonly ImportedName[];
}
export interface ImportFrom extends Node<"import-from"> {
  /** Without the leading dots, which `level` counts. */
  readonly module: string;
  readonly level: number;
  readonly names: readonly ImportedName[];
}
export interface Declaration extends Node<"global" | "nonlocal"> {
  readonly names: readonly string[];
}
/** `pass` also stands for a `type` alias, and `broken` for a statement that did not parse. */
export type Simple = Node<"pass" | "break" | "continue" | "broken">;

export type Statement =
  | ExpressionStatement
  | Assign
  | AugmentedAssign
  | FunctionDefinition
  | ClassDefinition
  | Return
  | Raise
  | Assert
  | Delete
  | If
  | For
  | While
  | Try
  | With
  | Match
  | Import
  | ImportFrom
  | Declaration
  | Simple;

export interface SyntaxProblem {
  readonly span: Span;
  readonly message: string;
  /** A `limit` is valid Python that is too large or too deep to read. */
  readonly cause: "syntax" | "limit";
}

export interface Module {
  readonly file: SourceFile;
  readonly body: readonly Statement[];
  readonly problems: readonly SyntaxProblem[];
}
