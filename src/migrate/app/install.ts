import { bindingsIn } from "../../analyze/python/index/bindings.ts";
import { targetsOf } from "../../analyze/python/syntax/accessors.ts";
import type { Expression, Statement } from "../../analyze/python/syntax/nodes.ts";
import type { App } from "../../model/app.ts";
import { spanContains, textOf } from "../../text/source.ts";
import { RELAY_MODULE } from "../dialect.ts";
import type { Draft } from "../edit/draft.ts";
import { indentOf, isMultiline, lineAt, nextLineStart } from "../edit/lines.ts";
import { spellModule } from "../edit/spelling.ts";
import { hasOwnLines, insertAfter } from "../edit/statements.ts";
import { Skip } from "../skip.ts";
import type { Code } from "../source/code.ts";

/** `relay.install(APP)` goes after this statement. */
export interface InstallPlace {
  readonly after: Statement;
  readonly app: string;
}

const STARTS_SERVING = /\.(run|run_server|serve_forever)\(|\bserve\(|\b__name__\s*==/;

function ownerOf(statement: Statement | undefined): Expression | undefined {
  return targetsOf(statement).flatMap((target) =>
    target.kind === "attribute" && /^(layout|index_string)$/.test(target.name) ? [target.object] : [],
  )[0];
}

/** The last statement from `first` on that runs before the block ends or starts the server. */
function lastBeforeServing(block: readonly Statement[], first: Statement | undefined): Statement | undefined {
  const rest = block.slice(first ? block.indexOf(first) + 1 : 0);
  const isEnd = (each: Statement): boolean =>
    each.kind !== "function" &&
    each.kind !== "class" &&
    (STARTS_SERVING.test(textOf(each)) || /^\s*(return|yield)\b/m.test(textOf(each)));
  const end = rest.findIndex(isEnd);
  return (end < 0 ? rest : rest.slice(0, end)).at(-1) ?? first;
}

/** After the layout and the index page are set. With `isLate`, also after all that the same block goes on to declare. */
export function placeByLayout(code: Code, app: App, isLate: boolean): InstallPlace {
  const settings = app.assignments
    .filter(({ name }) => name === "layout" || name === "index_string")
    .sort((a, b) => a.order - b.order);
  const statements = settings.flatMap(({ span }) => code.statementAround(span) ?? []);
  const last = statements.at(-1);
  const owner = ownerOf(last);
  if (!last || !owner || !settings.some(({ name }) => name === "layout"))
    throw new Skip("no-layout", last ?? app.span, "there is no `app.layout = ...` for `install()` to follow");
  // Of assignments in the branches of an `if`, any may be the last.
  const scope = code.functionAround(last);
  const conflicting = statements.filter((each) => each.file === last.file && code.functionAround(each) === scope);
  const outwards = [last, ...code.ancestorsOf(last)].filter((node): node is Statement => code.blockOf(node).length > 0);
  const holder =
    outwards.find((node) =>
      conflicting.every((conflicting) => code.blockOf(node).some((each) => spanContains(each, conflicting))),
    ) ?? last;
  const after = (isLate && lastBeforeServing(code.blockOf(holder), holder)) || holder;
  if (!hasOwnLines(after))
    throw new Skip("no-layout", after, "`install()` has to follow this statement, which shares its line");
  return { after, app: textOf(owner) };
}

/** At the end of the entry, for handlers that it imports or registers after the layout is set. */
export function placeInEntry(code: Code, { entry, name }: App): InstallPlace | undefined {
  const module = entry && code.parse(entry);
  const after = module && bindingsIn(module).has(name) && lastBeforeServing(module.body, undefined);
  return after && hasOwnLines(after) ? { after, app: name } : undefined;
}

export function writeInstall(draft: Draft, code: Code, { after, app }: InstallPlace): void {
  const isDefinition = after.kind === "function" || after.kind === "class";
  const isPacked = !isMultiline(after) && lineAt(after.file, nextLineStart(after.file, after.end)).trim() !== "";
  const blankLines = isDefinition && indentOf(after) === "" ? 2 : isPacked ? 0 : 1;
  insertAfter(draft, after, `${spellModule(draft, code, after, RELAY_MODULE)}.install(${app})`, blankLines);
}
