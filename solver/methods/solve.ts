import { isInputError } from "../case/problem.js";
import type { Cause, Result, Status } from "../case/result.js";
import type { Case } from "../case/schema.js";
import type { Settings } from "../case/settings.js";
import { deviceCauses } from "../diagnosis/devices.js";
import { relativeGap } from "../engines/lagrangian.js";
import { Grid } from "../model/grid.js";
import { keepsModes, nearestModes } from "../model/modes.js";
import type { Plan } from "../model/plan.js";
import { startAuxiliaryProblem } from "./auxiliary-problem/auxiliary-problem.js";
import { startBenders } from "./benders/benders.js";
import { searchCauses } from "./cause-search.js";
import { emptyResult } from "./empty-result.js";
import { searchModes } from "./mode-search.js";
import type { Relaxation } from "./relaxation.js";
import { Run, type SolveOptions, Stopped } from "./run.js";
import { startSchur } from "./schur.js";
import { splitHoursOf, subHorizonsOf } from "./time-split.js";
import { startHighs } from "./whole.js";
import { WorkerLost } from "./workers.js";

const MOST_RESTARTS = 2;

function startMethod(run: Run, splitHours: number): Promise<Relaxation> {
  const { method, engine } = run.settings;
  if (method === "app") return startAuxiliaryProblem(run, splitHours);
  if (method === "benders") return startBenders(run);
  if (engine === "auto") return startSchur(run, splitHours);
  if (method === "schur")
    run.note("HiGHS cannot share one solve between processes, so it solved the whole horizon at once.");
  return startHighs(run);
}

/** Where the cost is small beside the prices, rounding alone can keep a schedule from being proven optimal. */
function offerSolved({ incumbent, settings }: Run, { plan, lowerBound }: { plan: Plan; lowerBound: number }): void {
  incumbent.offer(plan);
  if (incumbent.gap > settings.tolerance && relativeGap(lowerBound, incumbent.lowerBound) < settings.tolerance)
    incumbent.offer(plan, true);
}

/** Leaves the best schedule with the run. Returns the causes if there is none to find. */
async function findSchedule(run: Run, splitHours: number): Promise<Cause[] | undefined> {
  const { grid, incumbent } = run;
  run.phase("Solving");
  let relaxation = await startMethod(run, splitHours);
  let relaxed = await relaxation.solve();
  if (relaxed.status === "stalled" && run.engine !== "highs") {
    run.note("The fast path did not converge, so HiGHS solved the case.");
    relaxation = await startHighs(run);
    relaxed = await relaxation.solve();
  }
  if (relaxed.status !== "solved") {
    if (relaxed.status === "infeasible") return searchCauses(run);
    throw new Error("Neither engine converged. Look for numbers of very different sizes in the case.");
  }
  incumbent.raiseBound(relaxed.lowerBound);
  if (keepsModes(grid, relaxed.plan)) {
    offerSolved(run, relaxed);
    return undefined;
  }
  run.phase("Fixing the fleets' modes");
  const modes = nearestModes(grid, relaxed.plan);
  const fixed = modes && (await relaxation.solve(modes));
  if (fixed?.status === "solved") offerSolved(run, fixed);
  const modesCost = fixed?.status !== "solved" || relativeGap(fixed.lowerBound, relaxed.lowerBound) > 0;
  return modesCost && !run.isOptimal ? searchModes(run) : undefined;
}

async function findScheduleDespiteLosses(run: Run, splitHours: number): Promise<Cause[] | undefined> {
  for (let restarts = 0; ; restarts++) {
    try {
      return await findSchedule(run, splitHours);
    } catch (error) {
      if (!(error instanceof WorkerLost) || restarts === MOST_RESTARTS) throw error;
      run.note(`${error.message} The solve was started again.`);
      run.dismissAll();
    }
  }
}

function describeFailure({ message }: Error): string {
  const isMemory = /allocation failed|invalid (typed )?array length|memory\.grow|Aborted\(|bad_alloc/i.test(message);
  return isMemory
    ? `The solver ran out of memory (${message}). Try fewer scenarios or hours, or more processes.`
    : message;
}

function resultOf(run: Run, causes: Cause[] | undefined): Result {
  const { best, gap, lowerBound, lastFault } = run.incumbent;
  let status: Status = causes ? "infeasible" : "failed";
  if (run.isCancelled) status = "cancelled";
  else if (best) status = run.isOptimal ? "optimal" : "feasible";
  else if (lastFault && !causes) run.note(`A schedule was found, but it failed the audit: ${lastFault}.`);
  const result: Result = {
    ...emptyResult(run.settings, status),
    engine: run.engine,
    iterations: run.iterations,
    seconds: run.seconds,
    criticalPathSeconds: run.criticalPathSeconds,
    subHorizons: run.subHorizons,
    notes: run.notes,
    causes: status === "infeasible" ? (causes ?? []) : [],
    history: run.history,
  };
  if (!best || status === "cancelled") return result;
  const { cost, costs, baseCosts, verdict } = best.audit;
  // The schedule is rounded, so its cost may fall a hair below the bound.
  return {
    ...result,
    cost,
    lowerBound: Math.min(cost, lowerBound),
    gap,
    ...best.schedule,
    costs,
    baseCosts,
    audit: verdict,
  };
}

/** Schedules a valid case. Only an `InputError` is thrown: every other ending is a status. */
export async function solve(study: Case, settings: Settings, options: SolveOptions = {}): Promise<Result> {
  const splitHours = splitHoursOf(study, settings, options.workers?.most ?? 1);
  // Children start while this process checks the devices.
  const pieces = subHorizonsOf(study.hours, splitHours).length;
  if (pieces > 1) options.workers?.prepare?.(pieces);
  const run = new Run(new Grid(study, settings.policy), settings, options);
  let causes: Cause[] | undefined;
  try {
    const plainCauses = deviceCauses(run.grid);
    causes = plainCauses.length > 0 ? plainCauses : await findScheduleDespiteLosses(run, splitHours);
  } catch (error) {
    if (isInputError(error)) throw error;
    if (!(error instanceof Stopped)) run.note(describeFailure(error as Error));
    else if (!run.isCancelled) {
      const cause = options.enough?.aborted
        ? "The run was stopped"
        : `The time limit of ${settings.timeLimitSeconds} s was reached`;
      run.note(`${cause}${run.incumbent.best ? "" : " before a valid schedule was found"}.`);
    }
  } finally {
    run.close();
  }
  return resultOf(run, causes);
}
