import { pure } from "../builtins/native.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import type { Value } from "../values/value.ts";

function dedent(_vm: Interpreter, [text]: readonly Value[]): Value | undefined {
  if (typeof text !== "string") return undefined;
  const lines = text.split("\n").map((line) => (line.trim() === "" ? "" : line));
  const margins = lines.filter(Boolean).map((line) => line.slice(0, line.length - line.trimStart().length));
  const common = margins.reduce((margin, other) => {
    let length = 0;
    while (length < margin.length && margin[length] === other[length]) length++;
    return margin.slice(0, length);
  }, margins[0] ?? "");
  return lines.map((line) => line.slice(common.length)).join("\n");
}

export function textwrapModule(): Value {
  return new NativeModule("textwrap", { dedent: pure("dedent", "str", dedent) });
}
