import { createHash } from "node:crypto";
import { searchedFiles } from "../../src/analyze/apps/scope.ts";
import { analyze } from "../../src/analyze/index.ts";
import { libraries } from "../../src/analyze/libraries/index.ts";
import type { Project } from "../../src/analyze/project.ts";
import type { Diagnostic } from "../../src/model/diagnostic.ts";
import { rules } from "../../src/rules/index.ts";
import { runRules } from "../../src/rules/run.ts";
import { applyEdits, type TextEdit, withFiles } from "../../src/text/edit.ts";
import { sameSpan, type SourceFile, type Span, spanContains, spanKey } from "../../src/text/source.ts";
import { FAULT_KINDS, type FaultKind } from "./faults.ts";
import { findSites } from "./sites.ts";

export interface Trial {
  readonly kind: FaultKind;
  readonly plant: TextEdit;
  /** A hint is not shown by default, so it does not count as found. */
  readonly outcome: "found" | "hinted" | "missed";
}

export interface Sampling {
  readonly seed: string;
  /** Plants of each kind in one project. */
  readonly count: number;
  readonly kinds?: readonly FaultKind[];
  /** Plants only at the Inputs of the app that has the most callbacks. */
  readonly largestApp?: boolean;
}

const MODELLED_PACKAGES = new Set(
  libraries.flatMap(({ modules }) => Object.keys(modules)).filter((name) => name !== "dash"),
);

/** The source of a library that has a model is never part of an app. */
function isModelled({ name }: SourceFile): boolean {
  return name
    .split("/")
    .slice(0, -1)
    .some((folder) => MODELLED_PACKAGES.has(folder));
}

function callbacksOfLargestApp({ apps }: Project): Span[] {
  const lists = apps.flatMap(({ entry, callbacks }) =>
    entry ? [callbacks.filter(({ origin }) => origin === "user").map(({ span }) => span)] : [],
  );
  return lists.sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Plants one fault at a time, in memory, and checks the whole project again for each. */
export async function* runTrials(
  project: Project,
  { seed, count, kinds = FAULT_KINDS, largestApp = false }: Sampling,
): AsyncIterable<Trial> {
  const { host } = project;
  const files = searchedFiles(host, undefined).filter((file) => !isModelled(file));
  const sites = files
    .filter(({ text }) => /callback|\bid\s*=|dash_relay/.test(text))
    .map((file) => findSites(project.parse(file)));
  const callbacks = callbacksOfLargestApp(project);
  const inputs = sites
    .flatMap(({ dependencies }) => dependencies)
    .filter(({ role, call }) => role === "Input" && callbacks.some((each) => spanContains(each, call)));
  const isWanted = ({ span }: TextEdit): boolean => !largestApp || inputs.some(({ call }) => spanContains(call, span));
  for (const kind of kinds) {
    if (files.some(({ text }) => kind.legalWith?.test(text))) continue;
    const before = findingsOf(project, kind);
    const faulty = before.flatMap((finding) => [finding, ...finding.related].map(({ span }) => span));
    // Where the fault is there already, planting it changes nothing.
    const places = sites
      .flatMap(kind.plants)
      .filter((plant) => isWanted(plant) && !faulty.some((span) => sameSpan(span, plant.span)));
    const plants = sample(places, count, `${seed} ${kind.name}`);
    for (const plant of plants) {
      const planted = applyEdits(plant.span.file, [plant]);
      const after = findingsOf(await analyze(withFiles(host, [planted])), kind);
      const grew = (counts: (finding: Diagnostic) => boolean): boolean =>
        mentions(after.filter(counts), planted) > mentions(before.filter(counts), plant.span.file);
      const isFound = grew(({ severity }) => severity !== "hint");
      yield { kind, plant, outcome: isFound ? "found" : grew(() => true) ? "hinted" : "missed" };
    }
  }
}

/** The order depends on the seed and each place alone, so a larger sample holds the smaller one. */
function sample(plants: readonly TextEdit[], count: number, seed: string): TextEdit[] {
  const rank = ({ span }: TextEdit, index: number): string =>
    createHash("sha256").update(`${seed} ${span.file.name} ${span.start} ${index}`).digest("hex");
  const ranked = plants.map((plant, index) => ({ plant, rank: rank(plant, index) }));
  return ranked
    .sort((a, b) => a.rank.localeCompare(b.rank, "en"))
    .slice(0, count)
    .map(({ plant }) => plant);
}

function findingsOf(project: Project, kind: FaultKind): readonly Diagnostic[] {
  const wanted = rules.filter(({ name }) => kind.rules.includes(name));
  return runRules(project, wanted).diagnostics;
}

/** Places are counted, not findings, since a fault may join a finding that was there before. */
function mentions(findings: readonly Diagnostic[], file: SourceFile): number {
  const spans = findings.flatMap((finding) => [finding, ...finding.related].map(({ span }) => span));
  return new Set(spans.filter((span) => span.file === file).map(spanKey)).size;
}
