import { IdIndex } from "../../model/id-index.ts";
import { matchIds } from "../../model/id-match.ts";
import { type Id, showId } from "../../model/id.ts";
import { DEFAULT_BRIDGES, type Emitter, type Handler } from "../../model/relay.ts";
import { nearMisses } from "../../base/near-miss.ts";

/** Either end of an action's way from the browser to Python. */
type End = Emitter | Handler;

function mayShareStore(a: Id | undefined, b: Id | undefined): boolean {
  return !a || !b || matchIds(a, b) !== "no";
}

/** Emitters or handlers, found by the action and bridge of the other end. */
export class Routes<Item extends End> {
  private readonly byAction = new IdIndex<Item>();

  constructor(private readonly items: readonly Item[]) {
    for (const item of items) this.byAction.add(item.actionId, item);
  }

  mayReach(end: End): boolean {
    return this.byAction.find(end.actionId).some(({ item }) => mayShareStore(item.store, end.store));
  }

  /** One with the same action, whatever its bridge. */
  sameAction(end: End): Item | undefined {
    return this.byAction.find(end.actionId).find(({ match }) => match === "yes")?.item;
  }

  /** One on the same bridge whose action is nearly the same. */
  nearAction(end: End): Item | undefined {
    if (end.action === undefined) return undefined;
    const onBridge = this.items.filter((item) => item.bridge === end.bridge);
    const actions = onBridge.flatMap((item) => item.action ?? []);
    const [nearest] = nearMisses(end.action, actions);
    return nearest === undefined ? undefined : onBridge.find((item) => item.action === nearest);
  }
}

export function showBridge(bridge: string | undefined): string {
  if (bridge === undefined) return "its bridge";
  return Object.values(DEFAULT_BRIDGES).includes(bridge) ? "the default bridge" : `the bridge \`${bridge}\``;
}

export function showRoute(end: End): string {
  return `\`${showId(end.actionId)}\` on ${showBridge(end.bridge)}`;
}

export function routeNames(end: End): string[] {
  return [end.bridge ?? "", showId(end.actionId)];
}
