import type { AnyNode, CallExpression, Node, Program } from "acorn";
import { full, simple } from "acorn-walk";
import type { UnknownValue, Id, Scalar } from "../../model/id.ts";
import type { ElementLookup, ScriptIdUse } from "../../model/scripts.ts";
import { keyOf, lastNameOf } from "./nodes.ts";
import type { Script } from "./script.ts";
import { cachedByObject } from "../../base/cached.ts";

type Parts = (string | UnknownValue)[];

/** Negative, so that none equals the key of an unknown from Python. */
let nextUnknownKey = -1;

/** The constants whose name is bound nowhere else in the script, so that scopes do not matter. */
const constantsOf = cachedByObject((program: Program): Map<string, AnyNode> => {
  const bindings = new Map<string, number>();
  const constants = new Map<string, AnyNode>();
  full(program, (node, _state, type) => {
    if (node.type === "Identifier" && type === "VariablePattern")
      bindings.set(node.name, (bindings.get(node.name) ?? 0) + 1);
    if (node.type !== "VariableDeclaration") return;
    for (const { id, init } of node.declarations)
      if (id.type === "Identifier" && init?.type === "Literal") constants.set(id.name, init);
  });
  return new Map([...constants].filter(([name]) => bindings.get(name) === 1));
});

function viaOf({ callee }: CallExpression): ScriptIdUse["via"] | undefined {
  const name = lastNameOf(callee);
  if (name === "set_props") return name;
  const isOfGrid = callee.type === "MemberExpression" && lastNameOf(callee.object) === "dash_ag_grid";
  return isOfGrid && (name === "getApi" || name === "getApiAsync") ? "getApi" : undefined;
}

class IdReader {
  private readonly constants: ReadonlyMap<string, AnyNode>;

  constructor(
    private readonly script: Script,
    program: Program,
  ) {
    this.constants = constantsOf(program);
  }

  id(node: AnyNode): Id {
    if (node.type !== "ObjectExpression") {
      const scalar = this.scalar(node);
      const start = scalar.kind === "text" ? scalar.parts[0] : scalar.kind === "constant" && scalar.value;
      // A dict id may be given as its JSON.
      return typeof start === "string" && start.startsWith("{")
        ? { kind: "unknown", unknown: this.unknown(node) }
        : scalar;
    }
    const entries = new Map<string, Scalar>();
    for (const property of node.properties) {
      const key = this.key(property);
      if (key === undefined || property.type !== "Property") return { kind: "unknown", unknown: this.unknown(node) };
      entries.set(key, this.scalar(property.value));
    }
    return { kind: "dict", entries, open: false };
  }

  properties(node: AnyNode | undefined): ScriptIdUse["properties"] {
    return (node?.type === "ObjectExpression" ? node.properties : []).flatMap((property) => {
      const name = this.key(property);
      return name && property.type === "Property" ? [{ name, span: this.script.locate(property.key) }] : [];
    });
  }

  private key(property: AnyNode): string | undefined {
    const key = property.type === "Property" ? keyOf(property) : undefined;
    return key !== undefined && this.split(key).every((part) => typeof part === "string") ? key : undefined;
  }

  private scalar(node: AnyNode): Scalar {
    if (node.type === "Literal" && (typeof node.value === "number" || typeof node.value === "boolean"))
      return { kind: "constant", value: node.value };
    const parts = this.parts(node)?.filter((part) => part !== "");
    if (!parts) return { kind: "unknown", unknown: this.unknown(node) };
    const merged: Parts = [];
    for (const part of parts) {
      const last = merged.at(-1);
      if (typeof part === "string" && typeof last === "string") merged[merged.length - 1] = last + part;
      else merged.push(part);
    }
    const [first = ""] = merged;
    return merged.length <= 1 && typeof first === "string"
      ? { kind: "constant", value: first }
      : { kind: "text", parts: merged };
  }

  /** `undefined` for what is not sure to be a string. */
  private parts(node: AnyNode): Parts | undefined {
    const piece = (inner: AnyNode): Parts => this.parts(inner) ?? [this.unknown(inner)];
    switch (node.type) {
      case "Literal":
        return typeof node.value === "string" ? this.split(node.value) : undefined;
      case "Identifier": {
        const constant = this.constants.get(node.name);
        return constant && this.parts(constant);
      }
      case "TemplateLiteral":
        return node.quasis.flatMap((quasi, index) => {
          const expression = node.expressions[index];
          return [...this.split(quasi.value.cooked ?? ""), ...(expression ? piece(expression) : [])];
        });
      case "BinaryExpression": {
        if (node.operator !== "+") return undefined;
        const [left, right] = [this.parts(node.left), this.parts(node.right)];
        return (left ?? right) && [...(left ?? [this.unknown(node.left)]), ...(right ?? [this.unknown(node.right)])];
      }
      default:
        return undefined;
    }
  }

  private split(text: string): Parts {
    return text.split(/(\$hole\d+\$)/).map((piece) => this.script.unknowns.get(piece) ?? piece);
  }

  private unknown(node: AnyNode): UnknownValue {
    const source = this.split(this.script.text.slice(node.start, node.end));
    return {
      key: nextUnknownKey--,
      label: source.map((part) => (typeof part === "string" ? part : part.label)).join(""),
      reason: "is computed in JavaScript",
      span: this.script.locate(node),
      unique: false,
      structuralKey: undefined,
      varies: true,
    };
  }
}

export function idUsesIn(script: Script): Omit<ScriptIdUse, "callback">[] {
  const { program, text } = script;
  if (!program || !/set_props|getApi/.test(text)) return [];
  const reader = new IdReader(script, program);
  const uses: Omit<ScriptIdUse, "callback">[] = [];
  simple(program, {
    CallExpression(call) {
      const via = viaOf(call);
      const [id, props] = call.arguments;
      if (via && id)
        uses.push({ via, id: reader.id(id), span: script.locate(id), properties: reader.properties(props) });
    },
  });
  return uses;
}

/** The calls of `document.getElementById` in a function, with their ids. */
export function elementLookupsIn(script: Script, node: Node): ElementLookup[] {
  const { program, text } = script;
  if (!program || !text.includes("getElementById")) return [];
  const lookups: ElementLookup[] = [];
  simple(node, {
    CallExpression({ callee, arguments: [argument] }) {
      if (!argument || !/^(window\.)?document\s*\.getElementById$/.test(text.slice(callee.start, callee.end))) return;
      lookups.push({ id: new IdReader(script, program).id(argument), locate: () => script.locate(argument) });
    },
  });
  return lookups;
}
