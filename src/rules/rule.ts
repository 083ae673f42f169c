import type { Project } from "../analyze/project.ts";
import type { App } from "../model/app.ts";
import type { Finding, Severity } from "../model/diagnostic.ts";

export interface Rule {
  readonly name: string;
  readonly level: Severity;
  /** One line, for the list of rules. */
  readonly summary: string;
  /** Called for each app. A finding that several apps share is shown once. */
  readonly checkApp?: (app: App, project: Project) => Iterable<Finding>;
  readonly checkProject?: (project: Project) => Iterable<Finding>;
}
