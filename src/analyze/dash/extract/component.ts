import { LIMITS } from "../../../base/limits.ts";
import type { Condition } from "../../../conditions/condition.ts";
import { ALWAYS } from "../../../conditions/condition.ts";
import type { Id } from "../../../model/id.ts";
import type { Component, Prop, Region } from "../../../model/layout.ts";
import type { Span } from "../../../text/source.ts";
import type { Interpreter } from "../../python/interpreter.ts";
import type { Instance } from "../../python/values/value.ts";
import type { Built } from "../api/components.ts";
import { summarize } from "../api/summarize.ts";

export interface TreePosition {
  readonly parent: Component | undefined;
  readonly slot: string;
  readonly when: Condition;
  readonly repeats: boolean;
}

function inProject(vm: Interpreter, span: Span | undefined, built: Built): Span {
  return span && !vm.codebase.isModel(span.file) ? span : built.span;
}

/** The depth at which a summary starts. A grid has code deep in its options. */
function depthOf({ kind }: Built, property: string): number {
  return kind.type === "AgGrid" && property !== "rowData" ? LIMITS.summaryDepth - LIMITS.gridOptionDepth : 1;
}

function summarizeProps(vm: Interpreter, object: Instance, built: Built, path: Condition): Map<string, Prop> {
  const props = new Map<string, Prop>();
  built.spans.forEach(({ span, when = ALWAYS, isSetLater }, name) => {
    const value = object.attributes.get(name);
    if (value !== undefined)
      props.set(name, {
        value: summarize(vm, value, path, depthOf(built, name)),
        span: inProject(vm, span, built),
        when,
        isSetLater,
      });
  });
  return props;
}

/** The model's record of a Python object at one place of a region. */
export function componentAt(
  vm: Interpreter,
  object: Instance,
  built: Built,
  id: Id | undefined,
  region: Region,
  { parent, slot, when, repeats }: TreePosition,
): Component {
  return {
    id,
    type: built.kind.type,
    library: built.kind.library,
    subclass: object.cls.definition ? object.cls.name : undefined,
    origin: built.origin,
    span: built.span,
    idSpan: id && inProject(vm, built.spans.get("id")?.valueSpan, built),
    callers: built.callers,
    instance: built.number,
    props: summarizeProps(vm, object, built, when),
    openProps: built.more !== undefined || object.rest !== undefined,
    caught: built.caught,
    region,
    parent,
    slot,
    when,
    repeats,
  };
}
