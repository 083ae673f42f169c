import { expect, test } from "vitest";
import { analyze } from "../../src/analyze/index.ts";
import type { App } from "../../src/model/app.ts";
import { showId } from "../../src/model/id.ts";
import { isDispatcher } from "../../src/model/relay.ts";
import type { Trace } from "../../src/queries/trace.ts";
import type { Writer } from "../../src/queries/writes.ts";
import { chooseTrace } from "../../src/report/trace/index.ts";
import { memoryHost } from "../../src/text/memory-host.ts";
import { randomApp } from "../migrate/random-app.ts";
import { APPS, migrateFiles } from "../migrate/support.ts";
import type { Files } from "../support/files.ts";
import { type DashPage, RELAY_2, withApp } from "./support/index.ts";

const SEED = Number(process.env.RELAY_LINT_SEED ?? 1);
const python = { requirements: [...RELAY_2.requirements, "dash-bootstrap-components", "dash-mantine-components"] };

/** What tells a callback's requests from those of others: the ids of its Inputs. */
function signatureOf(writer: Writer): string {
  const ids = writer.kind === "handler" ? [writer.store!] : writer.inputs.map(({ id }) => id);
  const outputs = writer.kind === "handler" || isDispatcher(writer) ? [] : writer.outputs;
  return `${ids.map(showId).join()} -> ${outputs.map(({ property }) => property).join()}`;
}

/** The same for each callback that Dash has, by the `output` that its requests name. */
async function signaturesIn({ server }: DashPage, app: App): Promise<Map<string, string>> {
  const sorted = (text: string) => [...text.replace(/["\s[\]]/g, "")].sort().join("");
  const known = new Map(app.callbacks.map((each) => [each, sorted(each.inputs.map(({ id }) => showId(id)).join())]));
  const entries = (await server.dependencies()).map(({ output, inputs }) => {
    const alike = [...known].filter(([, key]) => key === sorted(inputs.map(({ id }) => id).join()));
    const [callback] =
      alike.find(([{ outputs }]) => outputs.every(({ property }) => output.includes(property!))) ?? alike[0]!;
    return [output, signatureOf(callback)] as const;
  });
  return new Map(entries);
}

function expectWithin({ fires, requests }: Trace, made: readonly string[], event: string): void {
  const sent = fires.map(({ request }) => request).filter(({ writer }) => writer.kind !== "clientside");
  const possible = sent.map(({ writer }) => signatureOf(writer));
  const certain = sent.filter((each) => each.certain).map(({ writer }) => signatureOf(writer));
  expect.soft({ event, missed: made.filter((each) => !possible.includes(each)) }).toEqual({ event, missed: [] });
  expect.soft({ event, invented: certain.filter((each) => !made.includes(each)) }).toEqual({ event, invented: [] });
  expect.soft(made.length, event).toBeGreaterThanOrEqual(requests.least);
  expect.soft(made.length, event).toBeLessThanOrEqual(requests.most);
}

/** Loads the page and clicks the labels, each of which lies in a component with an id. */
async function compare(files: Files, labels: readonly string[]): Promise<void> {
  const { apps } = await analyze(memoryHost(files));
  await withApp({ files, python }, async (live) => {
    const signatures = await signaturesIn(live, apps[0]!);
    const made = () => live.updates.splice(0).map(({ output }) => signatures.get(output)!);
    expectWithin(chooseTrace(apps, { page: "/" }), made(), "load");
    for (const label of labels) {
      const target = live.page.getByText(label, { exact: true });
      const id = await target.evaluate((element) => element.closest("[id]")!.id);
      await target.click();
      await live.idle();
      expectWithin(chooseTrace(apps, { id: `${id}.n_clicks` }), made(), id);
    }
  });
}

const FIXTURES = APPS.filter(({ name }) => /^(workspace|self-render|two-listeners|counts)$/.test(name));

test.each(FIXTURES)("what Chromium calls in $name lies between the certain and the possible", ({ files, steps }) =>
  compare(files, steps),
);

test.each([false, true])("and in a generated app (moved to dash-relay: %s)", async (isMoved) => {
  const { files, labels } = randomApp(SEED, 8);
  await compare(isMoved ? (await migrateFiles(files)).after : files, labels);
});
