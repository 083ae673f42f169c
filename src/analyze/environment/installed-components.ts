import { posix } from "node:path";
import type { SourceHost } from "../../text/source.ts";
import type { ComponentClass } from "../../model/environment.ts";
import { accepts, aliasesIn, generatedProperties } from "./component-class.ts";
import { normalName } from "./releases.ts";
import type { VirtualEnvironment } from "./virtual-environment.ts";

function readProperties(host: SourceHost, folder: string, name: string): string[] | undefined {
  const exports = host.read(posix.join(folder, "__init__.py"))?.text ?? "";
  const alias = aliasesIn(exports).get(name);
  // A package may export a wrapper under the name of a generated class.
  const wrapper = `^(?:class |def )${name}\\b|^${name} *=|^from \\.(?!${name} |_)[\\w.]+ import .*\\b${name}\\b`;
  if (!alias && new RegExp(wrapper, "m").test(exports)) return undefined;
  const type = alias ?? name;
  const inner = host.list(folder).filter(({ isFolder }) => isFolder);
  const files = [".", ...inner.map((entry) => entry.name)].flatMap(
    (place) => host.read(posix.join(folder, place, `${type}.py`)) ?? [],
  );
  return files.length === 1 ? generatedProperties(files[0]?.text ?? "", type) : undefined;
}

/** A generated class of any library in a virtual environment. */
export function installedClass(
  host: SourceHost,
  { sitePackages, versions }: VirtualEnvironment,
  library: string,
  type: string,
): ComponentClass | undefined {
  const modules = library.split(".");
  const properties = readProperties(host, posix.join(sitePackages, ...modules), type);
  if (!properties) return undefined;
  const name = normalName(modules[0] ?? "");
  return {
    release: `${name} ${versions.get(name) ?? "as installed"}`,
    releaseSpan: undefined,
    absence: undefined,
    properties,
    lacks: (property) =>
      properties.some((declared) => accepts(declared, property)) ? undefined : { certain: true, presentIn: undefined },
  };
}
