import { posix } from "node:path";
import type { Span } from "../../../text/source.ts";
import { entryOf, pure } from "../builtins/native.ts";
import { nativeType } from "../builtins/types.ts";
import type { Interpreter } from "../interpreter.ts";
import { NativeModule } from "../library.ts";
import { certain, makeSequence, sequenceOf } from "../values/sequence.ts";
import { Native, NativeFunction, type Value } from "../values/value.ts";
import { joinPaths, listFolder, locate, pathText, pathTexts, testPath, unknownFiles } from "./files.ts";
import { findFiles } from "./glob.ts";

type PathMethod = (vm: Interpreter, path: string, texts: readonly string[], site: Span) => Value | undefined;

function glob(vm: Interpreter, path: string, pattern: string, site: Span): Value {
  const found = findFiles(vm, path, pattern, true);
  return sequenceOf(vm, "iterator", found ? found.map((file) => certain(new Path(path, file))) : unknownFiles(site));
}

const METHODS: Readonly<Record<string, PathMethod>> = {
  resolve: (vm, path) => new Path(locate(vm, path)),
  absolute: (vm, path) => new Path(locate(vm, path)),
  joinpath: (_vm, path, parts) => new Path(path, ...parts),
  as_posix: (_vm, path) => path,
  with_name: (_vm, path, [name = ""]) => new Path(posix.dirname(path), name),
  with_suffix: (_vm, path, [suffix = ""]) => new Path(path.slice(0, path.length - posix.extname(path).length) + suffix),
  relative_to: (_vm, path, [base = ""]) =>
    `${path}/`.startsWith(joinPaths([base, ""])) ? new Path(path.slice(joinPaths([base, ""]).length)) : undefined,
  exists: (vm, path, _, site) => testPath(vm, path, "exists", site),
  is_file: (vm, path, _, site) => testPath(vm, path, "file", site),
  is_dir: (vm, path, _, site) => testPath(vm, path, "folder", site),
  iterdir: (vm, path, _, site) =>
    sequenceOf(
      vm,
      "iterator",
      listFolder(vm, path, site, (name) => new Path(path, name)),
    ),
  glob: (vm, path, [pattern = ""], site) => glob(vm, path, pattern, site),
  rglob: (vm, path, [pattern = ""], site) => glob(vm, path, `**/${pattern}`, site),
};

/** A path that is fully known. Any other is an unknown. */
class Path extends Native {
  readonly typeName = "Path";
  private readonly segments: readonly string[];
  private readonly path: string;

  constructor(...pieces: readonly string[]) {
    super();
    const joined = joinPaths(pieces);
    this.segments = [
      ...(joined.startsWith("/") ? ["/"] : []),
      ...joined.split("/").filter((part) => part !== "" && part !== "."),
    ];
    this.path = joinPaths(this.segments) || ".";
  }

  override text(): Value {
    return this.path;
  }

  override operate(_vm: Interpreter, operator: string, other: Value): Value | undefined {
    const part = pathText(other);
    return operator === "/" && part !== undefined ? new Path(this.path, part) : undefined;
  }

  override attribute(vm: Interpreter, name: string): Value | undefined {
    const { path, segments } = this;
    if (name === "name") return path === "." ? "" : posix.basename(path);
    if (name === "stem") return path === "." ? "" : posix.parse(path).name;
    if (name === "suffix") return posix.extname(path);
    if (name === "parent") return new Path(posix.dirname(path));
    if (name === "parts") return makeSequence(vm, "tuple", segments);
    if (name === "parents") {
      const parents = segments.map((_, length) => new Path(...segments.slice(0, length)));
      return makeSequence(vm, "tuple", parents.slice(Number(segments[0] === "/")).reverse());
    }
    const method = entryOf(METHODS, name);
    const body = pure(name, undefined, (_, values, site) => {
      const texts = pathTexts(values);
      return texts && method?.(vm, path, texts, site);
    });
    return method && new NativeFunction(name, body);
  }
}

export function pathlibModule(): Value {
  const type = nativeType(
    "Path",
    pure("Path", "object", (_vm, values) => {
      const texts = pathTexts(values);
      return texts && new Path(...texts);
    }),
  );
  type.attributes.set("cwd", new NativeFunction("cwd", (vm) => new Path(locate(vm, "."))));
  return new NativeModule("pathlib", { Path: type, PurePath: type, PosixPath: type, PurePosixPath: type });
}
