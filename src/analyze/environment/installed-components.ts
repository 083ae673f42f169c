import { posix } from "node:path";
import type { Property } from "../../model/property.ts";
import type { SourceHost } from "../../text/source.ts";
import type { ComponentClass } from "../../model/environment.ts";
import { accepts, aliasesIn, type GeneratedClass, readGeneratedClass } from "./generated-class.ts";
import { normalName } from "./releases.ts";
import type { VirtualEnvironment } from "./virtual-environment.ts";

function readClass(host: SourceHost, folder: string, name: string): GeneratedClass | undefined {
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
  return files.length === 1 ? readGeneratedClass(files[0]?.text ?? "", type) : undefined;
}

/** A generated class of any library in a virtual environment. What Dash checks is known only from the `bundled` one. */
export function installedClass(
  host: SourceHost,
  { sitePackages, versions }: VirtualEnvironment,
  library: string,
  type: string,
  bundled: ComponentClass | undefined,
): ComponentClass | undefined {
  const modules = library.split(".");
  const generated = readClass(host, posix.join(sitePackages, ...modules), type);
  if (!generated) return undefined;
  const name = normalName(modules[0] ?? "");
  const version = versions.get(name) ?? "as installed";
  const same = bundled?.release.version === version ? bundled : undefined;
  const properties = generated.properties.map((property) => same?.properties.get(property.name) ?? property);
  const formsOf = (wanted: string): Property[] => properties.filter((property) => accepts(property.name, wanted));
  return {
    release: { package: name, version, isNarrowed: true, span: undefined },
    absence: undefined,
    properties: new Map(properties.map((property) => [property.name, property])),
    parameters: generated.parameters,
    undeclared: bundled?.undeclared ?? [],
    lacks: (property) => (formsOf(property).length > 0 ? undefined : { certain: true, presentIn: undefined }),
    formsOf,
  };
}
