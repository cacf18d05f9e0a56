import { itinerary } from "../case/itinerary.js";
import { hasSchedule, type Result } from "../case/result.js";
import { scaledFleet } from "../case/scaling.js";
import type { DrawProgress } from "../case/scenario-reports.js";
import type { Case, Fleet } from "../case/schema.js";
import { sum } from "../case/series.js";
import type { Settings } from "../case/settings.js";
import type { Hosting, Probe } from "../case/studies.js";
import { totalsOf } from "../case/totals.js";
import { emptyResult } from "../methods/empty-result.js";
import type { SolveOptions } from "../methods/run.js";
import { looserCase } from "../model/looser-case.js";
import { boundFromLooser, largestServed, type SizeRange } from "./size-search.js";

/** A fleet that needs no energy is tried until its chargers are this many times the grid's capacity. */
const MOST_POWER_RATIO = 100;
/** About as many solves as a search takes, for its progress. */
const USUAL_SOLVES = 14;
/** A size is first given this many times as long as the slowest one that was decided. */
const PATIENCE = 2;
const UNPOLISHED_NOTE =
  "The search kept the first valid schedule at this size. Run it again to look for a cheaper one.";

export interface HostingOptions {
  solve(study: Case, settings: Settings, options: SolveOptions): Promise<Result>;
  /** Ends the search with the largest size served so far. */
  enough?: AbortSignal;
  onProgress?(step: DrawProgress): void;
}

/** The limit, with the case at that size and its result. */
export interface HostedCase {
  hosting: Hosting;
  study: Case;
  result: Result;
}

function sizeRange(study: Case, fleet: Fleet): SizeRange {
  const { hours } = study;
  const { availableMw, demandMw } = totalsOf(study)();
  const gridMw = availableMw.reduce((most, mw, hour) => Math.max(most, mw + Math.abs(demandMw[hour])), 1);
  const drivenMwh = sum(itinerary(fleet, hours).map((hour) => hour.drivenMwh));
  const neededMwh = drivenMwh + (fleet.finalMinMwh ?? fleet.initialMwh) - fleet.initialMwh;
  const powerMw = Math.max(fleet.maxChargeMw, fleet.maxDischargeMw);
  // Beyond the first of these, the fleet would need more energy than all the units can give.
  const factor = neededMwh > 1e-6 * fleet.maxMwh ? (gridMw * hours) / neededMwh : (MOST_POWER_RATIO * gridMw) / powerMw;
  const given = fleet.vehicles;
  const most = given * (Number.isFinite(factor) ? Math.max(2, factor) : 1);
  return { given, least: Math.min(1, given / 1000), most: Number(most.toPrecision(2)) || given };
}

function verdictOf(result: Result): Probe["verdict"] {
  if (hasSchedule(result)) return "served";
  return result.status === "infeasible" ? "infeasible" : "undecided";
}

/** The largest size of a fleet, which must have vehicles, that the rest of the case can serve. */
export async function findHostingLimit(
  study: Case,
  fleetId: string,
  settings: Settings,
  { solve, enough, onProgress }: HostingOptions,
): Promise<HostedCase> {
  const fleet = study.fleets.find(({ id }) => id === fleetId) as Fleet;
  const caseAt = (vehicles: number): Case => ({
    ...study,
    fleets: study.fleets.map((row) =>
      row === fleet ? { ...scaledFleet(row, vehicles / row.vehicles), vehicles } : row,
    ),
  });
  let [solves, slowestSeconds] = [0, 0];
  let best: Result | undefined;
  let explained: { vehicles: number; result: Result } | undefined;
  let last: Result | undefined;
  const isStopped = (): boolean => enough?.aborted === true;

  function solveAt(vehicles: number, sized: Case, changes: Partial<Settings>, explains = false): Promise<Result> {
    const text = `Trying ${vehicles.toLocaleString("en-US", { maximumSignificantDigits: 7 })} vehicles`;
    onProgress?.({ text, fraction: Math.min(0.95, solves++ / USUAL_SOLVES) });
    // Any valid schedule answers the question, so the widest tolerance will do.
    return solve(sized, { ...settings, tolerance: 1, ...changes }, { skipsCauses: !explains, onProgress() {} });
  }

  const solveLooser = (vehicles: number, explains = false): Promise<Result> =>
    solveAt(vehicles, looserCase(caseAt(vehicles)) as Case, { method: "schur" }, explains);
  // The looser case is solved far sooner. What it cannot serve the case cannot either, and its limit is often the case's.
  const range = sizeRange(study, fleet);
  const looser =
    looserCase(study) &&
    (await boundFromLooser(range, { probe: async (vehicles) => verdictOf(await solveLooser(vehicles)), isStopped }));

  async function probe(vehicles: number, explains: boolean, isHasty = false): Promise<Probe["verdict"]> {
    const hastySeconds = Math.min(settings.timeLimitSeconds ?? Infinity, Math.max(1, PATIENCE * slowestSeconds));
    const timeLimitSeconds = isHasty && best && !explains ? hastySeconds : settings.timeLimitSeconds;
    last = vehicles >= (looser?.failsAt ?? Infinity) ? await solveLooser(vehicles, explains) : undefined;
    if (last?.status !== "infeasible") last = await solveAt(vehicles, caseAt(vehicles), { timeLimitSeconds }, explains);
    if (verdictOf(last) === "undecided") return "undecided";
    slowestSeconds = Math.max(slowestSeconds, last.seconds);
    // The search never tries a size below one that was served.
    if (hasSchedule(last)) [best, explained] = [last, undefined];
    else if (explains) explained = { vehicles, result: last };
    return verdictOf(last);
  }

  const search = (isHasty: boolean, known?: Probe[]): ReturnType<typeof largestServed> =>
    largestServed(
      { ...range, likely: looser?.likely },
      { probe: (vehicles, explains) => probe(vehicles, explains, isHasty), isStopped },
      known,
    );
  // Just below the limit a search over modes or commitments can take long, and its neighbours mostly settle the matter.
  let found = await search(true, looser?.ruledOut);
  if (found.status === "at-least" && !isStopped())
    found = await search(
      false,
      found.probes.filter(({ verdict }) => verdict !== "undecided"),
    );
  // With no room at all, the size in the case shows best what stands in the way.
  if (found.status === "infeasible") await probe(0, true);
  else if (!explained && found.failsAtVehicles && !isStopped())
    await probe(found.vehicles === 0 ? fleet.vehicles : found.failsAtVehicles, true);
  const hosting: Hosting = {
    ...found,
    givenVehicles: fleet.vehicles,
    causes: explained?.result.causes ?? [],
    causesAtVehicles: explained?.vehicles,
  };
  if (found.status === "infeasible") return { hosting, study: caseAt(0), result: { ...(last as Result), settings } };
  last ??= { ...emptyResult(settings, "failed"), notes: ["The search was stopped before any size was served."] };
  if (!best) return { hosting, study, result: { ...last, status: "failed", causes: [], settings } };
  const isOptimal = (best.gap as number) <= settings.tolerance;
  const notes = isOptimal ? best.notes : [...best.notes, UNPOLISHED_NOTE];
  const result: Result = { ...best, status: isOptimal ? "optimal" : "feasible", settings, notes };
  return { hosting, study: caseAt(found.vehicles), result };
}
