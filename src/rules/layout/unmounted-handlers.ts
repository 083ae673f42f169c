import { and, anyOf, not, isApproximate, barringExceptions, NEVER } from "../../conditions/condition.ts";
import type { App } from "../../model/app.ts";
import type { Dependency } from "../../model/callback.ts";
import type { Finding } from "../../model/diagnostic.ts";
import { idKey, showId } from "../../model/id.ts";
import { isDispatcher, type Emitter, type Handler } from "../../model/relay.ts";
import { isRequired, hasInitialCall } from "../../queries/firing/listeners.ts";
import { changesByItself } from "../../queries/firing/user-events.ts";
import type { Presences } from "../../queries/presence.ts";
import { screensOf, screenName, Screens } from "../../queries/screens.ts";
import { sameSpan } from "../../text/source.ts";
import { distinctPlaces } from "../places.ts";
import { shownEmitters } from "../relay/scope.ts";
import { ROLE_NAMES } from "../wording.ts";

/**
 * dash-relay runs all the handlers of a bridge in one callback, which has the Outputs and States of each. So any emitter
 * on the bridge needs them all on screen, unless no Output is, in which case Dash drops the call.
 */
export function* unmountedInDispatchers(app: App, presences: Presences): Iterable<Finding> {
  const screens = screensOf(app);
  for (const {
    inputs: [bridge],
    outputs,
    states,
    when,
  } of app.callbacks.filter(isDispatcher)) {
    if (!bridge) continue;
    const isOnBridge = ({ store }: Emitter | Handler): boolean =>
      store !== undefined && idKey(store) === idKey(bridge.id);
    const queued = and(
      and(when, presences.of(bridge).surely),
      anyOf(outputs.map((output) => presences.of(output).surely)),
    );
    const emitters = shownEmitters(app).filter(
      (emitter) => isOnBridge(emitter) && screens.isPlaced(emitter.component.region),
    );
    const breaks = [...outputs, ...states].filter(isRequired).flatMap((missing) => {
      const {
        possibly,
        components: [home],
      } = presences.of(missing);
      const lacks = (emitter: Emitter): boolean => {
        const lacking = and(and(queued, and(emitter.when, screens.whenMounted(emitter.component))), not(possibly));
        return (
          !isApproximate(lacking) &&
          barringExceptions(lacking) !== NEVER &&
          !mayArriveOnLoad(screens, emitter, missing, presences)
        );
      };
      const emitter = emitters.find(lacks);
      return emitter && home ? [{ missing, home, emitter }] : [];
    });
    const [first] = breaks;
    if (!first) continue;
    const { missing, home, emitter } = first;
    const owner = app.relay.handlers.find(
      (handler) =>
        isOnBridge(handler) && [...handler.outputs, ...handler.states].some(({ span }) => sameSpan(span, missing.span)),
    );
    const [action, id] = [showId(emitter.actionId), showId(missing.id)];
    yield {
      span: missing.span,
      severity: changesByItself(screens, emitter.component, "n_clicks") === "yes" ? "warning" : "hint",
      message: `The action \`${action}\` can be sent where \`${id}\`, which a handler of its bridge needs, is not on screen`,
      consequence: `The handlers of a bridge share one callback. The page throws "A nonexistent object was used in an \`${ROLE_NAMES[missing.role]}\`", and none of them runs.`,
      help: "Give the handlers of each screen a bridge of their own, or use stores that are always in the layout.",
      names: [owner?.name ?? "handler", id],
      related: distinctPlaces(
        [
          ...breaks.map((other) => ({ span: other.missing.span, message: "this can be missing too" })),
          { span: emitter.span, message: `this emitter is in ${screenName(emitter.component.region)}` },
          { span: home.idSpan ?? home.span, message: `\`${id}\` is in ${screenName(home.region)}` },
        ],
        missing.span,
      ),
    };
  }
}

/** What an initial call renders is there before a user can act, whatever the branches that the source leaves open. */
function mayArriveOnLoad(screens: Screens, { component }: Emitter, missing: Dependency, presences: Presences): boolean {
  const own = screens.lineageOf(component.region);
  return presences.of(missing).components.some(({ region }) => {
    const apart = screens.lineageOf(region).filter((each) => !own.includes(each));
    return (
      apart.length > 0 &&
      apart.every(({ source }) => source.kind === "output" && hasInitialCall(source.writer) !== "no")
    );
  });
}
