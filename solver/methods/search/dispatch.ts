import type { Engine } from "../../case/settings.js";
import { type Bounds, boundsOf } from "../../engines/presolve.js";
import { ProgramSolver } from "../../engines/program-solver.js";
import { Restriction } from "../../engines/restriction.js";
import { type Choices, choiceRulesIn } from "../../model/choices.js";
import type { Plan } from "../../model/plan.js";
import type { SpanModel } from "../../model/span-model.js";
import { engineTolerance } from "../relaxation.js";

/** The best schedule for some integer choices. */
export interface Dispatch {
  plan: Plan;
  /** The model's columns, without those that it gained on the way. */
  x: Float64Array;
  y: Float64Array;
  cost: number;
  /** Of the program that was left once the choices were fixed. */
  rowCount: number;
  /** By hour, how many MW the balances and limits are missed by. It is empty for a valid schedule. */
  missesMw: Map<number, number>;
}

/** In $/MWh: far above any price, yet small enough for the interior-point method. */
const MISS_PENALTY = 2e4;

/** A relaxation that only guides the search needs no more digits than this. */
export const GUIDE_GAP = 1e-5;

interface SolveWithinOptions {
  engine: Engine;
  /** Makes the balances and limits elastic. */
  mayMiss: boolean;
  /** Ends the solve at this gap, without trying for further digits. */
  gap?: number;
}

/** Solves the convex program within some bounds. */
export async function solveWithin(
  model: SpanModel,
  bounds: Bounds,
  { engine, mayMiss, gap }: SolveWithinOptions,
): Promise<Dispatch | undefined> {
  const restriction = Restriction.of(model, bounds, { penalty: mayMiss ? MISS_PENALTY : undefined });
  if (!restriction) return undefined;
  const solver = new ProgramSolver(restriction, engine);
  const outcome = await solver.solve(gap ?? engineTolerance(mayMiss ? 1 : 1e-7), gap).finally(() => solver.dispose());
  if (outcome.status !== "optimal") return undefined;
  const solution = restriction.expandSolution(solver.solution);
  const missesMw = restriction.missesOf(solver.solution.x);
  return {
    plan: model.planOf(solution),
    ...solution,
    cost: outcome.cost,
    rowCount: restriction.program.rowCount,
    missesMw,
  };
}

function boundsOfChoices(model: SpanModel, choices: Choices): Bounds {
  model.fixChoices(choices);
  const bounds = boundsOf(model.program);
  model.fixChoices({});
  return bounds;
}

/**
 * Fixes one kind's choices after another near a proposal, and solves the convex program that is left. A later kind stays
 * relaxed if the solution keeps its rules anyway. With `mayMiss`, choices that cannot serve the grid get the nearest miss.
 */
export async function dispatchNear(
  model: SpanModel,
  proposal: Plan,
  { caution, ...options }: SolveWithinOptions & { caution: number },
): Promise<Dispatch | undefined> {
  const { grid } = model.span;
  const choices: Choices = {};
  let dispatch: Dispatch | undefined;
  for (const rules of choiceRulesIn(grid)) {
    if (dispatch && rules.areKeptBy(grid, dispatch.plan)) continue;
    const isProposed =
      rules.series.every((name) => name in proposal.scenarios[0].series) && rules.areKeptBy(grid, proposal);
    const tables = rules.nearest(grid, dispatch && !isProposed ? dispatch.plan : proposal, caution);
    if (!tables) return undefined;
    choices[rules.name] = tables;
    dispatch = await solveWithin(model, boundsOfChoices(model, choices), { ...options, mayMiss: false });
    // A proof of infeasibility takes a few iterations, and an elastic solve several times as many as an exact one.
    if (!dispatch && options.mayMiss) dispatch = await solveWithin(model, boundsOfChoices(model, choices), options);
    // Fixing further choices mends no miss.
    if (!dispatch || dispatch.missesMw.size > 0) break;
  }
  return dispatch;
}
