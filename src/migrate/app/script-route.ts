import { posix } from "node:path";
import { externalName, functionNamed } from "../../analyze/python/index/meaning.ts";
import { findAll, lastNameOf, stringOf } from "../../analyze/python/syntax/accessors.ts";
import { type SyntaxNode, walk } from "../../analyze/python/syntax/walk.ts";
import type { App } from "../../model/app.ts";
import { SCRIPT_ROUTE } from "../../model/migration.ts";
import type { SourceHost, Span } from "../../text/source.ts";
import type { Code } from "../source/code.ts";

const REQUEST_PLACES = /^flask\.request\.(path|full_path|url|base_url|endpoint|url_rule|blueprints?|environ)$/;
const PROXY_FILES = /\.conf(\.template)?$|^(nginx|Caddyfile)/;
const PROXY_FOLDERS = /^(nginx|deploy|docker|conf|etc|ops|infra|proxy)/i;

/** The node, and the project's functions that it names, at any depth. */
function withHelpers(code: Code, start: SyntaxNode): SyntaxNode[] {
  const reached = new Set([start]);
  for (const each of reached) {
    walk([each], (node) => {
      const helper = (node.kind === "name" || node.kind === "attribute") && functionNamed(code, node);
      if (helper) reached.add(helper);
    });
  }
  return [...reached];
}

/** Whether a function that runs before each request may answer it itself, depending on its path. */
function filtersByPath(code: Code, registration: SyntaxNode): boolean {
  const nodes = withHelpers(code, registration);
  const answers =
    findAll(nodes, "return").some(({ value }) => value && (value.kind !== "constant" || value.value !== null)) ||
    [...findAll(nodes, "raise"), ...findAll(nodes, "lambda")].length > 0 ||
    findAll(nodes, "call").some(({ callee }) => lastNameOf(callee) === "abort");
  const readsPath = findAll(nodes, "attribute").some((node) => REQUEST_PLACES.test(externalName(code, node) ?? ""));
  // A prefix such as `/_dash` treats the script as it does Dash's own requests.
  const coversRoute = findAll(nodes, "constant").some((node) => {
    const text = stringOf(node) ?? "";
    return text.startsWith("/_") && SCRIPT_ROUTE.startsWith(text);
  });
  return answers && readsPath && !coversRoute;
}

/** Code that lets some paths through to the app and not others. */
export function requestFilterOf(code: Code, app: App): Span | undefined {
  const isHook = (node: SyntaxNode): boolean => node.kind === "attribute" && /^before_(app_)?request$/.test(node.name);
  const isPublicRoute = (node: SyntaxNode): boolean =>
    node.kind === "call" &&
    (lastNameOf(node.callee) === "add_public_routes" || node.keywords.some(({ name }) => name === "public_routes"));
  return (
    code.nodesAround(app, "before_", isHook).find((hook) => filtersByPath(code, code.parentOf(hook) ?? hook)) ??
    code.nodesAround(app, "public_routes", isPublicRoute)[0] ??
    code.nodesAround(app, "PATH_INFO", (node) => stringOf(node) === "PATH_INFO")[0]
  );
}

function proxyFileIn(host: SourceHost, folder: string, depth: number): Span[] {
  return host.list(folder).flatMap(({ name, isFolder }) => {
    const path = posix.join(folder, name);
    if (isFolder) return depth > 0 && PROXY_FOLDERS.test(name) ? proxyFileIn(host, path, depth - 1) : [];
    const file = PROXY_FILES.test(name) && host.read(path);
    const start = file ? file.text.search(/\b(proxy_pass|uwsgi_pass|ProxyPass|reverse_proxy)\b/) : -1;
    return file && start >= 0 ? [{ file, start, end: start }] : [];
  });
}

/** A sign that the app is served through a proxy. */
export function proxyOf(code: Code, app: App): Span | undefined {
  const isSign = (node: SyntaxNode): boolean =>
    node.kind === "call" &&
    (lastNameOf(node.callee) === "ProxyFix" ||
      (/^run(_server)?$/.test(lastNameOf(node.callee) ?? "") && node.keywords.some(({ name }) => name === "proxy")));
  return code.nodesAround(app, "roxy", isSign)[0] ?? proxyFileIn(code.host, code.host.root, 2)[0];
}
