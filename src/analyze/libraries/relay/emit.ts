import type { Span } from "../../../base/source.ts";
import { DEFAULT_BRIDGES, type RelayApi } from "../../model/relay.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { branch, forEachOption, narrow, override } from "../../python/values/choice.ts";
import { makeDict } from "../../python/values/dict.ts";
import { escape } from "../../python/values/escape.ts";
import { makeSequence } from "../../python/values/sequence.ts";
import { toText } from "../../python/values/text.ts";
import { truthOf } from "../../python/values/truth.ts";
import { Unknown, computed } from "../../python/values/unknown.ts";
import { type Instance, NativeFunction, NativeMethod, PyClass, type Value } from "../../python/values/value.ts";
import { libraryComponent } from "../dash/components.ts";
import { describe } from "../dash/describe.ts";
import { noteUse } from "../dash/process.ts";
import { isBlank } from "./routes.ts";
import { noteFault, relayOf } from "./state.ts";

/** The value of a keyword, where the call may give it, and otherwise `usual`. */
function option(args: Arguments, usual: Value, ...names: string[]): Value {
  const keyword = names.map((name) => args.keywords.get(name)).find(Boolean);
  if (keyword) return override(keyword.when, keyword.value, usual);
  const open =
    args.moreKeywords ??
    (args.lenient ? new Unknown("is a parameter whose caller is not known", args.site) : undefined);
  return open ? computed("keyword", [open, names[0] ?? ""], args.site) : usual;
}

function attributes(
  vm: Interpreter,
  api: RelayApi,
  action: Value,
  bridge: Value,
  on: Value,
  span: Span,
): Record<string, Value> {
  const isMissing = api === 2 && narrow(vm, action) === null;
  const part = isBlank(vm, action) ? "action" : isBlank(vm, on) ? "event" : undefined;
  if (isMissing) noteFault(vm, { kind: "emitter-without-action", api, span });
  else if (part) noteFault(vm, { kind: "blank", part, api, span });
  if (isMissing || part)
    return {
      "data-relay-action": new Unknown("is rejected by dash-relay", span),
      "data-relay-bridge": bridge,
      "data-relay-on": "click",
    };
  return { "data-relay-action": action, "data-relay-bridge": bridge, "data-relay-on": on };
}

function wrapper(vm: Interpreter, component: Value, marks: Record<string, Value>, site: Span): Instance {
  const children = makeSequence(vm, "list", [component]);
  return libraryComponent(
    vm,
    { library: "dash.html", type: "Div" },
    { children, style: makeDict(vm, [["display", "contents"]]), ...marks },
    site,
  );
}

/** `relay.emitter` of 1.x. It takes the keywords of both 1.0 and 1.1, and `unavailable-api` judges them. */
export function emitter(vm: Interpreter, outer: Arguments): Value {
  const noteKeywords = ({ keywords, site, moreKeywords, lenient }: Arguments): void => {
    const described = [...keywords].map(
      ([name, { value, span }]) => [name, { value: describe(vm, value), span }] as const,
    );
    relayOf(vm).emissions.push({ span: site, keywords: new Map(described), isOpen: Boolean(moreKeywords ?? lenient) });
    for (const [name, { span }] of keywords) noteUse(vm, `dash_relay.emitter(${name})`, span);
  };
  const wrap = (component: Value, action: Value, args: Arguments): Value => {
    const setting = (usual: Value, ...names: string[]): Value => option(args, option(outer, usual, ...names), ...names);
    const marks = attributes(
      vm,
      1,
      action,
      setting(DEFAULT_BRIDGES[1], "bridge", "to"),
      setting("click", "on", "event"),
      args.site,
    );
    return wrapper(vm, component, marks, args.site);
  };
  noteKeywords(outer);
  const [first, second] = outer.positional;
  if (first === undefined || outer.uncertain.length > 0) {
    escape(vm, outer.values());
    return vm.unfollowed(outer.site);
  }
  if (second !== undefined) return wrap(first, second, outer);
  return new NativeFunction("emitter", (_, args) => {
    noteKeywords(args);
    return wrap(args.get(0, "component") ?? null, first, args);
  });
}

const TEMPLATE = {
  action: null,
  bridge: null,
  target: null,
  payload: null,
  source: null,
  on: "click",
  prevent_default: false,
} as const;

function initialise(_vm: Interpreter, self: Instance, args: Arguments): null {
  self.payload = TEMPLATE;
  for (const [index, [name, usual]] of Object.entries(TEMPLATE).entries()) {
    const given = args.get(index);
    self.attributes.set(name, given === undefined ? option(args, args.uncertain[0]?.value ?? usual, name) : given);
  }
  return null;
}

function merged(vm: Interpreter, self: Instance, args: Arguments): Record<string, Value> {
  const setting = (name: keyof typeof TEMPLATE): Value => option(args, self.attributes.get(name) ?? null, name);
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
  const marks = attributes(
    vm,
    2,
    action,
    orElse(setting("bridge"), DEFAULT_BRIDGES[2]),
    orElse(setting("on"), "click"),
    args.site,
  );
  const encoded = ["target", "payload", "source", "prevent-default"].map(
    (name) => [`data-relay-${name}`, new Unknown("is encoded by dash-relay", args.site, { type: "str" })] as const,
  );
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
