import { cached, cachedByObject } from "../../../base/cached.ts";
import { findEnvironment } from "../../environment/index.ts";
import type { Codebase } from "../../python/codebase.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { ComponentKind } from "./components.ts";

const CHILDREN = ["children"];

const environmentsOf = cachedByObject(({ index, options }: Codebase) =>
  cached((entry) => findEnvironment(index, entry, options, [])),
);

/** In other libraries, classes with such names take their content first. */
const HOLDERS =
  /(Button|Text|Title|Label|Link|Badge|Header|Footer|Body|Item|Tab|Tabs|Card|Container|Row|Col|Group|Stack|Alert|Anchor|Brand|Tooltip|Modal|Nav|Navbar|Paper|Grid|Center|Box|Flex|Provider|Panel|Code|Spinner|Collapse|Form|Toast|Popover)$/;

const isHolder = cached((type) => HOLDERS.test(type));

/** The properties that a class's first positional arguments are known to fill. */
export function positionalProps({ codebase, entry }: Interpreter, { library, type }: ComponentKind): readonly string[] {
  if (library === "dash.html") return ["children", "id"];
  // The order differs from release to release.
  if (library === "dash.dcc")
    return environmentsOf(codebase)(entry.path).componentClass(library, type)?.parameters ?? CHILDREN;
  if (library === "dash.dash_table") return ["data", "columns"];
  return isHolder(type) && type !== "AgGrid" ? CHILDREN : [];
}
