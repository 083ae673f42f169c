import { COMPONENT_PACKAGES } from "../../model/api-history.ts";
import type { ApiUse } from "../../model/app.ts";
import type { Fix } from "../../model/diagnostic.ts";
import { type Span, textOf } from "../../text/source.ts";

export interface Replacement {
  readonly help: string;
  readonly fix?: Fix;
}

/** APIs that do the same under another name. */
const RENAMED: ReadonlyMap<string, string> = new Map([
  ["dash.Dash.run_server", "run"],
  ["dash.Dash.run", "run_server"],
  ["dash.Dash(long_callback_manager)", "background_callback_manager"],
  ["dash_relay.emitter(event)", "on"],
  ["dash_relay.emitter(on)", "event"],
  ["dash_relay.emitter(to)", "bridge"],
  ["dash_relay.emitter(bridge)", "to"],
  ["dash_relay.Emitter(event)", "on"],
  ["dash_relay.Emitter(to)", "bridge"],
  ["dash_relay.install(register_asset)", "register_runtime"],
  ["dash_relay.install(register_runtime)", "register_asset"],
]);

const ADVICE: ReadonlyMap<string, string> = new Map([
  ["dash.Dash.long_callback", "Use `app.callback(..., background=True)`."],
  ["dash.long_callback", "Use `DiskcacheManager` or `CeleryManager` from `dash`."],
]);

/** `run_server` in `dash.Dash.run_server`, and `use_pages` in `dash.Dash(use_pages)`. */
export function ownName({ name }: ApiUse): string {
  return /(\w+)\)?$/.exec(name)?.[1] ?? name;
}

/** Where the use spells the name; nowhere when it is reached by `getattr` or `**keywords`. */
function spelling(use: ApiUse): Span | undefined {
  const name = ownName(use);
  const match = new RegExp(use.name.endsWith(")") ? `^${name}(?=\\s*=)` : `\\b${name}$`).exec(textOf(use.span));
  const start = use.span.start + (match?.index ?? 0);
  return match ? { ...use.span, start, end: start + name.length } : undefined;
}

function renaming(use: ApiUse, name: string): Replacement {
  const span = spelling(use);
  // Going back to an older name would undo the upgrade that the user more likely wants.
  const safe = !/^(run_server|event|to|register_asset)$/.test(name);
  const fix = span && { title: `Use \`${name}\``, safe, edits: [{ span, text: name }] };
  return { help: `Use \`${name}\`, which does the same.`, fix };
}

/** For a name that may be a typo. */
export function correction(use: ApiUse, name: string): Replacement {
  const { fix } = renaming(use, name);
  return { help: `Did you mean \`${name}\`?`, fix: fix && { ...fix, safe: false } };
}

function importing({ name, span }: ApiUse, module: string): Replacement {
  const { file } = span;
  const start =
    span.start - (/[^\r\n]*$/.exec(file.text.slice(Math.max(0, span.start - 200), span.start))?.[0].length ?? 0);
  const pattern = new RegExp(
    `^([ \\t]*)(?:import ${name}(?: as (\\w+))?(?=[ \\t]*(?:[#\\r\\n]|$))|(from) ${name}(?= import\\b))`,
  );
  const match = pattern.exec(file.text.slice(start, span.end + 200));
  const help = `Use \`from dash import ${module}\`.`;
  if (!match) return { help };
  const [whole, indent = "", alias = name, from] = match;
  const text = from ? `from dash.${module}` : `from dash import ${module}${alias === module ? "" : ` as ${alias}`}`;
  const edit = { span: { file, start: start + indent.length, end: start + whole.length }, text };
  return { help, fix: { title: "Import it from `dash`", safe: true, edits: [edit] } };
}

/** What to write in place of an API, where there is something. */
export function replacementFor(use: ApiUse): Replacement | undefined {
  const name = RENAMED.get(use.name);
  if (name) return renaming(use, name);
  const module = COMPONENT_PACKAGES.get(use.name);
  if (module) return importing(use, module);
  const help = ADVICE.get(use.name);
  return help ? { help } : undefined;
}
