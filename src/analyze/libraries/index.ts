import type { Library } from "../python/library.ts";
import { dash } from "./dash/index.ts";

/** Dash comes last, since it answers for every library that has no model. */
export const libraries: readonly Library[] = [dash];
