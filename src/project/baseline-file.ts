import { posix } from "node:path";
import { groupsByKey } from "../base/grouping.ts";
import { UsageError } from "../base/usage-error.ts";
import { type Baseline, entriesOf, entryKey } from "../check/baseline.ts";
import { type Diagnostic, unmerged } from "../model/diagnostic.ts";
import { isTable } from "./config/settings.ts";
import { readText, statOf } from "./files/disk-host.ts";
import { nativePath } from "./files/paths.ts";
import { causeOf } from "./files/system-error.ts";
import { writeOutputFile } from "./files/write.ts";

const FORMAT_VERSION = 1;
const MAX_MEGABYTES = 100;
const MAX_COUNT = 100_000;

interface StoredFinding {
  readonly rule: string;
  /** Relative to the baseline, which so works from any folder. */
  readonly file: string;
  readonly names: readonly string[];
  readonly faults?: readonly string[];
  readonly count: number;
}

function isTextList(value: unknown): boolean {
  return Array.isArray(value) && value.every((text) => typeof text === "string");
}

function isStoredFinding(value: unknown): value is StoredFinding {
  if (!isTable(value)) return false;
  const { rule, file, names, faults = [], count } = value;
  const isCount = typeof count === "number" && Number.isInteger(count) && count > 0 && count <= MAX_COUNT;
  return isCount && [[rule, file], names, faults].every(isTextList);
}

/** A conflict as Git marks it: our side, maybe the common base, and theirs. */
const CONFLICT = /^<{7}.*\r?\n([^]*?)(?:^\|{7}[^]*?)?^={7}\r?\n([^]*?)^>{7}.*$/gm;

/** The two texts that a baseline with merge markers stands for. */
function sidesOf(text: string): string[] | undefined {
  const isConflicted = text.search(CONFLICT) >= 0 && /"findings"\s*:/.test(text);
  return isConflicted ? ["$1", "$2"].map((side) => text.replace(CONFLICT, side)) : undefined;
}

/** The text of the baseline at `path`. It throws the reason why it is none. */
export function parseBaseline(text: string, path: string): Baseline {
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw new Error(
      sidesOf(text) ? "it has merge conflict markers. Write it again with `--write-baseline`" : "it is not valid JSON",
    );
  }
  const { version, findings } = isTable(document) ? document : {};
  if (typeof version === "number" && version > FORMAT_VERSION)
    throw new Error(`it has format version ${version}, and this relay-lint reads version ${FORMAT_VERSION}`);
  if (version !== FORMAT_VERSION || !Array.isArray(findings) || !findings.every(isStoredFinding))
    throw new Error("it is not a file that `--write-baseline` wrote");
  return findings.flatMap(({ rule, file, names, faults, count }) =>
    Array.from({ length: count }, () => ({ rule, names, faults, path: posix.join(posix.dirname(path), file) })),
  );
}

/** Of a baseline with merge markers, the entries of both sides. */
function parseEitherSide(text: string, path: string): Baseline {
  const sides = sidesOf(text)?.map((side) => {
    try {
      return groupsByKey(parseBaseline(side, path), entryKey);
    } catch {
      // Git merges by lines, so a side need not be JSON.
      return [];
    }
  });
  if (!sides) return parseBaseline(text, path);
  const largestLast = sides.flatMap((side) => [...side]).sort(([, a], [, b]) => a.length - b.length);
  return [...new Map(largestLast).values()].flat();
}

export function readBaseline(path: string, cwd: string, parse = parseBaseline): Baseline {
  try {
    return parse(readText(path, MAX_MEGABYTES), path);
  } catch (error) {
    const advice = statOf(path) ? "" : " Make it with `--write-baseline`.";
    throw new UsageError(`cannot use the baseline ${posix.relative(cwd, path)}: ${causeOf(error)}.${advice}`);
  }
}

/** Records the findings. Of an earlier baseline, the entries stay that this run has not `judged`. */
export function writeBaseline(
  path: string,
  cwd: string,
  diagnostics: readonly Diagnostic[],
  judged: (rule: string, path: string) => boolean,
): void {
  const earlier = statOf(path)?.size ? readBaseline(path, cwd, parseEitherSide) : [];
  const found = unmerged(diagnostics).flatMap(entriesOf);
  const keys = new Set(found.map(entryKey));
  const kept = earlier.filter((entry) => !judged(entry.rule, entry.path) && !keys.has(entryKey(entry)));
  const findings = [
    ...groupsByKey([...kept, ...found], (entry) => entryKey(entry) + JSON.stringify(entry.faults ?? [])),
  ]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, group]): StoredFinding => {
      const [{ rule, path: file, names, faults }] = group;
      return { rule, file: posix.relative(posix.dirname(path), file), names, faults, count: group.length };
    });
  writeOutputFile(nativePath(path), `${JSON.stringify({ version: FORMAT_VERSION, findings }, undefined, 2)}\n`);
}
