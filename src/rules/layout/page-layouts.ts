import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import type { Page } from "../../model/layout.ts";
import { distinctPlaces } from "../places.ts";

export function variablesOf({ pathTemplate = "" }: Page): string[] {
  return Array.from(pathTemplate.matchAll(/<(.*?)>/g), ([, name = ""]) => name);
}

/** Dash calls a page's layout function with the variables of the path and the router's Inputs, by keyword. */
export function layoutFunctionFault(
  app: App,
  page: Page,
): Pick<Finding, "span" | "message" | "consequence" | "help" | "related"> | undefined {
  const { layoutFunction } = page;
  if (!layoutFunction) return undefined;
  const { header: span, required, keywords } = layoutFunction;
  const related = distinctPlaces([{ span: page.span, message: "the page is registered here" }], span);
  const [needed] = required;
  if (needed !== undefined && app.suppressCallbackExceptions === false)
    return {
      span,
      related,
      message: `The parameter \`${needed}\` of this page's layout function has no default`,
      consequence: "Dash calls it without arguments to check the ids, and raises `TypeError` on the first request.",
      help: `Give it a default, as in \`${needed}=None\`.`,
    };
  const routing = app.options.get("routing_callback_inputs")?.value;
  const passed = [...variablesOf(page), ...(routing?.kind === "dict" ? routing.entries.keys() : [])];
  const surplus = keywords && passed.find((name) => !keywords.includes(name));
  if (surplus === undefined) return undefined;
  return {
    span,
    related,
    message: `This page's layout function does not take \`${surplus}\`, which Dash passes to it`,
    consequence: "Opening the page raises `TypeError`.",
    help: `Add the parameter \`${surplus}=None\`, or \`**kwargs\`.`,
  };
}
