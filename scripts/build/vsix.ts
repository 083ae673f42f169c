import { build } from "esbuild";
import { zipSync } from "fflate";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../../editors/vscode/package.json" with { type: "json" };
import product from "../../package.json" with { type: "json" };
import { escapeMarkup } from "../../src/report/graph/text.ts";
import { thirdPartyNotices } from "./notices.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));

export const VSIX_NAME = `relay-lint-${product.version}.vsix`;

const VSIX_MANIFEST = `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${product.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${escapeMarkup(manifest.description)}</Description>
    <Categories>${manifest.categories.join(",")}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${manifest.extensionKind.join(",")}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
    <Asset Type="Microsoft.VisualStudio.Services.Content.Details" Path="extension/README.md" Addressable="true"/>
  </Assets>
</PackageManifest>
`;

function contentTypes(names: readonly string[]): string {
  const known: Record<string, string> = {
    ".json": "application/json",
    ".vsixmanifest": "text/xml",
    ".md": "text/markdown",
  };
  const types = [...new Set(names.map((name) => extname(name)))].map(
    (ending) => `<Default Extension="${ending}" ContentType="${known[ending] ?? "application/octet-stream"}"/>`,
  );
  return `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join("")}</Types>
`;
}

/** Bytecode suits only the Node that made it, and types serve no editor. */
function serverFiles(): [string, Buffer][] {
  const entries = ["bin", "dist"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, withFileTypes: true }),
  );
  return entries
    .filter((entry) => entry.isFile() && !/\.(bytecode|d\.ts)$/.test(entry.name))
    .map(({ parentPath, name }) => join(parentPath, name))
    .map((path) => [`extension/server/${relative(root, path).replaceAll("\\", "/")}`, readFileSync(path)]);
}

/** The VS Code extension, with the command as it is in `dist`. A `.vsix` is a zip file with two manifests. */
export async function buildVsix(): Promise<Uint8Array> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["editors/vscode/src/extension.ts"],
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    minify: true,
    metafile: true,
    write: false,
  });
  const files: [string, Buffer | string][] = [
    ["extension.vsixmanifest", VSIX_MANIFEST],
    ["extension/package.json", JSON.stringify({ ...manifest, version: product.version }, undefined, 2)],
    ["extension/extension.cjs", outputFiles[0]?.text ?? ""],
    ["extension/README.md", readFileSync(join(root, "editors/vscode/README.md"))],
    ["extension/LICENSE.txt", readFileSync(join(root, "LICENSE"))],
    [
      "extension/THIRD-PARTY-NOTICES.txt",
      thirdPartyNotices(Object.keys(metafile.inputs).map((path) => resolve(root, path))),
    ],
    ["extension/server/package.json", JSON.stringify({ type: "module" })],
    ...serverFiles(),
  ];
  files.push(["[Content_Types].xml", contentTypes(files.map(([name]) => name))]);
  return zipSync(Object.fromEntries(files.map(([name, content]) => [name, Buffer.from(content)])));
}
