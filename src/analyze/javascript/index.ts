import type { SourceHost } from "../../base/source.ts";
import type { App } from "../model/app.ts";
import { NO_SCRIPTS, type Scripts } from "../model/scripts.ts";

export function readScripts(_host: SourceHost, _app: Omit<App, "scripts">): Scripts {
  return NO_SCRIPTS;
}
