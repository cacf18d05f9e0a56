import type { Engine } from "../../case/settings.js";
import { loadHighs } from "../../engines/highs/mirror.js";
import { type MilpRound, SWITCHED_ON, TangentMilp } from "../../engines/highs/tangent-milp.js";
import { costOf } from "../../engines/lagrangian.js";
import { boundsOf } from "../../engines/presolve.js";
import { FIXED, Restriction } from "../../engines/restriction.js";
import { estimatedPlan } from "../../model/choices.js";
import type { Grid } from "../../model/grid.js";
import type { Plan } from "../../model/plan.js";
import { NO_COLUMN } from "../../model/series.js";
import { SpanModel, wholeHorizon } from "../../model/span-model.js";
import { type Dispatch, dispatchNear, GUIDE_GAP, solveWithin } from "./dispatch.js";
import { boundsWithin, type Neighbourhood } from "./neighbourhood.js";

export interface Effort {
  seconds: number;
  /** In $: how far from its optimum a MILP may stop, and its tangents understate a cost. */
  allowedLoss: number;
}

export interface Proposal extends MilpRound {
  /** Whether it learnt anything that could make another round end differently. */
  hasTightened: boolean;
}

/** New values for some of the model's columns. */
export interface Changes {
  columns: Int32Array;
  values: Float64Array;
  info?: string;
}

const MOST_FRACTIONAL_ROUNDS = 20;
/** In $/MWh: so much that a MILP pays for a start to save a kW. */
const MISS_PENALTY = 1e7;

/** One restriction of the model as a MILP, whose lazy rows, tangents and switches are found by outer approximation. */
class Subproblem {
  readonly restriction: Restriction;
  private readonly milp: TangentMilp;
  private isPrepared = false;

  constructor(runtime: Awaited<ReturnType<typeof loadHighs>>, model: SpanModel, restriction: Restriction) {
    const { columnOf } = restriction;
    const binaries = model.binaries().flatMap((columns) => columns.map((j) => columnOf[j]).filter((j) => j !== FIXED));
    const exclusions = model
      .exclusions()
      .map((set) =>
        set.map(({ column, least }) => ({ column: columnOf[column], least })).filter(({ column }) => column !== FIXED),
      )
      .filter((set) => set.length > 0);
    this.restriction = restriction;
    this.milp = new TangentMilp(runtime, restriction.program, { binaries, exclusions });
  }

  get hasSwitches(): boolean {
    return this.milp.hasSwitches;
  }

  /** `start` is a valid point of the whole model. */
  round({ seconds, allowedLoss }: Effort, start?: Float64Array): Proposal {
    const { milp, restriction } = this;
    const endMs = performance.now() + 1000 * seconds;
    const secondsLeft = (): number => (endMs - performance.now()) / 1000;
    const from = start && restriction.narrow(start);
    let lowerBound = -Infinity;
    if (from) milp.tightenAt(from, allowedLoss / 5);
    // While the integers may be fractions, finding the rows and tangents that matter is quick.
    for (let round = 0; !this.isPrepared && round < MOST_FRACTIONAL_ROUNDS; round++) {
      const relaxed = milp.solve(secondsLeft());
      lowerBound = Math.max(lowerBound, relaxed.lowerBound);
      if (!relaxed.x || !relaxed.isFinished) return { ...relaxed, lowerBound, x: undefined, hasTightened: false };
      if (!this.tightenAt(relaxed.x, allowedLoss / 5)) break;
    }
    this.isPrepared = true;
    const found = milp.solve(secondsLeft(), { allowedLoss, start: from && restriction.narrow(start as Float64Array) });
    const x = found.x && restriction.expand(found.x);
    const hasTightened = found.x !== undefined && this.tightenAt(found.x, allowedLoss);
    return { ...found, lowerBound: Math.max(lowerBound, found.lowerBound), x, hasTightened };
  }

  dispose(): void {
    this.milp.dispose();
  }

  private tightenAt(x: Float64Array, allowedLoss: number): boolean {
    return this.restriction.addViolatedRows(x) + this.milp.tightenAt(x, allowedLoss) > 0;
  }
}

/** One process's part in the integer search. It holds the whole model, and solves restrictions of it. */
export class Searcher {
  private readonly grid: Grid;
  private readonly engine: Engine;
  private built?: SpanModel;
  /** The guide's value of each column that the model has in every process. */
  private relaxed = new Float64Array(0);
  private whole?: Subproblem;

  constructor(grid: Grid, engine: Engine) {
    this.grid = grid;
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
  estimate(priced?: Plan): Plan {
    return estimatedPlan(this.grid, priced);
  }

  /** The relaxation within a neighbourhood of the point `x`, which is far quicker to solve than the whole. */
  async relaxWithin(area: Neighbourhood, x: Float64Array, isValid: boolean): Promise<Plan | undefined> {
    const bounds = boundsWithin(this.model, area, x, this.relaxed);
    return (await solveWithin(this.model, bounds, { engine: this.engine, mayMiss: !isValid, gap: GUIDE_GAP }))?.plan;
  }

  /** The best schedule with choices near a plan, or near a point of the model. */
  async dispatch(near: Plan | Float64Array, caution: number, mayMiss: boolean): Promise<Dispatch | undefined> {
    const { model, engine } = this;
    const plan =
      near instanceof Float64Array ? model.planOf({ x: near, y: new Float64Array(model.program.rowCount) }) : near;
    return this.shared(await dispatchNear(model, plan, { engine, caution, mayMiss }));
  }

  /** Solves the MILP of a neighbourhood of the point `x`. Returns what it would change, if that gains anything. */
  async improve(area: Neighbourhood, x: Float64Array, isValid: boolean, effort: Effort): Promise<Changes | undefined> {
    const { model } = this;
    const options = { hours: area, penalty: isValid ? undefined : MISS_PENALTY };
    const restriction = Restriction.of(model, boundsWithin(model, area, x, this.relaxed), options);
    if (!restriction) return undefined;
    const subproblem = new Subproblem(await loadHighs(), model, restriction);
    try {
      const { x: found, lowerBound, isFinished } = subproblem.round(effort, x);
      if (!found) return undefined;
      const gain =
        costOf(restriction.program, restriction.narrow(x)) - costOf(restriction.program, restriction.narrow(found));
      const crosses = (j: number, level: number): boolean => x[j] > level !== found[j] > level;
      const differs =
        model.binaries().some((columns) => columns.some((j) => crosses(j, 0.5))) ||
        ((gain > effort.allowedLoss / 10 || subproblem.hasSwitches) &&
          model.exclusions().some((set) => set.some(({ column }) => crosses(column, SWITCHED_ON))));
      const columns = Int32Array.from(x.keys()).filter((j) => differs && Math.abs(found[j] - x[j]) > 1e-9);
      return {
        columns,
        values: Float64Array.from(columns, (j) => found[j]),
        info: `rows ${restriction.program.rowCount} gain ${gain.toFixed(0)} gap ${(costOf(restriction.program, restriction.narrow(found)) - lowerBound).toFixed(0)} ${isFinished}`,
      };
    } finally {
      subproblem.dispose();
    }
  }

  /** One round on the whole MILP, whose bound is proven. What it learns is kept for the next. */
  async prove(effort: Effort, start?: Float64Array): Promise<Proposal> {
    const { model } = this;
    if (!this.whole) {
      model.addValidInequalities();
      const restriction = Restriction.of(model, boundsOf(model.program));
      if (!restriction) return { isInfeasible: true, isFinished: true, lowerBound: -Infinity, hasTightened: false };
      this.whole = new Subproblem(await loadHighs(), model, restriction);
    }
    return this.shared(this.whole.round(effort, start));
  }

  dispose(): void {
    this.whole?.dispose();
  }

  private shared<Found extends { x?: Float64Array } | undefined>(found: Found): Found {
    return found?.x ? { ...found, x: found.x.slice(0, this.relaxed.length) } : found;
  }
}
