import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export interface Contender {
  readonly name: string;
  readonly command: readonly string[];
  readonly cwd: string;
  /** A linter exits with 1 when it finds something. */
  readonly highestStatus: 0 | 1;
}

export interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

const script = fileURLToPath(new URL("measure.py", import.meta.url));

// With this set, Node loads certificates at every start, whatever it runs.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function runOnce(python: string, { name, command, cwd, highestStatus }: Contender): Cost {
  const result = spawnSync(python, ["-IS", script, ...command], { cwd, env, encoding: "utf8", maxBuffer: Infinity });
  if (result.status !== 0)
    throw new Error(`cannot time ${name} with ${python}: ${result.error?.message ?? result.stderr}`);
  const { status, ...cost } = JSON.parse(result.stdout) as Cost & { status: number };
  if (status < 0 || status > highestStatus) throw new Error(`${name} failed in ${cwd}:\n${result.stderr}`);
  return cost;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] as number) + (sorted[sorted.length >> 1] as number)) / 2;
}

/** Median times and peak memory. The contenders take turns, so a slow spell of the machine hits all alike. */
export function race(python: string, contenders: readonly Contender[], runs: number): Cost[] {
  const rounds = Array.from({ length: runs }, () => contenders.map((contender) => runOnce(python, contender)));
  return contenders.map((_, index) => {
    const costs = rounds.map((round) => round[index] as Cost);
    return {
      seconds: median(costs.map(({ seconds }) => seconds)),
      cpuSeconds: median(costs.map(({ cpuSeconds }) => cpuSeconds)),
      megabytes: Math.max(...costs.map(({ megabytes }) => megabytes)),
    };
  });
}
