import { posix } from "node:path";
import type { AnalyzeOptions } from "../../analyze/options.ts";
import { UsageError } from "../../base/usage-error.ts";
import type { Policy } from "../../check/policy.ts";
import { isFolderIn } from "../files/disk-host.ts";
import type { FileSystem } from "../files/file-system.ts";
import { nativePath, portablePath } from "../files/paths.ts";
import type { ConfigFile } from "./config-file.ts";
import { pathMatcher } from "./patterns.ts";
import type { Settings } from "./settings.ts";

/** Flags and config made one, with absolute paths. */
export interface Configuration {
  readonly configFolder: string | undefined;
  readonly analysis: AnalyzeOptions;
  readonly policy: Policy;
  readonly isExcluded: (path: string) => boolean;
  readonly failOn: "error" | "warning";
  readonly baseline: string | undefined;
}

/** A flag replaces the key of its name, except that `--levels` and `--extend-exclude` add to theirs. */
export function resolveSettings(
  flags: Settings,
  config: ConfigFile | undefined,
  cwd: string,
  system: FileSystem,
): Configuration {
  const settings = { ...config?.settings, ...flags };
  const configFolder = config && posix.dirname(config.path);
  const folderOf = (key: keyof Settings): string => (key in flags ? cwd : (configFolder ?? cwd));
  const absolute = (key: keyof Settings, path: string): string =>
    portablePath(path.replaceAll("\\", "/"), nativePath(folderOf(key)));

  function existing(key: "entries" | "sourceRoots", noun: string, kind: "file" | "folder"): string[] | undefined {
    if (!settings[key]?.length) return undefined;
    return settings[key].map((written) => {
      const path = absolute(key, written);
      if (system.exists(path) && isFolderIn(system, path) === (kind === "folder")) return path;
      throw new UsageError(`the ${noun} ${posix.relative(cwd, path) || "."} is not a ${kind}.`);
    });
  }

  const perFile = Object.entries(settings.perFileIgnores ?? {}).map(([glob, names]) => ({
    matches: pathMatcher([glob], folderOf("perFileIgnores")),
    names,
  }));
  const exclusions = [
    pathMatcher(settings.exclude ?? [], folderOf("exclude")),
    pathMatcher(config?.settings.extendExclude ?? [], configFolder ?? cwd),
    pathMatcher(flags.extendExclude ?? [], cwd),
  ];
  return {
    configFolder,
    analysis: {
      entries: existing("entries", "entry", "file"),
      sourceRoots: existing("sourceRoots", "source root", "folder"),
      dashVersion: settings.dashVersion,
      relayVersion: settings.relayVersion,
    },
    policy: {
      select: settings.select,
      ignore: flags.ignore ?? settings.ignore?.filter((name) => !flags.select?.includes(name)),
      levels: { ...config?.settings.levels, ...flags.levels },
      hints: settings.hints,
      isIgnoredIn: (path, rule) => perFile.some(({ matches, names }) => names.includes(rule) && matches(path)),
    },
    isExcluded: (path) => exclusions.some((matches) => matches(path)),
    failOn: settings.failOn ?? "error",
    baseline: settings.baseline ? absolute("baseline", settings.baseline) : undefined,
  };
}
