import { deserialize, serialize } from "node:v8";
import { cachedByObject } from "../base/cached.ts";
import type { Id, Scalar, UnknownValue } from "../model/id.ts";
import type { Reference } from "../queries/references/reference.ts";
import type { SourceFile } from "../text/source.ts";

/**
 * References on their way to the protocol's thread. A project can have hundreds of apps, and building the objects of
 * all at once would hold up the answers, so those of each are unpacked when they are first needed.
 */
export interface PackedReferences {
  readonly files: readonly SourceFile[];
  readonly bytes: Uint8Array;
}

type Row = readonly [reference: Omit<Reference, "span">, file: number, start: number, end: number];

/** Without the evaluator's state, which an unknown holds on to. */
const plainUnknown = cachedByObject(({ key, label, unique, structuralKey, varies }: UnknownValue): UnknownValue => {
  return { key, label, unique, structuralKey, varies, reason: "", span: undefined };
});

function plainScalar(id: Scalar): Scalar {
  if (id.kind === "unknown") return { kind: "unknown", unknown: plainUnknown(id.unknown) };
  return id.kind === "text"
    ? { kind: "text", parts: id.parts.map((part) => (typeof part === "string" ? part : plainUnknown(part))) }
    : id;
}

function plainId(id: Id): Id {
  if (id.kind !== "dict") return plainScalar(id);
  return { ...id, entries: new Map(Array.from(id.entries, ([key, value]) => [key, plainScalar(value)])) };
}

export function pack(references: Iterable<Reference>): PackedReferences {
  const numbers = new Map<SourceFile, number>();
  const rows = Array.from(
    references,
    ({ kind, id, role, isIndirect, isRepeat, property, owner, component, span }): Row => {
      const number = numbers.get(span.file) ?? numbers.size;
      numbers.set(span.file, number);
      const plain = {
        kind,
        id: plainId(id),
        role,
        isIndirect,
        isRepeat,
        property,
        owner: owner && { name: owner.name },
        component,
      };
      return [plain, number, span.start, span.end];
    },
  );
  return { files: [...numbers.keys()], bytes: serialize(rows) };
}

export const unpacked = cachedByObject(({ files, bytes }: PackedReferences): readonly Reference[] =>
  (deserialize(bytes) as Row[]).map(([reference, file, start, end]) =>
    Object.assign(reference, { span: { file: files[file] as SourceFile, start, end } }),
  ),
);
