import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, project } from "../cli/support.ts";
import { FAULTY } from "./apps.ts";

test("it prints Mermaid and exits 0, whatever check would find", async () => {
  const { stdout, stderr, code } = await cli(project(FAULTY), "graph", "--focus", "log", "--depth", "1");
  expect(stdout).toMatch(/^flowchart LR\n[^]*unknown-id/);
  expect(stdout).not.toContain("to_kelvin");
  expect([stderr, code]).toEqual(["", 0]);
});

test.each([
  ["out/graph.HTML", "<!doctype html>"],
  ["graph.svg", "<svg "],
  ["graph.md", "```mermaid\nflowchart LR"],
])("-o %s takes the format from the ending", async (name, start) => {
  const folder = project(FAULTY);
  expect(await cli(folder, "graph", "-o", name)).toMatchObject({ stdout: "", stderr: `Wrote ${name}.\n`, code: 0 });
  expect(readFileSync(join(folder, name), "utf8").slice(0, start.length)).toBe(start);
});

test("an ending that names no format is bad usage", async () => {
  const folder = project(FAULTY);
  const { stderr, code } = await cli(folder, "graph", "-o", "graph.png");
  expect(stderr).toContain("cannot tell the format of graph.png");
  expect([code, existsSync(join(folder, "graph.png"))]).toEqual([2, false]);
});
