import { boundName } from "../../analyze/python/index/bindings.ts";
import { firstAfterDocstring, isDocstring } from "../../analyze/python/syntax/accessors.ts";
import type { Import, ImportFrom, Module, Statement } from "../../analyze/python/syntax/nodes.ts";
import { textOf } from "../../text/source.ts";
import { appendItems, listing, type Listing } from "./brackets.ts";
import type { Draft, ImportNeed } from "./draft.ts";
import { indentOf, isMultiline, startsLine } from "./lines.ts";
import { hasOwnLines, insertAfter, insertBefore } from "./statements.ts";

export function isImport(statement: Statement): statement is Import | ImportFrom {
  return statement.kind === "import" || statement.kind === "import-from";
}

function moduleOf(statement: Import | ImportFrom): string {
  return statement.kind === "import"
    ? (statement.names[0]?.name ?? "")
    : ".".repeat(statement.level) + statement.module;
}

export function namesOf(statement: Import | ImportFrom): Listing {
  const { file, names, end } = statement;
  const start = names[0]?.start ?? end;
  const bracket = file.text.slice(statement.start, start).indexOf("(");
  return bracket < 0 ? listing(file, start, end, names) : listing(file, statement.start + bracket + 1, end - 1, names);
}

/** The imports above the first use of any of `names`. */
function importsBefore(module: Module, names: readonly string[]): (Import | ImportFrom)[] {
  const used = new RegExp(`(?<![\\w.])(${names.join("|")})[.(]`);
  const firstUse = module.body.findIndex(
    (statement) => !isImport(statement) && !isDocstring(statement) && used.test(textOf(statement)),
  );
  return module.body
    .slice(0, firstUse < 0 ? undefined : firstUse)
    .filter(isImport)
    .filter(hasOwnLines);
}

/** Where the names are in order, the new ones go into that order. */
function addNames(draft: Draft, statement: ImportFrom, added: readonly string[]): void {
  const names = statement.names.map((imported) => boundName(statement, imported));
  const sorted = names.every((name, index) => (names[index - 1] ?? "") <= name);
  const last: string[] = [];
  for (const name of added) {
    const next = sorted ? statement.names.find((imported) => imported.name > name) : undefined;
    const ownLine = next && startsLine(next) && statement.names.every(startsLine);
    if (next) draft.insert(next.file, next.start, ownLine ? `${name},\n${indentOf(next)}` : `${name}, `);
    else last.push(name);
  }
  if (last.length === 0) return;
  if (textOf(statement).endsWith(")") && isMultiline(statement)) appendItems(draft, namesOf(statement), last);
  else draft.insert(statement.file, statement.names.at(-1)?.end ?? statement.end, `, ${last.join(", ")}`);
}

/** Adds imports to a module that already uses their names. They go beside those of Dash. */
export function addImports(draft: Draft, module: Module, needs: readonly ImportNeed[]): void {
  if (needs.length === 0) return;
  const imports = importsBefore(
    module,
    needs.map((need) => need.alias ?? need.name ?? need.module),
  );
  const ofDash = imports.filter((each) => /^dash(\b|_)/.test(moduleOf(each)));
  const lines: { text: string; place: Import | ImportFrom | undefined; before: boolean }[] = [];
  const modules = [...new Set(needs.map((need) => need.module))].sort();
  for (const name of modules.sort((a, b) => +a.startsWith("dash") - +b.startsWith("dash"))) {
    const own = needs.filter((need) => need.module === name);
    const whole = own.find((need) => need.name === undefined);
    const members = [...new Set(own.flatMap((need) => need.name ?? []))].sort();
    if (whole) {
      const text = `import ${name}${whole.alias ? ` as ${whole.alias}` : ""}`;
      const earlier = ofDash.findLast((each) => each.kind === "import" && moduleOf(each) < name);
      const first = imports.find((each) => moduleOf(each) !== "__future__");
      if (!name.startsWith("dash")) lines.push({ text, place: first ?? imports.at(-1), before: first !== undefined });
      else lines.push({ text, place: earlier ?? ofDash[0] ?? imports.at(-1), before: !earlier && ofDash.length > 0 });
    }
    if (members.length === 0) continue;
    const existing = imports.find(
      (each): each is ImportFrom =>
        each.kind === "import-from" && moduleOf(each) === name && each.names[0]?.name !== "*",
    );
    const place = ofDash.at(-1) ?? imports.at(-1);
    if (existing) addNames(draft, existing, members);
    else lines.push({ text: `from ${name} import ${members.join(", ")}`, place, before: false });
  }
  const top = firstAfterDocstring(module.body);
  const homeless = lines.filter(({ place }) => !place).map(({ text }) => text);
  if (top && homeless.length > 0) draft.insert(module.file, top.start, `${homeless.join("\n")}\n\n`);
  for (const { text, place, before } of lines) {
    if (place && before && place === module.body[0]) draft.insert(module.file, place.start, `${text}\n`);
    else if (place) (before ? insertBefore : insertAfter)(draft, place, text);
  }
}
