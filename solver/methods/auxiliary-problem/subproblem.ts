import type { SubHorizon } from "../../case/result.js";
import type { Engine } from "../../case/settings.js";
import { costOf } from "../../engines/lagrangian.js";
import type { Outcome } from "../../engines/program.js";
import { ProgramSolver } from "../../engines/program-solver.js";
import type { Choices } from "../../model/choices.js";
import type { Grid } from "../../model/grid.js";
import type { Plan } from "../../model/plan.js";
import { SpanModel } from "../../model/span-model.js";
import { multipliersAt, type SharedState, sharedAt } from "./coupling.js";

/** What coordination adds to the cost of each shared value Φ: quadratic·Φ² + linear·Φ. */
export interface Terms {
  quadratic: number[];
  linear: number[];
}

export type Ranges = [least: number, most: number][];

export interface SubproblemAnswer {
  status: Outcome["status"];
  /** Its own hours' cost, without the terms. */
  cost: number;
  /** A bound on its cost with the terms. */
  lowerBound: number;
  /** The shared values: its copies at the cut before it, then its own at the cut after it. */
  values: number[];
  /** What its first hour needs of the values at the cut before it. */
  needs: Ranges;
}

const WINDOW_HOURS = 24;

/**
 * One sub-horizon of the auxiliary problem principle. It overlaps the one before by an hour, of which it holds a
 * copy of the shared values at no cost. Lists of shared values hold the cut before it, then the cut after it.
 */
export class HorizonSubproblem {
  private readonly grid: Grid;
  private readonly engine: Engine;
  private readonly tolerance: number;
  private readonly model: SpanModel;
  private readonly solver: ProgramSolver;
  private readonly entry: SharedState[];
  private readonly exit: SharedState[];
  private readonly columns: number[];
  private last?: { terms: Terms; answer: SubproblemAnswer; plan?: Plan };

  constructor(grid: Grid, hours: SubHorizon, engine: Engine, tolerance: number) {
    const model = new SpanModel(grid, hours, "copied");
    this.grid = grid;
    this.engine = engine;
    this.tolerance = tolerance;
    this.model = model;
    this.solver = new ProgramSolver(model, engine);
    this.entry = sharedAt(model, hours.startHour);
    this.exit = sharedAt(model, hours.endHour);
    this.columns = [
      ...this.entry.map(({ state, device }) => state.before(device, hours.startHour)),
      ...this.exit.map(({ state, device }) => state.before(device, hours.endHour)),
    ];
    this.narrowStates();
  }

  /** The values at the cut before it. */
  describeEntry(): { curvature: number; isPower: boolean }[] {
    return this.entry.map(({ state: { rules }, device }) => ({
      curvature: rules.curvature(device),
      isPower: rules.isPower,
    }));
  }

  /** The shared values and their multipliers in a day solved by itself around the cut before this subproblem. */
  async solveWindow(): Promise<{ values: number[]; multipliers: number[] } | undefined> {
    const { grid, entry } = this;
    const cutHour = this.model.span.startHour;
    if (entry.length === 0) return { values: [], multipliers: [] };
    const startHour = Math.max(0, Math.min(cutHour - WINDOW_HOURS / 2, grid.study.hours - WINDOW_HOURS));
    const window = new SpanModel(
      grid,
      { startHour, endHour: Math.min(grid.study.hours, startHour + WINDOW_HOURS) },
      "cyclic",
    );
    const solver = new ProgramSolver(window, this.engine);
    try {
      if ((await solver.solve(this.tolerance)).status !== "optimal") return undefined;
      const { x, y } = solver.solution;
      const multipliers = multipliersAt(window, cutHour, y);
      const columns = sharedAt(window, cutHour).map(({ state, device }) => state.before(device, cutHour));
      return { values: columns.map((column) => x[column]), multipliers: columns.map((column) => multipliers[column]) };
    } finally {
      solver.dispose();
    }
  }

  /** (39), (40): one iteration. It is not solved again if its terms have not moved. */
  async iterate(terms: Terms): Promise<SubproblemAnswer> {
    const isSame = (part: keyof Terms): boolean =>
      terms[part].every((value, k) => Math.abs(value - (this.last?.terms[part][k] ?? Infinity)) < 1e-9);
    if (this.last && terms.linear.length > 0 && isSame("linear") && isSame("quadratic")) return this.last.answer;
    const answer = await this.solveWith(terms);
    this.last = {
      terms,
      answer,
      plan: answer.status === "optimal" ? this.model.planOf(this.solver.solution) : undefined,
    };
    return answer;
  }

  /** The last iterate, or with `ranges` the best schedule whose shared values lie in them. */
  async finish(ranges?: Ranges): Promise<{ cost: number; plan: Plan } | undefined> {
    if (!ranges) return this.last?.plan && { cost: this.last.answer.cost, plan: this.last.plan };
    const { lower, upper } = this.model.program;
    const own = this.columns.map((column) => [lower[column], upper[column]]);
    this.columns.forEach((column, k) => {
      [lower[column], upper[column]] = ranges[k].map((edge) => Math.min(own[k][1], Math.max(own[k][0], edge)));
    });
    const { status, cost } = await this.solveWith({ quadratic: [], linear: [] });
    this.columns.forEach((column, k) => {
      [lower[column], upper[column]] = own[k];
    });
    return status === "optimal" ? { cost, plan: this.model.planOf(this.solver.solution) } : undefined;
  }

  /** Its part of the Lagrangian bound at these prices on the shared values. Without its costs, of a proof of infeasibility. */
  async bound(linear: number[], withCosts: boolean): Promise<number> {
    const { program } = this.model;
    const { constant, columnCount } = program;
    const costs = withCosts ? [] : [program.linear.slice(0, columnCount), program.quadratic.slice(0, columnCount)];
    const setCosts = (scale: number): void => {
      program.constant = scale * constant;
      costs[0].forEach((slope, j) => {
        program.linear[j] = scale * slope;
        program.quadratic[j] = scale * costs[1][j];
      });
    };
    if (!withCosts) setCosts(0);
    const { lowerBound } = await this.solveWith({ quadratic: [], linear });
    if (!withCosts) setCosts(1);
    return lowerBound;
  }

  fixChoices(choices: Choices): void {
    this.model.fixChoices(choices);
    this.narrowStates();
    this.last = undefined;
  }

  dispose(): void {
    this.solver.dispose();
  }

  /** Holds each shared energy to what its device can live with over the whole horizon, which neither side sees alone. */
  private narrowStates(): void {
    const { program, span } = this.model;
    [...this.entry, ...this.exit].forEach(({ state: { rules }, device }, k) => {
      const cutHour = k < this.entry.length ? span.startHour : span.endHour;
      if (!rules.isPower)
        [program.lower[this.columns[k]], program.upper[this.columns[k]]] = rules.range(device, cutHour - 1);
    });
  }

  private async solveWith(terms: Terms): Promise<SubproblemAnswer> {
    const { columns, solver } = this;
    const { program } = this.model;
    const own = columns.map((column) => [program.quadratic[column], program.linear[column]]);
    columns.forEach((column, k) => {
      program.quadratic[column] += terms.quadratic[k] ?? 0;
      program.linear[column] += terms.linear[k] ?? 0;
    });
    const outcome = await solver.solve(this.tolerance);
    columns.forEach((column, k) => {
      [program.quadratic[column], program.linear[column]] = own[k];
    });
    if (outcome.status !== "optimal")
      return { status: outcome.status, cost: Infinity, lowerBound: -Infinity, values: [], needs: [] };
    const { x } = solver.solution;
    return { ...outcome, cost: costOf(program, x), values: columns.map((column) => x[column]), needs: this.needs(x) };
  }

  private needs(x: Float64Array): Ranges {
    return this.entry.map(({ state: { rules }, device }, k) => {
      const shared = x[this.columns[k]];
      return rules.rangeBefore?.(device, x[rules.series.at(device, this.model.span.startHour)]) ?? [shared, shared];
    });
  }
}
