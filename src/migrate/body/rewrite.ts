import { outerNamesIn, targetNames } from "../../analyze/python/index/bindings.ts";
import { functionNamed } from "../../analyze/python/index/meaning.ts";
import { blocksOf, findAll } from "../../analyze/python/syntax/accessors.ts";
import type { Expression, If, Name, Statement } from "../../analyze/python/syntax/nodes.ts";
import { childrenOf, type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { type Span, spanContains, textOf } from "../../text/source.ts";
import { armsOf, keepArms, keepPart } from "../edit/branches.ts";
import { Draft } from "../edit/draft.ts";
import { hasOwnLines, removeStatements } from "../edit/statements.ts";
import { orSkip, Skip } from "../skip.ts";
import { isLogCall } from "./builtins.ts";
import type { Findings } from "./findings.ts";
import { ignoresDictIds, variableTaking, plainTriggersOf } from "./plain-trigger.ts";
import { INPUT_MEMBERS, TRIGGER_MEMBERS } from "./scenario.ts";
import type { Subject } from "./trace.ts";
import { type EventNames, type TargetNeed, TriggerEdits } from "./trigger-edits.ts";

export interface RewrittenBody {
  readonly draft: Draft;
  /** The variables that the body still reads. */
  readonly reads: ReadonlySet<string>;
  /** The members of `ctx` that it and its helpers still read. */
  readonly contextMembers: ReadonlySet<string>;
  readonly target: TargetNeed | undefined;
}

/**
 * Where an expression stands. `test`: only its truth counts. `kept`: it goes into a variable, whose uses are
 * judged on their own. `logged`: it goes into a log.
 */
type Position = "value" | "test" | "kept" | "logged";

/** `ends`: it stays, and now always leaves its block. */
type Fate = "stays" | "gone" | "ends";

const GUARD_COMMENT = /click|trigger|phantom|guard|fire|initial|ctx|context/i;

/** Whether the statements matter even where they never run. */
function shapesFunction(statements: readonly Statement[]): boolean {
  let found = false;
  walk(statements, ({ kind }) => void (found ||= kind === "global" || kind === "nonlocal" || kind === "yield"));
  return found;
}

/** One walk over what remains of a body, once the statements in `dead` are gone. */
class Pass {
  readonly draft = new Draft();
  readonly reads: Name[] = [];
  readonly contextMembers = new Set<string>();
  readonly obstacles: Skip[] = [];
  /** The statements that do nothing but work something out from the click. */
  readonly droppable: Statement[] = [];
  readonly trigger: TriggerEdits;

  constructor(
    private readonly subject: Subject,
    private readonly findings: Findings,
    private readonly names: EventNames,
    private readonly dead: ReadonlySet<Statement>,
    /** The reads of the trigger that are left to give the bridge's id. */
    private readonly plain: ReadonlySet<SyntaxNode>,
  ) {
    this.trigger = new TriggerEdits(this.draft, subject, findings, names);
    this.block(subject.definition.body);
  }

  /** Gives whether a guard that has gone leaves the block ending early. */
  private block(statements: readonly Statement[]): boolean {
    const unwanted = new Set<Statement>();
    let ended = false;
    for (const statement of statements) {
      const isUnreachable: boolean = ended && hasOwnLines(statement) && !shapesFunction([statement]);
      const fate: Fate = this.dead.has(statement) || isUnreachable ? "gone" : this.statement(statement);
      if (fate === "gone") unwanted.add(statement);
      ended ||= fate === "ends";
    }
    removeStatements(this.draft, statements, unwanted, (comment) => GUARD_COMMENT.test(comment));
    return ended;
  }

  private statement(node: Statement): Fate {
    if (node.kind === "if") return this.choice(node);
    const value = node.kind === "assign" || node.kind === "expression" ? node.value : undefined;
    const targets = node.kind === "assign" ? node.targets : [];
    const isPlain = targets.every(
      (each) => each.kind === "name" || (each.kind === "tuple" && each.items.every(({ kind }) => kind === "name")),
    );
    if (value && isPlain) {
      if (hasOwnLines(node) && this.findings.isDroppable(value)) this.droppable.push(node);
      this.expression(value, "kept");
      return "stays";
    }
    const blocks = blocksOf(node);
    for (const child of childrenOf(node)) {
      if (blocks.some((block) => block.includes(child as Statement))) continue;
      const isTest = node.kind === "while" || node.kind === "assert";
      this.expression(child as Expression, isTest ? "test" : node.kind === "for" ? "kept" : "value");
    }
    for (const block of blocks) this.block(block);
    return "stays";
  }

  private choice(node: If): Fate {
    const arms = armsOf(node);
    const canCut = !shapesFunction([node]);
    const verdicts = arms.map(({ test }) => (test ? (canCut ? this.findings.verdictOn(test) : undefined) : true));
    const sure = verdicts.indexOf(true);
    const kept = arms.filter((_, index) => verdicts[index] !== false && (sure < 0 || index <= sure));
    if (kept.length === 0) return "gone";
    keepArms(this.draft, arms, kept, sure >= 0);
    let ends = false;
    for (const arm of kept) {
      if (arm.test && arm !== arms[sure]) this.expression(arm.test, "test");
      const last = arm.body.at(-1)?.kind;
      ends = this.block(arm.body) || last === "return" || last === "raise";
    }
    return ends && sure >= 0 && kept.length === 1 ? "ends" : "stays";
  }

  private expression(node: Expression, position: Position): void {
    const { findings, trigger } = this;
    const remaining = this.remainderOf(node, position);
    if (remaining) {
      keepPart(this.draft, node, remaining);
      return this.expression(remaining, position);
    }
    if (this.rewritesTrigger(node, position)) return;
    trigger.noteUse(node, position === "logged");
    if (findings.isRoot(node)) return void this.reads.push(...trigger.replaceRoot(node));
    const values = findings.onClicks(node);
    const isAnswer = values.every((each) => each.kind === "constant" && typeof each.value === "boolean");
    const isQuestion = (position === "test" || isAnswer) && node.kind !== "logical" && this.asksContext(node);
    if (isQuestion && findings.keepsAnswer(node) && findings.isPure(node)) return this.parts(node, "logged", true);
    if (isQuestion && findings.isPure(node) && trigger.replaceQuestion(node)) return;

    if (position === "test" && this.onlyGuards(node) && trigger.replaceQuestion(node)) return;

    const isStale = values.some(({ stale }) => stale);
    const isTolerated = (position === "kept" || position === "logged") && findings.staysHarmless(node);
    this.parts(node, position, false);
    if (isStale && !isTolerated && node.kind !== "logical" && node.kind !== "conditional") {
      if (values.some(({ counts }) => counts))
        this.obstruct("click-count", node, "it uses the number of clicks in `ctx.triggered`");
      else this.obstruct("trigger-use", node, "it uses `ctx.triggered` in a way that has no counterpart in an event");
    }
    if (
      position === "value" &&
      values.some(({ kind }) => kind === "context") &&
      this.subject.code.parentOf(node)?.kind !== "attribute"
    )
      this.obstruct("trigger-use", node, "it hands `ctx` to other code");
  }

  /** Whether a test that other calls than clicks reach too looks at the counts, and at nothing else. */
  private onlyGuards(test: Expression): boolean {
    const { findings, names } = this;
    const readsCounts = findAll([test], "name").some(({ name }) => names.counts.has(name));
    return readsCounts && findings.onOthers(test).length > 0 && findings.isDroppable(test);
  }

  /** Whether only clicks reach a test, and its answer says which kind of button was clicked. */
  private tellsActionsApart(test: Expression): boolean {
    const { findings } = this;
    const answers = new Set(findings.answersByAction(test)?.values());
    return answers.size > 1 && findings.onOthers(test).length === 0 && findings.isDroppable(test);
  }

  /** Deals with a use of the trigger that needs less than the whole clicked id. */
  private rewritesTrigger(node: Expression, position: Position): boolean {
    const { findings, trigger, plain } = this;
    if (position === "test" && this.tellsActionsApart(node) && trigger.replaceQuestion(node)) return true;
    if (trigger.replaceByAction(node)) return true;
    if (plain.has(node)) return (this.plainRead(node, position), true);
    const operands = node.kind === "compare" || node.kind === "call" ? (childrenOf(node) as Expression[]) : [];
    const read = operands.find((each) => plain.has(each) && findings.onOthers(each).length > 0);
    const ids = node.kind === "compare" ? findings.onClicks(node.left) : [];
    const comparesId = ids.length > 0 && ids.every(({ isTrigger }) => isTrigger);
    if ((!read && !comparesId) || position === "logged" || !findings.isPure(node)) return false;
    const spelling = read && textOf(read);
    const isKept = read && ignoresDictIds(node, read) && findings.onClicks(read).every(({ kind }) => kind === "id");
    const isAnswer = node.kind === "compare" || position === "test";
    const isDone =
      isKept ||
      (node.kind === "compare" &&
        comparesId &&
        trigger.replaceIdTest(node, read === node.left ? spelling : undefined)) ||
      (read !== undefined && isAnswer && trigger.replaceQuestion(node, spelling));
    if (isDone && read) this.reads.push(...findAll([read], "name"));
    return isDone;
  }

  private plainRead(node: Expression, position: Position): void {
    const { findings, trigger, subject } = this;
    const parent = subject.code.parentOf(node);
    if (findings.onClicks(node).length > 0 && findings.onOthers(node).length === 0) {
      trigger.noteUse(node, position === "logged");
      return trigger.replaceByTarget(node);
    }
    this.reads.push(...findAll([node], "name"));
    const isStored = node.kind === "attribute" && variableTaking(parent, subject.definition) !== undefined;
    const isShown =
      position === "logged" && (parent?.kind === "fstring" || (parent?.kind === "call" && isLogCall(parent)));
    if (findings.onClicks(node).length > 0 && !isStored && !isShown && position !== "test")
      this.obstruct("trigger-use", node, "it uses the trigger's id whatever that is");
  }

  /** The operand that is left of `a or b` or `a if test else b`, where the click decides it. */
  private remainderOf(node: Expression, position: Position): Expression | undefined {
    const { findings } = this;
    if (node.kind === "conditional") {
      const verdict = findings.verdictOn(node.test);
      return verdict === undefined ? undefined : verdict ? node.then : node.otherwise;
    }
    if (node.kind !== "logical") return undefined;
    const deciding = node.operator === "or";
    const left = findings.verdictOn(node.left);
    if (left !== undefined) return left === deciding ? node.left : node.right;
    return position === "test" && findings.verdictOn(node.right) === !deciding ? node.left : undefined;
  }

  /** Whether the expression looks at `ctx.triggered`, itself or through a helper. */
  private asksContext(root: Expression): boolean {
    let asks = false;
    walk([root], (node) => {
      const values = this.findings.onClicks(node);
      if (values.length === 0 || this.findings.isRoot(node)) return false;
      asks ||=
        values.some(({ stale }) => stale) || (node.kind === "call" && this.subject.contextReads(node.callee).size > 0);
      return true;
    });
    return asks;
  }

  /** With `isProven`, the expression is known to do the same after the move. */
  private parts(node: Expression, position: Position, isProven: boolean): void {
    if (node.kind === "name") this.reads.push(node);
    if (node.kind === "attribute") this.trigger.rewriteAttribute(node);
    if (node.kind === "name" || node.kind === "attribute") this.noteContext(node, position, isProven);
    const isLog = node.kind === "call" && isLogCall(node);
    const conditions = node.kind === "comprehension" ? node.clauses.flatMap((clause) => clause.conditions) : [];
    for (const child of childrenOf(node) as Expression[]) {
      const isTest =
        (node.kind === "conditional" && child === node.test) ||
        conditions.includes(child) ||
        (node.kind === "unary" && node.operator === "not");
      if (isProven) this.proven(child);
      else if (isTest || (node.kind === "logical" && child === node.left && position === "kept"))
        this.expression(child, isTest ? "test" : "value");
      else if (isLog) this.expression(child, "logged");
      else this.expression(child, this.inherited(node, position));
    }
  }

  /** A part's position. What feeds a value that is not stale must be as it was. */
  private inherited(parent: Expression, position: Position): Position {
    if (position === "logged" || parent.kind === "logical" || parent.kind === "conditional") return position;
    const call = this.subject.code.parentOf(parent);
    if (call?.kind === "call" && call.callee === parent) return position;
    const isStale = this.findings.onClicks(parent).some(({ stale }) => stale);
    return position === "kept" && isStale && this.findings.isPure(parent) ? "kept" : "value";
  }

  private proven(node: Expression): void {
    if (this.plain.has(node)) return this.plainRead(node, "value");
    this.trigger.noteUse(node, false);
    if (this.findings.isRoot(node)) this.reads.push(...this.trigger.replaceRoot(node));
    else this.parts(node, "logged", true);
  }

  private noteContext(node: Expression & { kind: "name" | "attribute" }, position: Position, isProven: boolean): void {
    const { code, contextReads } = this.subject;
    const owners =
      node.kind === "attribute" ? [...this.findings.onClicks(node.object), ...this.findings.onOthers(node.object)] : [];
    const isOwn = owners.some(({ kind }) => kind === "context");
    if (isOwn && position === "logged" && !isProven) return;
    const helper = functionNamed(code, node);
    // An inner function is rewritten with the body.
    const members = isOwn
      ? [node.name]
      : helper && spanContains(this.subject.definition, helper)
        ? []
        : [...contextReads(node)];
    for (const member of members) this.contextMembers.add(member);
    if (members.some((member) => INPUT_MEMBERS.has(member)))
      this.obstruct("trigger-use", node, "it reads the list of its Inputs from `ctx`");
    const parent = code.parentOf(node);
    const onClick = this.findings.onClicks(parent?.kind === "call" ? parent : node).length > 0;
    if (!isOwn && !isProven && onClick && members.some((member) => TRIGGER_MEMBERS.has(member)))
      this.obstruct("trigger-use", node, `\`${node.name}\` reads the trigger from \`ctx\``);
    // A `ctx` that was not recognised, as after an unusual import.
    if (
      node.kind === "attribute" &&
      !isOwn &&
      onClick &&
      (TRIGGER_MEMBERS.has(node.name) || node.name === "inputs_list")
    )
      this.obstruct("trigger-use", node, "it reads the trigger from an object that is not known to be Dash's `ctx`");
  }

  private obstruct(reason: "trigger-use" | "click-count", span: Span, message: string): void {
    this.obstacles.push(new Skip(reason, span, message));
  }
}

/** Takes the guards out of a body and makes it read the event. It throws where something cannot be carried over. */
export function rewriteBody(subject: Subject, findings: Findings, names: EventNames): RewrittenBody {
  const plain = plainTriggersOf(subject, findings);
  const body = plain.size > 0 ? orSkip(() => rewriteWith(subject, findings, names, plain)) : undefined;
  return body && !(body instanceof Skip) ? body : rewriteWith(subject, findings, names, new Set());
}

function rewriteWith(
  subject: Subject,
  findings: Findings,
  names: EventNames,
  plain: ReadonlySet<SyntaxNode>,
): RewrittenBody {
  const dead = new Set<Statement>();
  for (;;) {
    const pass = new Pass(subject, findings, names, dead, plain);
    const unused = pass.droppable.filter((statement) => {
      const set = statement.kind === "assign" ? statement.targets.flatMap(targetNames) : [];
      if (set.some((name) => outerNamesIn(subject.definition).has(name))) return false;
      return !pass.reads.some((read) => set.includes(read.name) && !spanContains(statement, read));
    });
    for (const statement of unused) dead.add(statement);
    if (unused.length > 0) continue;

    const obstacles = [...pass.obstacles, ...pass.trigger.obstacles];
    const obstacle = obstacles.find(({ reason }) => reason === "click-count") ?? obstacles[0];
    if (obstacle) throw obstacle;
    const { draft, contextMembers } = pass;
    const target = pass.trigger.finish();
    retireHelpers(subject, draft);
    return { draft, contextMembers, target, reads: new Set(pass.reads.map(({ name }) => name)) };
  }
}

/** Guards that the body no longer calls are deleted, unless something else uses them. */
function retireHelpers({ code, definition }: Subject, draft: Draft): void {
  walk(definition.body, (node: SyntaxNode) => {
    const helper = node.kind === "call" && draft.covers(node) && functionNamed(code, node.callee);
    if (
      helper &&
      helper.decorators.length === 0 &&
      /click|trigger/.test(helper.file.text.slice(helper.start, helper.end))
    )
      draft.retired.push({ file: helper.file, name: helper.name.name });
  });
}
