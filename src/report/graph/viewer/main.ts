import { instance } from "@viz-js/viz";
import type { ViewerData } from "./data.ts";
import { byId } from "./dom.ts";
import { bindKeys } from "./keys.ts";
import { restoreTheme } from "./theme.ts";
import { setStatus, Viewer } from "./viewer.ts";

function showFailure(cause: unknown): void {
  setStatus(`The graph could not be drawn: ${String(cause)}`);
}

addEventListener("error", ({ message }) => showFailure(message));
restoreTheme();
const data = JSON.parse(byId("data", HTMLScriptElement).text) as ViewerData;
instance()
  .then((viz) => bindKeys(new Viewer(viz, data)))
  .catch(showFailure);
