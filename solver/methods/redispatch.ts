import { dispatchCosts } from "../audit/audit.js";
import type { Result, ScenarioCost } from "../case/result.js";
import type { Case, Scenario } from "../case/schema.js";
import { ProgramSolver } from "../engines/program-solver.js";
import { Grid, type World } from "../model/grid.js";
import { fixModes, keepsModes, nearestModes } from "../model/modes.js";
import { type Plan, readPlan } from "../model/plan.js";
import { worldScheduleOf } from "../model/schedule.js";
import { SpanModel, wholeHorizon } from "../model/span-model.js";

export interface Redispatch {
  costs: ScenarioCost;
  /** Totals over the buses, by hour. */
  shortMw: number[];
  surplusMw: number[];
}

const TOLERANCE = 1e-6;

/** A scenario whose units stay within their reserve of the base output, as far as their own range allows. */
export function withinReserves(
  world: World,
  baseMw: (g: number, hour: number) => number,
  reserveMw: (g: number, hour: number) => number,
): World {
  const edgeMw = (side: 1 | -1) => (g: number, hour: number) =>
    Math.min(world.mostMw(g, hour), Math.max(world.leastMw(g, hour), baseMw(g, hour) + side * reserveMw(g, hour)));
  return { ...world, leastMw: edgeMw(-1), mostMw: edgeMw(1) };
}

/** The cheapest way through a scenario that a result was not planned for, with its base schedule and reserves held. */
export async function redispatch(study: Case, scenario: Scenario, result: Result): Promise<Redispatch> {
  const grid = new Grid(study, result.settings.policy);
  const held = grid.units.map(({ id }) => result.generators[id]);
  const worlds = [
    withinReserves(
      grid.worldOf(1, scenario),
      (g, hour) => held[g].mw[hour],
      (g, hour) => held[g].reserveMw[hour],
    ),
  ];
  const model = new SpanModel(grid, wholeHorizon(grid), "linked", worlds);
  const solver = new ProgramSolver(model, "auto");
  const solvePlan = async (): Promise<Plan> => {
    const { status } = await solver.solve(TOLERANCE);
    if (status !== "optimal")
      throw new Error(`Scenario ${scenario.id} could not be redispatched: the solve was ${status}.`);
    return readPlan(model, solver.solution);
  };
  try {
    let plan = await solvePlan();
    const modes = keepsModes({ study, worlds }, plan) ? undefined : nearestModes({ study, worlds }, plan);
    if (modes) {
      fixModes(model, modes);
      plan = await solvePlan();
    }
    const [shortMw, surplusMw] = [new Array<number>(study.hours).fill(0), new Array<number>(study.hours).fill(0)];
    for (const { hour, mw } of plan.worlds[0].unserved) (mw > 0 ? shortMw : surplusMw)[hour] += Math.abs(mw);
    return { costs: dispatchCosts(study, scenario, worldScheduleOf(grid, plan.worlds[0]), result), shortMw, surplusMw };
  } finally {
    solver.dispose();
  }
}
