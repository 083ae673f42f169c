import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { firstAfterDocstring } from "../src/analyze/python/syntax/accessors.ts";
import type { Callback } from "../src/model/callback.ts";
import type { Span } from "../src/text/source.ts";
import { LanguageClient, positionOf } from "../test/support/language-client.ts";
import { relayLint } from "./contenders.ts";
import { loadLibrary } from "./library.ts";
import { median, race } from "./measure.ts";

/** How many callbacks are edited, spread evenly over the project. */
const BODIES = 20;
const TOP_LEVEL_EDITS = 2;
/** Navigation is asked for this long after an edit, when its analysis is under way. */
const HEAD_START_MS = 10;

interface Site {
  readonly uri: string;
  readonly text: string;
  /** The first statement of a callback's body, and the id of one of its Inputs. */
  readonly statement: number;
  readonly id: number;
}

interface Timing {
  readonly ms: number;
  readonly cpuMs: number;
}

async function sitesIn(folder: string): Promise<Site[]> {
  const { project } = await (await loadLibrary()).analyze(".", { cwd: folder });
  const statementOf = ({ body }: Callback): Span | undefined =>
    firstAfterDocstring((body && project.index.nodeAt(body.span, "function"))?.body ?? []);
  const sites = project.apps.flatMap(({ entry, callbacks }) =>
    (entry ? callbacks : []).flatMap((callback): Site[] => {
      const [statement, id] = [statementOf(callback), callback.inputs[0]?.idSpan];
      if (!statement || id?.file !== statement.file || id.start > statement.start || id.file.cells) return [];
      return [
        { uri: pathToFileURL(id.file.path).href, text: id.file.text, statement: statement.start, id: id.start + 1 },
      ];
    }),
  );
  if (sites.length === 0) throw new Error(`there is no callback to edit in ${folder}`);
  return Array.from(
    { length: BODIES },
    (_, index) => sites[Math.floor(((index + 0.5) * sites.length) / BODIES)] as Site,
  );
}

/** Of all the server's threads. Only Linux tells. */
function cpuMsOf({ process: { pid } }: LanguageClient): number {
  const threads = process.platform === "linux" ? readdirSync(`/proc/${pid}/task`) : [];
  return threads.reduce(
    (sum, thread) => sum + parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8")) / 1e6,
    0,
  );
}

function megabytesOf({ process: { pid } }: LanguageClient): number {
  const status = process.platform === "linux" ? readFileSync(`/proc/${pid}/status`, "utf8") : "";
  return Number(/VmRSS:\s*(\d+)/.exec(status)?.[1]) / 1024;
}

async function timed(client: LanguageClient, action: () => Promise<unknown>): Promise<Timing> {
  const [cpu, start] = [cpuMsOf(client), performance.now()];
  await action();
  return { ms: performance.now() - start, cpuMs: cpuMsOf(client) - cpu };
}

/** From the edit to its findings. It then waits for the work that follows them. */
async function timeEdit(client: LanguageClient, uri: string, text: string): Promise<Timing> {
  const timing = await timed(client, () => client.edit(uri, text));
  await client.ask("documentSymbol", uri);
  return timing;
}

function withStatement({ text, statement }: Site, count: number): string {
  const indent = /[ \t]*$/.exec(text.slice(Math.max(0, statement - 200), statement))?.[0] ?? "";
  return `${text.slice(0, statement)}edited = ${count}\n${indent}${text.slice(statement)}`;
}

async function timeNavigation(client: LanguageClient, { uri, text, id }: Site, count: number): Promise<Timing[]> {
  await client.type(uri, `${text}\nedited = -${count}\n`);
  await setTimeout(HEAD_START_MS);
  const params = { position: positionOf(text, id), context: { includeDeclaration: true } };
  const timings: Timing[] = [];
  for (const method of ["definition", "references", "hover", "completion"])
    timings.push(await timed(client, () => client.ask(method, uri, params)));
  await timeEdit(client, uri, text);
  return timings;
}

/** The rows of a table of how long the language server takes, beside a cold `check`. */
export async function measureEdits(folder: string, python: string, runs: number, edits: number): Promise<string[][]> {
  const [cold = { seconds: NaN, cpuSeconds: NaN }] = race(python, [relayLint(folder)], runs);
  const sites = await sitesIn(folder);
  const client = new LanguageClient();
  await client.start([folder]);
  try {
    const [inBody, elsewhere, navigation]: [Timing[], Timing[], Timing[]] = [[], [], []];
    const megabytes: number[] = [];
    for (const [index, site] of sites.entries()) {
      await timeEdit(client, site.uri, site.text);
      for (let count = 0; count < edits / BODIES; count++) {
        inBody.push(await timeEdit(client, site.uri, withStatement(site, count)));
        megabytes.push(megabytesOf(client));
      }
      await timeEdit(client, site.uri, site.text);
      if (index % (BODIES / TOP_LEVEL_EDITS) > 0) continue;
      elsewhere.push(await timeEdit(client, site.uri, `${site.text}\nedited = ${index}\n`));
      navigation.push(...(await timeNavigation(client, site, index + 1)));
    }
    const row = (name: string, timings: readonly Timing[]): string[] => {
      const [walls, cpus] = [timings.map(({ ms }) => ms), timings.map(({ cpuMs }) => cpuMs)];
      const times = [median(walls), Math.max(...walls), median(cpus), Math.max(...cpus)].map(
        (ms) => `${ms.toFixed(0)} ms`,
      );
      return [
        name,
        ...times,
        (median(walls) / cold.seconds / 1000).toFixed(2),
        (median(cpus) / cold.cpuSeconds / 1000).toFixed(2),
      ];
    };
    const fifths = [0, 1, 2, 3, 4].map((part) =>
      median(megabytes.slice((part * megabytes.length) / 5, ((part + 1) * megabytes.length) / 5)),
    );
    console.log(
      `\n${basename(folder)}: memory over ${inBody.length} edits, by fifths: ${fifths.map((each) => each.toFixed(0)).join(", ")} MB`,
    );
    return [
      [basename(folder), "Median", "Slowest", "CPU, median", "CPU, most", "Time ratio", "CPU ratio"],
      row("cold check", [{ ms: cold.seconds * 1000, cpuMs: cold.cpuSeconds * 1000 }]),
      row("edit in a body", inBody),
      row("edit at the top level", elsewhere),
      [...row("navigation meanwhile", navigation).slice(0, 3), "", "", "", ""],
    ];
  } finally {
    await client.stop();
  }
}
