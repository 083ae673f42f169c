import { type AnyNode, parse, type Program } from "acorn";
import { ancestor, full } from "acorn-walk";
import { FIELD, type WrittenText } from "../../analyze/python/syntax/written-string.ts";
import { addTo } from "../../base/grouping.ts";
import { matchesIn, type Mention, mentionsInSelector, mentionsInString, partOf } from "./mentions.ts";

const TAKES_ID = /(^|\.)(getElementById|set_props|getApi|getApiAsync|getLayout)$/;
const TAKES_SELECTOR = /(^|\.)(querySelector(All)?|closest|matches|\$|jQuery|select(All)?)$/;
const SEARCHES = /^(includes|startsWith|endsWith|indexOf|has)$/;
const GIVES_ID = /\btriggered|\bprop_id\b|[tT]arget\.id\b|puts_list\b|states_list\b/;
const QUOTED = /(["'`])(?<name>[^"'`\s]+)\1/dg;
const ID_ARGUMENT = /\b(?:getElementById|set_props)\(\s*(["'`])(?<name>[^"'`\s]+)\1/dg;

type Purpose = Pick<Mention, "role" | "key"> | undefined;

export function parseScript(text: string): Program | undefined {
  for (const sourceType of ["script", "module"] as const) {
    try {
      return parse(text, { ecmaVersion: "latest", sourceType, allowReturnOutsideFunction: true });
    } catch {
      // It may be a module, or no JavaScript at all.
    }
  }
  return undefined;
}

/** Tells by what surrounds each string of a script whether it is a name. */
class ScriptReader {
  private readonly parents = new Map<AnyNode, AnyNode | undefined>();
  private readonly reads = new Map<string, AnyNode[]>();
  /** The variables that are worked out from the trigger or from an element's id. */
  private readonly idVariables = new Set<string>();
  /** Some id comes from elsewhere than a literal, so any string may be one. */
  private hasOpenId = false;

  constructor(
    private readonly script: WrittenText,
    program: Program,
  ) {
    const note = (node: AnyNode, _: unknown, path: AnyNode[]): void =>
      path.forEach((each, depth) => this.parents.set(each, path[depth - 1]));
    ancestor(program, { Literal: note, TemplateLiteral: note, Identifier: note });
    full(program, (node) => {
      if (node.type === "Identifier" && this.parents.has(node)) addTo(this.reads, node.name, node);
      const [target, value] =
        node.type === "VariableDeclarator"
          ? [node.id, node.init]
          : node.type === "AssignmentExpression"
            ? [node.left, node.right]
            : [];
      if (target && value && !/Function/.test(value.type) && target.type !== "MemberExpression" && this.givesId(value))
        for (const [name] of this.source(target).matchAll(/[\w$]+/g)) this.idVariables.add(name);
      if (node.type === "MemberExpression" && node.computed && this.givesId(node.property)) this.hasOpenId = true;
      const [first] = node.type === "CallExpression" && TAKES_ID.test(this.source(node.callee)) ? node.arguments : [];
      if (first && !/^(Literal|ObjectExpression)$/.test(first.type)) this.hasOpenId = true;
    });
  }

  private source({ start, end }: AnyNode): string {
    return this.script.text.slice(start, end);
  }

  private givesId(node: AnyNode): boolean {
    const text = this.source(node);
    return (
      GIVES_ID.test(text) || [...text.matchAll(/(?<![.\w$"'])[\w$]+/g)].some(([name]) => this.idVariables.has(name))
    );
  }

  /** Of a string that is compared with `other`. */
  private comparedWith(other: AnyNode): Purpose {
    // It may be an element's id, or a row's.
    if (!this.givesId(other)) return /\.id$/.test(this.source(other)) ? { role: "unclear" } : undefined;
    const key = /\.(\w+)$|\[["'](\w+)["']\]$/.exec(this.source(other))?.slice(1).find(Boolean);
    return key === undefined || /^(id|prop_id|triggered_id)$/.test(key) ? { role: "id" } : { role: "entry", key };
  }

  private purposeOf(node: AnyNode, seen: ReadonlySet<string> = new Set()): Purpose {
    const parent = this.parents.get(node);
    const outer = parent && this.parents.get(parent);
    switch (parent?.type) {
      case "CallExpression": {
        const { callee } = parent;
        if (parent.arguments[0] !== node) return undefined;
        if (TAKES_ID.test(this.source(callee))) return { role: "id" };
        if (TAKES_SELECTOR.test(this.source(callee))) return { role: "selector" };
        const searches = callee.type === "MemberExpression" && SEARCHES.test(this.source(callee.property));
        return searches && this.givesId(callee.object) ? { role: "search" } : undefined;
      }
      case "BinaryExpression":
        if (parent.operator !== "+") return this.comparedWith(parent.left === node ? parent.right : parent.left);
        return this.purposeOf(parent, seen)?.role === "id" ? { role: "fragment" } : undefined;
      case "MemberExpression":
        return parent.property === node && /\.(inputs|states)$/.test(this.source(parent.object))
          ? { role: "id" }
          : undefined;
      case "SwitchCase":
        return outer?.type === "SwitchStatement" ? this.comparedWith(outer.discriminant) : undefined;
      case "ConditionalExpression":
      case "LogicalExpression":
        return this.purposeOf(parent, seen);
      case "ArrayExpression": {
        const call =
          outer?.type === "MemberExpression" && SEARCHES.test(this.source(outer.property)) && this.parents.get(outer);
        return call && call.type === "CallExpression" && call.arguments[0]
          ? this.comparedWith(call.arguments[0])
          : undefined;
      }
      case "Property": {
        const key = this.source(parent.key).replace(/["']/g, "");
        const holder = outer && this.parents.get(outer);
        const isStringified = holder?.type === "CallExpression" && this.source(holder.callee) === "JSON.stringify";
        const isId = outer && (isStringified || this.purposeOf(outer, seen)?.role === "id");
        if (isId) return { role: "entry", key };
        const isProps = holder?.type === "Property" && /^["']?props["']?$/.test(this.source(holder.key));
        return key === "id" && isProps ? { role: "id" } : key === "action" ? { role: "unclear" } : undefined;
      }
      case "VariableDeclarator": {
        const name = this.source(parent.id);
        if (seen.has(name)) return undefined;
        const purposes = (this.reads.get(name) ?? []).map((read) => this.purposeOf(read, new Set([...seen, name])));
        const [first] = purposes;
        if (purposes.every((each) => each?.role === first?.role && each?.key === first?.key)) return first;
        return { role: "unclear" };
      }
      default:
        return undefined;
    }
  }

  private mentionsAt(node: AnyNode, start: number, end: number, isWhole: boolean): Mention[] {
    const string = partOf(this.script, start, end);
    const purpose = this.purposeOf(node);
    if (purpose?.role === "selector") return mentionsInSelector(string);
    const mention = (role: Mention["role"], text = string.text): Mention => {
      return { role, key: purpose?.key, text, span: string.locate(0, text.length) };
    };
    const inner = mentionsInString(string);
    if (inner.length > 0 || string.text === "" || string.text.includes(FIELD)) return inner;
    const [, id] = /^([^.\s]+)\.\w*$/.exec(string.text) ?? [];
    if (id !== undefined && (purpose?.role === "id" || purpose?.role === "search")) return [mention("id", id)];
    if (id !== undefined) return this.hasOpenId || purpose ? [mention("unclear", id)] : [];
    if (!purpose) return this.hasOpenId ? [mention("unclear")] : [];
    return [mention(isWhole || purpose.role !== "id" ? purpose.role : "fragment")];
  }

  mentions(): Mention[] {
    return [...this.parents.keys()].flatMap((node) => {
      if (node.type === "Literal" && typeof node.value === "string")
        return this.mentionsAt(node, node.start + 1, node.end - 1, true);
      const quasis = node.type === "TemplateLiteral" ? node.quasis : [];
      return quasis.flatMap(({ start, end }) => this.mentionsAt(node, start, end, quasis.length === 1));
    });
  }

  /** The keys of objects, which the walk of expressions leaves out. */
  keys(): Mention[] {
    return this.hasOpenId ? matchesIn(this.script, "unclear", /[{,]\s*(["']?)(?<name>[\w-]+)\1\s*:/dg) : [];
  }
}

/** The names in a script. In one that does not parse, each string is unclear, but for the argument of `getElementById`. */
export function mentionsInScript(script: WrittenText): Mention[] {
  // A function without a name parses only as an expression.
  const prefix = /^\s*(async\s+)?function\s*\(/.test(script.text) ? "$ = " : "";
  const padded: WrittenText = {
    text: prefix + script.text,
    locate: (start, end) => script.locate(start - prefix.length, end - prefix.length),
  };
  const program = parseScript(padded.text);
  if (program) {
    const reader = new ScriptReader(padded, program);
    return [...reader.mentions(), ...reader.keys()];
  }
  const ids = matchesIn(script, "id", ID_ARGUMENT);
  const others = matchesIn(script, "unclear", QUOTED).filter(
    ({ span }) => !ids.some((id) => id.span.start === span.start),
  );
  return [...ids, ...others.map((each): Mention => ({ ...each, text: each.text.replace(/^#|\.\w+$/g, "") }))];
}
