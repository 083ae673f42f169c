import { expect } from "vitest";
import { type DashPage, type PythonSpec, withApp } from "../live/support/index.ts";
import type { Files } from "../support/files.ts";

/** What a user sees: each element with its text and its box, without the elements and attributes of dash-relay. */
function visiblePage(): string[] {
  const root = document.querySelector("#react-entry-point")!;
  const isAdded = (element: Element) =>
    element.matches(
      "#_relay_bridges, :has(> #_relay_bridges):not(#react-entry-point), div[data-relay-action][style='display: contents;']",
    );
  return [...root.querySelectorAll("*")]
    .filter((element) => !isAdded(element) && !element.closest("style, [class*=dash-debug], [class*=dash-fe-error]"))
    .map((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      const text = [...element.childNodes].flatMap((node) =>
        node.nodeType === Node.TEXT_NODE ? node.textContent : [],
      );
      const id = /^mantine-|:|^_r_|«/.test(element.id) && !element.id.startsWith("{") ? "" : element.id;
      const { value, disabled } = element as HTMLInputElement;
      const classes = [...element.classList].filter((name) => !name.startsWith("__m__"));
      return JSON.stringify([
        element.tagName,
        id,
        classes,
        text.join(""),
        value,
        disabled,
        [x, y, width, height].map(Math.round),
      ]);
    });
}

function storesOf(): Record<string, unknown> {
  const stores: Record<string, unknown> = {};
  const pending = [(window as unknown as { store: { getState(): { layout: unknown } } }).store.getState().layout];
  for (const value of pending) {
    if (typeof value !== "object" || value === null) continue;
    const { type, props } = value as { type?: string; props?: { id: string; data: unknown } };
    if (type === "Store" && props && !/^relay-bridge-|-bridge$|^bridge$/.test(props.id)) stores[props.id] = props.data;
    pending.push(...(Object.values(value) as unknown[]));
  }
  return stores;
}

async function perform({ page }: DashPage, step: string): Promise<void> {
  const [label = "", text] = step.split("=");
  if (text !== undefined) return page.getByPlaceholder(label, { exact: true }).fill(text);
  // A disabled control gets its click too. Afterwards the mouse leaves, so that nothing stays hovered.
  await page.getByText(label, { exact: true }).click({ force: true, timeout: 20_000 });
  await page.mouse.move(0, 0);
}

/** The page and the stores after loading and after each step, and the round trips that the steps took. */
export function session(files: Files, steps: readonly string[], python: PythonSpec) {
  return withApp({ files, python }, async (app) => {
    expect(await app.problems()).toEqual([]);
    await app.page.addStyleTag({ content: "* { transition: none !important; animation: none !important }" });
    const look = async (step: string) => {
      await app.idle();
      return { step, page: await app.page.evaluate(visiblePage), stores: await app.page.evaluate(storesOf) };
    };
    const states = [await look("load")];
    const onLoad = app.updates.length;
    for (const step of steps) {
      await perform(app, step);
      states.push(await look(step));
    }
    expect(await app.problems()).toEqual([]);
    return { states, trips: app.updates.length - onLoad };
  });
}
