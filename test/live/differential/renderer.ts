import { type PythonSpec, withApp } from "../support/index.ts";

/** An empty app, which also tells what Dash would send to the browser for each of the sources. */
const HOST = `
import json
from dash import Dash, html

def callbacks_of(source):
    names = {"__name__": __name__}
    exec(source, names)
    return names["app"]._callback_list

with open("sources.json") as sources:
    lists = [callbacks_of(source) for source in json.load(sources)]
app = Dash(__name__)
app.layout = html.Div()
app.server.add_url_rule("/lists", "lists", lambda: json.dumps(lists))
`;

interface Store {
  dispatch(action: unknown): void;
  getState(): {
    readonly graphs: { readonly reset?: boolean; readonly MultiGraph?: { overallOrder(): unknown } };
    readonly error: { readonly backEnd: readonly { readonly error: { readonly message: string } }[] };
  };
}

/** Runs in the page. Like a hot reload, it hands the renderer another list of callbacks to check. */
async function judgeInPage(lists: readonly unknown[]): Promise<string[][]> {
  const { store } = window as unknown as { store: Store };
  const verdicts: string[][] = [];
  for (const content of lists) {
    const known = store.getState().error.backEnd.length;
    store.dispatch({ type: "dependenciesRequest", payload: { status: 200, content } });
    store.dispatch({ type: "SET_GRAPHS", payload: { ...store.getState().graphs, reset: true } });
    while (store.getState().graphs.reset) await new Promise((resolve) => setTimeout(resolve));
    const { error, graphs } = store.getState();
    const messages = error.backEnd.slice(0, error.backEnd.length - known).map((entry) => entry.error.message);
    try {
      graphs.MultiGraph?.overallOrder();
    } catch (cycle) {
      messages.push(String(cycle));
    }
    verdicts.push(messages);
  }
  return verdicts;
}

/** For each app, what Dash's renderer has to say against its callbacks. */
export function rendererComplaints(python: PythonSpec, sources: readonly string[]): Promise<string[][]> {
  const files = { "app.py": HOST, "elsewhere.py": "def work(*values): pass", "sources.json": JSON.stringify(sources) };
  return withApp({ files, python }, async ({ page, server }) => {
    if (server.url === undefined) throw new Error(server.problems()[0]?.detail);
    const lists = (await (await fetch(`${server.url}lists`)).json()) as unknown[];
    return page.evaluate(judgeInPage, lists);
  });
}
