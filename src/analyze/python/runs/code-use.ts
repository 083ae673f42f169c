import type { FunctionDefinition, Lambda } from "../syntax/nodes.ts";
import type { PyModule } from "../values/value.ts";

/** What start-up, or a callback or layout in all its runs, has had to do with the project's code. */
export class CodeUse {
  readonly entered = new Set<FunctionDefinition | Lambda>();
  /** The functions of which it took the effect summary, and how many of its references it read before it had an answer. */
  readonly summarised = new Map<FunctionDefinition | Lambda, number>();
  /** The modules that it imported and start-up did not, in order. */
  readonly lateImports = new Set<PyModule>();
  /** It registered something with Dash, such as a callback, a page or a layout. */
  registers = false;

  noteSummary(node: FunctionDefinition | Lambda, references = Infinity): void {
    this.summarised.set(node, Math.max(references, this.summarised.get(node) ?? 0));
  }
}
