import { simple } from "acorn-walk";
import { cachedByObject } from "../../base/cached.ts";
import { keyOf } from "./nodes.ts";
import type { Script } from "./script.ts";

/** Whether the script has an object such as `{namespace, type, props}`, which Dash renders as a component. */
export const buildsComponent = cachedByObject(({ program, text }: Script): boolean => {
  let found = false;
  if (!program || !text.includes("namespace")) return false;
  simple(program, {
    ObjectExpression({ properties }) {
      const keys = properties.map((property) => property.type === "Property" && keyOf(property));
      found ||= keys.includes("namespace") && keys.includes("props");
    },
  });
  return found;
});
