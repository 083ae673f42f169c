import { ALWAYS, and, approximateCondition, not } from "../../../conditions/condition.ts";
import { type Span, textOf } from "../../../text/source.ts";
import { builtin } from "../builtins/index.ts";
import { alterAll } from "../effects/skip-call.ts";
import type { Interpreter } from "../interpreter.ts";
import { escape } from "../values/escape.ts";
import { Unknown } from "../values/unknown.ts";
import { Choice, Instance, isScalar, Sequence, type Value } from "../values/value.ts";
import { setOwnAttribute } from "./attributes.ts";
import { type Scope, writeName, writeTo } from "./scope.ts";

/** Code that did not parse has no syntax tree, so each word in it may be a variable that it uses. */
const WORD = /[\p{ID_Start}_]\p{ID_Continue}*/gu;

function scopeOf(vm: Interpreter, name: string): Scope | undefined {
  const own = vm.frame.scope;
  let scope: Scope | undefined = own.redirects?.get(name) ?? own;
  while (scope && !scope.names.has(name)) scope = scope.parent?.enclosing;
  return scope;
}

/** Stands in for code that did not parse, which may have set or changed any data that it names. */
export function evaluateBroken(vm: Interpreter, site: Span): Unknown {
  const result = vm.giveUp("did not parse", site);
  const unknown = (): Unknown => new Unknown(result.reason, site, { mayHoldComponents: true, varies: true });
  const values: Value[] = [];
  const text = textOf(site);
  const words = new Set(text.match(WORD));
  for (const name of words) {
    const scope = scopeOf(vm, name);
    const value = scope?.names.get(name);
    if (!scope || value === undefined) {
      // What a broken method gives to each instance is no attribute of the class.
      const isMethodsOwn = vm.frame.scope.kind === "class" && words.has("self") && !text.includes(`def ${name}`);
      if (!isMethodsOwn && builtin(vm, name) === undefined) writeName(vm, name, unknown());
      continue;
    }
    values.push(value);
    if (value instanceof Instance)
      for (const [key, old] of value.attributes)
        if (words.has(key) && isScalar(old)) setOwnAttribute(vm, value, key, unknown());
    if (isScalar(value) || value instanceof Choice || value instanceof Sequence) writeTo(vm, scope, name, unknown());
  }
  escape(vm, values);
  alterAll(vm, values, unknown);
  return result;
}

/** As a statement it may also leave its function, with any result. */
export function runBroken(vm: Interpreter, statement: Span): void {
  const value = evaluateBroken(vm, statement);
  const { frame } = vm;
  if (!frame.callee) return;
  // At the end of a function, it is most likely the `return`.
  const isLast = frame.callee.node.end <= statement.end;
  const leaves = isLast ? ALWAYS : approximateCondition();
  frame.exits.push({ when: and(vm.path, leaves), value, span: statement, kind: "return" });
  frame.jumps++;
  vm.path = and(vm.path, not(leaves));
}
