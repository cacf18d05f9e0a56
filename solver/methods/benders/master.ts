import type { SubHorizon } from "../../case/result.js";
import type { Engine } from "../../case/settings.js";
import { Block } from "../../engines/interior-point/block.js";
import type { Outcome, Solution } from "../../engines/program.js";
import { ProgramSolver } from "../../engines/program-solver.js";
import { addScaled } from "../../engines/vectors.js";
import type { Grid } from "../../model/grid.js";
import { fixModes, type Modes } from "../../model/modes.js";
import { type Plan, readPlan } from "../../model/plan.js";
import { NO_COLUMN } from "../../model/span.js";
import { SpanModel } from "../../model/span-model.js";
import type { Cut } from "./cut.js";
import type { CostRange } from "./subproblem.js";

export interface MasterData {
  /** By scenario. */
  ranges: CostRange[];
  /** Those in the block's hours. */
  cuts: Cut[];
  modes?: Modes;
  /** A plan of the whole horizon to stay as near to as the modes allow. */
  anchor?: Plan;
}

/** In $/MW²: far above any unit's own curvature. */
const ANCHOR_PULL = 100;

/** Some hours of the master problem: the base case, the reserves, every fleet, and cuts in place of the scenarios' grids. */
export class MasterBlock extends Block<SpanModel> {
  private readonly cuts: Cut[];
  private readonly cutRows: number[];
  private alone?: Solution;

  constructor(grid: Grid, hours: SubHorizon, { ranges, cuts, modes, anchor }: MasterData) {
    const worlds = grid.worlds.map((world) => ({
      ...world,
      unservedCost: undefined,
      fleetsOnly: world.scenario !== undefined,
    }));
    super(new SpanModel(grid, hours, "linked", worlds));
    const { program, span } = this.model;
    const estimates = ranges.map(({ least, most }) =>
      Array.from(least.subarray(hours.startHour, hours.endHour), (cost, k) =>
        program.addColumn(hours.startHour + k, cost, most[hours.startHour + k], 1),
      ),
    );
    if (hours.startHour === 0) for (const { constant } of ranges) program.constant += constant;
    this.addReachRows();
    this.cuts = cuts;
    this.cutRows = cuts.map((cut) => this.addCut(cut, estimates[cut.world - 1][cut.hour - span.startHour]));
    if (modes) fixModes(this.model, modes);
    if (anchor) this.pullTowards(anchor);
  }

  /** For a master that is not split in time, which either engine can solve. */
  async solveAlone(engine: Engine, tolerance: number): Promise<Outcome> {
    const solver = new ProgramSolver(this.model, engine);
    const outcome = await solver.solve(tolerance).finally(() => solver.dispose());
    this.alone = solver.solution;
    return outcome;
  }

  /** The plan's prices include the scenarios', each cut's by its multiplier. */
  proposal(): { plan: Plan; cutMultipliers: number[] } {
    const solution = this.alone ?? this.solution;
    const plan = readPlan(this.model, solution);
    const cutMultipliers = this.cutRows.map((row) => solution.y[row]);
    this.cuts.forEach(
      ({ hour, prices }, k) =>
        void addScaled(plan.prices, (hour - plan.startHour) * prices.length, prices, cutMultipliers[k]),
    );
    return { plan, cutMultipliers };
  }

  /** The reserve must reach into the range that each scenario leaves a unit. Then every subproblem is feasible. */
  private addReachRows(): void {
    const { program, span, outputs, reserves } = this.model;
    reserves.forEach((reserve, at) => {
      if (reserve === NO_COLUMN) return;
      const [g, hour, base] = [Math.floor(at / span.hours), span.startHour + (at % span.hours), outputs[0][at]];
      const running = span.worlds.slice(1).filter((world) => !world.isOut(g, hour));
      const mostMw = Math.min(...running.map((world) => world.mostMw(g, hour)));
      const leastMw = Math.max(...running.map((world) => world.leastMw(g, hour)));
      const place = { kind: "local", hour, group: g } as const;
      if (mostMw < program.upper[base]) program.addRow(place, -Infinity, mostMw, [base, reserve], [1, -1]);
      if (leastMw > program.lower[base]) program.addRow(place, leastMw, Infinity, [base, reserve], [1, 1]);
    });
  }

  /** estimate − slopes · decisions ≥ constant */
  private addCut({ world, hour, constant, perBaseMw, perReserveMw, perChargeMw }: Cut, estimate: number): number {
    const { program, span, outputs, reserves, fleets } = this.model;
    const [columns, values] = [[estimate], [1]];
    const addSlopes = (table: Int32Array, slopes: Float64Array, sign: number): void =>
      slopes.forEach((slope, device) => {
        if (slope === 0) return;
        columns.push(table[span.at(device, hour)]);
        values.push(-sign * slope);
      });
    addSlopes(outputs[0], perBaseMw, 1);
    addSlopes(reserves, perReserveMw, 1);
    addSlopes(fleets[world].charge, perChargeMw, 1);
    addSlopes(fleets[world].discharge, perChargeMw, -1);
    return program.addRow(
      { kind: "local", hour, group: span.grid.units.length + world },
      constant,
      Infinity,
      columns,
      values,
    );
  }

  private pullTowards({ worlds, reserveMw }: Plan): void {
    const { program, span, outputs, reserves, fleets } = this.model;
    const pull = (columns: Int32Array, anchorMw: Float64Array): void =>
      columns.forEach((column, at) => {
        if (column === NO_COLUMN) return;
        const mw = anchorMw[Math.floor(at / span.hours) * span.grid.study.hours + span.startHour + (at % span.hours)];
        program.quadratic[column] += ANCHOR_PULL;
        program.linear[column] -= 2 * ANCHOR_PULL * mw;
        program.constant += ANCHOR_PULL * mw * mw;
      });
    pull(outputs[0], worlds[0].outputMw);
    pull(reserves, reserveMw);
    fleets.forEach(({ charge, discharge }, world) => {
      pull(charge, worlds[world].chargeMw);
      pull(discharge, worlds[world].dischargeMw);
    });
  }
}
