import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { project } from "../cli/support.ts";
import { type Case, readCases, repositoryRoot } from "../support/cases.ts";
import {
  type Dep,
  type GraphCallback,
  type RegisteredCallback,
  describeCallback,
  fromDash,
  graphCallbacks,
  nameOf,
  runPython,
} from "./support/index.ts";

const casesIn = (name: string) => readCases(join(repositoryRoot, "test/cases/libraries", name));

async function dashsCallbacks({ files }: Case): Promise<RegisteredCallback[]> {
  const python = { requirements: files["requirements.txt"]!.trim().split("\n"), python: "3.12" };
  const script = join(repositoryRoot, "test/live/libraries/print_dependencies.py");
  const output = await runPython(python, [script], project(files));
  // Weaverlet puts the addresses of objects into ids.
  return JSON.parse(
    output.split("DEPENDENCIES")[1]!.replace(/(?<=_)[\da-f]{8,12}\b/g, "{address}"),
  ) as RegisteredCallback[];
}

async function ourCallbacks({ files }: Case): Promise<GraphCallback[]> {
  const named = (list: readonly Dep[]) => list.map(({ id, pattern, property }) => ({ id: id ?? pattern, property }));
  return (await graphCallbacks(files, "app.py")).map(({ kind, outputs, inputs, states }) => ({
    kind,
    outputs: named(outputs),
    inputs: named(inputs),
    states: named(states),
  }));
}

/** The properties that a change of one leads to. A `CycleBreaker` passes `src` on as `dst`. */
function reachedFrom(start: Dep, callbacks: readonly GraphCallback[]): string[] {
  const reached = new Set([nameOf(start)]);
  for (const name of reached) {
    reached.add(name.replace(/\.src$/, ".dst"));
    for (const { inputs, outputs } of callbacks)
      if (inputs.map(nameOf).includes(name)) for (const output of outputs) reached.add(nameOf(output));
  }
  return [...reached];
}

describe("our callbacks equal /_dash-dependencies", () => {
  for (const example of casesIn("frameworks.md")) {
    test(example.title, async () => {
      const registered = (await dashsCallbacks(example)).map(fromDash).map(describeCallback);
      expect(registered).not.toEqual([]);
      expect((await ourCallbacks(example)).map(describeCallback).sort()).toEqual(registered.sort());
    });
  }
});

describe("our Inputs lead to our Outputs through the library's plumbing", () => {
  for (const example of casesIn("extensions-plumbing.md")) {
    test(example.title, async () => {
      const registered = await dashsCallbacks(example);
      const written = registered.flatMap(({ output }) => output.replace(/^\.\.|\.\.$/g, "").split("..."));
      expect(written).toEqual([...new Set(written)]);
      const ours = await ourCallbacks(example);
      expect(ours).not.toEqual([]);
      for (const { inputs, outputs } of ours) {
        const named = outputs.filter(({ id }) => id !== "{no output}").map(nameOf);
        for (const input of inputs)
          expect(reachedFrom(input, registered.map(fromDash))).toEqual(expect.arrayContaining(named));
      }
    });
  }
});
