import type { Engine } from "../../case/settings.js";
import { forEachBoundTerm, minimiser, reducedCosts } from "../../engines/lagrangian.js";
import { NO_SLOT } from "../../engines/program.js";
import { ProgramSolver } from "../../engines/program-solver.js";
import { flattenCurveMultipliers } from "../../model/devices/generators.js";
import { withinReserves } from "../../model/devices/reserves.js";
import type { Grid, ScenarioData } from "../../model/grid.js";
import type { ScenarioPlan } from "../../model/plan.js";
import type { Series } from "../../model/series.js";
import { type BuiltKind, SpanModel, wholeHorizon } from "../../model/span-model.js";
import type { Cut } from "./cut.js";

type Decisions = ScenarioPlan["series"];

/** The weighted cost of a scenario is its constant plus, in each hour, an amount between these. */
export interface CostRange {
  constant: number;
  least: Float64Array;
  most: Float64Array;
}

const LEAST_SLOPE = 1e-12;

/** Redispatches one scenario around the master's decisions. Its hours are then independent, and each gives a cut. */
export class ScenarioSubproblem {
  private readonly index: number;
  private readonly tolerance: number;
  private readonly model: SpanModel;
  private readonly solver: ProgramSolver;
  /** The kinds that the master decides. Here they only inject. */
  private readonly held: BuiltKind[];
  /** The recourse that the reserves tie to the base case. */
  private readonly outputs: Series;

  constructor(grid: Grid, index: number, engine: Engine, tolerance: number) {
    const model = new SpanModel(grid.withScenarios([grid.scenarioAt(index)]), wholeHorizon(grid));
    const { program } = model;
    this.index = index;
    this.tolerance = tolerance;
    this.model = model;
    this.solver = new ProgramSolver(model, engine);
    this.outputs = model.span.seriesByName[0].get("outputMw") as Series;
    this.held = model.kinds.filter(({ kind }) => !kind.isRecourse);
    for (const { columns, rows, constantCost } of this.held) {
      program.constant -= constantCost;
      for (let j = columns[0]; j < columns[1]; j++) program.linear[j] = program.quadratic[j] = 0;
      for (let row = rows[0]; row < rows[1]; row++) program.freeRow(row);
    }
  }

  costRange(): CostRange {
    const { program, network, span } = this.model;
    const { lower, upper, linear, quadratic, columnHour, columnCount } = program;
    const least = new Float64Array(span.hours);
    const unservedCost = span.grid.scenarios[0].unservedCost ?? 0;
    // Shedding everything at every bus balances any hour.
    const most = Float64Array.from(network.hours, ({ reachMw }) => 1 + 2 * reachMw * unservedCost);
    forEachBoundTerm(program, new Float64Array(0), Float64Array.from(linear.slice(0, columnCount)), (term, hour) => {
      least[hour] += term;
    });
    const firstUnserved = network.hours.reduce(
      (first, hour) => Math.min(first, hour.firstUnserved as number),
      Infinity,
    );
    for (let j = 0; j < firstUnserved; j++)
      most[columnHour[j]] += Math.max(...[lower[j], upper[j]].map((x) => (quadratic[j] * x + linear[j]) * x));
    return { constant: program.constant, least, most };
  }

  /** Takes the master's series for the base case and for this scenario. */
  async answer(base: Decisions, own: Decisions): Promise<{ plan: ScenarioPlan; cuts: Cut[] } | undefined> {
    const { model, solver } = this;
    const reach = this.hold(base, own);
    if ((await solver.solve(this.tolerance)).status !== "optimal") return undefined;
    const y = solver.solution.y.slice();
    for (const { rows } of this.held) y.fill(0, ...rows);
    flattenCurveMultipliers(model.span, y);
    const { scenarios, prices } = model.planOf({ x: solver.solution.x, y });
    for (const name of this.held.flatMap(({ kind }) => kind.series)) delete scenarios[0].series[name];
    return { plan: scenarios[0], cuts: this.cuts(own, reach, y, prices) };
  }

  dispose(): void {
    this.solver.dispose();
  }

  private forEachHeldInjection(visit: (column: number, series: string, device: number, at: number) => void): void {
    const { span, program } = this.model;
    for (const name of this.held.flatMap(({ kind }) => kind.series)) {
      const series = span.seriesByName[0].get(name);
      series?.forEachColumn((column, device, hour) => {
        if (program.slot[column] !== NO_SLOT) visit(column, name, device, series.layout.at(device, hour));
      });
    }
  }

  /** Returns the scenario as the reserves leave it. */
  private hold(base: Decisions, own: Decisions): ScenarioData {
    const { span, program } = this.model;
    const { layout } = this.outputs;
    const valueIn = (values: Float64Array) => (g: number, hour: number) => values[layout.at(g, hour)];
    const reach = withinReserves(span.grid.scenarios[0], span.grid, valueIn(base.outputMw), valueIn(base.reserveMw));
    this.outputs.forEachColumn((column, g, hour) => {
      program.lower[column] = reach.leastMw(g, hour);
      program.upper[column] = reach.mostMw(g, hour);
    });
    // A series that the scenario lacks is one that all scenarios share.
    this.forEachHeldInjection((column, name, _, at) => {
      program.lower[column] = program.upper[column] = (own[name] ?? base[name])[at];
    });
    return reach;
  }

  /** The Lagrangian bound of each hour at the multipliers y, and its slopes where a decision sets a column's bound. */
  private cuts(own: Decisions, reach: ScenarioData, y: Float64Array, prices: Float64Array): Cut[] {
    const { span, program } = this.model;
    const [scenario] = span.grid.scenarios;
    const buses = span.grid.network.buses.length;
    const reduced = reducedCosts(program, y);
    const cuts = Array.from({ length: span.hours }, (_, hour): Cut => {
      return {
        scenario: this.index,
        hour,
        constant: 0,
        slopes: [],
        prices: prices.slice(hour * buses, (hour + 1) * buses),
      };
    });
    forEachBoundTerm(program, y, reduced, (term, hour) => {
      cuts[hour].constant += term;
    });
    this.outputs.forEachColumn((column, device, hour) => {
      const quadratic = program.quadratic[column];
      const mw = minimiser(quadratic, reduced[column], program.lower[column], program.upper[column]);
      const slope = 2 * quadratic * mw + reduced[column];
      const isHeld =
        slope > 0
          ? reach.leastMw(device, hour) > scenario.leastMw(device, hour)
          : reach.mostMw(device, hour) < scenario.mostMw(device, hour);
      if (!isHeld || Math.abs(slope) < LEAST_SLOPE) return;
      const place = { scenario: 0, device, at: this.outputs.layout.at(device, hour) };
      cuts[hour].slopes.push(
        { ...place, series: "outputMw", slope },
        { ...place, series: "reserveMw", slope: -Math.abs(slope) },
      );
      cuts[hour].constant -= slope * mw;
    });
    this.forEachHeldInjection((column, series, device, at) => {
      const cut = cuts[program.columnHour[column]];
      cut.slopes.push({ scenario: series in own ? this.index : 0, series, device, at, slope: reduced[column] });
      cut.constant -= reduced[column] * program.lower[column];
    });
    return cuts;
  }
}
