import { BRIDGE_HOLDER } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import { AppState } from "../../dash/api/app-state.ts";
import { libraryComponent } from "../../dash/api/components.ts";
import { dashOf, noteUse } from "../../dash/api/process.ts";
import { flagOf } from "../../dash/api/summarize.ts";
import type { Arguments } from "../../python/evaluate/arguments.ts";
import { itemsOf } from "../../python/evaluate/iteration.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { narrow, optionsOf, override } from "../../python/values/choice.ts";
import { hashOf } from "../../python/values/dict.ts";
import { certain, makeSequence, sequenceOf } from "../../python/values/sequence.ts";
import { Unknown } from "../../python/values/unknown.ts";
import { payloadOf, Sequence, type Value } from "../../python/values/value.ts";
import { mapLayout } from "../layouts.ts";
import { type Declaration, isCaught, relayOf } from "./state.ts";

function addBridges(vm: Interpreter, app: AppState, declarations: readonly Declaration[], site: Span): void {
  const ids = new Map(
    declarations.flatMap(({ actions }) => actions.map(({ storeValue }) => [hashOf(storeValue), storeValue] as const)),
  );
  if (ids.size === 0) return;
  const div = (props: Record<string, Value>): Value =>
    libraryComponent(vm, { library: "dash.html", type: "Div" }, props, site);
  const stores = [...ids.values()].map((id) =>
    libraryComponent(vm, { library: "dash.dcc", type: "Store" }, { id, data: null }, site),
  );
  const holder = div({ id: BRIDGE_HOLDER, children: makeSequence(vm, "list", stores) });
  const { attributes } = app.instance;
  const old = attributes.get("layout") ?? null;
  const wrapped = mapLayout(vm, old, (layout) => {
    if (layout instanceof Sequence) return sequenceOf(vm, "list", [...itemsOf(vm, layout, site), certain(holder)]);
    return div({
      children: makeSequence(vm, "list", [layout instanceof Unknown ? vm.unfollowed(layout.span) : layout, holder]),
    });
  });
  attributes.set("layout", override(vm.write(app.instance).when, wrapped, old));
}

export function install(vm: Interpreter, args: Arguments): Value {
  const relay = relayOf(vm);
  const given = narrow(vm, args.get(0, "app") ?? null);
  const app = payloadOf(given, AppState);
  const span = vm.userSite(args.site);
  for (const [name, keyword] of args.keywords) noteUse(vm, `dash_relay.install(${name})`, keyword.span);
  const layouts = optionsOf(
    vm,
    app?.instance.attributes.get("layout") ?? app?.instance.cls.lookUp("layout") ?? null,
  ).map(({ value }) => value !== null);
  // Code that was not followed may have set it.
  const mayBeSet =
    layouts.includes(true) ||
    !app ||
    vm.escaped.has(app.instance) ||
    vm.unreadCode.length + vm.computedImports.length > 0;
  const hadLayout = layouts.includes(false) ? mayBeSet && "unknown" : true;
  const addsScript = args.moreKeywords
    ? "unknown"
    : flagOf(vm, args.get(undefined, "register_runtime") ?? args.get(undefined, "register_asset") ?? true);
  // Where branches each install, each finds the handlers still waiting.
  const declarations = relay.declarations.filter(
    (declaration) =>
      !relay.installs.some(
        (earlier) => earlier.declarations.includes(declaration) && vm.decide(earlier.path) !== false,
      ),
  );
  vm.journal.append(relay.installs, {
    ...dashOf(vm).now(),
    app,
    span,
    hadLayout,
    addsScript,
    caught: isCaught(vm),
    declarations,
  });
  if (app) addBridges(vm, app, declarations, span);
  return given;
}
