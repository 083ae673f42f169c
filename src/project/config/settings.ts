import { suggestion, UsageError } from "../../base/usage-error.ts";
import type { Severity } from "../../model/diagnostic.ts";
import { rules } from "../../rules/index.ts";

/** The keys of the config file, in camel case. Each has a flag of the same name. */
export interface Settings {
  readonly select?: readonly string[];
  readonly ignore?: readonly string[];
  readonly levels?: Readonly<Record<string, Severity>>;
  readonly perFileIgnores?: Readonly<Record<string, readonly string[]>>;
  readonly exclude?: readonly string[];
  readonly extendExclude?: readonly string[];
  readonly entries?: readonly string[];
  readonly sourceRoots?: readonly string[];
  readonly dashVersion?: string;
  readonly relayVersion?: string;
  readonly hints?: boolean;
  readonly failOn?: "error" | "warning";
  /** `false` for none. */
  readonly baseline?: string | false;
}

/** Gives the value if it is valid. `where` starts the message if it is not. */
type Reader<T> = (value: unknown, where: string) => T;

function reject(where: string, expected: string, value: unknown): never {
  throw new UsageError(`${where} must be ${expected}, not ${JSON.stringify(value)}.`);
}

const text: Reader<string> = (value, where) =>
  typeof value === "string" && value !== "" ? value : reject(where, "a string that is not empty", value);

const flag: Reader<boolean> = (value, where) =>
  typeof value === "boolean" ? value : reject(where, "true or false", value);

const version: Reader<string> = (value, where) =>
  typeof value === "string" && /^\d+(\.\d+){0,2}(\.?(a|b|rc|dev|post)\d+)?$/.test(value)
    ? value
    : reject(where, 'a version as a string, such as "2" or "2.18.2"', value);

export function ruleName(value: unknown, where: string): string {
  const name = text(value, where);
  const known = rules.map((rule) => rule.name);
  if (known.includes(name)) return name;
  const advice = suggestion(name, known, "`relay-lint explain` lists the rules.");
  throw new UsageError(`${where}: unknown rule \`${name}\`. ${advice}`);
}

function oneOf<T extends string>(...choices: T[]): Reader<T> {
  return (value, where) =>
    choices.find((choice) => choice === value) ??
    reject(where, choices.map((choice) => `"${choice}"`).join(" or "), value);
}

function listOf<T>(item: Reader<T>): Reader<T[]> {
  return (value, where) =>
    Array.isArray(value) ? value.map((each) => item(each, where)) : reject(where, "a list of strings", value);
}

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function tableOf<T>(key: Reader<string>, item: Reader<T>): Reader<Record<string, T>> {
  return (value, where) =>
    isTable(value)
      ? Object.fromEntries(
          Object.entries(value).map(([name, each]) => [key(name, where), item(each, `${where}, at \`${name}\`,`)]),
        )
      : reject(where, "a table", value);
}

const READERS: { readonly [Key in keyof Settings]-?: Reader<Settings[Key]> } = {
  select: listOf(ruleName),
  ignore: listOf(ruleName),
  levels: tableOf(ruleName, oneOf("error", "warning", "hint")),
  perFileIgnores: tableOf(text, listOf(ruleName)),
  exclude: listOf(text),
  extendExclude: listOf(text),
  entries: listOf(text),
  sourceRoots: listOf(text),
  dashVersion: version,
  relayVersion: version,
  hints: flag,
  failOn: oneOf("error", "warning"),
  baseline: (value, where) => value !== false && text(value, where),
};

const KEYS = new Map(
  Object.keys(READERS).map((key) => [key.replace(/[A-Z]/g, (c) => `-${c.toLowerCase()}`), key as keyof Settings]),
);

/** The settings in a config file's table. */
export function settingsFromTable(table: Record<string, unknown>, file: string): Settings {
  return Object.fromEntries(
    Object.entries(table).map(([name, value]) => {
      const key = KEYS.get(name);
      if (key) return [key, READERS[key](value, `${file}: \`${name}\``)];
      const known = [...KEYS.keys()];
      throw new UsageError(
        `${file}: unknown key \`${name}\`. ${suggestion(name, known, `The keys are ${known.join(", ")}.`)}`,
      );
    }),
  );
}

/** The settings among a command's flags, checked like those of a file. */
export function settingsFromFlags(flags: Settings): Settings {
  const given = [...KEYS].filter(([, key]) => flags[key] !== undefined);
  return Object.fromEntries(given.map(([name, key]) => [key, READERS[key](flags[key], `--${name}`)]));
}
