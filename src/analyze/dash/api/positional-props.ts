import { cached } from "../../../base/cached.ts";
import type { ComponentKind } from "./components.ts";

const CHILDREN = ["children"];

const CORE: Readonly<Record<string, readonly string[]>> = {
  Checklist: ["options", "value"],
  Clipboard: [],
  ConfirmDialog: ["id"],
  DatePickerRange: ["start_date", "end_date"],
  DatePickerSingle: ["date"],
  Download: ["id"],
  Dropdown: ["options", "value"],
  Geolocation: ["id"],
  Graph: ["id"],
  Input: ["value"],
  Interval: ["id"],
  Link: ["children", "href"],
  Location: ["id"],
  RadioItems: ["options", "value"],
  RangeSlider: ["min", "max", "step"],
  Slider: ["min", "max", "step"],
  Store: ["id"],
  Textarea: ["value"],
};

/** In other libraries, classes with such names take their content first. */
const HOLDERS =
  /(Button|Text|Title|Label|Link|Badge|Header|Footer|Body|Item|Tab|Tabs|Card|Container|Row|Col|Group|Stack|Alert|Anchor|Brand|Tooltip|Modal|Nav|Navbar|Paper|Grid|Center|Box|Flex|Provider|Panel|Code|Spinner|Collapse|Form|Toast|Popover)$/;

const isHolder = cached((type) => HOLDERS.test(type));

/** The properties that a class's first positional arguments are known to fill. */
export function positionalProps({ library, type }: ComponentKind): readonly string[] {
  if (library === "dash.html") return ["children", "id"];
  if (library === "dash.dcc") return Object.hasOwn(CORE, type) ? (CORE[type] ?? []) : CHILDREN;
  if (library === "dash.dash_table") return ["data", "columns"];
  return isHolder(type) && type !== "AgGrid" ? CHILDREN : [];
}
