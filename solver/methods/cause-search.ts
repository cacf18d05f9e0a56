import type { Cause } from "../case/result.js";
import { hasCommitment } from "../case/settings.js";
import { balanceCauses } from "../diagnosis/balance.js";
import { choicesCause, UNEXPLAINED } from "../diagnosis/explain.js";
import type { ShortHour } from "../diagnosis/shortfall.js";
import { shortfallCauses } from "../diagnosis/shortfall-causes.js";
import { wholeHorizon } from "../model/span-model.js";
import { type Run, Stopped } from "./run.js";
import { subHorizonsOf } from "./time-split.js";

const MOST_BUS_HOURS_SEARCHED_WHOLE = 50_000;
const MILP_SECONDS = 10;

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
    if (shortHours.length > 0) return shortHours;
  }
  return [];
}

async function explain(
  run: Run,
  find: () => Promise<ShortHour[] | undefined>,
  otherwise: () => Cause,
): Promise<Cause[]> {
  run.phase("Looking for the cause");
  try {
    const shortHours = (await find()) ?? [];
    if (shortHours.length > 0) return shortfallCauses(run.grid, shortHours);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    run.note("The case is infeasible, but the search for the cause was stopped.");
  }
  return [otherwise()];
}

/** The causes of a case whose relaxation is proven infeasible, and in which the direct checks found none. */
export async function searchCauses(run: Run): Promise<Cause[]> {
  const direct = balanceCauses(run.grid);
  if (direct.length > 0) return direct;
  return explain(
    run,
    () => findShortHours(run),
    () => UNEXPLAINED,
  );
}

/** The causes of a case that has a schedule only while its integer choices are relaxed. */
export function searchChoiceCauses(run: Run): Promise<Cause[]> {
  const { grid } = run;
  let blamesCommitment = hasCommitment(grid.study);
  const find = async (): Promise<ShortHour[] | undefined> => {
    if (!blamesCommitment) return undefined;
    const studies = await run.spawn("shortfall", [[wholeHorizon(grid)]]);
    const [shortHours] = await studies.all("shortHoursOfCommitment", () => [MILP_SECONDS]);
    // Where some commitment fits the base case, the fleets' modes are all that is left.
    if (shortHours?.length === 0 && grid.fleets.length > 0) blamesCommitment = false;
    return shortHours;
  };
  return explain(run, find, () => choicesCause(grid, blamesCommitment));
}
