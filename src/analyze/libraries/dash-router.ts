import { type Library, NativeModule } from "../python/library.ts";
import type { NativeBody } from "../python/values/value.ts";

/** It runs the files of a pages folder, which may hold any component or callback. */
const router: NativeBody = (vm, { site }) => vm.giveUp("loads the pages in a way that is not modelled", site);

export const dashRouter: Library = {
  modules: { dash_router: () => new NativeModule("dash_router", { Router: router }) },
};
