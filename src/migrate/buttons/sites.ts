import { functionNamed } from "../../analyze/python/index/meaning.ts";
import { findAll } from "../../analyze/python/syntax/accessors.ts";
import type { Call, FunctionDefinition } from "../../analyze/python/syntax/nodes.ts";
import type { App } from "../../model/app.ts";
import type { Component } from "../../model/layout.ts";
import { screensOf } from "../../queries/screens.ts";
import { sameSpan, type SourceHost, type Span, textOf } from "../../text/source.ts";
import { builtAt } from "../app/components.ts";
import type { Dialect } from "../dialect.ts";
import { orSkip, Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { type IdSource, idSourceAt, idSourceAtCaller } from "./id-source.ts";
import { controlOf, MANTINE } from "./kinds.ts";
import { checkWrapper } from "./wrapper.ts";

/** A call that gets marked as an emitter. */
export interface Site {
  readonly call: Call;
  readonly id: IdSource;
  readonly method: "attributes" | "wrapper";
  /** What it builds. */
  readonly components: readonly Component[];
}

export interface Surroundings {
  readonly code: Code;
  readonly host: SourceHost;
  readonly app: App;
  readonly dialect: Dialect;
}

/** With one of these, a component counts other clicks than dash-relay would see. */
const FILTERING_PROPS = ["disable_n_clicks", "aria-disabled", "debounceWait", "autoSpin"];

/** Whether the component takes `data-*`. It throws for one whose clicks dash-relay would not see alike. */
function checkControl(app: App, component: Component): boolean {
  const { id, type, props, span, subclass, origin } = component;
  if (subclass || origin !== "user")
    throw new Skip("unsupported-component", span, "a subclass or a library builds the component");
  const control = controlOf(app, component);
  if (!control) throw new Skip("unsupported-component", span, `it is not known which clicks \`${type}\` counts`);
  const { writes } = screensOf(app).slots;
  const has = (name: string): boolean => props.has(name) || (id ? writes.to(id, name).length > 0 : name === "disabled");
  // As links, Mantine's controls are not known to count their clicks in every release.
  const asLink = component.library === MANTINE ? ["href"] : [];
  const canBeLive = !control.isButton || has("href");
  const filtering = [
    ...FILTERING_PROPS,
    ...asLink,
    ...(canBeLive ? ["disabled"] : []),
    ...(control.takesAttributes ? [] : ["loading"]),
  ].find(has);
  if (filtering)
    throw new Skip("unsupported-component", span, `with \`${filtering}\`, \`${type}\` does not count every click`);
  return control.takesAttributes;
}

function passesKeywords(factory: FunctionDefinition, call: Call): boolean {
  const rest = factory.parameters.find(({ mode }) => mode === "keywords")?.name;
  const uses = findAll(factory.body, "name").filter(({ name }) => name === rest);
  return uses.length === 1 && call.keywords.some(({ name, value }) => name === undefined && value === uses[0]);
}

/** The ways in which a mark on `call` reaches the component. */
interface Reach {
  readonly call: Call;
  readonly id: IdSource;
  readonly attributes: boolean;
  readonly wrapper: boolean;
}

/** From a call within a factory to a call of that factory. */
function toCaller(code: Code, reach: Reach, caller: Span | undefined): Reach | undefined {
  const factory = code.functionAround(reach.call);
  const call = caller && code.nodeAt(caller, "call");
  if (!factory || !call || functionNamed(code, call.callee) !== factory) return undefined;
  if (factory.decorators.some((each) => !/^(static|class)method$/.test(textOf(each)))) return undefined;
  const returns = findAll(factory.body, "return");
  const wrapper = reach.wrapper && returns.length === 1 && returns[0]?.value === reach.call;
  const attributes = reach.attributes && passesKeywords(factory, reach.call);
  return wrapper || attributes
    ? { call, id: idSourceAtCaller(code, reach.id, factory, call), attributes, wrapper }
    : undefined;
}

/** The innermost call that builds this component and only others of `wanted`. */
function siteOf(surroundings: Surroundings, component: Component, wanted: ReadonlySet<Component>): Site {
  const { code, host, app, dialect } = surroundings;
  const call = code.nodeAt(component.span, "call");
  if (!call) throw new Skip("unknown-component", component.span, "the component is not built by a plain call");
  let reach: Reach | undefined = {
    call,
    id: idSourceAt(code, call),
    attributes: checkControl(app, component),
    wrapper: true,
  };
  let components = [...new Set([component, ...builtAt(app, call)])].filter(
    ({ region }) => region.source.kind !== "validation",
  );
  for (let depth = 0; components.some((each) => !wanted.has(each)); depth++) {
    const caller = component.callers[depth];
    reach = toCaller(code, reach, caller);
    if (!reach || !caller) throw new Skip("shared-factory", call, "the call that builds its buttons builds others too");
    components = components.filter(({ callers }) => sameSpan(callers[depth] ?? call, caller));
  }
  const site = { call: reach.call, id: reach.id, components };
  // 1.x has no way to write the attributes but by hand, so there a wrapper comes first.
  if (reach.attributes && (dialect.api === 2 || !reach.wrapper)) return { ...site, method: "attributes" };
  const refusal = orSkip(() => components.forEach((each) => checkWrapper(code, host, app, site.call, each)));
  if (refusal && !reach.attributes) throw refusal;
  return { ...site, method: refusal ? "attributes" : "wrapper" };
}

/** The calls to mark so that exactly these buttons become emitters. `wanted` are all that may share a mark. */
export function findSites(
  surroundings: Surroundings,
  buttons: readonly Component[],
  wanted: ReadonlySet<Component>,
): Site[] {
  const sites: Site[] = [];
  const covered = new Set<Component>();
  for (const component of buttons) {
    if (covered.has(component)) checkControl(surroundings.app, component);
    else {
      const site = siteOf(surroundings, component, wanted);
      for (const each of site.components) covered.add(each);
      sites.push(site);
    }
  }
  return sites;
}
