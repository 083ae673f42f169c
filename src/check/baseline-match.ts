import { posix } from "node:path";
import type { Project } from "../analyze/project.ts";
import { cachedByObject } from "../base/cached.ts";
import { addTo, groupsByKey } from "../base/grouping.ts";
import type { App } from "../model/app.ts";
import { type Diagnostic, type Member, membersOf, rulesOf } from "../model/diagnostic.ts";
import { spanKey } from "../text/source.ts";
import { comparableName, includesAll, without } from "./baseline-names.ts";
import type { Baseline, BaselineEntry } from "./baseline.ts";

type Names = readonly string[];

/** A member of a finding, with comparable names. */
interface Occurrence {
  readonly diagnostic: Diagnostic;
  readonly member: Member;
  readonly rules: Names;
  readonly path: string;
  readonly names: Names;
  readonly faults: Names | undefined;
}

/** An entry of the baseline, with comparable names, and what of it no member has taken yet. */
interface Allowance {
  readonly entry: BaselineEntry;
  readonly names: Names;
  namesLeft: Names;
  faultsLeft: Names | undefined;
  isUsed: boolean;
}

/** Whether an entry for the file at that path may stand for the member. */
type FileTest = (path: string, found: Occurrence, names: Names) => boolean;

class Allowances {
  readonly all: readonly Allowance[];
  private readonly byRuleAndName = new Map<string, Allowance[]>();

  constructor(baseline: Baseline) {
    this.all = baseline.map((entry) => {
      const names = entry.names.map(comparableName);
      return { entry, names, namesLeft: names, faultsLeft: entry.faults?.map(comparableName), isUsed: false };
    });
    for (const allowance of this.all)
      for (const name of new Set(["", ...allowance.names]))
        addTo(this.byRuleAndName, `${allowance.entry.rule} ${name}`, allowance);
  }

  /** Those that have all of the names, or only some of them. */
  near(found: Occurrence, names: Names, isInFile: FileTest): Allowance[] {
    const keys = found.rules.flatMap((rule) => (names.length > 0 ? names : [""]).map((name) => `${rule} ${name}`));
    return [...new Set(keys.flatMap((key) => this.byRuleAndName.get(key) ?? []))].filter(
      (each) =>
        isInFile(each.entry.path, found, names) && (includesAll(each.names, names) || includesAll(names, each.names)),
    );
  }
}

function take(allowance: Allowance, names: Names = allowance.names): void {
  allowance.namesLeft = without(allowance.namesLeft, names);
  allowance.isUsed = true;
}

function takeFaults(faults: Names, allowances: readonly Allowance[]): boolean {
  const available = allowances.flatMap(({ faultsLeft = [] }) => faultsLeft);
  if (available.length === 0 || !includesAll(available, faults)) return false;
  let wanted = faults;
  for (const allowance of allowances) {
    const { faultsLeft = [] } = allowance;
    const rest = without(wanted, faultsLeft);
    if (rest.length === wanted.length) continue;
    allowance.faultsLeft = without(faultsLeft, wanted);
    take(allowance);
    wanted = rest;
  }
  return true;
}

/** A group may have lost names, fallen into several, or been joined with others. */
function takeNames(names: Names, allowances: readonly Allowance[], isAlias: boolean): boolean {
  const whole = allowances.find(
    (each) => includesAll(each.names, names) && (!each.isUsed || names.some((name) => each.namesLeft.includes(name))),
  );
  // An alias does not say which of the entry's names the fault accounts for.
  if (whole) take(whole, isAlias ? whole.names : names);
  if (whole || isAlias) return whole !== undefined;
  const joined: Allowance[] = [];
  let missing = names;
  for (const allowance of allowances.filter(({ isUsed }) => !isUsed)) {
    const rest = without(missing, allowance.names);
    if (rest.length < missing.length) joined.push(allowance);
    missing = rest;
  }
  if (joined.length === 0 || missing.length > 0) return false;
  for (const allowance of joined) take(allowance);
  return true;
}

function takeFrom(allowances: readonly Allowance[], { faults }: Occurrence, names: Names, isAlias = false): boolean {
  if (!faults) return takeNames(names, allowances, isAlias);
  const byNames = allowances.filter(({ faultsLeft }) => !faultsLeft);
  return takeFaults(faults, allowances) || takeNames(names, byNames, isAlias);
}

const isSameFile: FileTest = (path, found) => path === found.path;

/** The file was renamed, or the code went to another file of its app. A fault without names has only its file. */
function movedIn({ host, apps }: Project): FileTest {
  const pathsOf = cachedByObject((app: App) => new Set(app.files.map(({ path }) => path)));
  const isGone = (path: string): boolean => {
    const own = posix.basename(path);
    return !host.list(posix.dirname(path)).some(({ name }) => name === own);
  };
  return (path, found, names) =>
    (names.length > 0 && apps.some((app) => pathsOf(app).has(path) && pathsOf(app).has(found.path))) || isGone(path);
}

function occurrencesIn(diagnostic: Diagnostic): Occurrence[] {
  return membersOf(diagnostic).map((member) => ({
    diagnostic,
    member,
    rules: rulesOf(member, diagnostic),
    path: member.span.file.path,
    names: member.names.map(comparableName),
    faults: member.faults?.map(comparableName),
  }));
}

function placeKey({ rules, member, names, faults }: Occurrence): string {
  return JSON.stringify([rules, spanKey(member.span), names, faults]);
}

/** Pairs members with entries, the closest matches first, so that an entry goes to the fault that it was made for. */
export function matchMembers(
  diagnostics: readonly Diagnostic[],
  baseline: Baseline,
  project: Project,
): { newMembers: ReadonlyMap<Diagnostic, readonly Member[]>; unmatched: Baseline } {
  const allowances = new Allowances(baseline);
  const byEqualNames = (found: Occurrence, isInFile: FileTest): boolean => {
    const near = allowances.near(found, found.names, isInFile);
    const equal = near.filter(({ names }) => names.length === found.names.length);
    return takeFrom(equal, found, found.names);
  };
  const byNearNames = (found: Occurrence, isInFile: FileTest): boolean =>
    takeFrom(allowances.near(found, found.names, isInFile), found, found.names);
  const byAlias = (found: Occurrence, isInFile: FileTest): boolean =>
    (found.member.aliases ?? [])
      .map((alias) => alias.map(comparableName))
      .some((alias) => takeFrom(allowances.near(found, alias, isInFile), found, alias, true));

  const hasMoved = movedIn(project);
  const passes = [
    [byEqualNames, isSameFile],
    [byNearNames, isSameFile],
    [byEqualNames, hasMoved],
    [byNearNames, hasMoved],
    [byAlias, isSameFile],
    [byAlias, hasMoved],
  ] as const;
  const occurrences = diagnostics.flatMap(occurrencesIn);
  const left = new Set(occurrences);
  for (const [matches, isInFile] of passes) for (const found of left) if (matches(found, isInFile)) left.delete(found);

  // Two apps may have one fault in findings that differ.
  const matched = new Set(occurrences.filter((found) => !left.has(found)).map(placeKey));
  const fresh = [...left].filter((found) => !matched.has(placeKey(found)));
  // The entry of a group that has grown is not outdated.
  const grown = new Set(fresh.flatMap((found) => allowances.near(found, found.names, isSameFile)));
  const byFinding = groupsByKey(fresh, ({ diagnostic }) => diagnostic);
  return {
    newMembers: new Map(Array.from(byFinding, ([finding, group]) => [finding, group.map(({ member }) => member)])),
    unmatched: allowances.all.filter((each) => !each.isUsed && !grown.has(each)).map(({ entry }) => entry),
  };
}
