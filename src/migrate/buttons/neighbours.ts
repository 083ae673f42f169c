import type { App } from "../../model/app.ts";
import { type Dependency, isClick } from "../../model/callback.ts";
import { matchIds } from "../../model/id-match.ts";
import { type Component, componentsIn } from "../../model/layout.ts";
import { rendersOf } from "../../queries/firing/renders.ts";
import { canChange, isLink } from "../../queries/firing/user-events.ts";
import { screensOf } from "../../queries/screens.ts";
import type { AppCallback } from "../candidates.ts";
import { Skip } from "../skip.ts";
import { controlOf, isInert, leavesClicks } from "./kinds.ts";

/** dash-relay sees every click within a button, and Dash only those that bubble up to it through React. */
function checkContents(app: App, buttons: ReadonlySet<Component>): void {
  const renders = rendersOf(app);
  const regions = new Set([...app.regions, ...[...buttons].map(({ region }) => region)]);
  const active = componentsIn(regions).find(
    (each) => !isInert(each) && renders.holdersOf(each).some((holder) => buttons.has(holder)),
  );
  if (active)
    throw new Skip(
      "nested-click",
      active.span,
      `this \`${active.type}\` lies in a clickable component, and is not known to pass clicks on untouched`,
    );
  // A `<button>` may hold no other control.
  const isOpen = (holder: Component): boolean => buttons.has(holder) && !controlOf(app, holder)?.isButton;
  const unread = [...regions]
    .flatMap(({ unreadParts }) => unreadParts)
    .find(({ parent }) => parent && [parent, ...renders.holdersOf(parent)].some(isOpen));
  if (unread)
    throw new Skip(
      "nested-click",
      unread.unknown.span ?? unread.parent?.span ?? app.span,
      "this lies in a clickable component, and may hold controls",
    );
}

/** dash-relay sends its event before the page sees the click, so the order of all that one click sets off changes. */
function checkOrder(
  { app, callback }: AppCallback,
  moving: readonly Dependency[],
  buttons: ReadonlySet<Component>,
): void {
  const clicked = new Set([...buttons].flatMap((each) => [each, ...rendersOf(app).holdersOf(each)]));
  const navigates = [...clicked].some(isLink);
  const changesToo = (input: Dependency): boolean =>
    screensOf(app)
      .targetsOf(input)
      .some((target) =>
        target.type === "Location"
          ? navigates
          : clicked.has(target) && canChange(target, input.property ?? "") === "yes",
      );
  const own = callback.inputs.find((input) => !moving.includes(input) && !isClick(input) && changesToo(input));
  if (own) throw new Skip("shared-component", own.span, "a click on its buttons may change this Input too");
  const isWritten = ({ id, property }: Dependency): boolean =>
    callback.outputs.some((output) => output.property === property && matchIds(output.id, id) === "yes");
  const isOnButton = (input: Dependency): boolean =>
    screensOf(app)
      .targetsOf(input)
      .some((target) => buttons.has(target));
  const racing = app.callbacks
    .filter((other) => other !== callback && other.outputs.some(isWritten))
    .flatMap(({ inputs }) => inputs)
    .find((input) => !isOnButton(input) && changesToo(input));
  if (racing)
    throw new Skip(
      "shared-component",
      racing.span,
      "a click on its buttons also starts this callback, which writes the same Output",
    );
}

/** Throws where the components in or around the buttons take part in a click. */
export function checkNeighbours(
  registration: AppCallback,
  byInput: ReadonlyMap<Dependency, readonly Component[]>,
): void {
  const { app } = registration;
  const buttons = new Set([...byInput.values()].flat());
  const parent = [...buttons].flatMap((each) => rendersOf(app).parentsOf(each)).find((each) => !leavesClicks(each));
  if (parent)
    throw new Skip("unsupported-component", parent.span, `\`${parent.type}\` may take over the clicks of its children`);
  checkContents(app, buttons);
  checkOrder(registration, [...byInput.keys()], buttons);
}
