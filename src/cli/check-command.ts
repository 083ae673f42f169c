import { posix } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { counted } from "../base/plural.ts";
import { UsageError } from "../base/usage-error.ts";
import type { FixMode } from "../check/fix.ts";
import { isEnabled } from "../check/policy.ts";
import { unmerged } from "../model/diagnostic.ts";
import { writeBaseline } from "../project/baseline-file.ts";
import { checkWorkspace, fixWorkspace } from "../project/check-workspace.ts";
import { nativePath, portablePath } from "../project/files/paths.ts";
import { repositoryTop } from "../project/files/project-root.ts";
import { writeChanges } from "../project/files/write.ts";
import type { ProjectOptions, Workspace } from "../project/workspace.ts";
import { epilogue, type Format, FORMATS } from "../report/diagnostics/formats.ts";
import { countOf, type Report } from "../report/diagnostics/report.ts";
import { noDashCode } from "../report/diagnostics/summary.ts";
import { rules } from "../rules/index.ts";
import { isWithin } from "../text/paths.ts";
import { coloursFor, note, reportFailures, writeDiff, writeResult } from "./output.ts";
import { addProjectFlags, commaList, openProject } from "./project-flags.ts";
import { readRulePage } from "./rule-page.ts";
import { watch } from "./watch.ts";

const DEFAULT_BASELINE = "relay-lint-baseline.json";

interface CheckFlags extends ProjectOptions {
  readonly format: Format;
  readonly outputFormat?: Format;
  readonly exitZero?: boolean;
  readonly watch?: boolean;
  readonly addIgnore?: boolean;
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
    .option("--exit-zero", "give exit 0 whatever is found")
    .optionsGroup("Output:")
    .addOption(
      new Option("--format <FORMAT>", "how to write the findings").choices(Object.keys(FORMATS)).default("text"),
    )
    .addOption(
      new Option("--output-format <FORMAT>", "the same as --format").choices(Object.keys(FORMATS)).conflicts("format"),
    )
    .option("-o, --output-file <FILE>", "write the findings to a file")
    .option("--statistics", "count the findings of each rule")
    .option("--show-unresolved", "list what could not be worked out, and why")
    .option("-q, --quiet", "print findings only")
    .addOption(
      new Option("-w, --watch", "check again after each change").conflicts([
        "fix",
        "diff",
        "addIgnore",
        "writeBaseline",
      ]),
    )
    .optionsGroup("Fixes:")
    .option("--fix", "apply the safe fixes")
    .addOption(
      new Option("--diff", "print the fixes as a diff, and change no file").conflicts([
        "format",
        "outputFormat",
        "statistics",
        "showUnresolved",
      ]),
    )
    .option("--unsafe-fixes", "with --fix or --diff, also fixes that may change behaviour")
    .addOption(
      new Option("--add-ignore", "add a suppression comment for each finding").conflicts(["fix", "unsafeFixes"]),
    )
    .addOption(new Option("--add-noqa").hideHelp().implies({ addIgnore: true }))
    .optionsGroup("Baseline:")
    .addOption(new Option("--baseline [FILE]", "hide the findings that it records").preset(DEFAULT_BASELINE))
    .option("--no-baseline", "use no baseline, whatever the config says")
    .addOption(
      new Option("--write-baseline [FILE]", "record today's findings as accepted").conflicts([
        "fix",
        "diff",
        "addIgnore",
      ]),
    )
    .action(run);
}

async function run(paths: readonly string[], flags: CheckFlags): Promise<void> {
  if (flags.unsafeFixes && !flags.fix && !flags.diff) throw new UsageError("--unsafe-fixes needs --fix or --diff.");
  if (flags.watch) return watch(paths, flags, ({ workspace, report }) => showReport(report, workspace, flags));
  const workspace = await openProject(paths, flags);
  const report = await (flags.diff ? showFixes : showFindings)(workspace, flags);
  const failing = countOf(report, "error") + (workspace.failOn === "warning" ? countOf(report, "warning") : 0);
  process.exitCode ??= failing > 0 && !flags.exitZero ? 1 : 0;
  reportFailures(report.failures);
}

function fixMode({ addIgnore, unsafeFixes }: CheckFlags): FixMode {
  if (addIgnore) return "suppress";
  return unsafeFixes ? "unsafe" : "safe";
}

async function showFixes(workspace: Workspace, flags: CheckFlags): Promise<Report> {
  const { changes, report } = await fixWorkspace(workspace, fixMode(flags));
  await writeDiff(changes, flags.outputFile);
  if (report.coverage.isEmpty) note(noDashCode(report.coverage));
  else if (!flags.quiet) {
    const unsafe = fixMode(flags) === "safe" ? report.diagnostics.filter(({ fix }) => fix?.safe === false).length : 0;
    const more = unsafe > 0 ? ` --unsafe-fixes would fix ${unsafe} more.` : "";
    note(
      `Would ${flags.addIgnore ? "hide" : "fix"} ${counted(report.fixed, "finding")} in ${counted(changes.length, "file")}.${more}`,
    );
  }
  // No file has changed, so the exit code is that of a plain check.
  return { ...checkWorkspace(workspace), failures: report.failures };
}

async function applyFixes(workspace: Workspace, flags: CheckFlags): Promise<Report> {
  const { changes, report } = await fixWorkspace(workspace, fixMode(flags));
  try {
    writeChanges(changes);
    if (!flags.addIgnore) return report;
    if (!flags.quiet)
      note(`Added comments for ${counted(report.fixed, "finding")} in ${counted(changes.length, "file")}.`);
    return { ...report, fixed: 0 };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return {
      ...checkWorkspace(workspace),
      failures: [...report.failures, { file: undefined, message: error.message }],
    };
  }
}

function baselineAdvice(path: string, { cwd, configFolder, project }: Workspace): string {
  const name = posix.relative(cwd, path);
  const key = `baseline = ${JSON.stringify(posix.relative(configFolder ?? project.host.root, path))}`;
  const place = configFolder ? "the config" : "`[tool.relay-lint]` in pyproject.toml";
  return `To use it, pass \`--baseline${name === DEFAULT_BASELINE ? "" : ` ${name}`}\`, or add \`${key}\` to ${place}.`;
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
  if (!quiet && path !== workspace.baseline) note(baselineAdvice(path, workspace));
  return { ...report, diagnostics: [], baselined: recorded };
}

function reportOn(workspace: Workspace, flags: CheckFlags): Report | Promise<Report> {
  if (flags.fix || flags.addIgnore) return applyFixes(workspace, flags);
  return flags.writeBaseline ? recordBaseline(workspace, flags) : checkWorkspace(workspace);
}

/** A CI job may have the files without their `.git`, and then names their folder. */
function namingInRepository({ project, cwd }: Workspace): (name: string) => string {
  const { root } = project.host;
  const checkout = [process.env.GITHUB_WORKSPACE, process.env.CI_PROJECT_DIR]
    .flatMap((folder) => (folder ? portablePath(folder, "/") : []))
    .find((folder) => isWithin(folder, root));
  const top = repositoryTop(root) ?? checkout ?? cwd;
  return (name) => posix.relative(top, posix.join(cwd, name)) || ".";
}

async function showFindings(workspace: Workspace, flags: CheckFlags): Promise<Report> {
  return showReport(await reportOn(workspace, flags), workspace, flags);
}

async function showReport(report: Report, workspace: Workspace, flags: CheckFlags): Promise<Report> {
  const { outputFormat: format = flags.format, outputFile, quiet } = flags;
  const toFile = outputFile !== undefined && outputFile !== "-";
  const presentation = { ...flags, nameInRepository: namingInRepository(workspace), pageOf: readRulePage };
  const colours = coloursFor(toFile ? undefined : process.stdout);
  await writeResult(FORMATS[format](report, { ...presentation, colours }), outputFile);
  const hasEpilogue = !toFile && ["text", "concise", "json"].includes(format);
  if (!hasEpilogue) process.stderr.write(epilogue(report, { ...presentation, colours: coloursFor(process.stderr) }));
  // A run that checked nothing must never pass for a clean one.
  if (report.coverage.isEmpty && (quiet || (hasEpilogue && format === "json"))) note(noDashCode(report.coverage));
  return report;
}
