import type { Library } from "../python/library.ts";
import { bootstrapTemplates } from "./bootstrap-templates/index.ts";
import { dashAuth } from "./dash-auth.ts";
import { dashRouter } from "./dash-router.ts";
import { dash } from "../dash/api/index.ts";
import { djangoPlotlyDash } from "./django-plotly-dash.ts";
import { dashExtensions } from "./extensions/index.ts";
import { flash } from "./flash.ts";
import { jupyterDash } from "./jupyter-dash.ts";
import { modelSupport } from "./model-support.ts";
import { oopComponents } from "./oop-components/index.ts";
import { dashRelay } from "./relay/index.ts";
import { transcrypt } from "./transcrypt.ts";
import { weaverlet } from "./weaverlet/index.ts";
import { flask } from "./flask.ts";

/** Dash comes last, since it answers for every library that has no model. */
export const libraries: readonly Library[] = [
  bootstrapTemplates,
  dashAuth,
  dashExtensions,
  dashRelay,
  dashRouter,
  djangoPlotlyDash,
  flash,
  flask,
  jupyterDash,
  modelSupport,
  oopComponents,
  transcrypt,
  weaverlet,
  dash,
];
