import type { Cause } from "../case/result.js";
import { hasCommitment } from "../case/settings.js";
import { choicesCause, UNEXPLAINED } from "../diagnosis/explain.js";
import type { ShortHour } from "../diagnosis/shortfall.js";
import { shortfallCauses } from "../diagnosis/shortfall-causes.js";
import { wholeHorizon } from "../model/span-model.js";
import { type Run, Stopped } from "./run.js";
import { subHorizonsOf } from "./time-split.js";

const MOST_BUS_HOURS_SEARCHED_WHOLE = 50_000;
/** Beyond this many buses, columns at each of them make even one day slow. */
const MOST_ELASTIC_BUSES = 300;
/** A long horizon is searched no further once this many of its days are found at fault. */
const ENOUGH_DAYS = 14;
const ROW_ROUNDS_PER_DAY = 8;
const MILP_SECONDS = 10;

/** A large case is searched day by day first, which is far quicker but misses a conflict between days. */
async function findShortHours(run: Run): Promise<ShortHour[]> {
  const { hours, buses } = run.grid.study;
  const isLarge = hours > 24 && hours * buses.length > MOST_BUS_HOURS_SEARCHED_WHOLE;
  const elastic = isLarge || buses.length > MOST_ELASTIC_BUSES ? "limits" : "buses";
  const days = isLarge ? subHorizonsOf(hours, 24) : [];
  const lanes = Math.max(1, Math.min(run.workerCount, days.length));
  const studies = await run.spawn(
    "shortfall",
    Array.from({ length: lanes }, () => []),
  );
  const byDay: ShortHour[][] = [];
  const faultyDays = (): number[] => byDay.flatMap((shortHours, day) => (shortHours.length > 0 ? [day] : []));
  let next = 0;
  const searchDays = async (lane: number): Promise<void> => {
    while (next < days.length && faultyDays().length < ENOUGH_DAYS) {
      const day = next++;
      byDay[day] = await studies.askMember(lane, "shortHours", days[day], elastic, ROW_ROUNDS_PER_DAY);
    }
  };
  await Promise.all(Array.from({ length: lanes }, (_, lane) => searchDays(lane)));
  if (faultyDays().length === 0) return studies.askMember(0, "shortHours", wholeHorizon(run.grid), elastic);
  // Days that other lanes had begun are left out, so that the answer does not depend on their number.
  const endDay = (faultyDays()[ENOUGH_DAYS - 1] ?? days.length - 1) + 1;
  if (endDay < days.length)
    run.note(`The causes are those of the first ${endDay} days. The later days were not searched, and may have more.`);
  return byDay.slice(0, endDay).flat();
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
export function searchCauses(run: Run): Promise<Cause[]> {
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
    const studies = await run.spawn("shortfall", [[]]);
    const [shortHours] = await studies.all("shortHoursOfCommitment", () => [MILP_SECONDS]);
    // Where some commitment fits the base case, the fleets' modes are all that is left.
    if (shortHours?.length === 0 && grid.fleets.length > 0) blamesCommitment = false;
    return shortHours;
  };
  return explain(run, find, () => choicesCause(grid, blamesCommitment));
}
