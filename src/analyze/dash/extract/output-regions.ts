import type { Callback, Dependency, Grouping } from "../../../model/callback.ts";
import { showId } from "../../../model/id.ts";
import type { Handler } from "../../../model/relay.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import { escape } from "../../python/values/escape.ts";
import { Unknown } from "../../python/values/unknown.ts";
import type { Value } from "../../python/values/value.ts";
import { PatchValue } from "../api/updates.ts";
import type { BodyRun } from "../run/bodies.ts";
import { distribute, type Give } from "../run/split-result.ts";
import { canHoldComponents } from "./contents.ts";
import { RegionBuilder } from "./region-builder.ts";
import { escapeRenamed } from "./serialised.ts";

const REMOVALS = new Set(["=", "del", "pop", "remove", "clear"]);

/** Whether the value is, or was worked out from, the Output's own present content. */
function isOldContent(value: Value | undefined, output: Dependency, run: BodyRun): boolean {
  const source = value === undefined ? undefined : run.sources.get(value);
  if (source) return source.property === output.property && showId(source.id) === showId(output.id);
  return value instanceof Unknown && isOldContent(value.derivation?.operands[0], output, run);
}

/** The regions that a callback or handler writes, through its Outputs and through `set_props`. */
export function outputRegions(
  vm: Interpreter,
  writer: Callback | Handler,
  shape: Grouping,
  run: BodyRun,
  span: Span,
): RegionBuilder[] {
  const builders = new Map<Dependency, RegionBuilder>();
  const give: Give = (output, item) => {
    // Another callback may take components out of a store and show them.
    if (output.property === "data") escape(vm, [item.value]);
    if (!canHoldComponents(output.property)) return;
    const label = `${showId(output.id)}.${output.property ?? "?"}`;
    const builder =
      builders.get(output) ?? new RegionBuilder(vm, { kind: "output", output, writer, keepsOld: false }, label, span);
    builders.set(output, builder.add(item, output.property));
  };
  escapeRenamed(vm, run.trace, span);
  for (const exit of run.exits) distribute(vm, shape, writer.outputs, exit, give);
  for (const { dependency, item } of run.invocation.setProps) give(dependency, item);
  for (const [output, builder] of builders) {
    const keepsOld =
      builder.finish().top.hasPatch || builder.top.unknowns.some((value) => isOldContent(value, output, run));
    const isOld = (value: Value | undefined): boolean =>
      value instanceof PatchValue || isOldContent(value, output, run);
    const prunesOld = keepsOld && run.trace.uses.some(({ name, target }) => REMOVALS.has(name) && isOld(target));
    builder.region.source = { kind: "output", output, writer, keepsOld, prunesOld };
  }
  return [...builders].flatMap(([output, builder]) =>
    output.property === "children" || builder.components.length + builder.unreadParts.length > 0 ? [builder] : [],
  );
}
