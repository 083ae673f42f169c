import { type DictId, type Id, plainString, showId } from "../../model/id.ts";

export interface IdDefect {
  /** Completes "The id ...". */
  readonly problem: string;
  readonly help: string;
  /** Python raises on `import`; the renderer `rejects` the callback, or `crashes` while checking it. */
  readonly stage: "import" | "rejects" | "crashes";
  readonly exception?: string;
  /** The id, or a value in it, is of a type that cannot be used. */
  readonly isOfType?: true;
}

export type IdPlace = "component" | "callback";

export const KEY_DEFECT: IdDefect = {
  problem: "has a key that is no string",
  help: "The keys of a dict id are strings.",
  stage: "import",
  exception: "IncorrectTypeException",
};

/** Why Dash does not accept an id in that place. */
export function idDefect(id: Id, place: IdPlace): IdDefect | undefined {
  if (id.kind === "unknown") return undefined;
  if (id.kind === "dict") return place === "component" ? componentDictDefect(id) : callbackDictDefect(id);
  if (id.kind !== "text" && plainString(id) === undefined) {
    return {
      problem: "is neither a string nor a dict",
      help: typeHelp(id, place),
      isOfType: true,
      stage: "import",
      exception: place === "component" ? "TypeError" : "IncorrectTypeException",
    };
  }
  return place === "callback" ? stringDefect(id) : undefined;
}

function typeHelp(id: Id, place: IdPlace): string {
  if (id.kind === "wildcard") return `A wildcard is a value in a dict id, as in \`{"index": ${id.wildcard}}\`.`;
  if (id.kind !== "constant") return "Pass one string or one dict.";
  if (id.value !== null) return "Convert it with `str()`.";
  return place === "component" ? "Give it an id, or leave `id=` out: `None` is no default." : "Pass a component's id.";
}

function stringDefect(id: Id): IdDefect | undefined {
  if (plainString(id) === "") return { problem: "is empty", help: "Pass a component's id.", stage: "rejects" };
  const known = id.kind === "text" ? id.parts.filter((part) => typeof part === "string").join("") : showId(id);
  const character = /[.{]/.exec(known)?.[0];
  if (!character) return undefined;
  return {
    problem: `holds \`${character}\`, which a string id in a callback may not`,
    help: /\{\w[^{}]*\}/.test(known)
      ? "If the braces are a placeholder, make the string an f-string."
      : "Rename the component, or give it a dict id, whose values may hold any character.",
    stage: "import",
    exception: "InvalidComponentIdError",
  };
}

function componentDictDefect(id: DictId): IdDefect | undefined {
  const wild = [...id.entries].find(([, value]) => value.kind === "wildcard");
  const defect = wild
    ? {
        problem: "of a component holds a wildcard",
        help: `Give \`${wild[0]}\` a value of its own here. Wildcards belong in \`Input\`, \`Output\` and \`State\`.`,
      }
    : valueDefect(id);
  return defect && { ...defect, stage: "import", exception: "TypeError" };
}

function callbackDictDefect(id: DictId): IdDefect | undefined {
  if (id.entries.size === 0 && !id.open)
    return { problem: "is empty", help: "Pass a component's id.", stage: "rejects" };
  if (id.entries.has("")) return { problem: "has an empty key", help: "Name the key.", stage: "rejects" };
  return valueDefect(id);
}

function valueDefect(id: DictId): IdDefect | undefined {
  for (const [key, value] of id.entries) {
    const isNone = value.kind === "constant" && value.value === null;
    if (!isNone && value.kind !== "invalid") continue;
    return {
      problem: `has ${value.kind === "invalid" ? `a \`${value.type}\`` : "`None`"} under \`${key}\``,
      help: "The values of a dict id are strings, numbers or booleans.",
      isOfType: true,
      stage: isNone ? "crashes" : "rejects",
    };
  }
  return undefined;
}
