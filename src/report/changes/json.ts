import type { ProjectChanges } from "../../diff/index.ts";
import type { Changes } from "../../diff/pairing.ts";
import { diagnosticJson } from "../diagnostics/json.ts";
import { callbackNameJson, dependencyJson, idJson } from "../model-json.ts";
import { jsonText } from "../json-text.ts";

function changesJson<Item>({ added, removed }: Changes<Item>, convert: (item: Item) => unknown): Changes<unknown> {
  return { added: added.map(convert), removed: removed.map(convert) };
}

export function formatJson({ callbacks, ids, findings }: ProjectChanges): string {
  const changed = callbacks.changed.map((change) => ({
    ...callbackNameJson(change.callback),
    ...changesJson(change, (wire) => ({ role: wire.role, ...dependencyJson(wire) })),
    notes: change.notes,
  }));
  return jsonText({
    version: 1,
    callbacks: { ...changesJson(callbacks, callbackNameJson), changed },
    ids: changesJson(ids, ({ id }) => {
      const json = idJson(id);
      return json.pattern ?? json.id;
    }),
    findings: changesJson(findings, diagnosticJson),
  });
}
