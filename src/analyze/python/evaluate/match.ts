import { ALWAYS, type Condition, NEVER, and, anyOf, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../interpreter.ts";
import type { MatchCase, Pattern } from "../syntax/nodes.ts";
import { exactValues, liveItems } from "../values/sequence.ts";
import { truthOf } from "../values/truth.ts";
import { deriveFresh } from "../values/unknown.ts";
import { Sequence, type Value } from "../values/value.ts";
import { compare } from "./comparison.ts";
import { evaluate } from "./expressions.ts";
import { getItem } from "./items.ts";
import { writeName } from "./scope.ts";

function allOf(conditions: readonly Condition[]): Condition {
  return conditions.reduce(and, ALWAYS);
}

/** When the subject fits the pattern. Binds the pattern's names. */
function fits(vm: Interpreter, pattern: Pattern, subject: Value, site: Span): Condition {
  switch (pattern.kind) {
    case "value":
      return compare(vm, "==", subject, evaluate(vm, pattern.value), pattern.value);
    case "capture":
      if (pattern.name !== undefined) writeName(vm, pattern.name, subject);
      return pattern.pattern ? fits(vm, pattern.pattern, subject, site) : ALWAYS;
    case "alternatives":
      return anyOf(pattern.patterns.map((inner) => fits(vm, inner, subject, site)));
    case "sequence": {
      const values = subject instanceof Sequence ? exactValues(vm, liveItems(vm, subject)) : undefined;
      if (values && values.length !== pattern.patterns.length) return NEVER;
      const parts = pattern.patterns.map((inner, index) => fits(vm, inner, getItem(vm, subject, index, site), site));
      return allOf([values ? ALWAYS : openCondition(), ...parts]);
    }
    case "mapping":
      return allOf(
        pattern.entries.map((entry) => {
          const key = evaluate(vm, entry.key);
          return and(
            compare(vm, "in", key, subject, entry.key),
            fits(vm, entry.pattern, getItem(vm, subject, key, entry.key), site),
          );
        }),
      );
    case "other":
      for (const name of pattern.names)
        writeName(vm, name, deriveFresh({ operation: "element", name, operands: [subject] }, site, { label: name }));
      return openCondition();
  }
}

export function caseCondition(vm: Interpreter, node: MatchCase, subject: Value): Condition {
  let condition = fits(vm, node.pattern, subject, node);
  const { guard } = node;
  if (guard) vm.assuming(condition, () => (condition = and(condition, truthOf(vm, evaluate(vm, guard)))));
  return condition;
}
