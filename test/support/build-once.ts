import { buildDist } from "../../scripts/build/dist.ts";

/** Tests of the command run the bundle. `SKIP_BUILD=1` leaves it as it is. */
export async function setup(): Promise<void> {
  if (!process.env.SKIP_BUILD) await buildDist({ declarations: false });
}
