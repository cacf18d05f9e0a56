import { InputError, isInputError } from "../case/problem.js";
import type { Cause, Result, Schedule } from "../case/result.js";
import type { Case } from "../case/schema.js";
import { hasCommitment, methodFault, type Settings } from "../case/settings.js";
import { lacksCosts } from "../case/unit-costs.js";
import { directCauses } from "../diagnosis/explain.js";
import { relativeGap } from "../engines/lagrangian.js";
import { choiceRulesIn, keepsChoices, nearestChoices } from "../model/choices.js";
import { Grid } from "../model/grid.js";
import { startAuxiliaryProblem } from "./auxiliary-problem/auxiliary-problem.js";
import { startBenders } from "./benders/benders.js";
import { searchCauses } from "./cause-search.js";
import type { Relaxation, Solved } from "./relaxation.js";
import { Run, type SolveOptions, Stopped } from "./run.js";
import { resultOf } from "./run-result.js";
import { startSchur } from "./schur.js";
import { needsReserveCurve } from "./search/scenario-stage.js";
import { searchChoices } from "./search/search.js";
import { childrenOf, splitHoursOf } from "./time-split.js";
import { startHighs } from "./whole.js";
import { WorkerLost } from "./workers.js";

const MOST_RESTARTS = 2;
const NO_COSTS =
  "No unit has a cost, so this is only one of many valid schedules, and its cost and prices mean nothing. Give the units costs.";

/** The schedule alone, of what may be a whole result. */
function scheduleIn({ generators, fleets, sessions, links, lines, buses, scenarios }: Schedule): Schedule {
  return { generators, fleets, ...(sessions && { sessions }), ...(links && { links }), lines, buses, scenarios };
}

/** A relaxation that only bounds and guides a search can stop a hundred times short of the search's tolerance. */
function guideAccuracy(tolerance: number): { tolerance: number; aimedGap: number } {
  const aimedGap = Math.max(1e-10, Math.min(1e-5, tolerance / 100));
  return { tolerance: 10 * aimedGap, aimedGap };
}

function startMethod(run: Run): Promise<Relaxation> {
  const { method, engine, tolerance } = run.settings;
  if (method === "app") return startAuxiliaryProblem(run, splitHoursOf(run.settings));
  if (method === "benders") return startBenders(run);
  if (engine === "auto") return startSchur(run, hasCommitment(run.grid.study) ? guideAccuracy(tolerance) : undefined);
  if (method === "schur")
    run.note("HiGHS cannot share one solve between processes, so it solved the whole horizon at once.");
  return startHighs(run);
}

/** Solves the convex problem in which the integer choices are relaxed. It gives no plan if that is infeasible. */
async function relax(run: Run): Promise<{ relaxation: Relaxation; relaxed?: Solved }> {
  let relaxation = await startMethod(run);
  let relaxed = await relaxation.solve();
  if (relaxed.status === "stalled" && run.engine !== "highs") {
    run.note("The fast path did not converge, so HiGHS solved the case.");
    relaxation = await startHighs(run);
    relaxed = await relaxation.solve();
  }
  if (relaxed.status === "infeasible") return { relaxation };
  if (relaxed.status !== "solved")
    throw new Error("Neither engine converged. Look for numbers of very different sizes in the case.");
  run.incumbent.raiseBound(relaxed.lowerBound);
  return { relaxation, relaxed };
}

/** Leaves the best schedule with the run. Returns the causes if there is none to find. */
async function findSchedule(run: Run): Promise<Cause[] | undefined> {
  const { grid, incumbent } = run;
  const { tolerance } = run.settings;
  run.phase("Solving");
  if (needsReserveCurve(grid)) return searchChoices(run);
  const relaxing = relax(run);
  // Prices hold the choices fixed, which a relaxed commitment does not, even where it comes out whole.
  if (hasCommitment(grid.study))
    return searchChoices(
      run,
      relaxing.then(({ relaxed }) => relaxed?.plan),
    );
  const { relaxation, relaxed } = await relaxing;
  if (!relaxed) return run.skipsCauses ? [] : searchCauses(run, relaxation);
  if (keepsChoices(grid, relaxed.plan)) {
    incumbent.offerSolved(relaxed.plan, relaxed.lowerBound, tolerance);
    return undefined;
  }
  run.phase(`Fixing ${choiceRulesIn(grid)[0].label}`);
  const choices = nearestChoices(grid, relaxed.plan);
  const fixed = choices && (await relaxation.solve(choices));
  if (fixed?.status === "solved") incumbent.offerSolved(fixed.plan, fixed.lowerBound, tolerance);
  const choicesCost = fixed?.status !== "solved" || relativeGap(fixed.lowerBound, relaxed.lowerBound) > 0;
  return choicesCost && !run.isOptimal ? searchChoices(run, Promise.resolve(relaxed.plan)) : undefined;
}

async function findScheduleDespiteLosses(run: Run): Promise<Cause[] | undefined> {
  for (let restarts = 0; ; restarts++) {
    try {
      return await findSchedule(run);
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

/** Schedules a valid case. Only an `InputError` is thrown: every other ending is a status. */
export async function solve(study: Case, settings: Settings, options: SolveOptions = {}): Promise<Result> {
  const fault = methodFault(study, settings);
  if (fault) throw new InputError(fault);
  // Children start while this process checks the devices.
  options.workers?.prepare?.(childrenOf(study, settings, options.workers.most));
  const run = new Run(new Grid(study, settings.policy), settings, options);
  let causes: Cause[] | undefined;
  try {
    if (lacksCosts(study)) run.note(NO_COSTS);
    if (options.startFrom) run.incumbent.offerSchedule(scheduleIn(options.startFrom));
    const plainCauses = directCauses(run.grid);
    causes = plainCauses.length > 0 ? plainCauses : await findScheduleDespiteLosses(run);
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
