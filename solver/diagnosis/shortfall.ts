import type { SubHorizon } from "../case/result.js";
import { ProgramSolver } from "../engines/program-solver.js";
import type { Grid, ScenarioData } from "../model/grid.js";
import { BALANCE } from "../model/network-rows.js";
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
    const [base] = grid.scenarios;
    this.grid = grid;
    const mostMw = (g: number, hour: number): number => {
      const tightest = this.holdingScenario(g, hour);
      return tightest ? tightest.mostMw(g, hour) + (grid.units[g].reserveMaxMw ?? Infinity) : base.mostMw(g, hour);
    };
    this.model = new SpanModel(grid.withScenarios([{ ...base, mostMw, weight: 0, unservedCost: 1 }]), hours, "copied");
    this.solver = new ProgramSolver(this.model, "auto");
  }

  async shortHours(): Promise<ShortHour[]> {
    const { model, solver, grid } = this;
    if ((await solver.solve(TOLERANCE, AIMED_GAP)).status !== "optimal") return [];
    const { y } = solver.solution;
    const bindingRows = (name: string): Set<string> =>
      new Set(
        model.span
          .rowsNamed(name)
          .flatMap(({ row, device, hour }) => (Math.abs(y[row]) > LEAST_MULTIPLIER ? `${device} ${hour}` : [])),
      );
    const [ramps, energyBalances] = [bindingRows("ramp"), bindingRows("energyBalance")];
    const [{ unserved: everywhere }] = model.planOf(solver.solution).scenarios;
    const largestMw = everywhere.reduce((most, { mw }) => Math.max(most, Math.abs(mw)), 0);
    const unserved = everywhere.filter(({ mw }) => Math.abs(mw) > NEGLIGIBLE_SHARE * largestMw);
    return [...new Set(unserved.map(({ hour }) => hour))].map((hour) => {
      const pool = hour - model.span.startHour;
      const multipliers = model.program.networkBlocks[pool].rows.map((row, k) =>
        model.network.hours[pool].limits[k] === BALANCE ? 0 : Math.abs(y[row]),
      );
      const tellingMultiplier = Math.max(LEAST_MULTIPLIER, TELLING_SHARE * Math.max(...multipliers));
      const rampBinds = (g: number, at: number): boolean => ramps.has(`${g} ${at}`);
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
          const scenario = this.holdingScenario(g, hour)?.id;
          return scenario === undefined ? [] : [{ g, scenario }];
        }),
        fleets: [...grid.fleets.keys()].filter((f) => energyBalances.has(`${f} ${hour}`)),
      };
    });
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** Lost load lets a scenario meet any demand, so it restricts the base case only by what it leaves available. */
  private holdingScenario(g: number, hour: number): ScenarioData | undefined {
    const [base, ...scenarios] = this.grid.scenarios;
    const { reserveMaxMw = Infinity } = this.grid.units[g];
    return scenarios
      .filter((world) => !world.isOut(g, hour) && world.mostMw(g, hour) + reserveMaxMw < base.mostMw(g, hour))
      .sort((a, b) => a.mostMw(g, hour) - b.mostMw(g, hour))[0];
  }
}
