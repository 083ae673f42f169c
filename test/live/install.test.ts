import { execFile, execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { repositoryRoot } from "../support/cases.ts";
import { findPython, pythonEnvironment, runPython } from "./support/index.ts";

const TOOLS = { requirements: ["pre-commit", "check-jsonschema"] };
const GIT_USER = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];

const scratch = mkdtempSync(join(tmpdir(), "relay-lint-install-"));
const repository = join(scratch, "relay-lint");
const gitUrl = `git+${pathToFileURL(repository).href}`;

// `npm run` hands its own settings and folders down, and a user's shell has none of them.
const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig))/.test(name)),
);
const withoutNode = { ...userEnv, PATH: join(scratch, "path") };

function run(command: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = userEnv) {
  return new Promise<{ code: unknown; output: string }>((resolve) => {
    execFile(command, args, { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

async function succeed(...args: Parameters<typeof run>) {
  const { code, output } = await run(...args);
  expect(code, output).toBe(0);
  return output;
}

function commitAll(cwd: string) {
  for (const args of [["init"], ["add", "--all"], [...GIT_USER, "commit", "--message", "All"]])
    execFileSync("git", args, { cwd, stdio: "pipe" });
}

/** A user's project, which has faults. */
function userProject(name: string) {
  const folder = join(scratch, name);
  cpSync(join(repositoryRoot, "examples/faulty"), folder, { recursive: true });
  return folder;
}

async function expectToWork(command: string, cwd: string, env?: NodeJS.ProcessEnv) {
  const { code, output } = await run(command, ["check"], cwd, env);
  expect(output).toContain("error[unknown-id]");
  expect(code).toBe(1);
  expect(await succeed(command, ["explain", "unknown-id"], cwd, env)).toMatch(/^# unknown-id/);
  expect(await succeed(command, ["graph", "--format", "svg"], cwd, env)).toContain("<svg");
}

beforeAll(() => {
  const generated = ["node_modules", "dist", ".cache", ".git"];
  cpSync(repositoryRoot, repository, {
    recursive: true,
    filter: (path) => !generated.includes(relative(repositoryRoot, path)),
  });
  commitAll(repository);
  mkdirSync(withoutNode.PATH);
  for (const name of ["git", "git-upload-pack", "sh", "bash", "env", "uname", "sed", "basename", "dirname"]) {
    const found = process.env
      .PATH!.split(delimiter)
      .map((folder) => join(folder, name))
      .find(existsSync);
    if (found) symlinkSync(found, join(withoutNode.PATH, name));
  }
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe.concurrent("installed outside the checkout", { timeout: 600_000 }, () => {
  test("from `npm pack`, it is one package without install scripts, with a library and its types", async () => {
    const clone = join(scratch, "packed");
    cpSync(repository, clone, { recursive: true });
    symlinkSync(join(repositoryRoot, "node_modules"), join(clone, "node_modules"));
    await succeed("npm", ["pack"], clone);
    const cwd = userProject("from-tarball");
    writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
    await succeed(
      "npm",
      [
        "install",
        "--no-audit",
        join(
          clone,
          readdirSync(clone).find((name) => name.endsWith(".tgz"))!,
        ),
      ],
      cwd,
    );
    const lock = readFileSync(join(cwd, "package-lock.json"), "utf8");
    expect(Object.keys((JSON.parse(lock) as { packages: object }).packages)).toEqual(["", "node_modules/relay-lint"]);
    expect(lock).not.toContain("hasInstallScript");
    await expectToWork(join(cwd, "node_modules/.bin/relay-lint"), cwd);

    writeFileSync(
      join(cwd, "use.ts"),
      'import { check } from "relay-lint";\nconst errors: number = (await check()).summary.errors;\nconsole.log(errors);\n',
    );
    const tsc = join(repositoryRoot, "node_modules/typescript/bin/tsc");
    await succeed(process.execPath, [tsc, "--strict", "--module", "node20", "--skipDefaultLibCheck", "use.ts"], cwd);
    expect(await succeed(process.execPath, ["use.js"], cwd)).toBe("4\n");
  });

  test("with npm from a git URL", async () => {
    const cwd = userProject("from-git");
    writeFileSync(join(cwd, "package.json"), "{}");
    await succeed("npm", ["install", "--no-audit", gitUrl], cwd);
    await expectToWork(join(cwd, "node_modules/.bin/relay-lint"), cwd);
  });

  test("with npm from a git URL, globally", async () => {
    const prefix = join(scratch, "global");
    await succeed("npm", ["install", "--global", "--prefix", prefix, "--no-audit", gitUrl], scratch);
    await expectToWork(join(prefix, "bin/relay-lint"), userProject("from-global"));
  });

  test("with pip from a git URL and no Node on PATH, it is a pure Python wheel", async () => {
    const cwd = userProject("from-pip");
    await succeed(await findPython(), ["-m", "venv", ".venv"], cwd);
    expect((await run("node", ["--version"], cwd, withoutNode)).code).toBe("ENOENT");
    await succeed(join(cwd, ".venv/bin/pip"), ["install", gitUrl], cwd, withoutNode);
    await expectToWork(join(cwd, ".venv/bin/relay-lint"), cwd, withoutNode);
    const showWheel =
      "from importlib.metadata import distribution; print(distribution('relay-lint').read_text('WHEEL'))";
    expect(await succeed(join(cwd, ".venv/bin/python"), ["-c", showWheel], cwd)).toContain("Tag: py3-none-any");
  });

  test("as a pre-commit hook with no Node on PATH, it finds what a change breaks in another file", async () => {
    const cwd = join(scratch, "hooked");
    cpSync(join(repositoryRoot, "fixtures/discovery/stock"), cwd, { recursive: true });
    const revision = execFileSync("git", ["rev-parse", "HEAD"], { cwd: repository, encoding: "utf8" }).trim();
    writeFileSync(
      join(cwd, ".pre-commit-config.yaml"),
      JSON.stringify({ repos: [{ repo: repository, rev: revision, hooks: [{ id: "relay-lint" }] }] }),
    );
    commitAll(cwd);
    const { executable } = await pythonEnvironment(TOOLS);
    const hook = () =>
      run(executable, ["-m", "pre_commit", "run"], cwd, {
        ...withoutNode,
        PRE_COMMIT_HOME: join(scratch, "pre-commit"),
      });
    // A commit that only deletes a file gives pre-commit no name to match.
    writeFileSync(join(cwd, "notes.txt"), "");
    commitAll(cwd);
    await succeed("git", ["rm", "notes.txt"], cwd);
    const failed = await hook();
    expect(failed.output).toMatch(/error\[unknown-id\].*\n.*views\/levels\.py/);
    expect(failed.code).toBe(1);
    writeFileSync(join(cwd, "app.py"), readFileSync(join(cwd, "app.py"), "utf8").replace('"total"', '"totals"'));
    await succeed("git", ["add", "app.py"], cwd);
    expect(await hook()).toEqual({ code: 0, output: expect.stringContaining("Passed") as string });
  });

  test("the GitHub action's steps build it and print annotations", async () => {
    for (const [schema, file] of Object.entries({ actions: "action.yml", workflows: ".github/workflows/ci.yml" }))
      await runPython(
        TOOLS,
        ["-m", "check_jsonschema", "--builtin-schema", `vendor.github-${schema}`, file],
        repository,
      );
    const readSteps = "import json, yaml; print(json.dumps(yaml.safe_load(open('action.yml'))['runs']['steps']))";
    const steps = JSON.parse(await runPython(TOOLS, ["-c", readSteps], repository)) as {
      run: string;
      env?: Record<string, string>;
    }[];
    const actionPath = join(scratch, "action");
    cpSync(repository, actionPath, { recursive: true });
    userProject("my app");
    const inputs: Record<string, string> = {
      paths: "my app\n",
      format: "github",
      args: "--select unknown-id --exclude *.txt",
    };
    const results = [];
    for (const step of steps) {
      const env = Object.entries(step.env ?? {}).map(
        ([name, value]) => [name, inputs[/inputs\.(\w+)/.exec(value)![1]!]] as const,
      );
      results.push(
        await run("bash", ["-eo", "pipefail", "-c", step.run], scratch, {
          ...userEnv,
          ...Object.fromEntries(env),
          GITHUB_ACTION_PATH: actionPath,
        }),
      );
    }
    expect(results).toMatchObject([
      { code: 0, output: expect.stringMatching(/added \d\d packages/) as string },
      {
        code: 1,
        output: expect.stringMatching(/^::error file=my app\/app\.py,.*unknown-id.*\nFound 1 error/) as string,
      },
    ]);
  });
});
