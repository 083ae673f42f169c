import { expect, test } from "vitest";
import { migrateFiles } from "./support.ts";
import { source } from "./template.ts";

const RELAY = "dash-relay>=2,<3";

test.each([
  ["requirements.txt", "dash==3.2.0  # ui\r\npandas", `dash==3.2.0  # ui\r\n${RELAY}\r\npandas`],
  ["pyproject.toml", "[project]\ndependencies = ['dash', 'a']", `[project]\ndependencies = ['dash', '${RELAY}', 'a']`],
  [
    "pyproject.toml",
    '[project]\ndependencies = [\n  "dash>=3",  # ui\n]',
    `[project]\ndependencies = [\n  "dash>=3",  # ui\n  "${RELAY}",\n]`,
  ],
  [
    "pyproject.toml",
    '[tool.poetry.dependencies]\ndash = "^3.0"\n',
    '[tool.poetry.dependencies]\ndash = "^3.0"\ndash-relay = ">=2,<3"\n',
  ],
  ["setup.py", 'setup(install_requires=["dash"])', `setup(install_requires=["dash", "${RELAY}"])`],
  ["setup.cfg", "[options]\ninstall_requires =\n  dash\n", `[options]\ninstall_requires =\n  dash\n  ${RELAY}\n`],
  ["environment.yml", "dependencies:\n  - dash\n", `dependencies:\n  - dash\n  - pip\n  - pip:\n      - ${RELAY}\n`],
  [
    "environment.yml",
    "dependencies:\n  - dash\n  - pip:\n    - a\n",
    `dependencies:\n  - dash\n  - pip:\n    - ${RELAY}\n    - a\n`,
  ],
  ["requirements.txt", "dash\ndash_relay==2.0.0\n", "dash\ndash_relay==2.0.0\n"],
  ["requirements.txt", "dash==3.2.0 --hash=sha256:00\n", "dash==3.2.0 --hash=sha256:00\n"],
])("the requirement goes into %s: %j", async (name, before, after) => {
  const files = { "app.py": source(), [name]: before };
  expect((await migrateFiles(files, { addRequirement: true })).after[name]).toBe(after);
});

test("a script's own metadata gets it, along with the move", async () => {
  const files = { "app.py": `# /// script\n# dependencies = [\n#   "dash",\n# ]\n# ///\n${source()}` };
  const { after } = await migrateFiles(files, { addRequirement: true });
  expect(after["app.py"]).toContain(`#   "dash",\n#   "${RELAY}",\n# ]`);
  expect(after["app.py"]).toContain("relay.install(app)");
});

test("an upgrade replaces the pin", async () => {
  const { after } = await migrateFiles(
    { "app.py": source(), "requirements.txt": "dash\n" },
    { relayVersion: "1.1", addRequirement: true },
  );
  expect(after["requirements.txt"]).toBe("dash\ndash-relay>=1.1,<2\n");
  const upgraded = await migrateFiles(after, { upgrade: true, addRequirement: true });
  expect(upgraded.after["requirements.txt"]).toBe(`dash\n${RELAY}\n`);
});
