import { posix } from "node:path";
import { expect, test } from "vitest";
import { isWithin, pathIn, relativePath } from "../src/text/paths.ts";

const PATHS = ["/", "/a", "/a/", "/ab", "/a/b", "/a/b/", "/a/.b", "/a//b", "/a/../c", "/a/b/c.py", "/C:/a"];

test("relativePath agrees with Node's", () => {
  for (const folder of PATHS)
    for (const path of PATHS)
      expect(relativePath(folder, path), `${folder} ${path}`).toBe(posix.relative(folder, path));
});

test("a name joins a folder with one slash", () => {
  expect(["/", "/a", "/a/"].map((folder) => pathIn(folder, "b.py"))).toEqual(["/b.py", "/a/b.py", "/a/b.py"]);
});

test("a folder holds itself and what is below it, but no neighbour whose name starts alike", () => {
  expect(["/a", "/a/b", "/ab", "/"].map((path) => isWithin("/a", path))).toEqual([true, true, false, false]);
  expect(isWithin("/", "/a")).toBe(true);
});
