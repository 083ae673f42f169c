import { LIMITS } from "../../../base/limits.ts";
import type { Primitive, Value } from "../values/value.ts";

/** `undefined` when an argument is not known, or the result would be too large. */
type Operation = (text: string, values: readonly Value[]) => Primitive | string[] | undefined;

function withString(body: (text: string, other: string) => ReturnType<Operation>): Operation {
  return (text, [other, ...more]) => (typeof other === "string" && more.length === 0 ? body(text, other) : undefined);
}

function strip(fromStart: boolean, fromEnd: boolean): Operation {
  return (text, [letters = null]) => {
    if (letters !== null && typeof letters !== "string") return undefined;
    const drops = (letter: string): boolean => (letters === null ? letter.trim() === "" : letters.includes(letter));
    const all = Array.from(text);
    const start = fromStart ? all.findIndex((letter) => !drops(letter)) : 0;
    const end = fromEnd ? all.findLastIndex((letter) => !drops(letter)) + 1 : all.length;
    return start < 0 ? "" : all.slice(start, end).join("");
  };
}

/** Whether the part occurs more often than the `apart` times that it does without overlapping. */
function hasOverlaps(text: string, part: string, apart: number): boolean {
  let at = -1;
  for (let found = 0; found <= apart; found++) if ((at = text.indexOf(part, at + 1)) < 0) return false;
  return true;
}

function split(fromEnd: boolean): Operation {
  return (text, [separator, limit]) => {
    if (typeof limit !== "number" || (separator !== null && (typeof separator !== "string" || separator === "")))
      return undefined;
    const parts = separator === null ? text.split(/\s+/).filter(Boolean) : text.split(separator);
    if (parts.length > LIMITS.collectionSize) return undefined;
    // Matches that overlap are cut at other places from the end.
    if (fromEnd && separator !== null && hasOverlaps(text, separator, parts.length - 1)) return undefined;
    if (limit < 0 || parts.length <= limit) return parts;
    if (separator === null) return undefined;
    const cut = fromEnd ? parts.length - limit : limit;
    const [head, tail] = [parts.slice(0, cut), parts.slice(cut)];
    return fromEnd ? [head.join(separator), ...tail] : [...head, tail.join(separator)];
  };
}

function partition(fromEnd: boolean): Operation {
  return withString((text, separator) => {
    const at = fromEnd ? text.lastIndexOf(separator) : text.indexOf(separator);
    if (at < 0) return fromEnd ? ["", "", text] : [text, "", ""];
    return [text.slice(0, at), separator, text.slice(at + separator.length)];
  });
}

function find(fromEnd: boolean, whenMissing: -1 | undefined): Operation {
  return withString((text, part) => {
    const at = fromEnd ? text.lastIndexOf(part) : text.indexOf(part);
    return at < 0 ? whenMissing : Array.from(text.slice(0, at)).length;
  });
}

function pad(place: (text: string, padding: string) => string, usualFill = " "): Operation {
  return (text, [width, fill = usualFill]) => {
    if (typeof width !== "number" || width > LIMITS.stringLength || typeof fill !== "string") return undefined;
    return place(text, fill.slice(0, 2).repeat(Math.max(width - Array.from(text).length, 0)));
  };
}

function replace(text: string, [old, replacement, limit = -1]: readonly Value[]): string | undefined {
  if (typeof old !== "string" || old === "" || typeof replacement !== "string" || typeof limit !== "number")
    return undefined;
  const parts = text.split(old);
  if (parts.length * replacement.length > LIMITS.stringLength) return undefined;
  return limit < 0
    ? parts.join(replacement)
    : [parts.slice(0, limit + 1).join(replacement), ...parts.slice(limit + 1)].join(old);
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
}

/** Python's letter classes are known here for ASCII only. */
function asciiTest(pattern: RegExp): Operation {
  return (text) => (/^\p{ASCII}*$/u.test(text) ? pattern.test(text) : undefined);
}

/** The methods of `str` on a string that is fully known. */
export const STRING_OPERATIONS: Readonly<Record<string, Operation>> = {
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  casefold: (text) => text.toUpperCase().toLowerCase(),
  capitalize,
  title: (text) => text.replace(/\p{Cased}+/gu, capitalize),
  strip: strip(true, true),
  lstrip: strip(true, false),
  rstrip: strip(false, true),
  split: split(false),
  rsplit: split(true),
  splitlines: (text, values) =>
    values.length > 0
      ? undefined
      : text === ""
        ? []
        : text.replace(/(\r\n|[\n\r])$/, "").split(/\r\n|[\n\r]/, LIMITS.collectionSize),
  partition: partition(false),
  rpartition: partition(true),
  replace,
  removeprefix: withString((text, prefix) => (text.startsWith(prefix) ? text.slice(prefix.length) : text)),
  removesuffix: withString((text, suffix) =>
    text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text,
  ),
  find: find(false, -1),
  rfind: find(true, -1),
  index: find(false, undefined),
  rindex: find(true, undefined),
  count: withString((text, part) => (part === "" ? undefined : text.split(part).length - 1)),
  ljust: pad((text, padding) => text + padding),
  rjust: pad((text, padding) => padding + text),
  zfill: pad((text, zeros) => text.replace(/^[-+]?/, (sign) => sign + zeros), "0"),
  isdigit: asciiTest(/^\d+$/),
  isdecimal: asciiTest(/^\d+$/),
  isnumeric: asciiTest(/^\d+$/),
  isalpha: asciiTest(/^[a-z]+$/i),
  isalnum: asciiTest(/^[a-z\d]+$/i),
  isspace: asciiTest(/^\s+$/),
  isidentifier: asciiTest(/^[a-z_]\w*$/i),
  islower: asciiTest(/^(?=.*[a-z])[^A-Z]*$/s),
  isupper: asciiTest(/^(?=.*[A-Z])[^a-z]*$/s),
};
