/** Any item of a sequence, any value of a dict, and any key of a dict. */
export const ITEM = Symbol("item");
export const VALUE = Symbol("value");
export const KEY = Symbol("key");

export type Step = string | number | typeof ITEM | typeof VALUE | typeof KEY;

/** How a value holds the name that is being followed. */
export interface Shape {
  /** The way down through lists and dicts to a string. */
  readonly path: readonly Step[];
  /** That string is the name, `id.property`, the JSON of a dict id, or some other text around the name. */
  readonly form: "whole" | "prop-id" | "json" | "part";
}

export const WHOLE: Shape = { path: [], form: "whole" };

export function inside(step: Step, { path, form }: Shape): Shape {
  return { path: [step, ...path], form };
}

export function below({ path, form }: Shape): Shape {
  return { path: path.slice(1), form };
}

export function isItem(step: Step | undefined): boolean {
  return step === ITEM || typeof step === "number";
}

export function isValue(step: Step | undefined): boolean {
  return step === VALUE || typeof step === "string";
}

/** What a loop over the value gets; `undefined` when that does not hold the name. */
export function elementOf(shape: Shape): Shape | undefined {
  const [step] = shape.path;
  return isItem(step) || step === KEY ? below(shape) : undefined;
}

/** What `value[index]` gets, where an index that is not known is `undefined`. */
export function itemOf(shape: Shape, index: string | number | undefined): Shape | undefined {
  const [step] = shape.path;
  if (step === undefined || step === KEY) return undefined;
  if (index === undefined || step === index || step === VALUE) return below(shape);
  return typeof index === "number" && (step === ITEM || (index < 0 && isItem(step))) ? below(shape) : undefined;
}

/** With its items in no particular place. */
export function shuffled(shape: Shape): Shape {
  return isItem(shape.path[0]) ? inside(ITEM, below(shape)) : shape;
}

export function shapeKey({ path, form }: Shape): string {
  return `${form} ${path.map(String).join("\0")}`;
}
