import { bindingsIn, outerNamesIn } from "../../analyze/python/index/bindings.ts";
import type { Expression, For, FunctionDefinition, Statement, Try, While } from "../../analyze/python/syntax/nodes.ts";
import { childrenOf, type SyntaxNode } from "../../analyze/python/syntax/walk.ts";
import { textOf } from "../../text/source.ts";
import { changeableNames } from "./changeable.ts";
import { evaluate } from "./expressions.ts";
import {
  attempt,
  branch,
  isSettled,
  merged,
  type ProofFrame,
  raise,
  type Run,
  setVariable,
  type Variables,
  watched,
} from "./run.ts";
import { blurred, either, from, itemsIn, NONE, truthOf, UNKNOWN, type Value } from "./value.ts";

/** Runs a function's body, and gives what each way out of it returns. */
export function runFunction(
  run: Run,
  definition: FunctionDefinition,
  variables: Variables,
  depth: number,
): ProofFrame["returns"] {
  const history = new Map(variables);
  const frame: ProofFrame = { run, definition, depth, variables, history, returns: [], jumps: [], closures: new Set() };
  execute(frame, definition.body);
  if (frame.variables) frame.returns.push({ span: definition.header, value: NONE });
  if (run.scenario.kind !== "phantom") for (const closure of frame.closures) runClosure(frame, closure);
  return frame.returns;
}

/** Notes what an inner function's expressions may give, whenever it is called. */
function runClosure(outer: ProofFrame, node: SyntaxNode): void {
  if (node.kind !== "function" && node.kind !== "lambda") return;
  const frame: ProofFrame = { ...outer, variables: new Map(outer.history), returns: [], jumps: [] };
  for (const parameter of node.parameters) {
    const fallback = parameter.default && attempt(() => evaluate(frame, parameter.default ?? (node as Expression)));
    frame.variables?.set(parameter.name, fallback ? blurred(fallback) : UNKNOWN);
  }
  if (node.kind === "function") execute(frame, node.body);
  else attempt(() => evaluate(frame, node.value));
}

function execute(frame: ProofFrame, statements: readonly Statement[]): void {
  for (const statement of statements) {
    if (!frame.variables) return;
    if (!attempt(() => (step(frame, statement), true))) frame.variables = undefined;
  }
}

function step(frame: ProofFrame, node: Statement): void {
  switch (node.kind) {
    case "assign": {
      const value = node.value && evaluate(frame, node.value);
      for (const target of node.targets) if (value) assign(frame, target, value);
      return;
    }
    case "augmented": {
      const old = evaluate(frame, node.target);
      if (old.kind !== "constant") frame.run.effects.push(node);
      return assign(frame, node.target, blurred(old, evaluate(frame, node.value)));
    }
    case "return":
      frame.returns.push({ span: node, value: node.value ? evaluate(frame, node.value) : NONE });
      frame.variables = undefined;
      return;
    case "raise": {
      const prevents = /\bPreventUpdate\b/.test(textOf(node));
      if (node.value?.kind === "call") for (const argument of node.value.args) evaluate(frame, argument);
      return raise(frame, node, prevents);
    }
    case "if": {
      const truth = truthOf(evaluate(frame, node.test));
      if (truth !== undefined) return execute(frame, truth ? node.body : node.otherwise);
      return branch(frame, [() => execute(frame, node.body), () => execute(frame, node.otherwise)]);
    }
    case "for":
    case "while":
      return loop(frame, node);
    case "break":
    case "continue":
      frame.jumps.push(frame.variables);
      frame.variables = undefined;
      return;
    case "try":
      return guarded(frame, node);
    case "with": {
      for (const { value, target } of node.items) {
        const manager = evaluate(frame, value);
        if (target) assign(frame, target, blurred(manager));
      }
      // The manager may swallow an exception.
      const interrupted = watched(frame, () => execute(frame, node.body));
      frame.variables = merged([frame.variables, interrupted]);
      return;
    }
    case "match": {
      const subject = evaluate(frame, node.subject);
      for (const name of frame.variables?.keys() ?? [])
        if (node.cases.some((each) => new RegExp(`^[^\\r\\n]*\\b${name}\\b`).test(textOf(each))))
          setVariable(frame, name, blurred(frame.variables?.get(name) ?? UNKNOWN, subject));
      const cases = node.cases.map(({ guard, body }) => (): void => {
        if (guard) evaluate(frame, guard);
        execute(frame, body);
      });
      return branch(frame, [...cases, () => {}]);
    }
    case "function":
      frame.closures.add(node);
      return;
    case "delete":
    case "class":
      frame.run.effects.push(node);
      break;
  }
  if (node.kind !== "class") for (const child of childrenOf(node)) evaluate(frame, child as Expression);
}

export function assign(frame: ProofFrame, target: Expression, value: Value): void {
  if (target.kind === "name") {
    const { definition } = frame;
    const bindings = bindingsIn(definition).get(target.name) ?? [];
    const isShared = bindings.length > 0 && outerNamesIn(definition).has(target.name);
    if (isShared) frame.run.effects.push(target);
    const isContainer = value.kind === "list" || value.kind === "dict" || value.kind === "bag";
    const mayChange =
      isContainer && changeableNames(definition).has(target.name) && !(value.derived && truthOf(value) !== false);
    // An `import` or a `def` sets no variable here, so this value would hide theirs.
    const isAlsoBound = bindings.some(({ kind }) => kind === "import" || kind === "definition");
    return setVariable(frame, target.name, isShared || mayChange || isAlsoBound ? blurred(value) : value);
  }
  if (target.kind === "starred") return assign(frame, target.value, blurred(value));
  if (target.kind === "tuple" || target.kind === "list") {
    const items = value.kind === "list" && value.items.length === target.items.length ? value.items : [];
    for (const [index, each] of target.items.entries()) {
      const part = items[index];
      assign(frame, each, part ? from(part, value) : blurred(value));
    }
    return;
  }
  for (const child of childrenOf(target)) evaluate(frame, child as Expression);
  frame.run.effects.push(target);
}

function loop(frame: ProofFrame, node: For | While): void {
  const items = node.kind === "for" ? itemsIn(evaluate(frame, node.iterable)).possible : [UNKNOWN];
  const outerJumps = frame.jumps;
  const pass = (): void => {
    if (node.kind === "for") assign(frame, node.target, either(items));
    else if (truthOf(evaluate(frame, node.test)) === false) return;
    execute(frame, node.body);
  };
  for (let before = frame.variables; before && items.length > 0; before = frame.variables) {
    frame.jumps = [];
    branch(frame, [pass]);
    frame.variables = merged([before, frame.variables, ...frame.jumps]);
    if (!frame.variables || isSettled(before, frame.variables)) break;
  }
  frame.jumps = outerJumps;
  branch(frame, [() => execute(frame, node.otherwise), () => {}]);
}

function guarded(frame: ProofFrame, node: Try): void {
  const { run } = frame;
  const [raised, doubts] = [run.raises.length, run.doubts];
  const interrupted = watched(frame, () => execute(frame, node.body));
  const inside = run.raises.splice(raised);
  const catchesAll = node.handlers.some(({ type }) => !type || /\b(Base)?Exception\b/.test(textOf(type)));
  if (!catchesAll) run.raises.push(...inside);
  const onlyPrevents =
    run.scenario.kind === "phantom" && run.doubts === doubts && inside.every(({ prevents }) => prevents);
  const first = node.handlers.find(({ type }) => !type || /Exception\b|PreventUpdate/.test(textOf(type)));
  const handlers = onlyPrevents ? (inside.length > 0 && first ? [first] : []) : node.handlers;

  const ends: (Variables | undefined)[] = [];
  // `finally` also runs when `else` or a handler is left midway.
  const leftMidway = watched(frame, () => {
    execute(frame, node.otherwise);
    ends.push(frame.variables);
    for (const handler of handlers) {
      frame.variables = new Map(interrupted);
      if (handler.name) setVariable(frame, handler.name, UNKNOWN);
      execute(frame, handler.body);
      ends.push(frame.variables);
    }
  });
  if (node.finally.length > 0) {
    frame.variables = merged([interrupted, leftMidway, ...ends]);
    execute(frame, node.finally);
    if (ends.some(Boolean)) return;
  }
  frame.variables = merged(ends);
}
