import { externalName, meaningOf } from "../../analyze/python/index/meaning.ts";
import { findAll } from "../../analyze/python/syntax/accessors.ts";
import type { Expression } from "../../analyze/python/syntax/nodes.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import { cachedByObject } from "../../base/cached.ts";
import { groupsByKey } from "../../base/grouping.ts";
import { textOf } from "../../text/source.ts";
import type { Code } from "../source/code.ts";
import { INPUT_MEMBERS, TRIGGER_MEMBERS } from "./scenario.ts";

const LAYOUT_MEMBERS = /^(states|states_list|outputs_list|outputs_grouping)$/;
const MENTION = /\b(triggered|inputs_list|args_grouping|ctx\.inputs|context\.inputs)/;

/** The members of `ctx` that a definition reads itself, and the definitions that it names. */
interface Summary {
  readonly members: string[];
  readonly next: SyntaxNode[];
}

function isCallback(node: SyntaxNode): boolean {
  return node.kind === "function" && node.decorators.some((each) => /^[\w.]*callback\(/.test(textOf(each)));
}

/** Finds what the functions that a name leads to read from `ctx`, erring towards too much. */
export class ContextReads {
  private methods: ReadonlyMap<string, readonly SyntaxNode[]> | undefined;

  constructor(private readonly code: Code) {}

  readonly of = cachedByObject((node: SyntaxNode): ReadonlySet<string> =>
    this.readBy(node.kind === "name" || node.kind === "attribute" ? this.definitionsOf(node) : []),
  );

  /** What any code reads, itself or through the functions that it names. */
  within(node: SyntaxNode): ReadonlySet<string> {
    return this.readBy([node]);
  }

  private readBy(starts: readonly SyntaxNode[]): ReadonlySet<string> {
    const reached = new Set(starts);
    for (const each of reached) for (const next of this.summaryOf(each).next) reached.add(next);
    return new Set([...reached].flatMap((each) => this.summaryOf(each).members));
  }

  private definitionsOf(node: Expression & { kind: "name" | "attribute" }): readonly SyntaxNode[] {
    const meaning = meaningOf(this.code, node);
    if (meaning?.kind === "definition" && meaning.node.kind === "class")
      return meaning.node.body.filter((each) => each.kind === "function" && each.name.name.startsWith("__"));
    if (meaning) return "node" in meaning ? [meaning.node] : [];
    if (node.kind === "attribute") return this.methodsNamed(node.name);
    return this.code.bindingsOf(node.name, node).flatMap((each) => (each.kind === "definition" ? [each.node] : []));
  }

  /** The object's class is unknown, so any method of that name may be meant. */
  private methodsNamed(name: string): readonly SyntaxNode[] {
    if (!this.methods) {
      const files = this.code.files.filter(({ text }) => MENTION.test(text) && text.includes("class "));
      const classes = files.flatMap((file) => findAll(this.code.parse(file).body, "class"));
      const methods = classes.flatMap(({ body }) => body).filter((each) => each.kind === "function");
      this.methods = groupsByKey(
        methods.filter((each) => !isCallback(each)),
        (each) => each.name.name,
      );
    }
    return this.methods.get(name) ?? [];
  }

  private readonly summaryOf = cachedByObject((definition: SyntaxNode): Summary => {
    const summary: Summary = { members: [], next: [] };
    walk([definition], (node) => {
      if (node !== definition && isCallback(node)) return false;
      if (node.kind === "attribute" && this.readsContext(node)) summary.members.push(node.name);
      else if (node.kind === "name" || node.kind === "attribute") summary.next.push(...this.definitionsOf(node));
      return true;
    });
    return summary;
  });

  private readsContext({ name, object }: Expression & { kind: "attribute" }): boolean {
    if (!TRIGGER_MEMBERS.has(name) && !INPUT_MEMBERS.has(name) && !LAYOUT_MEMBERS.test(name)) return false;
    if (name !== "inputs" && name !== "states") return true;
    return /(ctx|context)$/.test(externalName(this.code, object) ?? textOf(object));
  }
}
