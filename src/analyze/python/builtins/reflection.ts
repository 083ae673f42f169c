import { LIMITS } from "../../../base/limits.ts";
import { ALWAYS, and, type Condition, NEVER, not, openCondition } from "../../../conditions/condition.ts";
import type { Span } from "../../../text/source.ts";
import type { Arguments } from "../evaluate/arguments.ts";
import { AttributeTable, setUnknownAttribute } from "../evaluate/attribute-table.ts";
import { deleteAttribute, findAttribute, getAttribute, setAttribute } from "../evaluate/attributes.ts";
import { Super } from "../evaluate/classes.ts";
import { equals } from "../evaluate/comparison.ts";
import type { Scope } from "../evaluate/scope.ts";
import type { Interpreter } from "../interpreter.ts";
import { branch, forEachOption, fromCondition } from "../values/choice.ts";
import { makeDict } from "../values/dict.ts";
import { escape } from "../values/escape.ts";
import { anyElement, certain, sequenceOf } from "../values/sequence.ts";
import { known, truthOf } from "../values/truth.ts";
import { computed, derive, Unknown } from "../values/unknown.ts";
import {
  Choice,
  Dict,
  Instance,
  Native,
  type NativeBody,
  type Option,
  PyClass,
  PyModule,
  Sequence,
  Text,
  unwrapped,
  type Value,
} from "../values/value.ts";
import { overOptions } from "./native.ts";

/** The names that the project's own object is seen to have, sorted; `undefined` for any other value. */
export function attributeNames(value: Value): string[] | undefined {
  if (value instanceof PyModule) return [...value.scope.names.keys()].sort();
  const cls = value instanceof Instance ? value.cls : value;
  if (!(cls instanceof PyClass) || !cls.definition) return undefined;
  const tables = [...(value instanceof Instance ? [value] : []), ...cls.mro.filter((ancestor) => ancestor.definition)];
  return [...new Set(tables.flatMap((table) => [...table.attributes.keys()]))].sort();
}

function hasUnseenAttributes(value: Value): boolean {
  if (value instanceof PyModule) return value.scope.starSources !== undefined;
  if (value instanceof Instance)
    return (
      value.rest !== undefined || value.cls.unknownBase !== undefined || value.cls.lookUp("__getattr__") !== undefined
    );
  return value instanceof PyClass
    ? value.unknownBase !== undefined
    : value instanceof Unknown || value instanceof Native;
}

/** When the holder has the attribute, given what reading it found. */
function presenceOf(vm: Interpreter, holder: Value, name: string, found: Value | undefined, site: Span): Condition {
  const isCollection =
    typeof holder === "string" || holder instanceof Text || holder instanceof Sequence || holder instanceof Dict;
  if (isCollection && ["__iter__", "__len__", "__contains__"].includes(name)) return ALWAYS;
  const isDoubtful =
    found === undefined
      ? name.startsWith("__") ||
        holder instanceof Native ||
        (holder instanceof Instance && holder.payload !== undefined)
      : (found instanceof Unknown && hasUnseenAttributes(holder)) ||
        (found === null && holder instanceof Instance && holder.payload !== undefined);
  return isDoubtful
    ? truthOf(vm, computed("hasattr", [found instanceof Unknown ? found : holder, name], site, "bool"))
    : known(found !== undefined);
}

/** `getattr` with a name that is not fully known: any attribute that the name could spell. */
function anyAttribute(vm: Interpreter, holder: Value, name: Value, site: Span, otherwise: Value | undefined): Value {
  const names = attributeNames(holder)?.filter((candidate) => !candidate.startsWith("__"));
  const unseen = (): Value => {
    const mayHoldComponents =
      holder instanceof Unknown
        ? holder.mayHoldComponents
        : holder instanceof Native || escape(vm, [holder]).length > 0;
    return derive({ operation: "item", name: "", operands: [holder, name] }, site, { mayHoldComponents });
  };
  if (!names || names.length > LIMITS.options / 4) return unseen();
  const options: Option[] = [];
  let left = ALWAYS;
  for (const candidate of names) {
    const matches = equals(vm, name, candidate, site);
    if (matches !== NEVER) options.push({ when: and(left, matches), value: candidate });
    left = and(left, not(matches));
  }
  return forEachOption(vm, new Choice(options, null), (option) => {
    if (typeof option === "string") return getAttribute(vm, holder, option, site);
    if (hasUnseenAttributes(holder)) return unseen();
    return otherwise === undefined ? new Unknown("is read under a name that is not known", site) : otherwise;
  });
}

function getattr(vm: Interpreter, [holder = null, key = null]: readonly Value[], args: Arguments): Value {
  const [name, otherwise, { site }] = [unwrapped(key), args.get(2), args];
  if (typeof name !== "string") return anyAttribute(vm, holder, name, site, otherwise);
  if (otherwise === undefined) return getAttribute(vm, holder, name, site);
  const found = findAttribute(vm, holder, name, site);
  if (otherwise === null && found !== undefined) return found;
  return branch(
    vm,
    presenceOf(vm, holder, name, found, site),
    () => (found === undefined ? getAttribute(vm, holder, name, site) : found),
    () => otherwise,
  );
}

function hasattr(vm: Interpreter, [holder = null, key = null]: readonly Value[], { site }: Arguments): Value {
  const name = unwrapped(key);
  return fromCondition(
    vm,
    typeof name === "string"
      ? presenceOf(vm, holder, name, findAttribute(vm, holder, name, site), site)
      : openCondition(),
  );
}

function setattr(vm: Interpreter, args: Arguments): Value {
  const [holder = null, key = null, value = null] = args.positional;
  return forEachOption(vm, key, (option) => {
    const name = unwrapped(option);
    if (typeof name === "string") setAttribute(vm, holder, name, value, args.site);
    else setUnknownAttribute(vm, holder, value, args.site);
    return null;
  });
}

function globals(vm: Interpreter): Value {
  const { module, names } = vm.frame.scope.globals;
  return module ? new AttributeTable(module) : makeDict(vm, names);
}

function locals(vm: Interpreter): Value {
  const { scope } = vm.frame;
  return scope.kind === "module" ? globals(vm) : makeDict(vm, scope.names);
}

function dir(vm: Interpreter, [holder]: readonly Value[], { site }: Arguments): Value {
  const names = holder === undefined ? [...vm.frame.scope.names.keys()].sort() : attributeNames(holder);
  const more =
    !names || hasUnseenAttributes(holder ?? null)
      ? [anyElement(computed("dir", [holder ?? null], site, "object"), site)]
      : [];
  return sequenceOf(vm, "list", [...(names ?? []).map(certain), ...more]);
}

function makeSuper(vm: Interpreter, args: Arguments): Value {
  let [after, self] = args.positional;
  if (after === undefined) {
    const { callee } = vm.frame;
    for (let scope: Scope | undefined = callee?.closure; scope && !after; scope = scope.parent) after = scope.owner;
    let own = vm.frame.scope;
    while (own.kind === "comprehension" && own.parent) own = own.parent;
    self = own.names.get(callee?.node.parameters[0]?.name ?? "");
  }
  const owner = after;
  return forEachOption(vm, self ?? null, (option) =>
    owner instanceof PyClass && (option instanceof Instance || option instanceof PyClass)
      ? new Super(owner, option)
      : vm.unfollowed(args.site),
  );
}

export function reflectionFunctions(): Record<string, NativeBody> {
  return {
    getattr: overOptions(getattr),
    hasattr: overOptions(hasattr),
    setattr,
    delattr: (vm, { positional: [holder, name] }) => {
      if (typeof name === "string") deleteAttribute(vm, holder, name);
      return null;
    },
    globals,
    locals,
    vars: overOptions((vm, [holder], { site }) => {
      if (holder === undefined) return locals(vm);
      return holder instanceof PyModule ? new AttributeTable(holder) : getAttribute(vm, holder, "__dict__", site);
    }),
    dir: overOptions(dir),
    super: makeSuper,
  };
}
