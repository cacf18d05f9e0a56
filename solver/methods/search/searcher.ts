import type { Engine } from "../../case/settings.js";
import { SWITCHED_ON } from "../../engines/highs/tangent-milp.js";
import { costOf } from "../../engines/lagrangian.js";
import { boundsOf, LEAST_WIDTH } from "../../engines/presolve.js";
import { Restriction } from "../../engines/restriction.js";
import { estimatedPlan, unpricedPlan } from "../../model/choices.js";
import { withReserveCurve } from "../../model/devices/reserve-curve.js";
import type { Grid } from "../../model/grid.js";
import { looserGrid } from "../../model/looser-case.js";
import type { Plan } from "../../model/plan.js";
import { NO_COLUMN } from "../../model/series.js";
import { SpanModel, wholeHorizon } from "../../model/span-model.js";
import { WholeSolver } from "../whole-solver.js";
import { type Dispatch, dispatchNear, GUIDE_GAP, solveWithin } from "./dispatch.js";
import { ascendedBound } from "./dual-ascent.js";
import { boundsWithin, type Neighbourhood } from "./neighbourhood.js";
import { type Effort, type Proposal, RestrictedMilp } from "./restricted-milp.js";

/** New values for some of the model's columns. */
export interface Changes {
  columns: Int32Array;
  values: Float64Array;
}

/** In $/MWh: so much that a MILP pays for a start to save a kW. */
const MISS_PENALTY = 1e7;

/** Enough for prices. Trying for more digits with many scenarios can stall the fast path. */
const SCENARIO_GAP = 1e-7;

/** One process's part in the integer search. It holds the whole model, and solves restrictions of it. */
export class Searcher {
  private readonly grid: Grid;
  private readonly givenGrid: Grid;
  private readonly engine: Engine;
  private built?: SpanModel;
  /** The guide's value of each column that the model has in every process. */
  private relaxed = new Float64Array(0);
  private whole?: RestrictedMilp;

  constructor(grid: Grid, engine: Engine, usesReserveCurve: boolean) {
    this.givenGrid = grid;
    this.grid = usesReserveCurve ? withReserveCurve(grid) : grid;
    this.engine = engine;
  }

  /** Built on first use, since the process may have the relaxation to solve before that. */
  private get model(): SpanModel {
    if (this.built) return this.built;
    this.built = new SpanModel(this.grid, wholeHorizon(this.grid));
    this.relaxed = new Float64Array(this.built.program.columnCount);
    return this.built;
  }

  rowCount(): number {
    return this.model.program.rowCount;
  }

  /** Takes the relaxation's plan, around which neighbourhoods are drawn. */
  guideBy({ scenarios }: Plan): void {
    this.model.span.seriesByName.forEach((byName, s) => {
      for (const [name, { columns }] of byName)
        columns.forEach((j, at) => {
          if (j !== NO_COLUMN) this.relaxed[j] = scenarios[s]?.series[name]?.[at] ?? 0;
        });
    });
  }

  /** A guess at the relaxation's plan, which takes no solve. */
  estimate(priced?: Plan, missesMw?: Map<number, number>): Plan {
    return estimatedPlan(this.grid, priced, missesMw);
  }

  relax(): Promise<Dispatch | undefined> {
    return solveWithin(this.model, boundsOf(this.model.program), {
      engine: this.engine,
      mayMiss: false,
      gap: GUIDE_GAP,
    });
  }

  /** A proof of infeasibility that comes far sooner than the relaxation's, where the commitment is not at fault. */
  async isLooserInfeasible(): Promise<boolean> {
    const solver = new WholeSolver(looserGrid(this.givenGrid), this.engine);
    const { status } = await solver.solve(GUIDE_GAP).finally(() => solver.dispose());
    return status === "infeasible";
  }

  /** The relaxation within a neighbourhood of the point `x`, which is far quicker to solve than the whole. */
  async relaxWithin(area: Neighbourhood, x: Float64Array): Promise<Plan | undefined> {
    const bounds = boundsWithin(this.model, area, x, this.relaxed);
    return (await solveWithin(this.model, bounds, { engine: this.engine, mayMiss: false, gap: GUIDE_GAP }))?.plan;
  }

  /** The best schedule with choices near a plan, or near a point of the model. */
  async dispatch(near: Plan | Float64Array, caution: number, mayMiss: boolean): Promise<Dispatch | undefined> {
    const { model, engine } = this;
    const plan =
      near instanceof Float64Array ? model.planOf({ x: near, y: new Float64Array(model.program.rowCount) }) : near;
    return this.shared(await dispatchNear(model, plan, { engine, caution, mayMiss }));
  }

  /** The best schedule with all the scenarios, for a commitment that was found against a reserve curve. */
  async dispatchScenarios(on: Float64Array): Promise<{ plan: Plan; lowerBound: number } | undefined> {
    const { givenGrid, engine } = this;
    const model = new SpanModel(givenGrid, wholeHorizon(givenGrid));
    const near = unpricedPlan(givenGrid, [{ series: { on }, unserved: [] }]);
    const found = await dispatchNear(model, near, { engine, caution: 0, mayMiss: false, gap: SCENARIO_GAP });
    return found && { plan: found.plan, lowerBound: ascendedBound(model.program, found.y) };
  }

  /** Solves the MILP of a neighbourhood of the point `x`. Returns what it would change, if that gains anything. */
  async improve(area: Neighbourhood, x: Float64Array, isValid: boolean, effort: Effort): Promise<Changes | undefined> {
    const askedMs = performance.now();
    const { model } = this;
    const options = { hours: area, penalty: isValid ? undefined : MISS_PENALTY };
    const restriction = Restriction.of(model, boundsWithin(model, area, x, this.relaxed), options);
    if (!restriction) return undefined;
    const milp = await RestrictedMilp.of(model, restriction);
    try {
      const { x: found } = milp.round(effort, askedMs, x);
      if (!found) return undefined;
      const costAt = (point: Float64Array): number => costOf(restriction.program, restriction.narrow(point));
      const crosses = (j: number, level: number): boolean => x[j] > level !== found[j] > level;
      // Powers that no switch governs also move between equally good points, which is worth no dispatch.
      const mayGainByModes = milp.hasSwitches || costAt(x) - costAt(found) > effort.allowedLoss / 10;
      const hasOtherChoices =
        model.binaries().some((columns) => columns.some((j) => crosses(j, 0.5))) ||
        (mayGainByModes && model.exclusions().some((set) => set.some(({ column }) => crosses(column, SWITCHED_ON))));
      if (!hasOtherChoices) return undefined;
      const columns = Int32Array.from(x.keys()).filter((j) => Math.abs(found[j] - x[j]) > LEAST_WIDTH);
      return { columns, values: Float64Array.from(columns, (j) => found[j]) };
    } finally {
      milp.dispose();
    }
  }

  /** One round on the whole MILP, whose bound is proven. What it learns is kept for the next. */
  async prove(effort: Effort, start?: Float64Array): Promise<Proposal> {
    const askedMs = performance.now();
    const { model } = this;
    if (!this.whole) {
      model.addValidInequalities();
      const restriction = Restriction.of(model, boundsOf(model.program));
      if (!restriction) return { isInfeasible: true, isFinished: true, lowerBound: -Infinity, hasTightened: false };
      this.whole = await RestrictedMilp.of(model, restriction);
    }
    return this.shared(this.whole.round(effort, askedMs, start));
  }

  dispose(): void {
    this.whole?.dispose();
  }

  private shared<Found extends { x?: Float64Array } | undefined>(found: Found): Found {
    return found?.x ? { ...found, x: found.x.slice(0, this.relaxed.length) } : found;
  }
}
