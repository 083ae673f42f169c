import type { Locator, Page, Request } from "playwright-core";
import { newPage } from "./browser.ts";
import { type AppOptions, type AppServer, type Problem, withServer } from "./server.ts";

export type DashId = string | Readonly<Record<string, string | number | boolean>>;

interface RendererError {
  readonly error: { readonly message?: string; readonly html?: string };
}

/** The parts of the renderer's Redux state that the tests read. */
interface RendererState {
  readonly appLifecycle: string;
  readonly layoutRequest: { readonly status?: number | string };
  readonly dependenciesRequest: { readonly status?: number | string };
  readonly callbacks: Readonly<Record<string, readonly unknown[] | number>>;
  readonly error: { readonly frontEnd: readonly RendererError[]; readonly backEnd: readonly RendererError[] };
  readonly layout: unknown;
}

type RendererWindow = Window & { store?: { getState(): RendererState } };

const IDLE_TIMEOUT_MS = 60_000;
/** The renderer hands a callback from one queue to the next on timers, so one quiet moment proves nothing. */
const QUIET_CHECKS = 3;
const CHECK_INTERVAL_MS = 20;

/** An id as Dash writes it in the DOM. */
function domId(id: DashId): string {
  return typeof id === "string" ? id : JSON.stringify(id, Object.keys(id).sort());
}

/** With `threw`, JavaScript has thrown: a renderer that has not started by then never will. */
function rendererIsBusy(threw: boolean): boolean {
  const state = (window as RendererWindow).store?.getState();
  if (!state) return document.readyState !== "complete";
  const statuses = [state.layoutRequest.status, state.dependenciesRequest.status];
  if (statuses.some((status) => typeof status === "number" && status !== 200)) return false;
  if (state.appLifecycle !== "HYDRATED")
    return !threw && state.error.frontEnd.length + state.error.backEnd.length === 0;
  return Object.entries(state.callbacks).some(
    ([queue, items]) => queue !== "stored" && typeof items !== "number" && items.length > 0,
  );
}

/** A Dash app in a browser tab. Every action waits until the callbacks that it starts have finished. */
export class DashPage {
  /** The bodies of the `_dash-update-component` requests so far. */
  readonly updates: { readonly output: string; readonly changedPropIds: readonly string[] }[] = [];
  private readonly inFlight = new Set<Request>();
  private readonly pageProblems: Problem[] = [];

  constructor(
    readonly server: AppServer,
    readonly page: Page,
  ) {
    page.on("request", (request) => {
      this.inFlight.add(request);
      if (request.url().includes("_dash-update-component"))
        this.updates.push(request.postDataJSON() as (typeof this.updates)[number]);
    });
    page.on("requestfinished", (request) => this.inFlight.delete(request));
    page.on("requestfailed", (request) => this.inFlight.delete(request));
    page.on("pageerror", ({ message, stack = "" }) =>
      this.pageProblems.push({ source: "page", message, detail: stack }),
    );
  }

  async idle(): Promise<void> {
    const deadline = Date.now() + IDLE_TIMEOUT_MS;
    for (let quiet = 0; quiet < QUIET_CHECKS;) {
      if (Date.now() > deadline) throw new Error("Dash did not become idle.");
      await new Promise((resolve) => setTimeout(resolve, CHECK_INTERVAL_MS));
      // A link may replace the document in the middle of the check.
      const threw = this.pageProblems.length > 0;
      const busy = await this.page.evaluate(rendererIsBusy, threw).catch(() => true);
      quiet = busy || this.inFlight.size > 0 ? 0 : quiet + 1;
    }
  }

  byId(id: DashId): Locator {
    return this.page.locator(`[id=${JSON.stringify(domId(id))}]`);
  }

  async click(id: DashId): Promise<void> {
    await this.byId(id).click();
    await this.idle();
  }

  async fill(id: DashId, text: string): Promise<void> {
    await this.byId(id).fill(text);
    await this.idle();
  }

  text(id: DashId): Promise<string> {
    return this.byId(id).innerText();
  }

  /** A property as the renderer holds it, such as a store's `data`. */
  prop(id: DashId, name: string): Promise<unknown> {
    return this.page.evaluate(
      ([wanted, name]) => {
        const pending = [(window as RendererWindow).store?.getState().layout];
        for (const value of pending) {
          if (typeof value !== "object" || value === null) continue;
          const { props } = value as { props?: Record<string, unknown> };
          const id = props?.id;
          const key = typeof id === "object" && id ? JSON.stringify(id, Object.keys(id).sort()) : id;
          if (key === wanted) return props?.[name];
          pending.push(...(Object.values(value) as unknown[]));
        }
        throw new Error(`No component has the id ${wanted}.`);
      },
      [domId(id), name] as const,
    );
  }

  /** Types in each text box, then clicks each button and link, those that appear on the way too. */
  async useEverything(maxActions = 12): Promise<void> {
    const used = new Set<string>();
    const controls = [":is(input[type=text], input:not([type]), textarea):read-write", "button", 'a[href^="/"]'];
    while (used.size < maxActions) {
      const next = await this.firstUnused(controls, used);
      if (!next) return;
      if (next.isTextBox) await next.control.fill("text");
      else await next.control.dispatchEvent("click");
      await this.idle();
    }
  }

  /** All that went wrong so far, on the server and in the browser. */
  async problems(): Promise<Problem[]> {
    return [...this.server.problems(), ...this.pageProblems, ...(await this.rendererProblems())];
  }

  private async firstUnused(
    selectors: readonly string[],
    used: Set<string>,
  ): Promise<{ control: Locator; isTextBox: boolean } | undefined> {
    for (const selector of selectors) {
      const controls = this.page.locator(selector).filter({ visible: true });
      const names = await controls.evaluateAll((all) =>
        all.map((one) => `${one.tagName} ${one.id || one.textContent}`),
      );
      const index = names.findIndex((name) => !used.has(name));
      if (index < 0) continue;
      used.add(names[index] ?? "");
      return { control: controls.nth(index), isTextBox: selector === selectors[0] };
    }
    return undefined;
  }

  private rendererProblems(): Promise<Problem[]> {
    return this.page.evaluate(() => {
      const { frontEnd = [], backEnd = [] } = (window as RendererWindow).store?.getState().error ?? {};
      return [...frontEnd.toReversed(), ...backEnd.toReversed()].map(({ error }) => ({
        source: "renderer" as const,
        message: error.message ?? "",
        detail: error.html ?? "",
      }));
    });
  }
}

/** Starts an app, loads it, runs `use`, and cleans up. If the entry raised, the page stays blank and `problems` says why. */
export function withApp<T>(options: AppOptions, use: (app: DashPage) => T | Promise<T>): Promise<T> {
  return withServer(options, async (server) => {
    const page = await newPage();
    try {
      const app = new DashPage(server, page);
      if (server.url !== undefined) {
        await page.goto(server.url);
        await app.idle();
      }
      return await use(app);
    } finally {
      await page.close();
    }
  });
}
