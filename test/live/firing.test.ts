import { expect, test } from "vitest";
import { appWith, SCENES, shortId } from "../firing/scenes.ts";
import { DASH_2_18, NEWEST_DASH, withApp } from "./support/index.ts";

type Log = [scene: string, name: string, trigger: unknown][];

test.each([NEWEST_DASH, DASH_2_18])("$requirements makes the calls that the model of firing predicts", (python) =>
  withApp({ files: { "app.py": appWith(SCENES) }, python }, async (app) => {
    let read = 0;
    const newCalls = async (): Promise<Log> => {
      const log = (await (await fetch(`${app.server.url}log`)).json()) as Log;
      const fresh = log.slice(read);
      read = log.length;
      return fresh;
    };
    const compare = (log: Log, index: number, rounds: readonly string[]) => {
      const own = log.filter(([scene]) => scene === `s${index}-`);
      const made = own.map(([, name, trigger]) => `${name}<${trigger ? shortId(JSON.stringify(trigger)) : ""}`);
      const expected = rounds
        .flatMap((round) => round.split(" "))
        .filter((call) => !call.includes("?") || made.includes(call.replace("?", "")))
        .map((call) => call.replace("?", ""));
      expect.soft(made.toSorted(), SCENES[index]!.name).toEqual(expected.toSorted());
    };
    const onLoad = await newCalls();
    for (const [index, { load = [], click }] of SCENES.entries()) {
      compare(onLoad, index, load);
      await app.click(`s${index}-go`);
      compare(await newCalls(), index, click);
    }
    expect(await app.problems()).toEqual([]);
  }),
);
