import { type ModuleIndex, type StringLiteral, textsOf } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import { writtenString } from "../../analyze/python/syntax/written-string.ts";
import { cachedByObject } from "../../base/cached.ts";
import { addTo, groupsByKey } from "../../base/grouping.ts";
import type { Span } from "../../text/source.ts";
import { arrivalsOf, shapeOfId } from "./arrivals.ts";
import { mentionsInAsset, mentionsInModule } from "./embedded.ts";
import { type End, Flow, type FlowRules, type Test } from "./flow/flow.ts";
import { type Shape, shapeKey, WHOLE } from "./flow/shape.ts";
import { Variables } from "./flow/variables.ts";
import type { Mention } from "./mentions.ts";
import type { Namespace } from "./namespaces.ts";
import type { Name, Reference } from "./reference.ts";
import { Sites } from "./sites.ts";
import { wiringOf } from "./wiring.ts";

/** A Python string that is a name's text, or that text and a property. */
export interface Candidate {
  readonly literal: StringLiteral;
  readonly ends: readonly End[];
}

export interface Spellings {
  /** The Python strings that stand for the name, and those that only have its text. */
  readonly related: readonly Candidate[];
  readonly unrelated: readonly Candidate[];
  readonly mentions: readonly Mention[];
  /** The tests that a related string or an arriving name comes to. */
  readonly tests: Tests;
}

const PROP_ID = /^([^.]+)\.\w*$/;

/** By the name that each may spell. */
const literalsIn = cachedByObject(({ strings }: ModuleIndex) => {
  const literals = new Map<string, [StringLiteral, Shape][]>();
  for (const literal of strings) {
    const [text] = literal.kind === "constant" ? [literal.value] : literal.parts;
    if (typeof text !== "string") continue;
    if (literal.kind === "constant" || literal.parts.length === 1) addTo(literals, text, [literal, WHOLE]);
    const id = textsOf(literal).length === 1 ? PROP_ID.exec(text)?.[1] : undefined;
    if (id !== undefined) addTo(literals, id, [literal, { path: [], form: "prop-id" }]);
  }
  return literals;
});

function testsIn(ends: readonly End[]): Test[] {
  return ends.filter((end) => end.kind === "test");
}

/** Tests, by the comparison or look-up that they are a side of. */
export class Tests {
  private readonly byNode = new Map<SyntaxNode, Test[]>();

  constructor(private readonly base?: Tests) {}

  add(ends: readonly End[]): this {
    for (const test of testsIn(ends)) addTo(this.byNode, test.node, test);
    return this;
  }

  /** Whether one of them is on the test's other side, in a form that can be equal to it or hold it. */
  meet(test: Test): boolean {
    const searches = ({ operator }: Test): boolean => operator !== "equals" && operator !== "in";
    const fits = (other: Test): boolean =>
      searches(test) || searches(other) || test.node.kind === "match" || shapeKey(test.shape) === shapeKey(other.shape);
    const others = this.byNode.get(test.node) ?? [];
    return others.some((other) => test.others.includes(other.side) && fits(other)) || this.base?.meet(test) === true;
  }
}

/** Finds the strings that a name is written in, within one namespace. */
export class SpellingFinder {
  readonly variables: Variables;
  readonly sites: Sites;
  readonly references: readonly Reference[];
  readonly allMentions: readonly Mention[];
  private readonly modules: readonly ModuleIndex[];
  private readonly mentionsByText: ReadonlyMap<string, readonly Mention[]>;
  private readonly arriving = new Map<string, Tests>();

  constructor(
    readonly index: ProjectIndex,
    readonly namespace: Namespace,
    /** How far to follow each string. */
    private readonly limit: number,
  ) {
    this.modules = namespace.files.map((file) => index.of(file));
    this.references = namespace.apps.flatMap(wiringOf);
    this.variables = new Variables(index, namespace.files);
    this.sites = new Sites(index, this.references);
    this.allMentions = [...this.modules.flatMap(mentionsInModule), ...namespace.assets.flatMap(mentionsInAsset)];
    this.mentionsByText = groupsByKey(this.allMentions, ({ text }) => text);
  }

  rulesFor({ kind, key }: Name): FlowRules {
    return { key, limit: this.limit, siteAt: kind === "action" ? this.sites.ofAction : this.sites.ofId };
  }

  private testsOfArrivals(name: Name): Tests {
    const key = `${name.kind} ${name.key}`;
    let tests = this.arriving.get(key);
    if (!tests) {
      this.arriving.set(key, (tests = new Tests()));
      for (const { node, shape } of arrivalsOf(this.variables, this.namespace.apps, name))
        tests.add(new Flow(this.variables, this.rulesFor(name)).from(node, shape).ends);
    }
    return tests;
  }

  private candidatesFor(name: Name): Candidate[] {
    return this.modules
      .flatMap((module) => literalsIn(module).get(name.text) ?? [])
      .filter(([, { form }]) => form === "whole" || name.kind === "id")
      .map(([literal, shape]) => ({
        literal,
        ends: new Flow(this.variables, this.rulesFor(name)).from(literal, shape).ends,
      }));
  }

  of(name: Name): Spellings {
    const tests = new Tests(this.testsOfArrivals(name));
    const unrelated = new Set(this.candidatesFor(name));
    const related: Candidate[] = [];
    const stands = (end: End): boolean => (end.kind === "test" ? tests.meet(end) : isSiteOf(name, end));
    for (let count = -1; count < related.length;) {
      count = related.length;
      for (const candidate of unrelated) {
        if (!candidate.ends.some(stands)) continue;
        unrelated.delete(candidate);
        related.push(candidate);
        tests.add(candidate.ends);
      }
    }
    const mentions = (this.mentionsByText.get(name.text) ?? []).filter((mention) => names(mention, name));
    return { related, unrelated: [...unrelated], mentions, tests };
  }
}

export function isSiteOf({ key }: Name, { kind, shape }: End): boolean {
  return kind === "site" && shapeKey(shape) === shapeKey(shapeOfId(key));
}

function names({ role, key }: Mention, name: Name): boolean {
  if (name.kind === "action") return role === "action";
  return name.kind === "entry" ? key === name.key : role === "id" || role === "selector" || role === "search";
}

/** The name within a string that starts with it. */
export function spanOfName({ literal }: Candidate, { text }: Name): Span {
  const { file, start } = literal;
  const isPlain = file.text.startsWith(text, start + 1) && /["']/.test(file.text.charAt(start));
  return isPlain
    ? { file, start: start + 1, end: start + 1 + text.length }
    : writtenString(literal).locate(0, text.length);
}
