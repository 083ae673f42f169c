/** Nothing is renamed. The message names the place that stands in the way, and why. */
export class Refusal extends Error {
  override readonly name = "Refusal";
}
