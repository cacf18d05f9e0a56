import type { Cause } from "../case/result.js";
import { explainInfeasibility } from "../diagnosis/explain.js";
import type { ShortHour } from "../diagnosis/shortfall.js";
import { type Run, Stopped } from "./run.js";
import { subHorizonsOf } from "./time-split.js";

const MOST_BUS_HOURS_SEARCHED_WHOLE = 50_000;

/** A large case is searched day by day first, which is far quicker but misses a conflict between days. */
async function findShortHours(run: Run): Promise<ShortHour[]> {
  const { hours, buses } = run.grid.study;
  const isLarge = hours > 24 && hours * buses.length > MOST_BUS_HOURS_SEARCHED_WHOLE;
  for (const lengthHours of isLarge ? [24, hours] : [hours]) {
    const studies = await run.spawn(
      "shortfall",
      subHorizonsOf(hours, lengthHours).map((span) => [span]),
    );
    const shortHours = (await studies.all("shortHours", () => [])).flat();
    await studies.all("dispose", () => []);
    if (shortHours.length > 0) return shortHours;
  }
  return [];
}

export function searchCauses(run: Run): Promise<Cause[]> {
  run.phase("Looking for the cause");
  return explainInfeasibility(run.grid, async () => {
    try {
      return await findShortHours(run);
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      run.note("The case is infeasible, but the search for the cause was stopped.");
      return [];
    }
  });
}
