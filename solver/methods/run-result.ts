import type { Cause, Result, Status } from "../case/result.js";
import { lagrangianBound } from "../engines/lagrangian.js";
import type { Grid } from "../model/grid.js";
import { SpanModel, wholeHorizon } from "../model/span-model.js";
import { screenSecurity } from "../network/security.js";
import { emptyResult } from "./empty-result.js";
import type { Run } from "./run.js";

/** The Lagrangian bound with every multiplier at 0: weak, but proven. */
function unpricedBound(grid: Grid): number {
  const { program } = new SpanModel(grid, wholeHorizon(grid));
  return lagrangianBound(program, new Float64Array(program.rowCount));
}

/** What a run has come to. `causes` are there if the case is infeasible. */
export function resultOf(run: Run, causes: Cause[] | undefined): Result {
  // A run that was stopped at once may have only the schedule that it started from.
  if (run.incumbent.best && run.incumbent.lowerBound === -Infinity) run.incumbent.raiseBound(unpricedBound(run.grid));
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
  const { study, network } = run.grid;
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
    ...(study.security === "n-1" && { security: screenSecurity(study, best.schedule, network) }),
  };
}
