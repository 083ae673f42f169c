import { externalName } from "../../analyze/python/index/meaning.ts";
import { keywordOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call, Expression } from "../../analyze/python/syntax/nodes.ts";
import { walk } from "../../analyze/python/syntax/walk.ts";
import type { App } from "../../model/app.ts";
import { sameSpan, type SourceFile, type Span } from "../../text/source.ts";
import { RELAY_MODULE } from "../dialect.ts";
import { Draft } from "../edit/draft.ts";
import { quoteAt, quoted } from "../edit/style.ts";
import { orSkip, Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";

const REWRITTEN = ["emitter", "registry", "bridge", "install"] as const;
type Member = (typeof REWRITTEN)[number];

/** The upgrade of some apps. A project has one dash-relay installed, so it is made whole or not at all. */
export class Upgrade {
  readonly draft = new Draft();
  readonly obstacles: Skip[] = [];
  readonly calls: Readonly<Record<Member, Call[]>> = { emitter: [], registry: [], bridge: [], install: [] };
  /** The keywords whose values 2.x would change on the way. They travel as `{"value": ...}`. */
  readonly boxed = new Set<"target" | "payload">();
  /** The keys that handlers read from their events, with a place for each. */
  readonly readKeys = new Map<string, Span>();
  /** The code spells out 1.x's default bridge somewhere, so it has to be spelt out everywhere. */
  namesDefaultBridge = false;

  constructor(
    readonly code: Code,
    readonly apps: readonly App[],
    /** Stands for the whole in a message. */
    readonly span: Span,
  ) {
    for (const file of new Set(apps.flatMap((app) => app.files))) this.findCalls(file);
  }

  /** Runs one step, and notes what stands in its way. */
  attempt(step: () => void): void {
    const result = orSkip(step);
    if (result instanceof Skip && !this.obstacles.some(({ span }) => sameSpan(span, result.span)))
      this.obstacles.push(result);
  }

  quote(node: Expression, text: string): string {
    return quoted(text, quoteAt(this.code, node));
  }

  private findCalls(file: SourceFile): void {
    const byHand = /data-relay-\w/.exec(file.text);
    if (byHand)
      this.obstacles.push(
        new Skip(
          "upgrade-emitter",
          { file, start: byHand.index, end: byHand.index },
          "attributes that are written by hand mean something else in 2.x",
        ),
      );
    walk(this.code.parse(file).body, (node) => {
      const name = node.kind === "name" || node.kind === "attribute" ? externalName(this.code, node) : undefined;
      if (name !== RELAY_MODULE && !name?.startsWith(`${RELAY_MODULE}.`)) return true;
      const member = REWRITTEN.find((each) => name.endsWith(`.${each}`));
      const parent = this.code.parentOf(node);
      if (member && parent?.kind === "call" && parent.callee === node) this.calls[member].push(parent);
      else this.obstacles.push(new Skip("upgrade-api", node, `this use of \`${name}\` has no counterpart in 2.x`));
      return false;
    });
  }
}

export function argumentOf(call: Call, position: number, name: string): Expression | undefined {
  return call.args[position] ?? keywordOf(call, name);
}
