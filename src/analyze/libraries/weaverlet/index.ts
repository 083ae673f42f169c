import type { Library } from "../../python/library.ts";
import base from "./base.py?raw";
import components from "./components.py?raw";

const EVERYTHING = "from weaverlet.base import *\nfrom weaverlet.components import *\n";
const COMPONENT_MODULES = ["auth_router", "div_signal", "empty_layout", "redirect", "signal", "simple_router", "store"];

export const weaverlet: Library = {
  modules: {
    weaverlet: EVERYTHING,
    "weaverlet.base": base,
    "weaverlet.components": components,
    ...Object.fromEntries(COMPONENT_MODULES.map((name) => [`weaverlet.components.${name}`, EVERYTHING])),
  },
  appBuilders: ["WeaverletApp"],
};
