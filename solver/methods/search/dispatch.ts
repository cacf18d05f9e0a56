import type { Engine } from "../../case/settings.js";
import { boundsOf } from "../../engines/presolve.js";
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
  cost: number;
  /** By hour, how many MW the balances and limits are missed by. It is empty for a valid schedule. */
  missesMw: Map<number, number>;
}

/** In $/MWh: far above any price, yet small enough for the interior-point method. */
const MISS_PENALTY = 1e5;

async function solveWith(
  model: SpanModel,
  choices: Choices,
  engine: Engine,
  penalty?: number,
): Promise<Dispatch | undefined> {
  model.fixChoices(choices);
  const restriction = Restriction.of(model, boundsOf(model.program), { penalty });
  model.fixChoices({});
  if (!restriction) return undefined;
  const solver = new ProgramSolver(restriction, engine);
  const outcome = await solver.solve(engineTolerance(penalty ? 1 : 1e-7)).finally(() => solver.dispose());
  if (outcome.status !== "optimal") return undefined;
  const solution = restriction.expandSolution(solver.solution);
  return {
    plan: model.planOf(solution),
    x: solution.x,
    cost: outcome.cost,
    missesMw: restriction.missesOf(solver.solution.x),
  };
}

/**
 * Fixes one kind's choices after another near a proposal, and solves the convex program that is left. A later kind stays
 * relaxed if the solution keeps its rules anyway. With `mayMiss`, choices that cannot serve the grid get the nearest miss.
 */
export async function dispatchNear(
  model: SpanModel,
  proposal: Plan,
  { engine, caution, mayMiss }: { engine: Engine; caution: number; mayMiss: boolean },
): Promise<Dispatch | undefined> {
  const { grid } = model.span;
  const choices: Choices = {};
  let dispatch: Dispatch | undefined;
  for (const rules of choiceRulesIn(grid)) {
    if (dispatch && rules.areKeptBy(grid, dispatch.plan)) continue;
    const tables = rules.nearest(
      grid,
      dispatch && !rules.areKeptBy(grid, proposal) ? dispatch.plan : proposal,
      caution,
    );
    if (!tables) return undefined;
    choices[rules.name] = tables;
    dispatch = await solveWith(model, choices, engine);
    if (!dispatch && mayMiss) dispatch = await solveWith(model, choices, engine, MISS_PENALTY);
    if (!dispatch) return undefined;
  }
  return dispatch;
}
