import { meaningOf } from "../../analyze/python/index/meaning.ts";
import { findAll, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Attribute, Compare, Expression, Name } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import { type Span, spanContains, textOf } from "../../text/source.ts";
import { entriesOf } from "../buttons/id-source.ts";
import type { Draft } from "../edit/draft.ts";
import { indentOf, lineAt } from "../edit/lines.ts";
import { spellMember } from "../edit/spelling.ts";
import { insertBefore } from "../edit/statements.ts";
import { quoteAt, quoted, styleOf } from "../edit/style.ts";
import { Skip } from "../skip.ts";
import { freeName, identifiersAmong } from "../source/names.ts";
import type { Findings } from "./findings.ts";
import type { Subject } from "./trace.ts";
import { truthOf } from "./value.ts";

export interface EventNames {
  /** The parameter that takes the event. */
  readonly event: string;
  /** The id of the bridge's store. */
  readonly store: string;
  /** The parameters that take the counts of the Inputs that move. */
  readonly counts: ReadonlySet<string>;
}

/** What the event's target must hold of the clicked id. */
export interface TargetNeed {
  readonly keys: ReadonlySet<string>;
  readonly isWhole: boolean;
  /** The id goes where it may be turned into text, so the order of its keys counts. */
  readonly isOrdered: boolean;
}

/** A string has these too, so reading one from a fixed id does not raise. */
const STRING_METHODS = /^(index|count|title|format|center|find|join|split|strip|lower|upper)$/;
const DICT_METHODS = /^(clear|copy|get|items|keys|pop|update|values)$/;

/** Rewrites the expressions that tell a body what was clicked. */
export class TriggerEdits {
  readonly obstacles: Skip[] = [];
  private readonly need = { keys: new Set<string>(), isWhole: false, isOrdered: false };
  /** The reads of the trigger that other calls than clicks reach too. */
  private readonly shared: Expression[] = [];
  private hasRoot = false;

  constructor(
    private readonly draft: Draft,
    private readonly subject: Subject,
    private readonly findings: Findings,
    private readonly names: EventNames,
  ) {}

  /** Notes which part of the clicked id an expression is used for. */
  noteUse(node: Expression, isLogged: boolean): void {
    const values = this.findings.onClicks(node);
    const { code } = this.subject;
    if (
      !isLogged &&
      values.some(({ isTrigger, key }) => isTrigger || key) &&
      /^\s*=[^=]/.test(node.file.text.slice(node.end, node.end + 4)) &&
      code.formattedStringAround(node)
    )
      this.obstruct(node, "an f-string shows the source text of this expression");
    if (!values.some(({ holdsId }) => holdsId)) return;
    const parent = code.parentOf(node);
    const isTrigger = values.every((value) => value.isTrigger);
    const call = parent?.kind === "attribute" && parent.name === "get" ? code.parentOf(parent) : undefined;
    let key = parent?.kind === "subscript" && parent.object === node ? stringOf(parent.index) : undefined;
    if (call?.kind === "call") key = stringOf(call.args[0]);
    else if (parent?.kind === "attribute" && !DICT_METHODS.test(parent.name)) key = parent.name;
    if (isTrigger && key !== undefined) return void this.need.keys.add(key);
    if (parent?.kind === "assign" && parent.targets.every(({ kind }) => kind === "name")) return;
    this.need.isWhole = true;
    const isLookedAt =
      parent?.kind === "compare" || parent?.kind === "unary" || parent?.kind === "logical" || parent?.kind === "if";
    const isTypeTest = parent?.kind === "call" && textOf(parent.callee) === "isinstance";
    if (!isLogged && !isLookedAt && !isTypeTest) this.need.isOrdered = true;
    const showsClass = parent?.kind === "call" && /^type\(|AttributeDict/.test(textOf(parent));
    if (showsClass && !isLogged) this.obstruct(parent, "it asks for the class of the id, which will be a plain dict");
  }

  /** Puts the event's target in the place of the clicked id. */
  replaceByTarget(node: Expression): void {
    this.hasRoot = true;
    this.draft.replace(node, this.field("target", node));
  }

  /** A fixed part of the id need not travel in the target, where the action has the same name. */
  replaceByAction(node: Expression): boolean {
    const values = this.findings.byAction(node);
    const isAction = ([action, value]: (typeof values)[number]): boolean =>
      value.kind === "constant" && value.key !== undefined && value.value === action;
    const fits =
      node.kind !== "name" && values.length > 0 && values.every(isAction) && this.findings.onOthers(node).length === 0;
    if (!fits || !this.findings.isPure(node) || this.subject.code.formattedStringAround(node)) return false;
    this.draft.replace(node, this.field("action", node));
    return true;
  }

  /**
   * Turns `ID == {"type": "row", "n": 1}` into a test of the keys that vary. `trigger` is how to write the trigger's
   * id where other calls than clicks get there too.
   */
  replaceIdTest(test: Compare, trigger: string | undefined): boolean {
    const { code } = this.subject;
    const [{ operator, right } = {}, more] = test.comparisons;
    const written = right && !more && (operator === "==" || operator === "!=") && entriesOf(code, right);
    if (!written || [...written.values()].some(({ kind }) => kind !== "constant")) return false;
    const isNegated = operator === "!=";
    const others = this.findings.onOthers(test);
    if (others.some((value) => truthOf(value) !== isNegated) || (others.length > 0 && trigger === undefined))
      return false;
    const answers = this.findings.byAction(test);
    const ids = this.findings.byAction(test.left);
    const [open, ...rest] = answers.filter(([, value]) => truthOf(value) !== isNegated).map(([action]) => action);
    const [[, id] = [], twin] = ids.filter(([action]) => action === open);
    if (open === undefined || rest.length > 0 || twin || id?.kind !== "id") return false;
    const keys = [...id.entries].flatMap(([key, { kind }]) => (kind === "id-part" ? [key] : []));
    if (keys.length === 0 || code.formattedStringAround(test)) return false;
    const tests = [
      ...(others.length > 0 ? [[trigger, this.string(this.names.store, test)]] : []),
      ...(answers.length > 1 ? [[this.field("action", test), this.string(open, test)]] : []),
      ...keys.map((key) => [
        `${this.field("target", test)}[${this.string(key, test)}]`,
        textOf(written.get(key) ?? test),
      ]),
    ];
    this.hasRoot = true;
    for (const key of keys) this.need.keys.add(key);
    this.replaceTest(
      test,
      tests.map((sides) => sides.join(` ${operator} `)),
      isNegated,
    );
    return true;
  }

  /** Gives the names that the new code still reads. */
  replaceRoot(node: Expression): Name[] {
    const [clicks, others] = [this.findings.onClicks(node), this.findings.onOthers(node)];
    const key = clicks[0]?.key;
    this.hasRoot = true;
    if (
      clicks.some((value) => value.key !== key) ||
      (others.length > 0 && (key !== undefined || !others.every((value) => value.isTrigger)))
    )
      this.obstruct(node, "it works out its trigger in a way that differs between its Inputs");
    if (others.length > 0) {
      this.shared.push(node);
      return this.isAssigned(node) && node.kind === "attribute" ? findAll([node], "name") : [];
    }
    if (key !== undefined) this.need.keys.add(key);
    this.draft.replace(node, this.field("target", node) + (key === undefined ? "" : `[${this.string(key, node)}]`));
    return [];
  }

  /** `ctx.triggered_id` has its keys as attributes too, but the target is a plain dict. */
  rewriteAttribute(node: Attribute): void {
    const { code } = this.subject;
    const owners = this.findings.onClicks(node.object);
    const parent = code.parentOf(node);
    if (!owners.some(({ holdsId }) => holdsId) || (parent?.kind === "call" && parent.callee === node)) return;
    const all = [...owners, ...this.findings.onOthers(node.object)];
    const isCaught = code
      .ancestorsOf(node)
      .some(
        (each) =>
          each.kind === "try" &&
          each.handlers.some(({ type }) => type && /AttributeError|TypeError|KeyError/.test(textOf(type))),
      );
    const isMethod =
      DICT_METHODS.test(node.name) ||
      (STRING_METHODS.test(node.name) && all.some((each) => each.kind === "constant" && each.value !== null));
    if (isCaught || isMethod || !owners.every((each) => each.isTrigger))
      return this.obstruct(node, "it reads a key of the id as an attribute, which a plain dict does not allow");
    const start = node.file.text.lastIndexOf(".", node.end - node.name.length);
    this.draft.replace({ file: node.file, start, end: node.end }, `[${this.string(node.name, node)}]`);
  }

  /** Replaces a test on `ctx.triggered` by one on the event, if there is one that gives the same answers. */
  replaceQuestion(node: Expression, trigger?: string): boolean {
    const answers = this.findings.answersByAction(node);
    const others = new Set(this.findings.onOthers(node).map(truthOf));
    if (!answers || others.has(undefined) || others.size > 1) return false;
    // Where other calls pass the test, it is written as the opposite of the one that they fail.
    const isNegated = others.has(true);
    const actions = [...answers]
      .filter(([, answer]) => answer !== isNegated)
      .map(([action]) => this.string(action, node));
    const tests: string[] = [];
    if (others.size > 0)
      tests.push(
        `${trigger ?? this.triggeredId(node)} ${isNegated ? "!=" : "=="} ${this.string(this.names.store, node)}`,
      );
    if (actions.length < answers.size) {
      const test =
        actions.length === 1
          ? `${isNegated ? "!=" : "=="} ${actions.join()}`
          : `${isNegated ? "not " : ""}in (${actions.join(", ")})`;
      tests.push(`${this.field("action", node)} ${test}`);
    }
    if (actions.length > 0 && tests.length > 0) this.replaceTest(node, tests, isNegated);
    else this.draft.replace(node, (actions.length === 0) === isNegated ? "True" : "False");
    return true;
  }

  /** All of `tests` must hold, or with `isNegated` any. */
  private replaceTest(node: Expression, tests: readonly string[], isNegated: boolean): void {
    const operator = isNegated ? "or" : "and";
    const parent = this.subject.code.parentOf(node);
    const standsFree =
      /^(if|while|assign|return|conditional|comprehension)$/.test(parent?.kind ?? "") ||
      (parent?.kind === "logical" && (tests.length === 1 || parent.operator === operator));
    const text = tests.join(` ${operator} `);
    this.draft.replace(node, standsFree ? text : `(${text})`);
  }

  /** Writes what all calls share, and gives what the target must hold. */
  finish(): TargetNeed | undefined {
    const read = this.hasRoot && this.need.isWhole && (this.findings.attributeRead() ?? this.strayAttribute());
    if (read)
      throw new Skip(
        "trigger-use",
        read,
        "this may read a key of the id as an attribute, which a plain dict does not allow",
      );
    const loose = this.shared.filter((node) => !this.isAssigned(node));
    for (const node of this.shared.filter((each) => this.isAssigned(each))) {
      const rest = lineAt(node.file, node.start).length - textOf(node).length;
      this.draft.replace(
        node,
        this.eitherTrigger(
          node,
          node.kind === "attribute" ? textOf(node) : this.triggeredId(node),
          indentOf(node),
          rest,
        ),
      );
    }
    const { definition } = this.subject;
    const first = definition.body.find((statement) => loose.some((node) => spanContains(statement, node)));
    if (first && loose[0]) {
      const name = freeName(["triggered_id", "trigger_id", "trigger"], identifiersAmong([definition]));
      const value = this.eitherTrigger(first, this.triggeredId(first), "", indentOf(first).length + name.length + 3);
      insertBefore(this.draft, first, `${name} = ${value}`);
      for (const node of loose) this.draft.replace(node, name);
    }
    return this.hasRoot ? this.need : undefined;
  }

  /** Once the id has gone into a list or a template, any attribute that is named like one of its keys may be its own. */
  private strayAttribute(): Span | undefined {
    const { code, definition, parameters } = this.subject;
    if (!this.need.isOrdered) return undefined;
    const keys = [...parameters.keys()].flatMap(({ id, role }) =>
      id.kind === "dict" && role === "input" ? [...id.entries.keys()] : [],
    );
    const attribute = findAll(definition.body, "attribute").find((node) => {
      const parent = code.parentOf(node);
      const isMethod = parent?.kind === "call" && parent.callee === node;
      return (
        keys.includes(node.name) &&
        !isMethod &&
        !this.draft.touches(node) &&
        this.findings.onClicks(node).length > 0 &&
        !meaningOf(code, node)
      );
    });
    const isTemplate = (text = ""): boolean => keys.some((key) => text.includes("{") && text.includes(`.${key}`));
    return attribute ?? findAll(definition.body, "constant").find((node) => isTemplate(stringOf(node)));
  }

  private isAssigned(node: Expression): boolean {
    return this.subject.code.parentOf(node)?.kind === "assign";
  }

  private eitherTrigger(place: Span, triggeredId: string, indent: string, taken: number): string {
    const { quote, unit, width } = styleOf(place.file);
    const parts = [
      `${this.names.event}[${quoted("target", quote)}]`,
      `if ${triggeredId} == ${quoted(this.names.store, quote)}`,
      `else ${triggeredId}`,
    ];
    if (taken + parts.join(" ").length <= width) return parts.join(" ");
    return `(\n${parts.map((part) => `${indent}${unit}${part}\n`).join("")}${indent})`;
  }

  private triggeredId(node: SyntaxNode): string {
    return `${spellMember(this.draft, this.subject.code, node, "dash", "ctx")}.triggered_id`;
  }

  private field(name: string, place: Expression): string {
    return `${this.names.event}[${this.string(name, place)}]`;
  }

  private string(text: string, place: Expression): string {
    return quoted(text, quoteAt(this.subject.code, place));
  }

  private obstruct(span: Span, message: string): void {
    this.obstacles.push(new Skip("trigger-use", span, message));
  }
}
