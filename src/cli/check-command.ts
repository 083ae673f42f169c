import { posix } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { counted } from "../base/plural.ts";
import { UsageError } from "../base/usage-error.ts";
import { isEnabled } from "../check/policy.ts";
import { unmerged } from "../model/diagnostic.ts";
import { writeBaseline } from "../project/baseline-file.ts";
import { checkWorkspace, fixWorkspace } from "../project/check-workspace.ts";
import { nativePath, portablePath } from "../project/files/paths.ts";
import { writeChanges } from "../project/files/write.ts";
import type { ProjectOptions, Workspace } from "../project/workspace.ts";
import { epilogue, type Format, FORMATS } from "../report/diagnostics/formats.ts";
import { countOf, type Report } from "../report/diagnostics/report.ts";
import { noDashCode } from "../report/diagnostics/summary.ts";
import { rules } from "../rules/index.ts";
import { coloursFor, note, reportFailures, writeDiff, writeResult } from "./output.ts";
import { addProjectFlags, commaList, openProject } from "./project-flags.ts";

const DEFAULT_BASELINE = "relay-lint-baseline.json";

interface CheckFlags extends ProjectOptions {
  readonly format: Format;
  readonly outputFile?: string;
  readonly quiet?: boolean;
  readonly statistics?: boolean;
  readonly showUnresolved?: boolean;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly unsafeFixes?: boolean;
  readonly writeBaseline?: string | true;
}

function pairs(value: string, separator: string, form: string): [string, string][] {
  return commaList(value).map((item) => {
    const at = item.lastIndexOf(separator);
    if (at < 1) throw new InvalidArgumentError(`Write ${form}.`);
    return [item.slice(0, at), item.slice(at + 1)];
  });
}

function levelPairs(value: string, earlier: Record<string, string> = {}): Record<string, string> {
  return { ...earlier, ...Object.fromEntries(pairs(value, "=", "RULE=LEVEL")) };
}

function ignorePairs(value: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const byGlob = new Map(Object.entries(earlier));
  for (const [glob, rule] of pairs(value, ":", "GLOB:RULE")) byGlob.set(glob, [...(byGlob.get(glob) ?? []), rule]);
  return Object.fromEntries(byGlob);
}

export function define(command: Command): void {
  addProjectFlags(command)
    .optionsGroup("Rules:")
    .option("--select <RULES>", "run only these rules", commaList)
    .option("--ignore <RULES>", "do not run these rules", commaList)
    .option("--levels <RULE=LEVEL>", "report a rule as error, warning or hint", levelPairs)
    .option("--per-file-ignores <GLOB:RULE>", "turn a rule off in some files", ignorePairs)
    .option("--hints", "also show advice")
    .option("--no-hints", "show no advice, whatever the config says")
    .addOption(new Option("--fail-on <LEVEL>", "the lowest level that gives exit 1").choices(["error", "warning"]))
    .optionsGroup("Output:")
    .addOption(
      new Option("--format <FORMAT>", "how to write the findings").choices(Object.keys(FORMATS)).default("text"),
    )
    .option("-o, --output-file <FILE>", "write the findings to a file")
    .option("--statistics", "count the findings of each rule")
    .option("--show-unresolved", "list what could not be worked out, and why")
    .option("-q, --quiet", "print findings only")
    .optionsGroup("Fixes:")
    .option("--fix", "apply the safe fixes")
    .addOption(
      new Option("--diff", "print the fixes as a diff, and change no file").conflicts([
        "format",
        "statistics",
        "showUnresolved",
      ]),
    )
    .option("--unsafe-fixes", "with --fix or --diff, also fixes that may change behaviour")
    .optionsGroup("Baseline:")
    .addOption(new Option("--baseline [FILE]", "hide the findings that it records").preset(DEFAULT_BASELINE))
    .option("--no-baseline", "use no baseline, whatever the config says")
    .addOption(new Option("--write-baseline [FILE]", "record today's findings as accepted").conflicts(["fix", "diff"]))
    .action(run);
}

async function run(paths: readonly string[], flags: CheckFlags): Promise<void> {
  if (flags.unsafeFixes && !flags.fix && !flags.diff) throw new UsageError("--unsafe-fixes needs --fix or --diff.");
  const workspace = await openProject(paths, flags);
  const report = await (flags.diff ? showFixes : showFindings)(workspace, flags);
  const failing = countOf(report, "error") + (workspace.failOn === "warning" ? countOf(report, "warning") : 0);
  process.exitCode ??= failing > 0 ? 1 : 0;
  reportFailures(report.failures);
}

async function showFixes(workspace: Workspace, flags: CheckFlags): Promise<Report> {
  const { changes, report } = await fixWorkspace(workspace, flags.unsafeFixes === true);
  await writeDiff(changes, flags.outputFile);
  if (report.coverage.apps === 0) note(noDashCode(report.coverage));
  else if (!flags.quiet) {
    const unsafe = flags.unsafeFixes ? 0 : report.diagnostics.filter(({ fix }) => fix?.safe === false).length;
    const more = unsafe > 0 ? ` --unsafe-fixes would fix ${unsafe} more.` : "";
    note(`Would fix ${counted(report.fixed, "finding")} in ${counted(changes.length, "file")}.${more}`);
  }
  // No file has changed, so the exit code is that of a plain check.
  return { ...checkWorkspace(workspace), failures: report.failures };
}

async function applyFixes(workspace: Workspace, flags: CheckFlags): Promise<Report> {
  const { changes, report } = await fixWorkspace(workspace, flags.unsafeFixes === true);
  try {
    writeChanges(changes);
    return report;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return {
      ...checkWorkspace(workspace),
      failures: [...report.failures, { file: undefined, message: error.message }],
    };
  }
}

function recordBaseline(workspace: Workspace, { writeBaseline: named, quiet }: CheckFlags): Report {
  const { policy, cwd } = workspace;
  const path =
    typeof named === "string"
      ? portablePath(named, nativePath(cwd))
      : (workspace.baseline ?? posix.join(cwd, DEFAULT_BASELINE));
  const report = checkWorkspace({ ...workspace, baseline: undefined });
  const skipped = new Set(rules.filter((rule) => !isEnabled(rule, policy)).map(({ name }) => name));
  const isJudged = (rule: string, file: string): boolean =>
    report.failures.length === 0 && !skipped.has(rule) && policy.isWanted?.(file) !== false;
  writeBaseline(path, cwd, report.diagnostics, isJudged);
  const recorded = unmerged(report.diagnostics).length;
  if (!quiet) note(`Recorded ${counted(recorded, "finding")} in ${posix.relative(cwd, path)}.`);
  return { ...report, diagnostics: [], baselined: recorded };
}

function reportOn(workspace: Workspace, flags: CheckFlags): Report | Promise<Report> {
  if (flags.fix) return applyFixes(workspace, flags);
  return flags.writeBaseline ? recordBaseline(workspace, flags) : checkWorkspace(workspace);
}

async function showFindings(workspace: Workspace, flags: CheckFlags): Promise<Report> {
  const { format, outputFile, quiet } = flags;
  const report = await reportOn(workspace, flags);
  const toFile = outputFile !== undefined && outputFile !== "-";
  await writeResult(
    FORMATS[format](report, { ...flags, colours: coloursFor(toFile ? undefined : process.stdout) }),
    outputFile,
  );
  const hasEpilogue = !toFile && ["text", "concise", "json"].includes(format);
  if (!hasEpilogue) process.stderr.write(epilogue(report, { ...flags, colours: coloursFor(process.stderr) }));
  // A run that checked nothing must never pass for a clean one.
  if (report.coverage.apps === 0 && (quiet || (hasEpilogue && format === "json"))) note(noDashCode(report.coverage));
  return report;
}
