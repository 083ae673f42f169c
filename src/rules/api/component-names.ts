import type { ComponentClass } from "../../model/environment.ts";
import type { Component } from "../../model/layout.ts";
import type { RelatedPlace } from "../../model/diagnostic.ts";

const USUAL_ALIASES: ReadonlyMap<string, string> = new Map([
  ["dash_bootstrap_components", "dbc"],
  ["dash_mantine_components", "dmc"],
  ["dash_ag_grid", "dag"],
  ["dash_daq", "daq"],
  ["dash_leaflet", "dl"],
  ["dash_cytoscape", "cyto"],
]);

/** As people write it: `dcc.Dropdown`, `dbc.Modal`. */
export function componentName({ library, type }: Component): string {
  return `${USUAL_ALIASES.get(library) ?? library.replace(/^dash\./, "")}.${type}`;
}

export function releasePlace({ releaseSpan }: ComponentClass): RelatedPlace[] {
  return releaseSpan ? [{ span: releaseSpan, message: "the version comes from here" }] : [];
}
