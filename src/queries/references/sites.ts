import { externalName } from "../../analyze/python/index/meaning.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { lastNameOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import type { Call } from "../../analyze/python/syntax/nodes.ts";
import type { SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import { spanKey } from "../../text/source.ts";
import type { Holder } from "./flow/flow.ts";
import { below, isItem, KEY, type Shape } from "./flow/shape.ts";
import type { Reference } from "./reference.ts";

const DEPENDENCY = /(Input|Output|State|^Trigger|^set_props)$/;
const COMPONENT_PACKAGE = /^(dash|feffery|vizro|webviz)/;

/** The properties that name another component. */
const NAMES_COMPONENT =
  /^(htmlFor|html_for|form|list|target|target_?[iI]d|scrollTargetId|containerId|parentId|popupContainerId|aria-(controls|labelledby|describedby|owns))$/;

/** A property that may name a component, though it is not known to. Those that name tabs, rows and the like are not. */
export const MAY_NAME_COMPONENT = /(?<!tab|item|row|col|column|active|Row|Col|layer|aio)(_ids?|Ids?)$|[tT]argets?$/;

interface Argument {
  /** Its keyword, or its position. */
  readonly slot: string | number | undefined;
  readonly shape: Shape;
}

export function argumentOf(call: Call, { node, shape }: Pick<Holder, "node" | "shape">): Argument {
  const keyword = call.keywords.find(({ value }) => value === node);
  if (keyword?.name !== undefined) return { slot: keyword.name, shape };
  if (!keyword && node.kind !== "starred") return { slot: call.args.indexOf(node), shape };
  const [step] = shape.path;
  return { slot: typeof step === "symbol" ? undefined : step, shape: below(shape) };
}

/** Tells the places that take an id or an action: those that the evaluator saw, and their like in code that it did not run. */
export class Sites {
  private readonly seen: ReadonlySet<string>;
  private readonly libraries: ReadonlySet<string>;

  constructor(
    private readonly index: ProjectIndex,
    references: readonly Reference[],
  ) {
    this.seen = new Set(references.flatMap(({ kind, span }) => (kind === "id" ? spanKey(span) : [])));
    this.libraries = new Set(references.flatMap(({ component }) => component?.library ?? []));
  }

  isComponent({ callee }: Call): boolean {
    const name = externalName(this.index, callee) ?? "";
    return /\.[A-Z]\w*$/.test(name) && (COMPONENT_PACKAGE.test(name) || this.libraries.has(name.replace(/\.\w+$/, "")));
  }

  readonly ofId = (parent: SyntaxNode, holder: Holder): Shape | undefined => {
    if (parent.kind !== "call") return undefined;
    const { slot, shape } = argumentOf(parent, holder);
    const name = lastNameOf(parent.callee) ?? "";
    if (this.seen.has(spanKey(holder.node)) && (slot === "id" || shape === holder.shape))
      return isItem(shape.path[0]) ? below(shape) : shape;
    if ((slot === 0 || slot === "component_id") && DEPENDENCY.test(name) && this.isOfDash(parent)) return shape;
    if (typeof slot !== "string" || !this.isComponent(parent)) return undefined;
    if (slot === "target_components") return shape.path[0] === KEY ? below(shape) : undefined;
    return slot === "id" || NAMES_COMPONENT.test(slot) ? shape : undefined;
  };

  /** `dcc.Input` is no dependency. */
  private isOfDash({ callee }: Call): boolean {
    return /^dash(_relay)?\.\w+$/.test(externalName(this.index, callee) ?? "");
  }

  readonly ofAction = (parent: SyntaxNode, holder: Holder): Shape | undefined => {
    if (parent.kind === "dict") {
      const key = parent.entries.find(({ value }) => value === holder.node)?.key;
      return stringOf(key) === "data-relay-action" ? holder.shape : undefined;
    }
    if (parent.kind !== "call") return undefined;
    const { slot, shape } = argumentOf(parent, holder);
    const name = lastNameOf(parent.callee) ?? "";
    if (externalName(this.index, parent.callee)?.startsWith("dash_relay."))
      return slot === "action" || (name === "emitter" ? slot === 0 || slot === 1 : slot === 0) ? shape : undefined;
    if (parent.callee.kind !== "attribute") return undefined;
    const takesAction = /^(wrap|attrs)$/.test(name) ? slot === "action" : /^handler?$/.test(name) && slot === 0;
    return takesAction ? shape : undefined;
  };
}
