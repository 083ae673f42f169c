import { describe, expect, test } from "vitest";
import { findEnvironment } from "../src/analyze/environment/index.ts";
import { releasesOf } from "../src/analyze/environment/releases.ts";
import type { AnalyzeOptions } from "../src/analyze/options.ts";
import { Codebase } from "../src/analyze/python/codebase.ts";
import { loadParser } from "../src/analyze/python/syntax/parser.ts";
import { ALWAYS } from "../src/conditions/condition.ts";
import { memoryHost } from "../src/text/memory-host.ts";
import { textOf } from "../src/text/source.ts";

const parser = await loadParser();
const NEWEST = releasesOf("dash")[0];
const SITE = ".venv/lib/python3.12/site-packages";

function environment(files: Record<string, string>, given: { entry?: string; uses?: string[] } & AnalyzeOptions = {}) {
  const entry = given.entry ?? "app.py";
  const host = memoryHost({ [entry]: "", ...files });
  const span = { file: host.read(`/project/${entry}`)!, start: 0, end: 0 };
  const uses = (given.uses ?? []).map((name) => ({ name, span, when: ALWAYS, caught: false, isOnImport: false }));
  return findEnvironment(new Codebase(host, parser, []).index, `/project/${entry}`, given, uses);
}

describe("the version that a file gives", () => {
  test.each([
    ["requirements.txt", "pandas\nDash[diskcache] == 2.9.3  # pinned\n", "2.9.3"],
    ["requirements.txt", "dash>=2.4,<3\r\n", "2.18.2"],
    ["requirements.txt", "dash~=2.14.0", "2.14.2"],
    ["requirements.txt", "dash==2.*,!=2.18.2", "2.18.1"],
    ["requirements.txt", "dash==2.7.1 \\\n    --hash=sha256:abc\n", "2.7.1"],
    ["requirements.txt", "dash==3.0.0rc1", "3.0.0rc1"],
    ["requirements.txt", "dash==9.1.0", "9.1.0"],
    ["requirements.txt", "dash-table==4.0.0\n# dash==1.0.0\ndash", NEWEST],
    ["requirements.txt", "dash @ git+https://example.com/dash.git", NEWEST],
    ["requirements.txt", "dash @ git+ssh://git@example.com/dash.git@dev", NEWEST],
    ["requirements.txt", "dash @ git+ssh://git@example.com/fork.git@v2.18.1 ; os_name == 'nt'", "2.18.1"],
    ["requirements.txt", "dash@https://example.com/dash-2.18.1-py3-none-any.whl#sha256=abc", "2.18.1"],
    ["requirements.txt", "-e git+https://example.com/fork.git@v2.18.1#egg=dash", "2.18.1"],
    ["requirements.txt", "https://example.com/plotly/dash/archive/refs/tags/v2.18.1.zip", "2.18.1"],
    ["requirements.txt", "wheels/dash_daq-0.5.0.tar.gz\ndash-2.18.1-py3-none-any.whl", "2.18.1"],
    ["requirements/base.txt", "dash==2.5.1", "2.5.1"],
    ["pyproject.toml", '[project]\ndependencies = ["dash<2.10"]', "2.9.3"],
    ["pyproject.toml", '[dependency-groups]\ndev = ["dash==2.6.0"]', "2.6.0"],
    ["pyproject.toml", '[tool.poetry.dependencies]\ndash = "^2.7"', "2.18.2"],
    ["pyproject.toml", '[tool.poetry.dependencies]\ndash = { version = "~2.7", extras = ["x"] }', "2.7.1"],
    ["pyproject.toml", '[tool.poetry.dependencies]\ndash = { git = "https://example.com/d", tag = "v2.7.0" }', "2.7.0"],
    ["pyproject.toml", '[project]\rdependencies = ["dash<3"]\r', "2.18.2"],
    ["pyproject.toml", 'project.dependencies = ["dash>=3"]\ntool.uv.override-dependencies = ["dash<3"]', "2.18.2"],
    ["pyproject.toml", 'dependency-groups.ui = ["dash<3"]\ntool.uv.constraint-dependencies = ["dash>=2"]', "2.18.2"],
    ["pyproject.toml", 'project.dependencies = ["dash"]\ntool.uv.sources.dash.url = "a/dash-2.7.0.tar.gz"', "2.7.0"],
    ["pyproject.toml", '[tool.pixi.pypi-dependencies]\ndash = { version = "~=2.17" }', "2.18.2"],
    ["pixi.toml", '[dependencies]\ndash = "2.17.*"\n[feature.next.dependencies]\ndash = "*"', "2.17.1"],
    ["pixi.toml", '[target.linux-64.dependencies]\ndash = { version = ">=2, <3", channel = "c" }', "2.18.2"],
    ["Pipfile", '[packages]\ndash = "==2.3.1"', "2.3.1"],
    ["setup.cfg", "[options]\ninstall_requires =\n    numpy\n    dash<2\n", "1.21.0"],
    ["setup.py", 'setup(name="dash", install_requires=["dash>=2,<2.2"])', "2.1.0"],
    ["setup.py", '"""\ninstall_requires=["dash==2.0.0"]\n"""\nrequires = []\nrequires.append("dash<2.2")', "2.1.0"],
    ["environment.yml", "dependencies:\n  - conda-forge::dash=2.11\n", "2.11.1"],
    ["environment.yml", "dependencies:\n  - pip:\n      - dash==2.12.0\n", "2.12.0"],
    ["environment.yml", "dependencies:\n- dash==2.18.1=pyhd8ed1ab_0\n- pip:\n", "2.18.1"],
    ["environment.yml", "dependencies:\n  - dash=2.17|2.18  # either\n", "2.18.2"],
    ["environment.yml", "dependencies:\n  - dash >= 2.4, <2.18 *_0\n  - dash-table 5.*\n", "2.17.1"],
    ["environment.yml", "dependencies:\n  - dash[version='<3']\n", "2.18.2"],
    ["environment.yml", "channels: [dash=1]\ndependencies: [python=3.11, {pip: ['dash<3']}]", "2.18.2"],
    ["environment.yml", "dependencies: [dash]", NEWEST],
    ["pylock.toml", "[[packages]]\r\nversion = '2.18.1'\r\nname = 'Dash'\r\n[[packages.wheels]]\r\n", "2.18.1"],
    ["pylock.toml", 'packages = [{ name = "six", version = "1.0" }, { name = "dash", version = "2.18.1" }]', "2.18.1"],
    ["pixi.lock", "- conda: https://example.com/noarch/dash-2.18.1-pyhd8ed1ab_0.conda\n", "2.18.1"],
    ["uv.lock", '[[package]]\nname = "dash"\nversion = "3.1.1"\n', "3.1.1"],
    ["poetry.lock", '[[package]]\nname = "dash"\nversion = "2.16.1"\n', "2.16.1"],
    ["Pipfile.lock", '{"default": {"dash": {"hashes": ["a"], "version": "==2.8.1"}}}', "2.8.1"],
    ["app.py", '# /// script\n# dependencies = ["dash==2.15.0"]\n# ///\n', "2.15.0"],
    [`${SITE}/dash-3.0.4.dist-info/METADATA`, "", "3.0.4"],
    ["venv/Lib/site-packages/dash-2.17.1.dist-info/METADATA", "", "2.17.1"],
  ])("%s: %j", (name, text, version) => {
    const { dash } = environment({ [name]: text });
    expect([dash.version, dash.isStated]).toEqual([version, true]);
  });

  test.each([
    ["pyproject.toml", "[project\ndependencies = ["],
    ["requirements.txt", "-r requirements.txt\n-r missing.txt\n\0\0"],
    ["environment.yml", "dependencies: [dash=2"],
    ["Pipfile.lock", "{"],
    ["uv.lock", "<<<<<<< HEAD"],
  ])("a broken %s says nothing", (name, text) => {
    expect(environment({ [name]: text }).dash.source).toBe("latest");
  });

  test("included files and constraints count, and the deciding line is kept", () => {
    const { dash } = environment({ "requirements.txt": "-c ci/pins.txt\ndash\n", "ci/pins.txt": "dash==2.13.0 # why" });
    expect([dash.version, textOf(dash.span!)]).toEqual(["2.13.0", "dash==2.13.0"]);
  });

  test.each([
    ["environment.yml", "dependencies:\n  - pip:\n    - -r deps/app.txt\n"],
    ["pyproject.toml", '[tool.setuptools.dynamic]\ndependencies = { file = ["deps/app.txt"] }'],
    ["setup.cfg", "[options]\ninstall_requires = file: deps/none.txt, deps/app.txt\n"],
  ])("%s may name a requirements file", (name, text) => {
    expect(environment({ [name]: text, "deps/app.txt": "dash==2.13.0" }).dash.version).toBe("2.13.0");
  });

  test("lines for different Pythons are alternatives", () => {
    const text = 'dash==2.15.0; python_version < "3.8"\ndash==3.2.0; python_version >= "3.8"';
    expect(environment({ "requirements.txt": text }).dash.candidates).toEqual(["3.2.0", "2.15.0"]);
  });
});

describe("which source wins", () => {
  const requirements = { "requirements.txt": "dash==2.0.0" };
  const lock = { ...requirements, "uv.lock": 'name = "dash"\nversion = "2.1.0"' };
  const installed = { ...lock, [`${SITE}/dash-2.2.0.dist-info/METADATA`]: "" };

  test("a flag, the environment, a lock file, requirements", () => {
    expect(environment(installed, { dashVersion: "2.3" }).dash).toMatchObject({ version: "2.3.1", source: "option" });
    expect(environment(installed).dash).toMatchObject({ version: "2.2.0", source: "environment" });
    expect(environment(lock).dash).toMatchObject({ version: "2.1.0", source: "lock" });
    expect(environment(requirements).dash).toMatchObject({ version: "2.0.0", source: "requirements" });
  });

  test("the nearest folder that names the package", () => {
    const files = { ...lock, "a/requirements.txt": "dash==3.2.0", "b/requirements.txt": "pandas" };
    expect(environment(files, { entry: "a/src/app.py" }).dash.version).toBe("3.2.0");
    expect(environment(files, { entry: "b/app.py" }).dash.version).toBe("2.1.0");
  });

  test("a workspace's lock file settles a member's range", () => {
    const files = { ...lock, "a/pyproject.toml": '[project]\ndependencies = ["dash>=2"]' };
    expect(environment(files, { entry: "a/app.py" }).dash.version).toBe("2.1.0");
  });

  test("without any file, the newest release that has what the code uses", () => {
    expect(environment({}, { uses: ["dash.Dash.run_server"] }).dash).toMatchObject({
      version: "2.18.2",
      source: "idioms",
    });
    expect(environment({}, { uses: ["dash.Patch"] }).dash).toMatchObject({ version: NEWEST, source: "latest" });
    expect(environment({}, { uses: ["dash_relay.registry"] }).relay.version).toBe("1.1.2");
    expect(environment({}, { uses: ["dash_relay.emitter(to)"] }).relay.version).toBe("1.0.1");
  });
});

test("a version is certain only where the whole range is on one side of the change", () => {
  const { dash } = environment({ "requirements.txt": "dash>=2.9,<3" });
  expect(dash.atLeast("2.9")).toEqual({ holds: true, certain: true });
  expect(dash.atLeast("2.17")).toEqual({ holds: true, certain: false });
  expect(dash.atLeast("3.0")).toEqual({ holds: false, certain: true });
  expect([dash.allows("2.16"), dash.allows("3.0")]).toEqual([true, false]);
  expect(environment({}).dash.atLeast("1.0")).toEqual({ holds: true, certain: false });
});
