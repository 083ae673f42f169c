import globals from "globals/globals.json" with { type: "json" };

/** What Dash, its wrapper around inline code and the bundled libraries of components put on the page. */
const FROM_DASH = new Set([
  ..."arguments clientside ns renderer store DashRenderer React ReactDOM PropTypes regeneratorRuntime".split(" "),
  ..."Plotly PlotlyConfig MathJax hljs L cy agGrid _ XLSX".split(" "),
]);

/** Whether the browser or Dash defines the name on every page. */
export function isPageGlobal(name: string): boolean {
  if (Object.hasOwn(globals.browser, name) || Object.hasOwn(globals.builtin, name) || name in Object.prototype)
    return true;
  return FROM_DASH.has(name) || /^(dash_|feffery_|webkit|moz|ms[A-Z]|chrome$)/.test(name);
}
