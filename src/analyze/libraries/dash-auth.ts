import { type Library, NativeModule } from "../python/library.ts";
import { Unknown } from "../python/values/unknown.ts";
import type { NativeBody } from "../python/values/value.ts";

/** It is handed the app, but only guards its server. */
const guard: NativeBody = (_vm, { site }) => new Unknown("comes from dash-auth", site, { type: "object" });

export const dashAuth: Library = {
  modules: { dash_auth: () => new NativeModule("dash_auth", { BasicAuth: guard, OIDCAuth: guard }) },
};
