import type { App } from "../../model/app.ts";
import type { Call, Statement } from "../../analyze/python/syntax/nodes.ts";
import { sameSpan } from "../../text/source.ts";
import { type InstallPlace, placeByLayout, placeInEntry, writeInstall } from "../app/install.ts";
import type { Draft } from "../edit/draft.ts";
import { hasOwnLines } from "../edit/statements.ts";
import { Skip } from "../skip.ts";
import type { Upgrade } from "./context.ts";

/** 2.x wants one `install()`, after the layout and all handlers. */
function isInPlace({ relay: { installs, handlers }, assignments }: App): boolean {
  const [install, second] = installs;
  const settings = assignments.filter(({ name }) => name === "layout" || name === "index_string");
  return (
    install?.hadLayout === true && !second && [...handlers, ...settings].every(({ order }) => order < install.order)
  );
}

function statementOf({ code }: Upgrade, call: Call): Statement {
  const statement = code.parentOf(call);
  if (statement?.kind === "expression" && hasOwnLines(statement) && call.keywords.length === 0) return statement;
  throw new Skip(
    "upgrade-api",
    call,
    "`install()` has to move below the layout and the handlers, and is no plain statement",
  );
}

/** Moves each `install()` that comes too early, and returns the statements that go. */
export function rewriteInstalls(upgrade: Upgrade, draft: Draft, inEntry: boolean): Statement[] {
  const { code, apps, calls } = upgrade;
  const moved = new Set<Call>();
  const places = new Map<Statement, InstallPlace>();
  for (const app of apps.filter((each) => each.entry && !isInPlace(each))) {
    if (app.relay.installs.length === 0) throw new Skip("upgrade-api", app.span, "the app never calls `install()`");
    for (const call of calls.install) if (app.relay.installs.some(({ span }) => sameSpan(span, call))) moved.add(call);
    const place = (inEntry && placeInEntry(code, app)) || placeByLayout(code, app, true);
    places.set(place.after, place);
  }
  for (const { keywords } of calls.install) {
    for (const { name, file, start } of keywords)
      if (name === "register_asset") draft.replace({ file, start, end: start + name.length }, "register_runtime");
  }
  for (const place of places.values()) writeInstall(draft, code, place);
  return [...moved].map((call) => statementOf(upgrade, call));
}
