import { cachedByObject } from "../../base/cached.ts";
import type { App } from "../../model/app.ts";
import { type Answer, yesIf } from "../../model/call.ts";
import type { Callback, Dependency } from "../../model/callback.ts";
import { screensOf } from "../screens.ts";
import { isScripted, type Writer } from "../writes.ts";
import { hasInitialCall, inputsOf, sourceProperty } from "./listeners.ts";
import { isWrite, type Render, rendersOf } from "./renders.ts";
import { canChange, changesOnMount } from "./user-events.ts";

/** Whether something can happen while the page loads, and whether it can happen afterwards. */
export interface Timing {
  readonly onLoad: Answer;
  readonly later: Answer;
}

/** One way to start a writer: at the start of a chain of callbacks, or after another writer in it. */
interface Start {
  readonly by: keyof Timing | Writer;
  readonly answer: Answer;
}

function startsByRender(render: Render, answer: Answer): Start[] {
  if (isWrite(render)) return [{ by: render.output.className === "set_props" ? "later" : render.writer, answer }];
  return [{ by: "later", answer: render === "page" ? answer : "unknown" }];
}

function startsByInput(app: App, input: Dependency): Start[] {
  const screens = screensOf(app);
  const { id, property = "" } = input;
  const components = screens.targetsOf(input);
  const isCleared = screens.slots.writes.near(id, "clear_data").length > 0;
  const starts: Start[] =
    components.length === 0 || isScripted(app, id) || isCleared ? [{ by: "later", answer: "unknown" }] : [];
  for (const component of components) {
    const renders = rendersOf(app).around(component);
    starts.push(
      { by: "later", answer: canChange(component, property) },
      { by: renders.length > 0 ? "later" : "onLoad", answer: changesOnMount(component, property) },
      ...renders.flatMap((render) => startsByRender(render, "unknown")),
    );
  }
  for (const { write, isCertain } of screens.slots.writes.near(id, sourceProperty(property) ?? "")) {
    // What `set_props` or the store itself sets begins a new chain.
    const isChained = write.output.className !== "set_props" && write.output.property === property;
    starts.push({ by: isChained ? write.writer : "later", answer: yesIf(isCertain) });
  }
  return starts;
}

function startsOf(app: App, writer: Writer): Start[] {
  if (writer.kind === "handler") return [{ by: "later", answer: writer.dropped ? "no" : "yes" }];
  const answer = hasInitialCall(writer);
  const initial = (answer === "no" ? [] : writer.outputs).flatMap((output): Start[] => {
    const components = screensOf(app).targetsOf(output);
    if (components.length === 0) return [{ by: "later", answer: "unknown" }];
    return components.flatMap((component) => [
      ...(component.region.source.kind === "layout" ? [{ by: "onLoad", answer } as const] : []),
      ...rendersOf(app)
        .around(component)
        .flatMap((render) => startsByRender(render, rendersOf(app).builds(render, component) ? answer : "unknown")),
    ]);
  });
  const isOpen = writer.unreadArguments.length > 0 || writer.rewritten || app.hiddenWiring.length > 0;
  return [
    ...initial,
    ...inputsOf(writer).flatMap((input) => startsByInput(app, input)),
    ...(isOpen ? [{ by: "later", answer: "unknown" } as const] : []),
  ];
}

const startsIn = cachedByObject((app: App) => cachedByObject((writer: Writer) => startsOf(app, writer)));

function beginningsOf(app: App, writer: Writer, avoided: Callback, answers: readonly Answer[]): Set<Start["by"]> {
  const found = new Set<Start["by"]>([writer]);
  for (const each of found) {
    if (typeof each === "string" || each === avoided) continue;
    for (const { by, answer } of startsIn(app)(each)) if (answers.includes(answer)) found.add(by);
  }
  return found;
}

/** When the render can happen in a chain that the callback is no part of. Dash drops a call that closes a chain. */
export function timingWithout(app: App, render: Render, callback: Callback): Timing {
  if (!isWrite(render)) return { onLoad: yesIf(render === "page"), later: yesIf(render === "page") };
  const sure = beginningsOf(app, render.writer, callback, ["yes"]);
  const possible = beginningsOf(app, render.writer, callback, ["yes", "unknown"]);
  const answerFor = (time: keyof Timing): Answer => (possible.has(time) ? yesIf(sure.has(time)) : "no");
  return { onLoad: answerFor("onLoad"), later: answerFor("later") };
}
