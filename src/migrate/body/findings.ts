import { findAll, stringOf } from "../../analyze/python/syntax/accessors.ts";
import { childrenOf, type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import type { Dependency } from "../../model/callback.ts";
import { stringId } from "../../model/id.ts";
import type { Span } from "../../text/source.ts";
import type { CallKind } from "./scenario.ts";
import { type ProofRun, type Subject, trace } from "./trace.ts";
import { truthOf, type Value } from "./value.ts";

/** A real click, with the action that it will send. */
export interface Click {
  readonly action: string;
  readonly scenario: CallKind;
}

const EVENT: Value = { kind: "dict", entries: new Map([["action", { kind: "unknown" }]]) };

function agreed<Item>(items: readonly (Item | undefined)[]): Item | undefined {
  return items.every((item) => item === items[0]) ? items[0] : undefined;
}

function holdsName(test: SyntaxNode): boolean {
  return childrenOf(test).some((operand) => operand.kind === "dict" || /\w/.test(stringOf(operand) ?? ""));
}

/** The same click as it will arrive: through the bridge. */
function throughBridge(scenario: CallKind, store: string): CallKind {
  const trigger =
    scenario.trigger && ({ ...scenario.trigger, id: stringId(store), property: "data" } satisfies Dependency);
  return { ...scenario, trigger, triggerValue: EVENT };
}

/** The expressions that will be made to give what they give today: the trigger's id, and the answers about `ctx`. */
function guideFrom({ values, roots }: ProofRun): Map<SyntaxNode, Value> {
  const isAnswer = (node: SyntaxNode, value: Value): boolean =>
    !value.stale &&
    value.kind === "constant" &&
    (node.kind === "call" || childrenOf(node).some((child) => values.get(child)?.stale));
  return new Map(
    [...values].filter(([node, value]) => value.kind !== "raised" && (roots.has(node) || isAnswer(node, value))),
  );
}

/** What a body's expressions give in each kind of call that will remain. */
export class Findings {
  private readonly clicks: readonly { action: string; before: ProofRun; after: ProofRun }[];
  private readonly others: readonly ProofRun[];
  private readonly all: readonly ProofRun[];

  constructor(subject: Subject, clicks: readonly Click[], others: readonly CallKind[], store: string) {
    this.clicks = clicks.map(({ action, scenario }) => {
      const before = trace(subject, scenario);
      return { action, before, after: trace(subject, throughBridge(scenario, store), guideFrom(before)) };
    });
    this.others = others.map((scenario) => trace(subject, scenario));
    this.all = [...this.clicks.map(({ before }) => before), ...this.others];
  }

  onClicks(node: SyntaxNode): Value[] {
    return this.clicks.flatMap(({ before }) => before.values.get(node) ?? []);
  }

  byAction(node: SyntaxNode): (readonly [action: string, value: Value])[] {
    return this.clicks.flatMap(({ action, before }) => {
      const value = before.values.get(node);
      return value ? [[action, value] as const] : [];
    });
  }

  onOthers(node: SyntaxNode): Value[] {
    return this.others.flatMap(({ values }) => values.get(node) ?? []);
  }

  /** Whether it works out the clicked id, or a part of it, from `ctx`. */
  isRoot(node: SyntaxNode): boolean {
    const reaching = this.clicks.filter(({ before }) => before.values.has(node));
    return reaching.length > 0 && reaching.every(({ before }) => before.roots.has(node)) && this.isPure(node);
  }

  /** Whether it follows from the click in every call, and can go without a loss. */
  isDroppable(node: SyntaxNode): boolean {
    const values = [...this.onClicks(node), ...this.onOthers(node)];
    return values.some(({ derived }) => derived) && this.isPure(node);
  }

  /**
   * The answer of a guard that all calls will get. A test for some other name than the button's is no guard: it is the
   * author's own logic, and stays for as long as it works.
   */
  verdictOn(node: SyntaxNode): boolean | undefined {
    if (!this.isDroppable(node) || (this.testsForName(node) && this.keepsAnswer(node))) return undefined;
    return agreed([...this.onClicks(node), ...this.onOthers(node)].map(truthOf));
  }

  /** Whether the test, as it is written, will answer each click as it does today. */
  keepsAnswer(node: SyntaxNode): boolean {
    return this.clicks.every(({ before, after }) => {
      const [old, next] = [before.values.get(node), after.values.get(node)];
      return !old || (next && truthOf(old) !== undefined && truthOf(old) === truthOf(next) && !after.impure.has(node));
    });
  }

  /** Whether it will give some other value than today, but surely not raise. */
  staysHarmless(node: SyntaxNode): boolean {
    return this.clicks.every(({ before, after }) => {
      const next = after.values.get(node);
      const cannotRaise = node.kind === "name" || node.kind === "fstring" || (next && next.kind !== "unknown");
      return !before.values.has(node) || (cannotRaise && !after.impure.has(node));
    });
  }

  /** The test's answer for each action that reaches it; `undefined` when one is not known. */
  answersByAction(node: SyntaxNode): Map<string, boolean> | undefined {
    const answers = new Map<string, boolean>();
    for (const { action, before } of this.clicks) {
      const value = before.values.get(node);
      const truth = value && truthOf(value);
      if (value && (truth === undefined || answers.get(action) === !truth)) return undefined;
      if (truth !== undefined) answers.set(action, truth);
    }
    return answers;
  }

  /** A place in a helper that may read the clicked id's keys as attributes. */
  attributeRead(): Span | undefined {
    return this.clicks.flatMap(({ before }) => before.attributeReads)[0];
  }

  private testsForName(node: SyntaxNode): boolean {
    return findAll([node], "compare").some((test) => {
      const operator = test.comparisons[0]?.operator;
      const isOwnName = (value: Value): boolean => truthOf(value) === (operator === "==");
      const isOfKey = this.onClicks(test.left).every(({ key }) => key !== undefined);
      const confirms = (operator === "==" || operator === "!=") && isOfKey && this.onClicks(test).every(isOwnName);
      return holdsName(test) && !confirms;
    });
  }

  /** Whether evaluating it changes nothing and cannot raise. */
  isPure(root: SyntaxNode): boolean {
    let pure = true;
    walk([root], (node) => {
      const canRaise = node.kind === "subscript" || node.kind === "call" || node.kind === "attribute";
      for (const { values, impure } of this.all) {
        const value = values.get(node);
        if (impure.has(node) || (value && canRaise && value.kind === "unknown" && !value.derived)) pure = false;
      }
      if (node.kind === "walrus" || node.kind === "await" || node.kind === "yield") pure = false;
    });
    return pure;
  }
}
