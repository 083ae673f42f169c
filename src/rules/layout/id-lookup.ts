import type { Project } from "../../analyze/project.ts";
import { cachedByObject } from "../../base/cached.ts";
import { type App, areComponentsKnown } from "../../model/app.ts";
import type { IdHit } from "../../model/id-index.ts";
import { matchIds } from "../../model/id-match.ts";
import { idKey, textsIn } from "../../model/id.ts";
import type { Component } from "../../model/layout.ts";
import type { IdUse } from "./id-uses.ts";

const componentsOf = cachedByObject((hits: readonly IdHit<Component>[]) => hits.map(({ item }) => item));

/** Answers which components a use may mean. */
export class IdLookup {
  private readonly app: App;

  constructor(app: App) {
    this.app = app;
  }

  /** Those that are built but not placed are among them. */
  candidates({ id, dependency }: IdUse, app = this.app): readonly Component[] {
    const partial = dependency !== undefined && dependency.partialPattern !== false;
    return componentsOf(app.componentsById.find(id, partial));
  }

  /** Whether it is proven that no screen has the id, given that the app's components are known. */
  isMissing(use: IdUse): boolean {
    return !this.isPlacedIn(this.app, use) && !this.mayBeForSibling(use) && !this.mayBeScripted(use);
  }

  /** JavaScript builds a component as `{namespace, type, props}`. */
  private mayBeScripted({ id }: IdUse): boolean {
    const { scripts } = this.app;
    const isQuoted = (text: string): boolean => ['"', "'", "`"].some((quote) => scripts.mentions(quote + text + quote));
    return scripts.buildsComponents && textsIn(id).every(isQuoted);
  }

  /** Whether a component of the process is known to have the id, placed or not. */
  isSeen(use: IdUse): boolean {
    return [this.app, ...this.app.siblings].some((app) =>
      this.candidates(use, app).some(({ id }) => id && matchIds(use.id, id, true) === "yes"),
    );
  }

  /** The components that may have the id, in any app of the process. */
  placedInProcess(use: IdUse): Component[] {
    return [this.app, ...this.app.siblings].flatMap((app) =>
      this.candidates(use, app).filter((component) => this.mayBeMeant(component, use)),
    );
  }

  isPlacedIn(app: App, use: IdUse): boolean {
    return this.candidates(use, app).some((component) => this.mayBeMeant(component, use));
  }

  private mayBeMeant(component: Component, use: IdUse): boolean {
    return component.region.source.kind !== "unplaced" && !this.isOfAnotherKind(component, use);
  }

  /** Whether the callback has Outputs and all are missing, so that Dash never queues it. */
  hasNoOutput(use: IdUse): boolean {
    const outputs = use.owner?.outputs ?? [];
    return (
      outputs.length > 0 && outputs.every((dependency) => this.isMissing({ ...use, id: dependency.id, dependency }))
    );
  }

  /** Whether the callback has Inputs and all are missing, so that nothing starts it. */
  hasNoInput(use: IdUse): boolean {
    const inputs = use.owner && use.owner.kind !== "handler" ? use.owner.inputs : [];
    return inputs.length > 0 && inputs.every((dependency) => this.isMissing({ ...use, id: dependency.id, dependency }));
  }

  /** A component that is known to match a missing use, and that no layout holds. */
  unplaced(use: IdUse): Component | undefined {
    return this.candidates(use).find(({ id }) => id && matchIds(use.id, id, true) === "yes");
  }

  /** A graph whose id is unknown could be any graph, but not the component whose `n_clicks` is read. */
  private isOfAnotherKind({ id, library, type }: Component, { dependency }: IdUse): boolean {
    if (id?.kind !== "unknown" || dependency?.property === undefined || idKey(id) === idKey(dependency.id))
      return false;
    const absence = this.app.environment.componentClass(library, type)?.lacks(dependency.property);
    return absence !== undefined && absence.presentIn === undefined;
  }

  /** Apps in one folder share their assets, and apps that import one module share its callbacks. */
  mayServeAnotherApp(use: IdUse, project: Project): boolean {
    const { app } = this;
    const others = project.apps.filter((other) => other !== app && other.entry);
    // The other app may be the one whose file is broken.
    if (project.syntaxErrors.length > 0 && app.entry !== use.span.file && (!use.owner || this.hasNoOutput(use)))
      return true;
    if (use.owner) {
      const sharers = others.filter(({ files }) => app.entry !== use.span.file && files.includes(use.span.file));
      return this.hasNoOutput(use) && sharers.some((other) => this.isPlacedIn(other, use));
    }
    const sharers = others.filter((other) => other.assetsFolder === app.assetsFolder);
    return sharers.some((other) => !areComponentsKnown(other) || this.isPlacedIn(other, use));
  }

  mayBeForSibling(use: IdUse): boolean {
    if (use.owner && (use.owner.kind === "handler" || !use.owner.shared)) return false;
    return this.app.siblings.some((app) => !areComponentsKnown(app) || this.candidates(use, app).length > 0);
  }
}
