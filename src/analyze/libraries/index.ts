import type { Library } from "../python/library.ts";
import { dash } from "./dash/index.ts";
import { dashRelay } from "./relay/index.ts";

/** Dash comes last, since it answers for every library that has no model. */
export const libraries: readonly Library[] = [dashRelay, dash];
