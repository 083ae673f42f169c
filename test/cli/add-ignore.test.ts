import { expect, test } from "vitest";
import { readFiles } from "../support/files.ts";
import { APP, callbackOn, cli, findings, project } from "./support.ts";

const ignore = (rules: string) => `# relay-lint: ignore[${rules}]`;
const HEADER = '@callback(Output("out", "colour"), Input("lost", "value"))';
const BODY = "\ndef show(value):\n    return value\n";
const INLINE = '    """\n    (n) => {\n        return n +;\n    }""",\n';
const clientside = (code: string) =>
  `app.clientside_callback(\n${code}    Output("out", "title"), Input("go", "n_clicks"))\n`;
const CONTINUED = 'app.layout = html.P(colour="red") \\\n    if app else None\n';

test.each([
  ["one comment for a line", HEADER + BODY, `${HEADER}  ${ignore("unknown-id, unknown-property")}${BODY}`],
  [
    "to the comment that is there",
    `${HEADER}  ${ignore("unknown-property")} a reason${BODY}`,
    `${HEADER}  ${ignore("unknown-property, unknown-id")} a reason${BODY}`,
  ],
  [
    "after another tool's comment",
    `${HEADER}  # noqa${BODY}`,
    `${HEADER}  # noqa  ${ignore("unknown-id, unknown-property")}${BODY}`,
  ],
  ["above a string of several lines", clientside(INLINE), clientside(`    ${ignore("clientside-syntax")}\n${INLINE}`)],
  ["above a line that a backslash continues", CONTINUED, `${ignore("unknown-property")}\n${CONTINUED}`],
])("--add-ignore adds %s", async (_, before, after) => {
  const saved = (text: string) => (APP + text).replaceAll("\n", "\r\n");
  const folder = project({ "app.py": saved(before) });
  const { stderr, code } = await cli(folder, "--add-ignore");
  expect(stderr).toMatch(/^Added comments for \d findings? in 1 file\.\n$/);
  expect([code, readFiles(folder)]).toEqual([0, { "app.py": saved(after) }]);
});

test("--add-ignore comments an asset, but not within a template", async () => {
  const calls = ['dash_clientside.set_props("a", {});', '\ndash_clientside.set_props("b", { title: `x\ny` });\n'];
  const folder = project({ "app.py": APP, "assets/a.js": calls.join("") });
  await cli(folder, "--add-noqa");
  expect(readFiles(folder)["assets/a.js"]).toBe(calls.join("  // relay-lint: ignore[unknown-id]"));
  expect(await findings(folder)).toEqual(["assets/a.js:2 unknown-id"]);
});

test("--add-ignore --diff changes no file", async () => {
  const files = { "app.py": APP + callbackOn("lost") };
  const folder = project(files);
  const { stdout, stderr } = await cli(folder, "--add-ignore", "--diff");
  expect(stdout).toContain(`"n_clicks"))  ${ignore("unknown-id")}\n`);
  expect([stderr, readFiles(folder)]).toEqual(["Would hide 1 finding in 1 file.\n", files]);
});
