import type { App } from "../../analyze/model/app.ts";
import { idKey } from "../../analyze/model/id.ts";
import type { Component } from "../../analyze/model/layout.ts";
import type { IdUse } from "./id-uses.ts";

/** Whether every component that the app can show is in its regions. */
export function areComponentsKnown(app: App): boolean {
  return app.entry !== undefined && app.hiddenComponents.length === 0;
}

/** Answers which components a use may mean, once for each id. */
export class IdLookup {
  private readonly app: App;
  private readonly found = new Map<App, Map<string, readonly Component[]>>();

  constructor(app: App) {
    this.app = app;
  }

  /** Those that are built but not placed are among them. */
  candidates({ id, dependency }: IdUse, app = this.app): readonly Component[] {
    const partial = dependency !== undefined && dependency.partialPattern !== false;
    const key = `${partial} ${idKey(id)}`;
    const known = this.found.get(app) ?? new Map<string, readonly Component[]>();
    this.found.set(app, known);
    let components = known.get(key);
    if (!components) known.set(key, (components = app.componentsById.find(id, partial).map(({ item }) => item)));
    return components;
  }

  /** Whether it is proven that no screen has the id, given that the app's components are known. */
  isMissing(use: IdUse): boolean {
    const isPlaced = ({ region }: Component): boolean => region.source.kind !== "unplaced";
    return !this.candidates(use).some(isPlaced) && !this.mayBeForSibling(use);
  }

  mayBeForSibling(use: IdUse): boolean {
    if (use.owner && (use.owner.kind === "handler" || !use.owner.shared)) return false;
    return this.app.siblings.some((app) => !areComponentsKnown(app) || this.candidates(use, app).length > 0);
  }
}
