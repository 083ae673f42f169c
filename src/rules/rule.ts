import type { Project } from "../analyze/project.ts";
import type { App } from "../model/app.ts";
import type { Finding, Severity } from "../model/diagnostic.ts";
import type { UnknownValue } from "../model/id.ts";

export interface Rule {
  readonly name: string;
  readonly level: Severity;
  /** One line, for the list of rules. */
  readonly summary: string;
  /** What keeps it from finding all that it would in this app, if anything does. The summary names it. */
  readonly weakenedBy?: (app: App) => UnknownValue | undefined;
  /** What it reports is there to see, and no broken statement elsewhere could put it right. Other rules skip such an app. */
  readonly toleratesBrokenCode?: true;
  /** Called for each app. A finding that several apps share is shown once. */
  readonly checkApp?: (app: App, project: Project) => Iterable<Finding>;
  readonly checkProject?: (project: Project) => Iterable<Finding>;
}
