import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { stringOf } from "../../analyze/python/syntax/accessors.ts";
import { addTo } from "../../base/grouping.ts";
import { stringId } from "../../model/id.ts";
import type { Page } from "../../model/layout.ts";
import { type Span, spanContains } from "../../text/source.ts";
import { gridReferences } from "./grid-functions.ts";
import type { Namespace } from "./namespaces.ts";
import { idOfName, type Name, nameKey, namesIn, type Reference } from "./reference.ts";
import { isSiteOf, spanOfName, SpellingFinder } from "./spellings.ts";

/** A string that is further from every id than this is passed over, which renaming could not afford to do. */
const FLOW_LIMIT = 40;

function answers({ path, pathTemplate }: Page, link: string): boolean {
  const [steps, wanted] = [link.split("/"), pathTemplate?.split("/")];
  return (
    link === path ||
    (wanted?.length === steps.length && wanted.every((step, at) => /<.*>/.test(step) || step === steps[at]))
  );
}

function* pageReferences({ index, namespace, variables }: SpellingFinder): Iterable<Reference> {
  const pages = namespace.apps.flatMap((app) => app.pages).filter((page) => page.path ?? page.pathTemplate);
  const named = (page: Page): Pick<Reference, "kind" | "id"> => ({
    kind: "page",
    id: stringId(page.pathTemplate ?? page.path ?? ""),
  });
  for (const page of pages) yield { ...named(page), span: page.span, role: "definition", isIndirect: true };
  for (const literal of pages.length > 0 ? namespace.files.flatMap((file) => index.of(file).strings) : []) {
    const parts = literal.kind === "constant" ? [literal.value] : literal.parts;
    if (typeof parts[0] !== "string" || !parts[0].startsWith("/")) continue;
    const link = parts
      .map((part) => (typeof part === "string" ? part : "*"))
      .join("")
      .replace(/[?#][^]*/, "");
    // A slash alone is mostly a separator.
    const parent = variables.parentOf(literal);
    const isKeyword =
      parent?.kind === "call" && parent.keywords.some(({ name, value }) => value === literal && name !== "sep");
    if (stringOf(literal) === "/" && !isKeyword && parent?.kind !== "compare") continue;
    const page = pages.find(({ path }) => path === link) ?? pages.find((each) => answers(each, link));
    if (page) yield { ...named(page), span: literal, role: "use", isRepeat: spanContains(page.span, literal) };
  }
}

function* spellingReferences(finder: SpellingFinder, name: Name, known: readonly Span[]): Iterable<Reference> {
  const { related, mentions, tests } = finder.of(name);
  const subject = { kind: name.kind === "action" ? "action" : "id", id: idOfName(name) } as const;
  const isKnown = (span: Span): boolean => known.some((each) => spanContains(each, span));
  for (const span of [...related.map((each) => spanOfName(each, name)), ...mentions.map((each) => each.span)])
    yield { ...subject, span, role: "spelling", isRepeat: isKnown(span) };
  for (const end of related.flatMap(({ ends }) => ends)) {
    const node = end.kind === "test" ? tests.meet(end) && end.side : isSiteOf(name, end) && end.node;
    const isVariable = node && (node.kind === "name" || node.kind === "attribute");
    if (isVariable && !isKnown(node)) yield { ...subject, span: node, role: "spelling" };
  }
}

/** Every place in a namespace that names a component, an action, a page or a script's function. It is worked out bit by bit. */
export function* referencesIn(index: ProjectIndex, namespace: Namespace): Iterable<Reference> {
  const finder = new SpellingFinder(index, namespace, FLOW_LIMIT);
  const names = new Map<string, Name>();
  const places = new Map<string, Span[]>();
  for (const reference of finder.references) {
    yield reference;
    for (const name of namesIn(reference)) {
      names.set(nameKey(name), name);
      if (!reference.isIndirect) addTo(places, nameKey(name), reference.span);
    }
  }
  for (const [key, name] of names) yield* spellingReferences(finder, name, places.get(key) ?? []);
  yield* pageReferences(finder);
  yield* gridReferences(index, namespace);
  for (const { scripts } of namespace.apps)
    for (const [name, span] of scripts.functions())
      yield { kind: "function", id: stringId(name), span, role: "definition" };
}
