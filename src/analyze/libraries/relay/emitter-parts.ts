import type { Span } from "../../../text/source.ts";
import type { RelayApi } from "../../../model/relay.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow, override } from "../../python/values/choice.ts";
import { makeDict } from "../../python/values/dict.ts";
import { makeSequence } from "../../python/values/sequence.ts";
import { Unknown, computed } from "../../python/values/unknown.ts";
import type { Instance, Value } from "../../python/values/value.ts";
import { libraryComponent } from "../../dash/api/components.ts";
import { isBlank } from "./routes.ts";
import { noteFault } from "./state.ts";

/** The value of a keyword, where the call may give it, and otherwise `usual`. */
export function keywordOr(args: Arguments, usual: Value, ...names: string[]): Value {
  const keyword = names.map((name) => args.keywords.get(name)).find(Boolean);
  if (keyword) return override(keyword.when, keyword.value, usual);
  const open =
    args.moreKeywords ??
    (args.lenient ? new Unknown("is a parameter whose caller is not known", args.site) : undefined);
  return open ? computed("keyword", [open, names[0] ?? ""], args.site) : usual;
}

/** The attributes that name action, bridge and event. Names that dash-relay rejects are noted as a fault. */
export function emitterAttributes(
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

/** The `Div` that dash-relay puts around a component, to carry the attributes. */
export function wrapper(vm: Interpreter, component: Value, marks: Record<string, Value>, site: Span): Instance {
  const children = makeSequence(vm, "list", [component]);
  return libraryComponent(
    vm,
    { library: "dash.html", type: "Div" },
    { children, style: makeDict(vm, [["display", "contents"]]), ...marks },
    site,
  );
}
