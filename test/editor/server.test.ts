import { readFileSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import type {
  CodeAction,
  CompletionItem,
  DocumentSymbol,
  Hover,
  InlayHint,
  Location,
  MarkupContent,
  Range,
  SymbolInformation,
  TextEdit,
  WorkspaceEdit,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { TOKEN_TYPES } from "../../src/lsp/messages.ts";
import { APP, appWithTwice, callbackOn, project } from "../cli/support.ts";
import { type Files, readFiles, writeFiles } from "../support/files.ts";
import { LanguageClient, positionOf, uriOf } from "../support/language-client.ts";

let client: LanguageClient;
beforeAll(async () => {
  client = new LanguageClient();
  await client.start([], {
    workspace: { workspaceFolders: true },
    textDocument: {
      diagnostic: {},
      rename: { prepareSupport: true },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
      codeAction: { resolveSupport: { properties: ["edit"] } },
    },
  });
});
afterAll(async () => expect(await client.stop()).toBe(0));

const SHOP = readFiles(fileURLToPath(new URL("shop", import.meta.url)));

/** Adds a folder with those files to the editor, for one test. */
async function workspace(files: Files) {
  const folder = project(files);
  const uri = (name: string) => uriOf(folder, name);
  const change = (event: object) =>
    client.connection.sendNotification("workspace/didChangeWorkspaceFolders", {
      event: { added: [], removed: [], ...event },
    });
  await change({ added: [{ uri: uri(""), name: "" }] });
  onTestFinished(async () => {
    for (const open of [...client.texts.keys()]) await client.close(open);
    await change({ removed: [{ uri: uri(""), name: "" }] });
    // The answer comes once the server has let go of the folder, which is deleted next.
    await client.ask("diagnostic", uri(""));
  });
  const textAt = (address: string) => client.texts.get(address) ?? readFileSync(fileURLToPath(address), "utf8");
  const documentAt = (address: string) => TextDocument.create(address, "", 0, textAt(address));

  /** The cursor is the `|` in `marked`, a piece of the file. */
  function ask<Answer>(method: string, name: string, marked: string, params: object = {}) {
    const text = textAt(uri(name));
    const offset = text.indexOf(marked.replace("|", ""));
    expect(offset, marked).not.toBe(-1);
    const position = positionOf(text, offset + marked.indexOf("|"));
    return client.ask<Answer>(method, uri(name), {
      position,
      range: { start: position, end: position },
      context: { diagnostics: [], includeDeclaration: true },
      ...params,
    });
  }
  const show = ({ uri: address, range }: Location) =>
    `${address.slice(uri("").length + 1)}:${range.start.line + 1} ${documentAt(address).getText(range)}`;
  return {
    folder,
    uri,
    ask,
    show,
    edit: (name: string, text: string) => client.edit(uri(name), text),
    codes: (name: string) => client.diagnostics.get(uri(name))?.map(({ code }) => code),
    places: async (method: string, name: string, marked: string) =>
      (await ask<Location[]>(method, name, marked)).map(show),
    apply: ({ changes = {} }: WorkspaceEdit) =>
      Object.fromEntries(
        Object.entries(changes).map(([address, edits]) => [
          address.slice(uri("").length + 1),
          TextDocument.applyEdits(documentAt(address), edits),
        ]),
      ),
  };
}

describe("findings", () => {
  test("come and go with edits, also in files that are not open, at UTF-16 positions", async () => {
    const wiring = `from dash import Input, Output, callback\nx = "😀"; y = Input("go", "n_clicks")\n@callback(Output("out", "children"), y)\ndef show(n):\n    return n\n`;
    const { edit, codes, uri } = await workspace({ "app.py": `${APP}import wiring\n`, "wiring.py": wiring });
    expect(await edit("app.py", `${APP}import wiring\n`.replace('"go"', '"Go"'))).toEqual([]);
    await expect.poll(() => codes("wiring.py")).toEqual(["unknown-id"]);
    const [found] = client.diagnostics.get(uri("wiring.py"))!;
    expect(found).toMatchObject({
      severity: 1,
      source: "relay-lint",
      range: { start: { line: 1, character: 20 }, end: { character: 24 } },
    });
    expect(found!.relatedInformation![0]!.location.uri).toBe(uri("app.py"));
    await client.close(uri("app.py"));
    await expect.poll(() => codes("wiring.py")).toEqual([]);
  });

  test("are those of the last of many quick edits", async () => {
    const { edit, uri } = await workspace({ "app.py": APP });
    await edit("app.py", APP);
    for (const id of ["a", "b", "c", "d"]) await client.type(uri("app.py"), APP + callbackOn(id));
    const pulled = await client.ask<{ items: { message: string }[] }>("diagnostic", uri("app.py"));
    expect(pulled.items.map(({ message }) => message)).toEqual([expect.stringContaining("`d`")]);
    // What is pulled is not pushed as well.
    expect(client.diagnostics.get(uri("app.py"))).toEqual([]);
  });

  test("follow the disk without being told, and a bad config is said once", async () => {
    const { folder, codes } = await workspace({ "app.py": appWithTwice("a") });
    await expect.poll(() => codes("app.py"), { timeout: 20_000 }).toEqual(["duplicate-id"]);
    writeFiles(folder, { "relay-lint.toml": 'ignore = ["duplicate-idd"]' });
    await expect
      .poll(() => client.messages, { timeout: 20_000 })
      .toEqual([expect.stringContaining("Did you mean `duplicate-id`?")]);
    rmSync(`${folder}/relay-lint.toml`);
    await expect.poll(() => codes("app.py"), { timeout: 20_000 }).toEqual(["duplicate-id"]);
    expect(client.messages.splice(0)).toHaveLength(1);
  });

  test("in a folder with its own config are under that", async () => {
    const { edit } = await workspace({
      "a/app.py": APP,
      "b/app.py": APP,
      "b/relay-lint.toml": 'ignore = ["duplicate-id"]',
    });
    expect(await edit("a/app.py", appWithTwice("x"))).toHaveLength(1);
    expect(await edit("b/app.py", appWithTwice("x"))).toEqual([]);
  });

  test("count a byte order mark as the editor does", async () => {
    const { edit } = await workspace({ "app.py": APP });
    const [found] = await edit("app.py", `\ufeffx = $\n${APP}`);
    expect(found).toMatchObject({ code: "syntax-error", range: { start: { line: 0, character: 5 } } });
  });

  test("of a notebook are in its cells, and its ids can be renamed there", async () => {
    const { uri } = await workspace({});
    const texts = ["# Title", `%matplotlib inline\n${APP}`, callbackOn("goo")];
    const cells = texts.map((text, index) => ({
      uri: `cell:${index}`,
      languageId: index ? "python" : "markdown",
      version: 1,
      text,
    }));
    const notebookDocument = {
      uri: uri("app.ipynb"),
      notebookType: "jupyter-notebook",
      version: 1,
      cells: cells.map((cell, index) => ({ kind: index ? 2 : 1, document: cell.uri })),
    };
    await client.connection.sendNotification("notebookDocument/didOpen", {
      notebookDocument,
      cellTextDocuments: cells,
    });
    await expect
      .poll(() => client.diagnostics.get("cell:2"))
      .toMatchObject([{ code: "unknown-id", range: { start: { line: 0, character: 43 } } }]);
    const { changes } = await client.ask<WorkspaceEdit>("rename", "cell:2", {
      position: { line: 0, character: 19 },
      newName: "shown",
    });
    expect(changes).toMatchObject({
      "cell:1": [{ range: { start: { line: 3 } } }],
      "cell:2": [{ range: { start: { line: 0, character: 18 } } }],
    });
    await client.connection.sendNotification("notebookDocument/didClose", {
      notebookDocument,
      cellTextDocuments: cells,
    });
  });
});

describe("quick fixes", () => {
  test("are the rule's own, and a comment", async () => {
    const text = (APP + callbackOn("goo")).replaceAll("\n", "\r\n");
    const { edit, ask, apply } = await workspace({ "app.py": text });
    await edit("app.py", text);
    const actions = await ask<CodeAction[]>("codeAction", "app.py", '"g|oo"');
    expect(actions.map(({ title }) => title)).toEqual(["Use `go`", "Suppress `unknown-id` with a comment"]);
    const [fixed, suppressed] = actions.map((action) => apply(action.edit!)["app.py"]!);
    expect(fixed).toBe(text.replace("goo", "go"));
    expect(await edit("app.py", suppressed!)).toEqual([]);
  });

  test("move a callback to dash-relay", async () => {
    const text = readFileSync(new URL("../migrate/apps/todo/app.py", import.meta.url), "utf8");
    const { edit, uri, apply } = await workspace({ "app.py": text });
    await edit("app.py", text);
    const range = { start: positionOf(text, 0), end: positionOf(text, text.length) };
    const actions = await client.ask<CodeAction[]>("codeAction", uri("app.py"), {
      range,
      context: { diagnostics: [] },
    });
    const moved = await client.connection.sendRequest<CodeAction>(
      "codeAction/resolve",
      actions.find(({ title }) => title.includes("to dash-relay")),
    );
    const result = apply(moved.edit!)["app.py"]!;
    expect(result).toContain("import dash_relay");
    expect((await edit("app.py", result)).filter(({ severity }) => severity === 1)).toEqual([]);
    expect(client.messages.splice(0)).toEqual([expect.stringContaining("needs dash-relay")]);
  });
});

describe("navigation", () => {
  test("leads from each kind of name to its definition", async () => {
    const { places } = await workspace(SHOP);
    const definition = (name: string, marked: string) => places("definition", name, marked);
    const save = [expect.stringMatching(/^app.py:\d+ ids.SAVE$/)];
    expect(await definition("app.py", 'Input("ci|ty"')).toEqual([expect.stringMatching(/^app.py:\d+ "city"$/)]);
    for (const marked of ["Input(ids.SA|VE", "== ids.SA|VE", 'target="sa|ve"', "Id('sa|ve')"])
      expect(await definition("app.py", marked)).toEqual(save);
    expect(await definition("ids.py", '"sa|ve"')).toEqual(save);
    expect(await definition("assets/style.css", "#sa|ve")).toEqual(save);
    expect(await definition("app.py", '"index": AL|L')).toEqual([
      expect.stringContaining('{"type": "row", "index": name}'),
    ]);
    expect(await definition("app.py", 'action="cl|ear"')).toEqual([expect.stringContaining('Action("clear")')]);
    expect(await definition("app.py", 'href="/ab|out"')).toEqual([
      expect.stringMatching(/^pages\/about.py:\d+ register_page/),
    ]);
    expect(await definition("app.py", '"sho|ut"')).toEqual([
      expect.stringMatching(/^assets\/tools.js:\d+ function \(text\)/),
    ]);
    expect(await definition("app.py", 'Button("sa|ve"')).toEqual([]);
  });

  test("leads to the functions of AG Grid", async () => {
    const { places } = await workspace({
      "app.py": `${APP}columns = [{"valueGetter": {"function": "1 + euros(params)"}, "cellRenderer": "Flag"}]\n`,
      "assets/a.js": "var all = (window.dashAgGridFunctions = window.dashAgGridFunctions || {});\nall.euros = () => 1;",
      "assets/b.js": "window.dashAgGridComponentFunctions = { Flag() {} };",
    });
    expect(await places("definition", "app.py", "eur|os")).toEqual(["assets/a.js:2 euros"]);
    expect(await places("references", "assets/b.js", "Fl|ag")).toEqual(["app.py:4 Flag", "assets/b.js:1 Flag"]);
  });

  test("lists each reference once, and no string that only has the same text", async () => {
    const { places } = await workspace(SHOP);
    const found = await places("references", "app.py", "id=ids.SA|VE");
    expect(found.map((place) => place.replace(/:\d+/, ""))).toEqual([
      "app.py ids.SAVE",
      "app.py save",
      "app.py ids.SAVE",
      "app.py ids.SAVE",
      "app.py save",
      "assets/style.css save",
      "ids.py save",
    ]);
  });

  test("follows an edit that has not been analysed yet", async () => {
    const { edit, places, uri } = await workspace(SHOP);
    await edit("app.py", SHOP["app.py"]!);
    const [before] = await places("definition", "app.py", 'Input("ci|ty"');
    await client.type(uri("app.py"), `\n\n${SHOP["app.py"]}`);
    expect(await places("definition", "app.py", 'Input("ci|ty"')).toEqual([
      before!.replace(/\d+/, (line) => `${+line + 2}`),
    ]);
  });

  test("hovers tell of an id's component, writers and readers, and of a parameter's values", async () => {
    const { ask } = await workspace(SHOP);
    const hover = async (name: string, marked: string) =>
      ((await ask<Hover>("hover", name, marked)).contents as MarkupContent).value;
    expect(await hover("app.py", 'Input("ci|ty"')).toMatch(
      /`dcc.Dropdown`, `layout`[^]*Written by:\n- `value`: `clear`[^]*Read by:\n- `value`: `show`/,
    );
    expect(await hover("pages/about.py", '"cre|dits"')).toContain("`page /about`");
    expect(await hover("app.py", "show(clicks, ci|ty")).toMatch(/From `Input\(city.value\)`[^]*"Oslo"/);
  });

  test("callbacks and ids are symbols", async () => {
    const { uri, show } = await workspace(SHOP);
    const symbols = await client.ask<DocumentSymbol[]>("documentSymbol", uri("app.py"));
    expect(symbols.map(({ name, detail }) => `${name}: ${detail}`)).toEqual(
      expect.arrayContaining(["city: Dropdown", "show: out.children, out.title"]),
    );
    const found = await client.connection.sendRequest<SymbolInformation[]>("workspace/symbol", { query: "crdts" });
    expect(found.map(({ location }) => show(location))).toEqual([
      expect.stringMatching(/^pages\/about.py:\d+ "credits"/),
    ]);
  });
});

test("inlay hints name each parameter's dependency and each result's Output", async () => {
  const { uri } = await workspace(SHOP);
  const lines = SHOP["app.py"]!.split("\n");
  const hints = await client.ask<InlayHint[]>("inlayHint", uri("app.py"), {
    range: { start: { line: 0, character: 0 }, end: { line: lines.length, character: 0 } },
  });
  for (const {
    position: { line, character },
    label,
  } of hints.toReversed())
    lines[line] = `${lines[line]!.slice(0, character)}«${label as string}»${lines[line]!.slice(character)}`;
  expect(lines).toContain("def show(clicks«← save.n_clicks», city«← city.value»):");
  expect(lines).toContain('    return «out.children:»city, «out.title:»"chosen"');
  expect(lines).toContain("def clear(event):");
});

test("inlay hints follow keywords, and name the ids of a function that is registered in a loop as written", async () => {
  const wiring = `for name in ["go", "out"]:
    @callback(output=dict(a=Output(name, "title")), inputs=dict(n=Input("go", "n_clicks")), state=dict(s=State("out", "id")))
    def show(s, n):
        return {"a": n}
`;
  const { uri } = await workspace({ "app.py": APP + wiring });
  const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
  const hints = await client.ask<InlayHint[]>("inlayHint", uri("app.py"), { range });
  expect(hints.map(({ label }) => label)).toEqual(["← out.id", "← go.n_clicks", "name.title:"]);
});

test("inline JavaScript has tokens, around fields and escapes and past a fault", async () => {
  const { edit, uri } = await workspace({ "app.py": APP });
  const text = `${APP}app.clientside_callback(f"""\nfunction (n) {{ /* a\nb */ return n.go({len(app)}, \\"x\\") @ 2; }}""", Output("out", "title"))\n`;
  await edit("app.py", text);
  const { data } = await client.ask<{ data: number[] }>("semanticTokens/full", uri("app.py"));
  const tokens: string[] = [];
  for (let [at, line, character] = [0, 0, 0]; at < data.length; at += 5) {
    [line, character] = [line + data[at]!, (data[at] ? 0 : character) + data[at + 1]!];
    tokens.push(`${TOKEN_TYPES[data[at + 3]!]} ${text.split("\n")[line]!.slice(character, character + data[at + 2]!)}`);
  }
  expect(tokens.filter((token) => !token.startsWith("operator"))).toEqual([
    "keyword function",
    "variable n",
    "comment /* a",
    "comment b */",
    "keyword return",
    "variable n",
    "function go",
    'string \\"x\\"',
    "number 2",
  ]);
});

test("completion works in half-typed code", async () => {
  const { edit, uri } = await workspace(SHOP);
  await edit("app.py", SHOP["app.py"]!);
  async function complete(typed: string, name = "app.py") {
    const text = `${SHOP[name]}\n${typed}`;
    await client.type(uri(name), text.replace("|", ""));
    const items = await client.ask<CompletionItem[]>("completion", uri(name), {
      position: positionOf(text, typed.includes("|") ? text.lastIndexOf("|") : text.length),
    });
    const document = TextDocument.create("", "", 0, text.replace("|", ""));
    return items.map(({ textEdit }) =>
      TextDocument.applyEdits(document, [textEdit as TextEdit]).slice(text.length - typed.length),
    );
  }
  const cases = [
    ['@callback(Output("ci', '@callback(Output("city'],
    ['@callback(Output("c|ixx", "value")', '@callback(Output("city", "value")'],
    ["@callback(Output(", '@callback(Output("credits"'],
    ["Input(", 'Input({"type": "row", "index": ALL}'],
    ['Input(\n  "city",  # a comment, (\n  "opt', 'Input(\n  "city",  # a comment, (\n  "options'],
    ['State(ids.SAVE, component_property="', 'State(ids.SAVE, component_property="n_clicks'],
    ['Input({"type": "', 'Input({"type": "row'],
    ['Input({"type": "row", "index": MATCH}, "', 'Input({"type": "row", "index": MATCH}, "n_clicks'],
    ['if ctx.triggered_id == "', 'if ctx.triggered_id == "save'],
    ['relay.Emitter(action="', 'relay.Emitter(action="clear'],
    ['ClientsideFunction("tools", "', 'ClientsideFunction("tools", "shout'],
    [
      'clientside_callback("""n => window.dash_clientside.no',
      'clientside_callback("""n => window.dash_clientside.no_update',
    ],
  ] as const;
  for (const [typed, wanted] of cases) expect(await complete(typed)).toContain(wanted);
  expect(await complete("dash_clientside.set_props('", "assets/tools.js")).toContain("dash_clientside.set_props('city");
  for (const typed of ['print("', 'dcc.Input("', '# Input("']) expect(await complete(typed)).toEqual([]);
  expect(await complete('Input("out", "')).not.toContain('Input("out", "options');
});

test("rename changes all files, unsaved ones too, or says where it cannot", async () => {
  const { ask, apply, edit } = await workspace(SHOP);
  await edit("ids.py", `# Unsaved.\n${SHOP["ids.py"]}`);
  expect(await ask<{ range: Range }>("prepareRename", "app.py", "Input(ids.SA|VE")).toMatchObject({
    placeholder: "save",
  });
  expect(await ask("prepareRename", "app.py", 'Button("sa|ve"')).toBeNull();
  const renamed = apply(await ask<WorkspaceEdit>("rename", "app.py", "Input(ids.SA|VE", { newName: "keep" }));
  expect(renamed["ids.py"]).toBe('# Unsaved.\nSAVE = "keep"\n');
  expect(Object.keys(renamed).sort()).toEqual(["app.py", "assets/style.css", "ids.py"]);
  expect(renamed["app.py"]!.match(/.*\bsave"/g)).toEqual([expect.stringContaining('Button("save"')]);
  await expect(ask("rename", "app.py", 'Input("ci|ty"', { newName: "out" })).rejects.toThrow(
    /app.py:\d+, `out` is already taken/,
  );
});

test("a faulty request gets an error, and the server goes on", async () => {
  const { edit, uri } = await workspace({ "app.py": APP });
  await expect(client.connection.sendRequest("textDocument/hover", {})).rejects.toThrow();
  expect(await client.ask("definition", "untitled:1", { position: { line: 9, character: 9 } })).toEqual([]);
  expect(await client.ask("hover", uri("app.py"), { position: { line: 999, character: 999 } })).toBeNull();
  expect(await edit("app.py", appWithTwice("a"))).toHaveLength(1);
});
