import type { SubHorizon } from "../case/result.js";
import { sum } from "../case/series.js";
import { loadHighs } from "../engines/highs/mirror.js";
import { TangentMilp } from "../engines/highs/tangent-milp.js";
import type { Solution } from "../engines/program.js";
import { ProgramSolver } from "../engines/program-solver.js";
import { lostLoad } from "../model/devices/lost-load.js";
import { spinningRequirementMw, spinningReserve } from "../model/devices/spinning-reserve.js";
import type { Grid } from "../model/grid.js";
import { looserGrid } from "../model/looser-case.js";
import { SpanModel, wholeHorizon } from "../model/span-model.js";
import { type Charging, holdingScenario, type Obstacle, ObstacleReader } from "./obstacles.js";

/** An hour in which the least-bad schedule breaks a rule, and what stands in the way. Of its three faults it has the first. */
export interface ShortHour {
  hour: number;
  /** Positive when short. */
  unserved: { bus: number; mw: number }[];
  /** Beyond the network's limits, in MW or degrees. */
  excess: number;
  /** Of the spinning reserve. */
  reserveShortMw: number;
  obstacle: Obstacle;
  charging: Charging;
}

/**
 * What gives way where the network is at fault. With `buses` the answer is the power missing at each, but every bus has
 * columns. With `limits` it is the overload, and only the rows that are needed have columns, which suits a large grid.
 */
export type Elastic = "buses" | "limits";

/** An explanation needs few digits, and with no costs to break its ties the last ones come slowly. */
const TOLERANCE = 1e-4;
const AIMED_GAP = 1e-5;
/** Of the largest shortfall. */
const NEGLIGIBLE_SHARE = 1e-3;
/** A total below this is what the tolerance leaves of none. */
const NEGLIGIBLE_MWH = 2 * AIMED_GAP;
/** Per MW, what may give way costs 1, and what should give way sooner or later this much less or more. */
const COSTS = { reserve: 0.05, unservedBesideLimits: 50 };

/** A grid that is far too weak breaks hundreds of limits an hour, and the worst few already prove it. */
const FIRST_LIMITS_PER_HOUR = 16;
const LIMITS_GROWTH = 4;

/** Without costs the iterates roam a wide optimal face, and go on meeting limits that make no difference to the answer. */
class ElasticModel extends SpanModel {
  rowRoundsLeft = Infinity;
  mostLimitsPerHour = Infinity;

  get isFull(): boolean {
    const { hours } = this.network;
    const rows = sum(hours.map(({ limits, topology }) => limits.length - topology.islands.length));
    return rows > this.mostLimitsPerHour * hours.length;
  }

  override addViolatedRows(x: Float64Array): number {
    const violation = this.rowRoundsLeft > 0 && !this.isFull ? super.addViolatedRows(x) : 0;
    if (violation > 0) this.rowRoundsLeft--;
    return violation;
  }
}

/** The elastic program: the base case at no cost, where the grid's rules may be broken, and the total is minimised. */
export class ShortfallStudy {
  private readonly grid: Grid;

  constructor(grid: Grid, isLooser = false) {
    this.grid = isLooser ? looserGrid(grid) : grid;
  }

  /** With the integer choices relaxed. Rows that are not added in time only relax it more, so what it finds still holds. */
  async shortHours(hours: SubHorizon, elastic: Elastic, mostRowRounds = Infinity): Promise<ShortHour[]> {
    const model = this.build(hours, elastic);
    model.rowRoundsLeft = mostRowRounds;
    if (elastic === "limits") model.mostLimitsPerHour = FIRST_LIMITS_PER_HOUR;
    for (; ; model.mostLimitsPerHour *= LIMITS_GROWTH) {
      const solver = new ProgramSolver(model, "auto");
      const outcome = await solver.solve(TOLERANCE, AIMED_GAP).finally(() => solver.dispose());
      if (outcome.status === "optimal" && outcome.cost > NEGLIGIBLE_MWH) return this.read(model, solver.solution);
      if (!model.isFull || model.rowRoundsLeft === 0) return [];
    }
  }

  /** With each unit either on or off. Undefined unless the MILP is solved in time. */
  async shortHoursOfCommitment(seconds: number): Promise<ShortHour[] | undefined> {
    const model = this.build(wholeHorizon(this.grid), "buses");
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

  private build(hours: SubHorizon, elastic: Elastic): ElasticModel {
    const { grid } = this;
    const [base] = grid.scenarios;
    const mostMw = (g: number, hour: number): number => {
      const tightest = holdingScenario(grid, g, hour);
      if (!tightest) return base.mostMw(g, hour);
      return Math.max(base.leastMw(g, hour), tightest.mostMw(g, hour) + (grid.units[g].reserveMaxMw ?? Infinity));
    };
    const unservedCost = elastic === "buses" ? 1 : COSTS.unservedBesideLimits;
    const elasticGrid = grid.withScenarios([{ ...base, mostMw, weight: 0, unservedCost }]);
    const model = new ElasticModel(elasticGrid, hours, "copied", elastic === "buses" ? "all" : "priced");
    if (elastic === "limits") model.network.excessCost = 1;
    // Starts and the sessions' wear are not weighted, so they still have their costs.
    for (const { kind, columns } of model.kinds) {
      const weight = kind === lostLoad ? 1 : kind === spinningReserve ? COSTS.reserve / unservedCost : 0;
      for (let column = columns[0]; column < columns[1]; column++) model.program.linear[column] *= weight;
    }
    return model;
  }

  private read(model: SpanModel, solution: Solution, isIntegral = false): ShortHour[] {
    const { grid } = this;
    const { x } = solution;
    const plan = model.planOf(solution);
    const reader = new ObstacleReader(grid, model, plan, solution);
    const requiredMw = spinningRequirementMw(grid);
    const all = model.network.hours.map(({ hour, limits }) => {
      const roomOf = (mw: number, _unit: unknown, g: number): number => mw + reader.valueOf("spinningMw", g, hour);
      const reserveShortMw = requiredMw[hour] > 0 ? requiredMw[hour] - grid.units.reduce(roomOf, 0) : 0;
      const excess = limits.reduce(
        (mw, { firstExcess: j }) => mw + (j === undefined ? 0 : Math.abs(x[j] - x[j + 1])),
        0,
      );
      return { hour, unserved: [] as ShortHour["unserved"], excess, reserveShortMw };
    });
    const [{ unserved }] = plan.scenarios;
    const sizes = [
      ...unserved.map(({ mw }) => Math.abs(mw)),
      ...all.map((short) => Math.max(short.excess, short.reserveShortMw)),
    ];
    const least = NEGLIGIBLE_SHARE * sizes.reduce((most, size) => Math.max(most, size), 0);
    for (const { bus, hour, mw } of unserved)
      if (Math.abs(mw) > least) all[hour - plan.startHour].unserved.push({ bus, mw });
    const shorts = all.filter((short) => {
      if (short.excess <= least || short.unserved.length > 0) short.excess = 0;
      if (short.reserveShortMw <= least || short.unserved.length > 0 || short.excess > 0) short.reserveShortMw = 0;
      return short.unserved.length > 0 || short.excess > 0 || short.reserveShortMw > 0;
    });
    const charging = reader.chargingIn(shorts.map(({ hour }) => hour));
    return shorts.map((short) => {
      const { hour } = short;
      const isShort = short.unserved.reduce((total, { mw }) => total + mw, 0) >= 0;
      // Where the limits give way first, they are not what leaves a bus short.
      const blamesNetwork = model.network.excessCost === undefined || short.excess > 0;
      let obstacle: Obstacle | undefined;
      if (isIntegral) obstacle = reader.switchingObstacle(hour, isShort);
      else if (short.reserveShortMw > 0) obstacle = { kind: "spinningReserve", culprits: [] };
      else obstacle = (blamesNetwork && reader.networkObstacle(hour)) || reader.deviceObstacle(hour, isShort);
      return { ...short, obstacle, charging: charging.get(hour) as Charging };
    });
  }
}
