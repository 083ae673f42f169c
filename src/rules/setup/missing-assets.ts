import { outerApps } from "../../queries/outer-apps.ts";
import { posix } from "node:path";
import type { Project } from "../../analyze/project.ts";
import { type StringLiteral, textsOf } from "../../analyze/python/index/module-index.ts";
import type { ProjectIndex } from "../../analyze/python/index/project-index.ts";
import { type Group, groupBy } from "../../base/grouping.ts";
import { nearMisses } from "../../base/near-miss.ts";
import type { App } from "../../model/app.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { foldersUpTo } from "../../text/paths.ts";
import { type Span, type SourceHost, spanContains, spanKey } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import { whereSpelt } from "../where-spelt.ts";
import { type Link, settingsNamed, serverRoutes } from "./addresses.ts";

interface AssetUse {
  readonly name: string;
  readonly span: Span;
}

function assetUses(app: App, index: ProjectIndex, links: readonly Link[]): AssetUse[] {
  return links.flatMap(({ path, text, span }) => {
    const name = /^(?:\.?\.?\/)*assets\/(.+)/.exec(path)?.[1];
    return name === undefined ? [] : [{ name, span: whereSpelt(index, app, text, span) }];
  });
}

function exists(host: SourceHost, path: string): boolean {
  return host.list(posix.dirname(path)).some(({ name }) => name === posix.basename(path));
}

/** The project may write the file, or keep it out of git. */
function mayBeMade(app: App, { host, index }: Project, uses: Group<AssetUse>): boolean {
  const { name } = uses[0];
  const file = posix.basename(name);
  const isElsewhere = (literal: StringLiteral): boolean =>
    textsOf(literal).join().includes(file) && !uses.some(({ span }) => spanContains(span, literal));
  const writing = host.pythonFiles
    .flatMap((path) => host.read(path) ?? [])
    .filter(({ text }) => text.includes(file) && /\b(save\w*|write\w*|open|to_\w+|copy\w*)\(/.test(text));
  if (writing.some((source) => index.of(source).strings.some(isElsewhere))) return true;
  const ignored = foldersUpTo(host.root, app.assetsFolder ?? "/").map(
    (folder) => host.read(posix.join(folder, ".gitignore"))?.text ?? "",
  );
  const words = [`*${posix.extname(name)}`, "assets", ...name.split("/")];
  return ignored.some((text) => words.some((word) => text.includes(word)));
}

export function* missingAssets(app: App, project: Project, links: readonly Link[]): Iterable<Finding> {
  const { host, index } = project;
  const folder = app.assetsFolder;
  if (folder === undefined || host.list(folder).length === 0 || app.siblings.length > 0) return;
  if (settingsNamed(app, /assets_(url|external)_path/).length > 0) return;
  const isIn = ({ assetsFolder }: App, name: string): boolean =>
    assetsFolder === undefined || exists(host, posix.join(assetsFolder, name));
  const missing = assetUses(app, index, links).filter(
    ({ name }) => !isIn(app, name) && !outerApps(project, app).some((outer) => isIn(outer, name)),
  );
  for (const uses of groupBy(missing, ({ name }) => name)) {
    const [{ name, span }] = uses;
    if (mayBeMade(app, project, uses) || serverRoutes(project).some((route) => route.startsWith("/assets"))) continue;
    const beside = host.list(posix.dirname(posix.join(folder, name))).map((entry) => entry.name);
    const [near] = nearMisses(posix.basename(name), beside);
    yield {
      span,
      message: `The assets folder has no \`${name}\``,
      consequence: "The server answers 404.",
      help: near ? `Did you mean \`${near}\`?` : "Add the file, or correct the address.",
      names: [`assets/${name}`],
      cause: spanKey(span),
      related: distinctPlaces(
        uses.map((use) => ({ span: use.span, message: "also used here" })),
        span,
      ),
    };
  }
}
