import type { Severity } from "../../model/diagnostic.ts";
import type { EdgeRole, NodeKind } from "../../queries/graph/graph.ts";

type Surface = "canvas" | "frame" | "card" | "rule" | "ink" | "muted" | "accent";

export type Palette = Readonly<Record<Surface | Severity | EdgeRole | NodeKind | `${NodeKind}-fill`, string>>;

export const LIGHT: Palette = {
  canvas: "#ffffff",
  frame: "#f6f8fa",
  card: "#ffffff",
  rule: "#d8dee6",
  ink: "#1c2430",
  muted: "#596575",
  accent: "#2563eb",
  error: "#d1242f",
  warning: "#b86e00",
  hint: "#596575",
  input: "#566273",
  state: "#7d8998",
  output: "#2f6fe4",
  event: "#8b4fd8",
  match: "#7d8998",
  trigger: "#566273",
  component: "#8f9bab",
  "component-fill": "#edf1f5",
  store: "#1f9177",
  "store-fill": "#dcf5ec",
  server: "#2f6fe4",
  "server-fill": "#e1ecff",
  clientside: "#b98600",
  "clientside-fill": "#fff4c9",
  emitter: "#8b4fd8",
  "emitter-fill": "#ffffff",
  action: "#8b4fd8",
  "action-fill": "#f6effe",
  handler: "#8b4fd8",
  "handler-fill": "#eaddfc",
  group: "#2f6fe4",
  "group-fill": "#e1ecff",
};

export const DARK: Palette = {
  canvas: "#0e1218",
  frame: "#151b24",
  card: "#1a212c",
  rule: "#2f3947",
  ink: "#e4eaf2",
  muted: "#9ca9ba",
  accent: "#76a9ff",
  error: "#ff7070",
  warning: "#f0b13e",
  hint: "#9ca9ba",
  input: "#a3afbf",
  state: "#7d8998",
  output: "#6ba1ff",
  event: "#bb92f5",
  match: "#7d8998",
  trigger: "#a3afbf",
  component: "#5c697b",
  "component-fill": "#28313f",
  store: "#3cbf9f",
  "store-fill": "#133a33",
  server: "#6ba1ff",
  "server-fill": "#182f57",
  clientside: "#d9ae3a",
  "clientside-fill": "#3b3012",
  emitter: "#bb92f5",
  "emitter-fill": "#1a212c",
  action: "#bb92f5",
  "action-fill": "#271f3a",
  handler: "#bb92f5",
  "handler-fill": "#37265a",
  group: "#6ba1ff",
  "group-fill": "#182f57",
};

export const PALETTES = { light: LIGHT, dark: DARK };
export type Theme = keyof typeof PALETTES;
