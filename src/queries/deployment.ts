import { posix } from "node:path";
import { cachedByObject, cached } from "../base/cached.ts";
import type { App } from "../model/app.ts";
import { foldersUpTo } from "../text/paths.ts";
import type { Span, SourceHost, SourceFile } from "../text/source.ts";

/** The line by which a project starts its server in several processes. */
export interface Workers {
  readonly span: Span;
  /** The app is imported once, before the processes are forked. */
  readonly preloads: boolean;
}

const DEPLOYMENT_FILE =
  /^(Procfile|Dockerfile.*|.*\.dockerfile|(docker-)?compose.*\.ya?ml|(app|render)\.yaml|gunicorn.*\.py|uwsgi\.ini|.*\.sh|\.env.*|Makefile)$/i;

const deploymentFilesIn = cachedByObject((host: SourceHost) =>
  cached((folder) =>
    host
      .list(folder)
      .flatMap(
        ({ name, isFolder }) => (!isFolder && DEPLOYMENT_FILE.test(name) && host.read(posix.join(folder, name))) || [],
      ),
  ),
);

/** The files that may say how an app is started, from its own folder up to the project's. */
export function deploymentFiles(host: SourceHost, { entry, span }: App): SourceFile[] {
  return foldersUpTo(host.root, posix.dirname((entry ?? span.file).path)).flatMap(deploymentFilesIn(host));
}

/** A count that is not spelt out, such as `$WORKERS` or `cpu_count() * 2`, is taken to be several. */
const WORKER_COUNT =
  /^[^#\n]*?((?:--workers|--processes|gunicorn\b[^\n]*?["' ]-w|WEB_CONCURRENCY|^(?:workers|processes)(?= *=))["',= :]*([\w$]+))/dgm;

/** Where it says that the app is served by several workers, each with its own globals. */
export function severalWorkers(host: SourceHost, app: App): Workers | undefined {
  const files = deploymentFiles(host, app);
  for (const file of files) {
    if (!/gunicorn|uvicorn|hypercorn|uwsgi/i.test(file.name + file.text)) continue;
    for (const { 2: count, indices } of file.text.matchAll(WORKER_COUNT)) {
      const [start = 0, end = 0] = indices?.[1] ?? [];
      if (count === "1") continue;
      const preloads =
        files.some(({ text }) => /--preload|^preload_app *= *True/m.test(text)) || /uwsgi/.test(file.name);
      return { span: { file, start, end }, preloads };
    }
  }
  return undefined;
}
