import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import type { Component } from "../../model/layout.ts";
import { rendersOf } from "../../queries/firing/renders.ts";
import { type Span, textOf } from "../../text/source.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";
import { distinctiveText } from "./unseen.ts";

const STOPS = /\b(stop(Immediate)?Propagation|cancelBubble)\b/;
/** React's own `onClick` runs only within its component, which is checked where a button holds one. */
const LISTENS =
  /\b(addEventListener|on|one|bind|delegate)\(\s*(["'`][^"'`]*\bclick\b|[^"'`\s])|\bonclick\b|\.click\(\s*[^\s)]/;
/** A component in the form in which Dash holds it. */
const BUILDS = /\bnamespace["']?\s*[:,}]/;
const OPEN_ID = /\bid["']?\s*(:\s*[^\s"'`]|[,}])/;

/** The app's own JavaScript: its assets, and any Python string, since one may end up in the page in many ways. */
const scriptsOf = cachedByObject((code: Code) =>
  cachedByObject(({ files, scripts }: App): readonly Span[] => [
    ...scripts.ownAssets.map((file) => ({ file, start: 0, end: file.text.length })),
    ...files.filter(({ text }) => STOPS.test(text) || BUILDS.test(text)).flatMap((file) => code.of(file).strings),
  ]),
);

function firstMatch(scripts: readonly Span[], pattern: RegExp, also: (text: string) => boolean): Span | undefined {
  for (const script of scripts) {
    const text = textOf(script);
    const found = pattern.exec(text);
    if (found && also(text)) return { file: script.file, start: script.start + found.index, end: script.end };
  }
  return undefined;
}

/** A clientside callback that is given the buttons and writes components, and so may copy one under another id. */
function copierOf(app: App, buttons: readonly Component[]): Span | undefined {
  const holders = new Set(buttons.flatMap((each) => rendersOf(app).holdersOf(each)));
  const isContent = ({ id, property }: Dependency): boolean =>
    property === "children" && [...holders].some((holder) => holder.id && matchIds(id, holder.id) === "yes");
  return app.callbacks.find(
    ({ kind, inputs, states, outputs }) =>
      kind === "clientside" &&
      outputs.some(({ property }) => property === "children") &&
      [...inputs, ...states].some(isContent),
  )?.span;
}

/** Throws where JavaScript may build more of an Input's buttons, or keep their clicks from Dash. */
export function checkScripts(code: Code, app: App, input: Dependency, buttons: readonly Component[]): void {
  const scripts = scriptsOf(code)(app);
  const word = distinctiveText(input.id);
  const builder =
    firstMatch(scripts, BUILDS, (text) => OPEN_ID.test(text) || (word !== undefined && text.includes(word))) ??
    copierOf(app, buttons);
  if (builder)
    throw new Skip(
      "unknown-component",
      builder,
      "this JavaScript may build more of its buttons, which would send no event",
    );
  const stop = firstMatch(scripts, STOPS, (text) => LISTENS.test(text));
  if (stop)
    throw new Skip(
      "stopped-click",
      stop,
      "this script may keep a click from Dash, while dash-relay would still see it",
    );
}
