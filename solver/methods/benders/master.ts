import type { SubHorizon } from "../../case/result.js";
import type { Engine } from "../../case/settings.js";
import { Block } from "../../engines/interior-point/block.js";
import type { Outcome, Solution } from "../../engines/program.js";
import { ProgramSolver } from "../../engines/program-solver.js";
import { addScaled } from "../../engines/vectors.js";
import type { Choices } from "../../model/choices.js";
import type { Grid } from "../../model/grid.js";
import type { Plan } from "../../model/plan.js";
import type { Term } from "../../model/rows.js";
import type { Series } from "../../model/series.js";
import { SpanModel, wholeHorizon } from "../../model/span-model.js";
import type { Cut } from "./cut.js";
import type { CostRange } from "./subproblem.js";

export interface MasterData {
  /** By scenario. */
  ranges: CostRange[];
  /** Those in the block's hours. */
  cuts: Cut[];
  choices?: Choices;
  /** A plan of the whole horizon to stay as near to as the choices allow. */
  anchor?: Plan;
}

/** In $/MW²: far above any unit's own curvature. */
const ANCHOR_PULL = 100;

/** Some hours of the master problem: the base case, every device that ties hours together, and cuts in place of the recourse. */
export class MasterBlock extends Block<SpanModel> {
  private readonly cuts: Cut[];
  private readonly cutRows: number[];
  private alone?: Solution;

  constructor(grid: Grid, hours: SubHorizon, { ranges, cuts, choices, anchor }: MasterData) {
    const scenarios = grid.scenarios.map((data, s) => ({ ...data, unservedCost: undefined, lacksRecourse: s > 0 }));
    super(new SpanModel(grid.withScenarios(scenarios), hours));
    const { program, span } = this.model;
    const estimates = ranges.map(({ least, most }) =>
      Array.from(least.subarray(hours.startHour, hours.endHour), (cost, k) =>
        program.addColumn(hours.startHour + k, cost, most[hours.startHour + k], 1),
      ),
    );
    if (hours.startHour === 0) for (const { constant } of ranges) program.constant += constant;
    this.cuts = cuts;
    this.cutRows = cuts.map((cut) => this.addCut(cut, estimates[cut.scenario - 1][cut.hour - span.startHour]));
    if (choices) this.model.fixChoices(choices);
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
    const plan = this.model.planOf(solution);
    const cutMultipliers = this.cutRows.map((row) => solution.y[row]);
    this.cuts.forEach(
      ({ hour, prices }, k) =>
        void addScaled(plan.prices, (hour - plan.startHour) * prices.length, prices, cutMultipliers[k]),
    );
    return { plan, cutMultipliers };
  }

  /** estimate − slopes · decisions ≥ constant */
  private addCut({ scenario, hour, constant, slopes }: Cut, estimate: number): number {
    const { span } = this.model;
    const terms = slopes.map(
      ({ scenario, series, device, slope }): Term => [
        -slope,
        (span.seriesByName[scenario].get(series) as Series).at(device, hour),
      ],
    );
    return span
      .rowsOf("cuts", span.grid.scenarios.length)
      .of(scenario)
      .atLeast("cut", hour, [[1, estimate], ...terms], constant);
  }

  /** Pulls every decision that a scenario meets: the injections, and the reserves. */
  private pullTowards(anchor: Plan): void {
    const { program, span, kinds } = this.model;
    for (const { kind } of kinds) {
      const layout = kind.layout(span.grid, wholeHorizon(span.grid));
      for (const [s, byName] of span.seriesByName.entries())
        for (const name of kind.series)
          byName.get(name)?.forEachColumn((column, device, hour) => {
            if (span.states.some(({ rules }) => !rules.isPower && rules.series === byName.get(name))) return;
            const value = anchor.scenarios[s].series[name][layout.at(device, hour)];
            program.quadratic[column] += ANCHOR_PULL;
            program.linear[column] -= 2 * ANCHOR_PULL * value;
            program.constant += ANCHOR_PULL * value * value;
          });
    }
  }
}
