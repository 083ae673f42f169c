import { meaningOf } from "../analyze/python/index/meaning.ts";
import { textsOf } from "../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../analyze/python/index/project-index.ts";
import { stringOf } from "../analyze/python/syntax/accessors.ts";
import type { Expression } from "../analyze/python/syntax/nodes.ts";
import type { Callback, Dependency } from "../model/callback.ts";
import { matchIds } from "../model/id-match.ts";
import { type Id, plainString, showId, stringId } from "../model/id.ts";
import type { Handler } from "../model/relay.ts";
import { definitionOf } from "../queries/references/arguments.ts";
import { type Arrival, arrivalsOf, functionsUsedBy } from "../queries/references/arrivals.ts";
import { type End, Flow, type Test } from "../queries/references/flow/flow.ts";
import type { Doubt, Name } from "../queries/references/reference.ts";
import { argumentOf, MAY_NAME_COMPONENT } from "../queries/references/sites.ts";
import { isSiteOf, spanOfName, type SpellingFinder, type Spellings } from "../queries/references/spellings.ts";
import { namedBy, ownersIn } from "../queries/references/wiring.ts";
import { spanContains, textOf } from "../text/source.ts";
import { hasName, renamedId, type Renaming } from "./renaming.ts";

/** The strings that an expression may be or hold; `undefined` when the source does not spell them all. */
function constantsIn(index: ProjectIndex, node: Expression, depth = 0): string[] | undefined {
  const all = (nodes: readonly (Expression | undefined)[]): string[] | undefined => {
    const lists = nodes.map((each) => each && constantsIn(index, each, depth + 1));
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  };
  if (depth > 8) return undefined;
  if (node.kind === "constant") return typeof node.value === "string" ? [node.value] : [];
  if (node.kind === "list" || node.kind === "tuple" || node.kind === "set") return all(node.items);
  if (node.kind === "dict") return all(node.entries.map(({ key }) => key));
  if (node.kind !== "name" && node.kind !== "attribute") return undefined;
  const meaning = meaningOf(index, node);
  if (meaning?.kind === "value") return all([meaning.node]);
  if (node.kind === "attribute") return node.name === "value" ? all([node.object]) : undefined;
  const bindings = index.bindingsOf(node.name, node);
  return bindings.length > 0
    ? all(bindings.map((each) => (each.kind === "value" ? each.value : undefined)))
    : undefined;
}

/** As `ctx.triggered` has it. */
function propIdOf(id: Id, property: string | undefined): string {
  const entries = id.kind === "dict" ? [...id.entries].sort(([a], [b]) => (a < b ? -1 : 1)) : [];
  const json = JSON.stringify(Object.fromEntries(entries.map(([key, value]) => [key, plainString(value) ?? 0])));
  return `${id.kind === "dict" ? json : showId(id)}.${property ?? ""}`;
}

/** Finds what could go wrong if the spellings were replaced, and that a new analysis would not show. */
export class DoubtFinder {
  private readonly name: Name;
  private readonly arrivals: readonly Arrival[];

  constructor(
    private readonly finder: SpellingFinder,
    private readonly spellings: Spellings,
    private readonly renaming: Renaming,
  ) {
    this.name = renaming.name;
    this.arrivals = arrivalsOf(finder.variables, finder.namespace.apps, this.name);
  }

  *all(): Iterable<Doubt> {
    const { finder, spellings, name } = this;
    for (const candidate of spellings.related) {
      const { literal, ends } = candidate;
      if (textOf(spanOfName(candidate, name)) !== name.text)
        yield { span: literal, reason: "it is written with escapes or in pieces" };
      for (const end of ends) yield* this.atEnd(end, "the same string", []);
    }
    for (const app of finder.namespace.apps) for (const owner of ownersIn(app)) yield* this.inBodyOf(owner);
    yield* this.ofUnrelated();
    yield* this.ofMentions();
    yield* this.ofComputed();
    for (const file of finder.namespace.files) {
      const [problem] = finder.index.parse(file).problems;
      if (problem && file.text.includes(name.text)) yield { span: problem.span, reason: "the file does not parse" };
    }
  }

  /** `subject` names what has come there, and `inputs` are what else may come in its place. */
  private *atEnd(end: End, subject: string, inputs: readonly Dependency[]): Iterable<Doubt> {
    const { node: span } = end;
    if (end.kind === "test") {
      if (!this.keepsOutcome(end, inputs))
        yield { span, reason: `the test on ${subject} could come out otherwise under the new name` };
    } else if (end.kind === "site") {
      if (!isSiteOf(this.name, end) && inputs.length === 0)
        yield { span, reason: `another id is built from ${subject}` };
      else if (!isSiteOf(this.name, end)) yield { span, reason: `an id is computed from ${subject}` };
    } else if (!this.isHarmless(end)) yield { span, reason: `${subject} is also used as a value` };
  }

  /** Inline JavaScript that is built from a constant follows it, and a React key may be anything. */
  private isHarmless({ node }: End): boolean {
    const call = this.finder.variables.parentOf(node);
    if (call?.kind !== "call") return false;
    const isScript = call.args[0] === node && textOf(call.callee).endsWith("clientside_callback");
    return isScript || call.keywords.some(({ name, value }) => value === node && name === "key");
  }

  private keepsOutcome(test: Test, inputs: readonly Dependency[]): boolean {
    const { name, renaming } = this;
    const { operator, shape } = test;
    const isMet = this.spellings.tests.meet(test);
    if (operator === "equals" || operator === "in") {
      if (isMet) return true;
      return test.others.every((other) => this.differs(other, test));
    }
    const needles = test.others.flatMap(
      (other) => constantsIn(this.finder.index, other) ?? (isMet ? name.text : [undefined]),
    );
    const method = operator === "contains" ? "includes" : operator === "startswith" ? "startsWith" : "endsWith";
    const textOfInput = (id: Id, property: string | undefined): string => {
      if (shape.form === "prop-id") return propIdOf(id, property);
      const entry = id.kind === "dict" && shape.form === "whole" ? id.entries.get(name.key ?? "") : undefined;
      return entry ? showId(entry) : propIdOf(id, "").slice(0, -1);
    };
    const texts = inputs.map(({ id, property }) => [
      textOfInput(id, property),
      textOfInput(renamedId(id, renaming), property),
    ]);
    return needles.every((needle) => {
      if (needle === undefined || shape.form === "part") return false;
      const isRenamed =
        needle === name.text || needle.startsWith(`${name.text}.`) || needle.includes(`":"${name.text}"`);
      const next = isRenamed ? needle.replace(name.text, () => renaming.text) : needle;
      return [...texts, ...(inputs.length > 0 ? [] : [[name.text, renaming.text]])].every(
        ([before = "", after = ""]) => before[method](needle) === after[method](next),
      );
    });
  }

  /** Whether the other side of a test is sure to hold neither name. */
  private differs(other: Expression, { operator, shape }: Test): boolean {
    const texts = [this.name.text, this.renaming.text];
    if (other.kind === "dict" && operator === "equals") return true;
    if (other.kind === "fstring") {
      const parts = textsOf(other).map((part) => (shape.form === "prop-id" ? part.replace(/\..*/, "") : part));
      return !texts.some((text) => parts.every((part) => text.includes(part)));
    }
    if (other.kind === "list" || other.kind === "tuple")
      return other.items.every((item) => this.differs(item, { operator: "equals", shape } as Test));
    const isSubstringTest = operator === "in" && stringOf(other) !== undefined;
    const constants = constantsIn(this.finder.index, other);
    return (
      constants?.every((each) => !texts.some((text) => (isSubstringTest ? each.includes(text) : each === text))) ??
      false
    );
  }

  /** The name comes back to a callback's function in `ctx`, and as the value of a dependency on the property `id`. */
  private *inBodyOf(owner: Callback | Handler): Iterable<Doubt> {
    const { finder, name } = this;
    const { index, variables } = finder;
    const named = namedBy(owner).filter(({ id }) => name.kind !== "action" && mayHave(id, name));
    const isHandled = owner.kind === "handler" && name.kind === "action" && owner.action === name.text;
    const definition = named.length > 0 || isHandled ? definitionOf(index, owner) : undefined;
    if (!definition) return;
    const within = functionsUsedBy(index, definition);
    const flow = new Flow(variables, { ...finder.rulesFor(name), within });
    const comes = ({ node, role, dependency }: Arrival): boolean => {
      if (dependency) return named.includes(dependency);
      return role ? named.some((each) => each.role === role) : isHandled || textOf(node).endsWith("args_grouping");
    };
    for (const { node, shape } of this.arrivals.filter(comes))
      if (within.some((span) => spanContains(span, node))) flow.from(node, shape);
    const inputs = owner.kind === "handler" ? [] : owner.inputs;
    const subject = `the ${isHandled ? "action" : "id"} that \`${owner.name}\` is given`;
    for (const end of flow.ends) yield* this.atEnd(end, subject, inputs);
  }

  private *ofUnrelated(): Iterable<Doubt> {
    const { variables, sites } = this.finder;
    for (const end of this.name.kind === "action" ? this.spellings.unrelated.flatMap(({ ends }) => ends) : [])
      if (end.kind === "test" && end.others.some((other) => /action/i.test(textOf(other))))
        yield { span: end.node, reason: "a test outside the handlers has the same text, and may be of the action" };
    for (const { ends } of this.name.kind === "id" ? this.spellings.unrelated : []) {
      for (const { kind, node, shape } of ends) {
        const call = variables.parentOf(node);
        if (kind !== "escape" || shape.form !== "whole" || call?.kind !== "call" || !sites.isComponent(call)) continue;
        const { slot } = argumentOf(call, { node: node as Expression, shape });
        if (typeof slot === "string" && MAY_NAME_COMPONENT.test(slot))
          yield { span: node, reason: `the property \`${slot}\` has the same text, and may name the component` };
      }
    }
  }

  private *ofMentions(): Iterable<Doubt> {
    const { name, renaming } = this;
    for (const { role, text, span } of this.finder.allMentions) {
      if (role === "unclear" && text === name.text)
        yield { span, reason: "a script has the same text, and it cannot be told what for" };
      if (name.kind === "action") continue;
      if (role === "fragment" && text.length > 2 && (name.text.startsWith(text) || name.text.endsWith(text)))
        yield { span, reason: "a script may compute it" };
      const isSpelling = text === name.text && name.kind === "id";
      if (role === "search" && !isSpelling && name.text.includes(text) !== renaming.text.includes(text))
        yield { span, reason: "a part of it is looked for" };
    }
  }

  /** An id that the evaluator knows only in part may be this one. One of which it knows nothing needs a reason to be. */
  private *ofComputed(): Iterable<Doubt> {
    const { name } = this;
    const references = this.finder.references.filter(({ kind }) => (kind === "action") === (name.kind === "action"));
    const isDefined = references.some((each) => each.role === "definition" && hasName(each, name));
    const hasTwin = this.spellings.unrelated.some(({ literal }) => stringOf(literal) === name.text);
    for (const { id, span, role } of references) {
      const value =
        name.key !== undefined && id.kind === "dict"
          ? id.entries.get(name.key)
          : name.key === undefined || id.kind === "unknown"
            ? id
            : undefined;
      if (!value || matchIds(value, stringId(name.text)) !== "maybe") continue;
      const isLikely = value.kind === "text" || (role === "definition" ? !isDefined : hasTwin);
      if (isLikely) yield { span, reason: `the computed \`${showId(value)}\` may be \`${name.text}\`` };
    }
  }
}

/** A wildcard under the key stands for the name too. */
function mayHave(id: Id, { key, text }: Name): boolean {
  const value = key === undefined ? id : id.kind === "dict" ? id.entries.get(key) : undefined;
  return value !== undefined && matchIds(value, stringId(text)) === "yes";
}
