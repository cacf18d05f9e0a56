import type { Cause, SubHorizon } from "../case/result.js";
import { committableCount, hasCommitment } from "../case/settings.js";
import { choicesCause, UNEXPLAINED } from "../diagnosis/explain.js";
import type { ShortfallStudy, ShortHour } from "../diagnosis/shortfall.js";
import { shortfallCauses } from "../diagnosis/shortfall-causes.js";
import type { Plan } from "../model/plan.js";
import { wholeHorizon } from "../model/span-model.js";
import type { ActorGroup } from "./actor-group.js";
import type { Relaxation } from "./relaxation.js";
import { type Run, Stopped } from "./run.js";
import { subHorizonsOf } from "./time-split.js";

const MOST_BUS_HOURS_SEARCHED_WHOLE = 50_000;
/** Beyond this many buses, columns at each of them make even one day slow. */
const MOST_ELASTIC_BUSES = 300;
/** Committable units times hours. Beyond this, the search first leaves the commitment out, which is far quicker. */
const MOST_SWITCHES_SEARCHED_FIRST = 1000;
/** A long horizon is searched no further once this many of its days are found at fault. */
const ENOUGH_DAYS = 14;
/** Where the days are ranked by suspicion, the search also ends after this many in a row without a fault. */
const ENOUGH_SOUND_DAYS = 7;
const ROW_ROUNDS_PER_DAY = 8;
/** A conflict between days is sought in ever longer stretches around the most suspect hour. */
const STRETCH = { firstHours: 168, growth: 4 };
const MILP_SECONDS = 10;

type Studies = ActorGroup<ShortfallStudy>;

/** By hour, the largest price in size. The multipliers that prove a case infeasible grow where it is at fault. */
function suspicionByHour({ prices, endHour }: Plan): Float64Array {
  const buses = prices.length / endHour;
  return new Float64Array(endHour).map((_, hour) =>
    prices.subarray(hour * buses, (hour + 1) * buses).reduce((most, price) => Math.max(most, Math.abs(price)), 0),
  );
}

/** How many of the days, in the order of the search, are enough. It is undefined while more are needed. */
function enoughDays(byDay: ShortHour[][], isRanked: boolean): number | undefined {
  let [faulty, soundInARow] = [0, 0];
  for (let day = 0; byDay[day]; day++) {
    if (byDay[day].length > 0) [faulty, soundInARow] = [faulty + 1, 0];
    else soundInARow++;
    if (faulty === ENOUGH_DAYS || (isRanked && soundInARow === ENOUGH_SOUND_DAYS)) return day + 1;
  }
  return undefined;
}

/** Far quicker than a search of the whole, but it misses a conflict between days. */
async function searchDays(run: Run, studies: Studies, suspicion?: Float64Array): Promise<ShortHour[]> {
  const suspicionOf = ({ startHour, endHour }: SubHorizon): number =>
    Math.max(0, ...(suspicion?.subarray(startHour, endHour) ?? []));
  const days = subHorizonsOf(run.grid.study.hours, 24).sort((a, b) => suspicionOf(b) - suspicionOf(a));
  const byDay: ShortHour[][] = [];
  const enough = (): number | undefined => enoughDays(byDay, suspicion !== undefined);
  let next = 0;
  const work = async (lane: number): Promise<void> => {
    while (next < days.length && enough() === undefined) {
      const day = next++;
      byDay[day] = await studies.askMember(lane, "shortHours", days[day], "limits", ROW_ROUNDS_PER_DAY);
    }
  };
  await Promise.all(Array.from({ length: studies.size }, (_, lane) => work(lane)));
  // Days that other lanes had begun are left out, so that the answer does not depend on their number.
  const searched = byDay.slice(0, enough());
  const shortHours = searched.flat().sort((a, b) => a.hour - b.hour);
  if (shortHours.length > 0 && searched.length < days.length)
    run.note(
      `The causes are those of the ${suspicion ? `${searched.length} most suspect` : `first ${searched.length}`} days. The other days were not searched, and may have more.`,
    );
  return shortHours;
}

async function searchStretches(run: Run, studies: Studies, suspicion?: Float64Array): Promise<ShortHour[]> {
  const { hours } = run.grid.study;
  const centreHour = suspicion?.reduce((worst, size, hour) => (size > suspicion[worst] ? hour : worst), 0) ?? 0;
  for (let length = STRETCH.firstHours; length < hours; length *= STRETCH.growth) {
    const startHour = Math.max(0, Math.min(centreHour - length / 2, hours - length));
    const shortHours = await studies.askMember(0, "shortHours", { startHour, endHour: startHour + length }, "limits");
    if (shortHours.length === 0) continue;
    run.note(`The causes are those of hours ${startHour}-${startHour + length - 1}. The other hours may have more.`);
    return shortHours;
  }
  return studies.askMember(0, "shortHours", wholeHorizon(run.grid), "limits");
}

async function findShortHours(run: Run, isLooser: boolean, relaxation?: Relaxation): Promise<ShortHour[]> {
  const { hours, buses } = run.grid.study;
  const isLarge = hours > 24 && hours * buses.length > MOST_BUS_HOURS_SEARCHED_WHOLE;
  const lanes = isLarge ? Math.min(run.workerCount, Math.ceil(hours / 24)) : 1;
  const proof = isLarge && hours > STRETCH.firstHours ? await relaxation?.lastIterate?.() : undefined;
  const studies = await run.spawn(
    "shortfall",
    Array.from({ length: lanes }, () => [isLooser]),
  );
  if (!isLarge)
    return studies.askMember(
      0,
      "shortHours",
      wholeHorizon(run.grid),
      buses.length > MOST_ELASTIC_BUSES ? "limits" : "buses",
    );
  const suspicion = proof && suspicionByHour(proof);
  const shortHours = await searchDays(run, studies, suspicion);
  return shortHours.length > 0 ? shortHours : searchStretches(run, studies, suspicion);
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
export function searchCauses(run: Run, relaxation?: Relaxation): Promise<Cause[]> {
  const { units, study } = run.grid;
  const switches = study.hours * committableCount(units);
  const find = async (): Promise<ShortHour[]> => {
    const withoutCommitment = switches > MOST_SWITCHES_SEARCHED_FIRST ? await findShortHours(run, true) : [];
    return withoutCommitment.length > 0 ? withoutCommitment : findShortHours(run, false, relaxation);
  };
  return explain(run, find, () => UNEXPLAINED);
}

/** The causes of a case that has a schedule only while its integer choices are relaxed. */
export function searchChoiceCauses(run: Run): Promise<Cause[]> {
  const { grid } = run;
  let blamesCommitment = hasCommitment(grid.study);
  const find = async (): Promise<ShortHour[] | undefined> => {
    if (!blamesCommitment) return undefined;
    const studies = await run.spawn("shortfall", [[]]);
    const [shortHours] = await studies.all("shortHoursOfCommitment", () => [Math.min(MILP_SECONDS, run.secondsLeft)]);
    // Where some commitment fits the base case, the fleets' modes are all that is left.
    if (shortHours?.length === 0 && grid.fleets.length > 0) blamesCommitment = false;
    return shortHours;
  };
  return explain(run, find, () => choicesCause(grid, blamesCommitment));
}
