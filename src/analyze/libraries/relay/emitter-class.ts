import { ALWAYS } from "../../../conditions/condition.ts";
import { DEFAULT_BRIDGES } from "../../../model/relay.ts";
import { noteUse } from "../../dash/api/process.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { branch, forEachOption, narrow } from "../../python/values/choice.ts";
import { makeDict } from "../../python/values/dict.ts";
import { toText } from "../../python/values/text.ts";
import { truthOf } from "../../python/values/truth.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { type Instance, NativeMethod, payloadOf, PyClass, type Value } from "../../python/values/value.ts";
import { emitterAttributes, keywordOr, wrapper } from "./emitter-parts.ts";
import { noteSetting } from "./state.ts";

const TEMPLATE = {
  action: null,
  bridge: null,
  target: null,
  payload: null,
  source: null,
  on: "click",
  prevent_default: false,
} as const;

/** Names how the text of an attribute is made from the value that the emitter was given. */
export const ENCODING = "encode";

/** Where an `Emitter` was given its keywords. */
class Template {
  constructor(readonly keywords: Arguments["keywords"]) {}
}

function initialise(vm: Interpreter, self: Instance, args: Arguments): null {
  self.payload = new Template(args.keywords);
  for (const [name, { span }] of args.keywords) noteUse(vm, `dash_relay.Emitter(${name})`, span);
  for (const [index, [name, usual]] of Object.entries(TEMPLATE).entries()) {
    const given = args.get(index);
    self.attributes.set(name, given === undefined ? keywordOr(args, args.uncertain[0]?.value ?? usual, name) : given);
  }
  return null;
}

function merged(vm: Interpreter, self: Instance, args: Arguments): Record<string, Value> {
  const setting = (name: keyof typeof TEMPLATE): Value => keywordOr(args, self.attributes.get(name) ?? null, name);
  for (const name of ["payload", "target"] as const) {
    const keyword = args.keywords.get(name) ?? payloadOf(self, Template)?.keywords.get(name);
    noteSetting(vm, 2, name, setting(name), keyword?.span ?? args.site);
  }
  for (const [name, { span, when }] of args.keywords)
    if (!Object.hasOwn(TEMPLATE, name) && name !== "component" && when === ALWAYS) noteSetting(vm, 2, name, true, span);
  const orElse = (value: Value, usual: string): Value =>
    value instanceof Unknown
      ? value
      : branch(
          vm,
          truthOf(vm, value),
          () => narrow(vm, value),
          () => usual,
        );
  const action = forEachOption(vm, setting("action"), (value) =>
    value === null || value instanceof Unknown ? value : toText(vm, value, args.site),
  );
  const marks = emitterAttributes(
    vm,
    2,
    action,
    orElse(setting("bridge"), DEFAULT_BRIDGES[2]),
    orElse(setting("on"), "click"),
    args.site,
  );
  const encoded = (["target", "payload", "source", "prevent_default"] as const).map((name) => {
    const derivation = { operation: "operator", name: ENCODING, operands: [setting(name)] } as const;
    const text = new Unknown("is encoded by dash-relay", args.site, { type: "str", derivation });
    return [`data-relay-${name.replace("_", "-")}`, text] as const;
  });
  return { ...marks, ...Object.fromEntries(encoded) };
}

/** `relay.Emitter` of 2.x. */
export function emitterClass(): PyClass {
  return new PyClass(
    "Emitter",
    [],
    new Map([
      ["__init__", new NativeMethod(initialise)],
      ["attrs", new NativeMethod((vm, self, args) => makeDict(vm, Object.entries(merged(vm, self, args))))],
      [
        "wrap",
        new NativeMethod((vm, self, args) =>
          wrapper(vm, args.get(0, "component") ?? null, merged(vm, self, args), args.site),
        ),
      ],
    ]),
  );
}
