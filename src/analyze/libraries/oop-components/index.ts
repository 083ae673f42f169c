import type { Library } from "../../python/library.ts";
import core from "./core.py?raw";

export const oopComponents: Library = {
  modules: { dash_oop_components: "from dash_oop_components.core import *\n", "dash_oop_components.core": core },
  appBuilders: ["DashApp"],
};
