import { posix } from "node:path";
import { UsageError } from "../base/usage-error.ts";
import { type Baseline, entryOf, groupEntries } from "../check/baseline.ts";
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
  readonly count: number;
}

function isStoredFinding(value: unknown): value is StoredFinding {
  if (!isTable(value)) return false;
  const { rule, file, names, count } = value;
  const isCount = typeof count === "number" && Number.isInteger(count) && count > 0 && count <= MAX_COUNT;
  return (
    isCount && Array.isArray(names) && [rule, file, ...(names as unknown[])].every((text) => typeof text === "string")
  );
}

function storedFindings(path: string): StoredFinding[] {
  const text = readText(path, MAX_MEGABYTES);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch {
    throw new Error("it is not valid JSON");
  }
  const { version, findings } = isTable(document) ? document : {};
  if (typeof version === "number" && version > FORMAT_VERSION)
    throw new Error(`it has format version ${version}, and this relay-lint reads version ${FORMAT_VERSION}`);
  if (version !== FORMAT_VERSION || !Array.isArray(findings) || !findings.every(isStoredFinding))
    throw new Error("it is not a file that `--write-baseline` wrote");
  return findings;
}

export function readBaseline(path: string, cwd: string): Baseline {
  try {
    return storedFindings(path).flatMap(({ rule, file, names, count }) =>
      Array.from({ length: count }, () => ({ rule, names, path: posix.join(posix.dirname(path), file) })),
    );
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
  const earlier = statOf(path)?.size ? readBaseline(path, cwd) : [];
  const groups = new Map([
    ...groupEntries(earlier.filter((entry) => !judged(entry.rule, entry.path))),
    ...groupEntries(unmerged(diagnostics).map(entryOf)),
  ]);
  const findings = [...groups]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([, group]) =>
      group.slice(0, 1).map(({ rule, path: file, names }): StoredFinding => ({
        rule,
        file: posix.relative(posix.dirname(path), file),
        names: names.toSorted(),
        count: group.length,
      })),
    );
  writeOutputFile(nativePath(path), `${JSON.stringify({ version: FORMAT_VERSION, findings }, undefined, 2)}\n`);
}
