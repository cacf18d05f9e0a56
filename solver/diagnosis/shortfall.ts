import type { SubHorizon } from "../case/result.js";
import { loadHighs } from "../engines/highs/mirror.js";
import { TangentMilp } from "../engines/highs/tangent-milp.js";
import type { Solution } from "../engines/program.js";
import { ProgramSolver } from "../engines/program-solver.js";
import { lostLoad } from "../model/devices/lost-load.js";
import { spinningRequirementMw, spinningReserve } from "../model/devices/spinning-reserve.js";
import type { Grid } from "../model/grid.js";
import { SpanModel } from "../model/span-model.js";
import { type Charging, holdingScenario, type Obstacle, ObstacleReader } from "./obstacles.js";

/** An hour that the least-bad schedule cannot balance, and what stands in the way. */
export interface ShortHour {
  hour: number;
  /** Positive when short. */
  unserved: { bus: number; mw: number }[];
  /** Of the spinning reserve. */
  reserveShortMw: number;
  obstacle: Obstacle;
  charging: Charging;
}

/** An explanation needs few digits, and with no costs to break its ties the last ones come slowly. */
const TOLERANCE = 1e-4;
const AIMED_GAP = 1e-5;
/** Of the largest shortfall. */
const NEGLIGIBLE_SHARE = 1e-3;
/** A total below this is what the tolerance leaves of none. */
const NEGLIGIBLE_MWH = 2 * AIMED_GAP;

/**
 * The elastic program: the base case at no cost, where any bus may be short or in surplus and the spinning reserve may
 * fall short, and the total is minimised.
 */
export class ShortfallStudy {
  private readonly grid: Grid;
  private readonly hours: SubHorizon;

  constructor(grid: Grid, hours: SubHorizon) {
    this.grid = grid;
    this.hours = hours;
  }

  /** With the integer choices relaxed. */
  async shortHours(): Promise<ShortHour[]> {
    const model = this.build();
    const solver = new ProgramSolver(model, "auto");
    try {
      const outcome = await solver.solve(TOLERANCE, AIMED_GAP);
      return outcome.status === "optimal" && outcome.cost > NEGLIGIBLE_MWH ? this.read(model, solver.solution) : [];
    } finally {
      solver.dispose();
    }
  }

  /** With each unit either on or off. Undefined unless the MILP is solved in time. */
  async shortHoursOfCommitment(seconds: number): Promise<ShortHour[] | undefined> {
    const model = this.build();
    const endMs = performance.now() + 1000 * seconds;
    const milp = new TangentMilp(await loadHighs(), model.program, {
      binaries: model.binaries().flat(),
      exclusions: [],
    });
    try {
      for (;;) {
        const { x, isFinished, lowerBound } = milp.solve((endMs - performance.now()) / 1000, {
          allowedLoss: TOLERANCE,
        });
        if (!x || !isFinished) return undefined;
        if (model.addViolatedRows(x) > 0) continue;
        const y = new Float64Array(model.program.rowCount);
        return lowerBound > NEGLIGIBLE_MWH ? this.read(model, { x, y }, true) : [];
      }
    } finally {
      milp.dispose();
    }
  }

  /** Each search frees its own solver. */
  dispose(): void {}

  private build(): SpanModel {
    const { grid } = this;
    const [base] = grid.scenarios;
    const mostMw = (g: number, hour: number): number => {
      const tightest = holdingScenario(grid, g, hour);
      if (!tightest) return base.mostMw(g, hour);
      return Math.max(base.leastMw(g, hour), tightest.mostMw(g, hour) + (grid.units[g].reserveMaxMw ?? Infinity));
    };
    const model = new SpanModel(
      grid.withScenarios([{ ...base, mostMw, weight: 0, unservedCost: 1 }]),
      this.hours,
      "copied",
    );
    // Starts and the sessions' wear are not weighted, so they still have their costs.
    for (const { kind, columns } of model.kinds)
      if (kind !== lostLoad && kind !== spinningReserve) model.program.linear.fill(0, ...columns);
    return model;
  }

  private read(model: SpanModel, solution: Solution, isIntegral = false): ShortHour[] {
    const { grid } = this;
    const plan = model.planOf(solution);
    const reader = new ObstacleReader(grid, model, plan, solution);
    const requiredMw = spinningRequirementMw(grid);
    const all = Array.from({ length: plan.endHour - plan.startHour }, (_, k) => {
      const hour = plan.startHour + k;
      const roomOf = (mw: number, _unit: unknown, g: number): number => mw + reader.valueOf("spinningMw", g, hour);
      const reserveShortMw = requiredMw[hour] > 0 ? requiredMw[hour] - grid.units.reduce(roomOf, 0) : 0;
      return { hour, unserved: [] as ShortHour["unserved"], reserveShortMw };
    });
    const [{ unserved }] = plan.scenarios;
    const sizesMw = [...unserved.map(({ mw }) => Math.abs(mw)), ...all.map(({ reserveShortMw }) => reserveShortMw)];
    const leastMw = NEGLIGIBLE_SHARE * sizesMw.reduce((most, mw) => Math.max(most, mw), 0);
    for (const { bus, hour, mw } of unserved)
      if (Math.abs(mw) > leastMw) all[hour - plan.startHour].unserved.push({ bus, mw });
    for (const short of all) if (short.reserveShortMw <= leastMw) short.reserveShortMw = 0;
    const shorts = all.filter((short) => short.unserved.length > 0 || short.reserveShortMw > 0);
    const charging = reader.chargingIn(shorts.map(({ hour }) => hour));
    return shorts.map((short) => {
      const isShort = short.unserved.reduce((sum, { mw }) => sum + mw, short.reserveShortMw) > 0;
      const obstacle = isIntegral
        ? reader.switchingObstacle(short.hour, isShort)
        : reader.obstacleAt(short.hour, isShort, short.reserveShortMw > 0);
      return { ...short, obstacle, charging: charging.get(short.hour) as Charging };
    });
  }
}
