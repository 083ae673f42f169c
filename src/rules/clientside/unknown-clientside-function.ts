import type { App } from "../../model/app.ts";
import type { Callback } from "../../model/callback.ts";
import type { FunctionLookup } from "../../model/scripts.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { Rule } from "../rule.ts";
import { unknownGridFunctions } from "./grid-code.ts";

type Missing = Extract<FunctionLookup, { kind: "missing" }>;

export const unknownClientsideFunction: Rule = {
  name: "unknown-clientside-function",
  level: "error",
  summary: "A `ClientsideFunction`, or a function of a grid, that no asset defines",
  checkApp: (app, project) => [
    ...app.callbacks.flatMap((callback) => check(app, callback)),
    ...unknownGridFunctions(app, project),
  ],
};

function check(app: App, { clientside: code, origin, shared }: Callback): Finding[] {
  if (code?.kind !== "function" || code.generated || origin !== "user") return [];
  const { namespace, name, span } = code;
  if (namespace === undefined || name === undefined) return [];
  const found = app.scripts.lookUp(namespace, name);
  if (found.kind !== "missing") return [];
  if (shared && app.siblings.some(({ scripts }) => scripts.lookUp(namespace, name).kind !== "missing")) return [];
  const { replaced, misplaced, isCertain } = found;
  return [
    {
      span,
      message: replaced
        ? `The clientside function \`${namespace}.${name}\` is lost when a later script replaces its namespace`
        : `No asset defines the clientside function \`${namespace}.${name}\``,
      consequence: 'The callback fails in the browser each time that it is due: "Cannot read properties of undefined".',
      help: helpFor(found, namespace, name),
      names: [`${namespace}.${name}`],
      severity: isCertain ? "error" : "warning",
      related: replaced
        ? [
            { span: replaced.definition, message: "it is defined here" },
            { span: replaced.by, message: "this runs later, and drops it" },
          ]
        : misplaced && [{ span: misplaced, message: `this is \`window.${namespace}.${name}\`` }],
    },
  ];
}

function helpFor({ namespaces, replaced, misplaced }: Missing, namespace: string, name: string): string {
  if (misplaced) return `Dash looks only in \`window.dash_clientside\`. Move \`${namespace}\` there.`;
  if (replaced) return "Give each file a namespace of its own, or add to the one that is there with `Object.assign`.";
  const elsewhere = [...namespaces].find(([, names]) => names.includes(name))?.[0];
  if (elsewhere !== undefined) return `Did you mean \`${elsewhere}.${name}\`?`;
  const [near] = nearMisses(name, namespaces.get(namespace) ?? []);
  if (near !== undefined) return `Did you mean \`${namespace}.${near}\`?`;
  return `Define \`window.dash_clientside.${namespace}.${name}\` in a \`.js\` file in the app's assets folder.`;
}
