import type { Library } from "../../python/library.ts";
import themes from "./themes.py?raw";

/** The callbacks of its components are left out: they touch only the components' own parts. */
export const bootstrapTemplates: Library = { modules: { dash_bootstrap_templates: themes } };
