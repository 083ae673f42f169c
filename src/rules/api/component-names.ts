import type { Component } from "../../model/layout.ts";

const USUAL_ALIASES: ReadonlyMap<string, string> = new Map([
  ["dash_bootstrap_components", "dbc"],
  ["dash_mantine_components", "dmc"],
  ["dash_ag_grid", "dag"],
  ["dash_daq", "daq"],
  ["dash_leaflet", "dl"],
  ["dash_cytoscape", "cyto"],
  ["feffery_antd_components", "fac"],
]);

/** As people write it: `dcc.Dropdown`, `dbc.Modal`. */
export function componentName({ library, type }: Pick<Component, "library" | "type">): string {
  return `${USUAL_ALIASES.get(library) ?? library.replace(/^dash\./, "")}.${type}`;
}
