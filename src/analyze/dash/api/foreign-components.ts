import { cached } from "../../../base/cached.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { isDataPackage, packageOf } from "../../python/imports/external.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { escape } from "../../python/values/escape.ts";
import { deriveFresh, type Unknown } from "../../python/values/unknown.ts";
import { Instance, payloadOf, type Value } from "../../python/values/value.ts";
import { buildComponent, Built, componentClass, type ComponentKind } from "./components.ts";

const COMPONENT_PACKAGES = /^dash_|_dash$|_components$|^feffery_|^(visdcc|sd_material_ui|mydcc|grasia_dash)/;
const isComponentPackage = cached((name) => COMPONENT_PACKAGES.test(name));
/** Such classes of a component library are something else. */
const OTHER_CLASSES =
  /(Auth|Manager|Router|Transform|Config|Blueprint|Error|Exception|Namespace|Plugin|Backend|Proxy|Dash|Format|Renderer)$/;

function kindOf({ external }: Unknown): ComponentKind | undefined {
  return external === undefined ? undefined : kindNamed(external);
}

const kindNamed = cached((external): ComponentKind | undefined => {
  if (isDataPackage(external)) return undefined;
  const type = /\.([A-Z]\w*?)(?:\.from_dataframe)?$/.exec(external)?.[1];
  if (type === undefined || OTHER_CLASSES.test(type)) return undefined;
  return { library: packageOf(external), type };
});

/** A call of a class from a library that has no model is a component, if the library or the arguments say so. */
export function callForeignComponent(vm: Interpreter, callee: Unknown, args: Arguments): Value | undefined {
  const kind = kindOf(callee);
  if (!kind) return undefined;
  if (kind.type.endsWith("AIO") || args.keywords.has("aio_id")) {
    escape(vm, args.values());
    return deriveFresh({ operation: "call", name: "", operands: [callee] }, args.site, { mayHoldComponents: true });
  }
  if (!isComponentPackage(kind.library) && !args.keywords.has("id")) return undefined;
  if (
    args.positional.some(
      (value) => value instanceof Instance && !payloadOf(value, Built) && value.inner === undefined && value.payload,
    )
  )
    return undefined;
  return buildComponent(vm, kind, args);
}

export function foreignComponentBase(vm: Interpreter, base: Unknown): Value | undefined {
  const kind = kindOf(base);
  return kind && isComponentPackage(kind.library) && !kind.type.endsWith("AIO") ? componentClass(vm, kind) : undefined;
}

export function mayBeForeignComponent(name: string, keywords: ReadonlySet<string>): boolean {
  return isComponentPackage(packageOf(name)) || keywords.has("id") || keywords.has("aio_id");
}
