import { dispatchCosts } from "../audit/audit.js";
import { own } from "../case/records.js";
import type { Result, ScenarioCost } from "../case/result.js";
import type { Case, Scenario, Session } from "../case/schema.js";
import { keepsChoices, nearestChoices } from "../model/choices.js";
import { withinReserves } from "../model/devices/reserves.js";
import { Grid } from "../model/grid.js";
import type { Plan } from "../model/plan.js";
import { dispatchOf } from "../model/schedule.js";
import { WholeSolver } from "./whole-solver.js";

export interface Redispatch {
  costs: ScenarioCost;
  /** Totals over the buses, by hour. */
  shortMw: number[];
  surplusMw: number[];
}

const TOLERANCE = 1e-6;

/** One scenario around a result, whose commitment, base schedule, reserves and sessions are held. */
function gridAround(study: Case, scenario: Scenario, result: Result): Grid {
  const heldKw = ({ id, start }: Session, hour: number): number => {
    const [held, k] = [own(result.sessions, id), hour - Math.floor(start)];
    return (held?.chargeKw[k] ?? 0) - (held?.dischargeKw?.[k] ?? 0);
  };
  const grid = new Grid(study, result.settings.policy, heldKw);
  const held = grid.units.map(({ id }) => result.generators[id]);
  const data = withinReserves(
    grid.dataOf(1, scenario),
    grid,
    (g, hour) => held[g].mw[hour],
    (g, hour) => held[g].reserveMw[hour],
  );
  return grid.withScenarios([{ ...data, isOut: (g, hour) => held[g].on?.[hour] === 0 || data.isOut(g, hour) }]);
}

/** The cheapest way through a scenario that a result was not planned for. */
export async function redispatch(study: Case, scenario: Scenario, result: Result): Promise<Redispatch> {
  const grid = gridAround(study, scenario, result);
  const solver = new WholeSolver(grid, "auto");
  const solvePlan = async (near?: Plan): Promise<Plan> => {
    const solved = await solver.solve(TOLERANCE, near && nearestChoices(grid, near));
    if (solved.status === "solved") return solved.plan;
    throw new Error(`Scenario ${scenario.id} could not be redispatched: the solve was ${solved.status}.`);
  };
  try {
    const relaxed = await solvePlan();
    const plan = keepsChoices(grid, relaxed) ? relaxed : await solvePlan(relaxed);
    const [shortMw, surplusMw] = [new Array<number>(study.hours).fill(0), new Array<number>(study.hours).fill(0)];
    for (const { hour, mw } of plan.scenarios[0].unserved) (mw > 0 ? shortMw : surplusMw)[hour] += Math.abs(mw);
    return { costs: dispatchCosts(study, scenario, dispatchOf(grid, plan, 0), result), shortMw, surplusMw };
  } finally {
    solver.dispose();
  }
}
