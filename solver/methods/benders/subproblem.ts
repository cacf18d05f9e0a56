import type { Engine } from "../../case/settings.js";
import { forEachBoundTerm, minimiser, reducedCosts } from "../../engines/lagrangian.js";
import { ProgramSolver } from "../../engines/program-solver.js";
import { flattenCurveMultipliers } from "../../model/generators.js";
import { Grid } from "../../model/grid.js";
import { readPlan, type WorldPlan } from "../../model/plan.js";
import { NO_COLUMN } from "../../model/span.js";
import { SpanModel, wholeHorizon } from "../../model/span-model.js";
import { withinReserves } from "../redispatch.js";
import type { Cut } from "./cut.js";

/** What the master has decided for one scenario. Each table is by device, then hour. */
export interface Decisions extends Pick<WorldPlan, "chargeMw" | "dischargeMw"> {
  baseMw: Float64Array;
  reserveMw: Float64Array;
}

/** The weighted cost of a scenario is its constant plus, in each hour, an amount between these. */
export interface CostRange {
  constant: number;
  least: Float64Array;
  most: Float64Array;
}

/** Redispatches one scenario around the master's decisions. Its hours are then independent, and each gives a cut. */
export class Subproblem {
  private readonly worldIndex: number;
  private readonly tolerance: number;
  private readonly model: SpanModel;
  private readonly solver: ProgramSolver;

  constructor({ study, policy }: Grid, world: number, engine: Engine, tolerance: number) {
    // The master counts the fleets' wear, and keeps their energy balance.
    const fleets = study.fleets.map((fleet) => ({
      ...fleet,
      costQuadratic: 0,
      chargeCost: 0,
      dischargeCost: 0,
      costFixed: 0,
    }));
    const grid = new Grid({ ...study, fleets }, policy);
    this.worldIndex = world;
    this.tolerance = tolerance;
    this.model = new SpanModel(grid, wholeHorizon(grid), "linked", [grid.worldAt(world)]);
    this.solver = new ProgramSolver(this.model, engine);
    for (const row of this.model.fleets[0].balanceRows) this.model.program.freeRow(row);
  }

  costRange(): CostRange {
    const { program, network, span } = this.model;
    const { lower, upper, linear, quadratic, columnHour } = program;
    const least = new Float64Array(span.hours);
    // Shedding everything at every bus balances any hour.
    const most = Float64Array.from(
      network.hours,
      ({ reachMw }) => 1 + 2 * reachMw * (span.worlds[0].unservedCost ?? 0),
    );
    forEachBoundTerm(program, new Float64Array(0), new Float64Array(linear), (term, hour) => {
      least[hour] += term;
    });
    for (let j = 0; j < (network.hours[0].firstUnserved as number); j++)
      most[columnHour[j]] += Math.max(...[lower[j], upper[j]].map((x) => (quadratic[j] * x + linear[j]) * x));
    return { constant: program.constant, least, most };
  }

  async answer(decisions: Decisions): Promise<{ plan: WorldPlan; cuts: Cut[] } | undefined> {
    const { model, solver } = this;
    this.hold(decisions);
    if ((await solver.solve(this.tolerance)).status !== "optimal") return undefined;
    const y = solver.solution.y.slice();
    for (const row of model.fleets[0].balanceRows) y[row] = 0;
    flattenCurveMultipliers(model.program, y);
    const { worlds, prices } = readPlan(model, { x: solver.solution.x, y });
    return { plan: worlds[0], cuts: this.cuts(decisions, y, prices) };
  }

  dispose(): void {
    this.solver.dispose();
  }

  private hold({ baseMw, reserveMw, chargeMw, dischargeMw }: Decisions): void {
    const { span, program, outputs, fleets } = this.model;
    const { lower, upper } = program;
    const held = withinReserves(
      span.worlds[0],
      (g, hour) => baseMw[span.at(g, hour)],
      (g, hour) => reserveMw[span.at(g, hour)],
    );
    outputs[0].forEach((column, at) => {
      if (column === NO_COLUMN) return;
      lower[column] = held.leastMw(Math.floor(at / span.hours), at % span.hours);
      upper[column] = held.mostMw(Math.floor(at / span.hours), at % span.hours);
    });
    const { charge, discharge } = fleets[0];
    for (let at = 0; at < charge.length; at++) {
      if (charge[at] === NO_COLUMN) continue;
      lower[charge[at]] = upper[charge[at]] = chargeMw[at];
      lower[discharge[at]] = upper[discharge[at]] = dischargeMw[at];
    }
  }

  /** The Lagrangian bound of each hour at the multipliers y, and its slopes where a decision sets a column's bound. */
  private cuts({ baseMw, reserveMw, chargeMw, dischargeMw }: Decisions, y: Float64Array, prices: Float64Array): Cut[] {
    const { span, program, outputs, fleets } = this.model;
    const { grid, hours, worlds } = span;
    const buses = grid.network.buses.length;
    const reduced = reducedCosts(program, y);
    const cuts = Array.from(
      { length: hours },
      (_, hour): Cut => ({
        world: this.worldIndex,
        hour,
        constant: 0,
        perBaseMw: new Float64Array(grid.units.length),
        perReserveMw: new Float64Array(grid.units.length),
        perChargeMw: new Float64Array(grid.fleets.length),
        prices: prices.slice(hour * buses, (hour + 1) * buses),
      }),
    );
    forEachBoundTerm(program, y, reduced, (term, hour) => {
      cuts[hour].constant += term;
    });
    outputs[0].forEach((column, at) => {
      if (column === NO_COLUMN) return;
      const [g, hour, quadratic] = [Math.floor(at / hours), at % hours, program.quadratic[column]];
      const mw = minimiser(quadratic, reduced[column], program.lower[column], program.upper[column]);
      const slope = 2 * quadratic * mw + reduced[column];
      const isHeld =
        slope > 0
          ? baseMw[at] - reserveMw[at] > worlds[0].leastMw(g, hour)
          : baseMw[at] + reserveMw[at] < worlds[0].mostMw(g, hour);
      if (!isHeld || Math.abs(slope) < 1e-12) return;
      cuts[hour].perBaseMw[g] = slope;
      cuts[hour].perReserveMw[g] = -Math.abs(slope);
      cuts[hour].constant -= slope * mw;
    });
    fleets[0].charge.forEach((column, at) => {
      if (column === NO_COLUMN) return;
      cuts[at % hours].perChargeMw[Math.floor(at / hours)] = reduced[column];
      cuts[at % hours].constant -= reduced[column] * (chargeMw[at] - dischargeMw[at]);
    });
    return cuts;
  }
}
