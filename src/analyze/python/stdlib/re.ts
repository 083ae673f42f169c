import { allStrings, entryOf, pure } from "../builtins/native.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { makeSequence } from "../values/sequence.ts";
import { Native, type NativeBody, NativeFunction, PyFunction, type Value } from "../values/value.ts";
import { callUnmodelled } from "./calls.ts";

/** With these bounds no pattern can backtrack for long. */
const MAX_SUBJECT_LENGTH = 80;
const MAX_PATTERN_LENGTH = 120;
const MAX_FORKS = 3;

/** The pattern for JavaScript, where both languages surely read it alike on that subject. */
function translate(pattern: string, subject: string): RegExp | undefined {
  if (subject.length > MAX_SUBJECT_LENGTH || pattern.length > MAX_PATTERN_LENGTH || !/^[ -~]*$/.test(subject + pattern))
    return undefined;
  if (/\\[^\WdDwWsSbnt]|\[\^?\]|\{,|\(\?[^:=!<]|\(\?<[^=!]/.test(pattern)) return undefined;
  const skeleton = pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, "x").replaceAll("(?", "(");
  if (/\)[*+{]/.test(skeleton) || (skeleton.match(/[*+?{|]/g) ?? []).length > MAX_FORKS) return undefined;
  try {
    return new RegExp(pattern, "g");
  } catch {
    return undefined;
  }
}

class Match extends Native {
  readonly typeName = "Match";
  constructor(private readonly groups: readonly (string | null)[]) {
    super();
  }

  override item(_vm: Interpreter, key: Value): Value | undefined {
    return typeof key === "number" ? this.groups[key] : undefined;
  }

  override attribute(vm: Interpreter, name: string): Value | undefined {
    if (name === "group")
      return new NativeFunction(
        name,
        pure(name, undefined, (_, [index = 0, more]) => (more === undefined ? this.item(vm, index) : undefined)),
      );
    if (name !== "groups") return undefined;
    return new NativeFunction(
      name,
      pure(name, "object", (_, values) =>
        values.length > 0 ? undefined : makeSequence(vm, "tuple", this.groups.slice(1)),
      ),
    );
  }
}

function search(pattern: string, subject: string): Value | undefined {
  const found = translate(pattern, subject)?.exec(subject);
  return found && new Match(Array.from(found, (group: string | undefined) => group ?? null));
}

function sub(pattern: string, replacement: string, subject: string): string | undefined {
  const expression = translate(pattern, subject);
  if (!expression || /\\(?![1-9](?!\d))/.test(replacement)) return undefined;
  return subject.replace(expression, replacement.replaceAll("$", "$$$$").replace(/\\(\d)/g, "$$0$1"));
}

function withoutGroups(
  vm: Interpreter,
  pattern: string,
  subject: string,
  apply: (expression: RegExp) => string[],
): Value | undefined {
  const expression = pattern.includes("(") ? undefined : translate(pattern, subject);
  return expression && !new RegExp(pattern).test("") && !pattern.includes("\\b")
    ? makeSequence(vm, "list", apply(expression))
    : undefined;
}

function functions(): Record<string, NativeBody> {
  const onStrings = (
    name: string,
    count: number,
    body: (vm: Interpreter, ...texts: string[]) => Value | undefined,
  ): NativeBody => {
    const known = pure(`re.${name}`, name === "sub" ? "str" : undefined, (vm, values) =>
      values.length === count && allStrings(values) ? body(vm, ...values) : undefined,
    );
    return (vm, args) =>
      args.values().some((value) => value instanceof PyFunction)
        ? callUnmodelled(vm, `re.${name}`, args)
        : known(vm, args);
  };
  return {
    sub: onStrings("sub", 3, (_, pattern, replacement, subject) => sub(pattern, replacement, subject)),
    search: onStrings("search", 2, (_, pattern, subject) => search(pattern, subject)),
    match: onStrings("match", 2, (_, pattern, subject) => search(`^(?:${pattern})`, subject)),
    fullmatch: onStrings("fullmatch", 2, (_, pattern, subject) => search(`^(?:${pattern})$`, subject)),
    split: onStrings("split", 2, (vm, pattern, subject) =>
      withoutGroups(vm, pattern, subject, (expression) => subject.split(expression)),
    ),
    findall: onStrings("findall", 2, (vm, pattern, subject) =>
      withoutGroups(vm, pattern, subject, (expression) => subject.match(expression) ?? []),
    ),
  };
}

class Pattern extends Native {
  readonly typeName = "Pattern";
  constructor(private readonly pattern: string) {
    super();
  }

  override attribute(_vm: Interpreter, name: string): Value | undefined {
    if (name === "pattern") return this.pattern;
    const body = entryOf(functions(), name);
    return body && new NativeFunction(name, (vm, args) => body(vm, args.withFirst(this.pattern)));
  }
}

export function reModule(): Value {
  return new NativeModule("re", {
    ...functions(),
    compile: (vm, args) => {
      const values = args.values();
      return values.length === 1 && typeof values[0] === "string"
        ? new Pattern(values[0])
        : callUnmodelled(vm, "re.compile", args);
    },
  });
}
