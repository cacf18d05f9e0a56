import { availableParallelism } from "node:os";
import type { Settings } from "../../solver/case/settings.js";
import type { StudyPoint } from "../../solver/case/studies.js";

/** Each child holds a whole model of the case. */
const MOST_SIDE_BY_SIDE = 8;

interface Solvable {
  settings: Settings;
  point?: StudyPoint;
}

/**
 * Solves runs that were asked for together. Those of one chain go in order, and each is given the last schedule that
 * the chain found. Chains go side by side if their runs keep to one process. `solve` resolves to a packed schedule.
 */
export async function solveChains<Run extends Solvable>(
  runs: readonly Run[],
  solve: (run: Run, startFrom?: Uint8Array) => Promise<Uint8Array | undefined>,
): Promise<void> {
  const chains = new Map<unknown, Run[]>();
  for (const run of runs) {
    const key = run.point?.chain ?? run;
    chains.set(key, [...(chains.get(key) ?? []), run]);
  }
  const waiting = [...chains.values()];
  async function workOff(): Promise<void> {
    for (let chain = waiting.shift(); chain; chain = waiting.shift()) {
      let schedule: Uint8Array | undefined;
      for (const run of chain) schedule = (await solve(run, schedule)) ?? schedule;
    }
  }
  const [first] = runs;
  const processes = first?.settings.workers ?? Math.min(MOST_SIDE_BY_SIDE, availableParallelism());
  await Promise.all(Array.from({ length: first?.point?.inOneProcess ? processes : 1 }, workOff));
}
