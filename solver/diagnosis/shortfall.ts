import type { SubHorizon } from "../case/result.js";
import { ProgramSolver } from "../engines/program-solver.js";
import type { Grid, World } from "../model/grid.js";
import { BALANCE } from "../model/network-rows.js";
import { readPlan } from "../model/plan.js";
import { NO_COLUMN } from "../model/span.js";
import { SpanModel } from "../model/span-model.js";

/** An hour that the least-bad schedule cannot balance, and the limits whose multipliers say that they stand in the way. */
export interface ShortHour {
  hour: number;
  /** Positive when short. */
  unserved: { bus: number; mw: number }[];
  /** Numbers of the network's limits, of units and of fleets. */
  limits: number[];
  rampingUnits: number[];
  /** Units that a scenario holds down through their reserve limit. */
  heldUnits: { g: number; scenario: string }[];
  fleets: number[];
}

/** An explanation needs few digits, and with no costs to break its ties the last ones come slowly. */
const TOLERANCE = 1e-4;
const AIMED_GAP = 1e-5;
/** Of the largest shortfall. */
const NEGLIGIBLE_SHARE = 1e-3;
/** The multipliers are in MW of shortfall per MW of limit. */
const LEAST_MULTIPLIER = 1e-3;
/** On a large grid many limits matter a little. Only those with this share of the largest multiplier are named. */
const TELLING_SHARE = 0.2;

/** The elastic LP: the base case at no cost, where any bus may be short or in surplus, and the total is minimised. */
export class ShortfallStudy {
  private readonly grid: Grid;
  private readonly model: SpanModel;
  private readonly solver: ProgramSolver;

  constructor(grid: Grid, hours: SubHorizon) {
    const [base] = grid.worlds;
    this.grid = grid;
    const mostMw = (g: number, hour: number): number => {
      const tightest = this.holdingScenario(g, hour);
      return tightest ? tightest.mostMw(g, hour) + (grid.units[g].reserveMaxMw ?? Infinity) : base.mostMw(g, hour);
    };
    this.model = new SpanModel(grid, hours, "copied", [{ ...base, mostMw, weight: 0, unservedCost: 1 }]);
    this.solver = new ProgramSolver(this.model, "auto");
  }

  async shortHours(): Promise<ShortHour[]> {
    const { model, solver, grid } = this;
    if ((await solver.solve(TOLERANCE, AIMED_GAP)).status !== "optimal") return [];
    const { y } = solver.solution;
    const binds = (row: number): boolean => row !== NO_COLUMN && Math.abs(y[row]) > LEAST_MULTIPLIER;
    const [{ unserved: everywhere }] = readPlan(model, solver.solution).worlds;
    const largestMw = everywhere.reduce((most, { mw }) => Math.max(most, Math.abs(mw)), 0);
    const unserved = everywhere.filter(({ mw }) => Math.abs(mw) > NEGLIGIBLE_SHARE * largestMw);
    return [...new Set(unserved.map(({ hour }) => hour))].map((hour) => {
      const pool = hour - model.span.startHour;
      const multipliers = model.program.networkBlocks[pool].rows.map((row, k) =>
        model.network.hours[pool].limits[k] === BALANCE ? 0 : Math.abs(y[row]),
      );
      const tellingMultiplier = Math.max(LEAST_MULTIPLIER, TELLING_SHARE * Math.max(...multipliers));
      const rampBinds = (g: number, at: number): boolean =>
        at < model.span.endHour && binds(model.ramps.rows[model.span.at(g, at)]);
      const startsBound = (g: number): boolean => hour === 0 && grid.units[g].initialMw !== undefined;
      return {
        hour,
        unserved: unserved.filter((entry) => entry.hour === hour),
        limits: model.network.hours[pool].limits
          .filter((_, k) => multipliers[k] > tellingMultiplier)
          .sort((a, b) => a - b),
        rampingUnits: [...grid.units.keys()].filter(
          (g) => rampBinds(g, hour) || rampBinds(g, hour + 1) || startsBound(g),
        ),
        heldUnits: [...grid.units.keys()].flatMap((g) => {
          const scenario = this.holdingScenario(g, hour)?.scenario?.id;
          return scenario === undefined ? [] : [{ g, scenario }];
        }),
        fleets: [...grid.fleets.keys()].filter((f) => binds(model.fleets[0].balanceRows[model.span.at(f, hour)])),
      };
    });
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** Lost load lets a scenario meet any demand, so it restricts the base case only by what it leaves available. */
  private holdingScenario(g: number, hour: number): World | undefined {
    const [base, ...scenarios] = this.grid.worlds;
    const { reserveMaxMw = Infinity } = this.grid.units[g];
    return scenarios
      .filter((world) => !world.isOut(g, hour) && world.mostMw(g, hour) + reserveMaxMw < base.mostMw(g, hour))
      .sort((a, b) => a.mostMw(g, hour) - b.mostMw(g, hour))[0];
  }
}
