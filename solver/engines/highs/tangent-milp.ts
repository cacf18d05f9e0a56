import type { Highs } from "highs";
import type { Program, Switched } from "../program.js";
import { Mirror } from "./mirror.js";

/** The integer side of a program. */
export interface IntegerRules {
  /** Columns that are 0 or 1. */
  binaries: number[];
  /** Of the columns in each, at most one is switched on. */
  exclusions: Switched[][];
}

export interface MilpRound {
  isInfeasible: boolean;
  lowerBound: number;
  /** Whether it ended by its gap, and not by its time. */
  isFinished: boolean;
  /** The program's columns in the best solution of the approximation. */
  x?: Float64Array;
}

/** A column above this is on. */
export const SWITCHED_ON = 1e-5;
const TANGENTS_PER_SWITCH = 4;
/** The caller brings good solutions, so time is better spent on the bound than on HiGHS's own search for them. */
const MILP_OPTIONS = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 2,
};

/**
 * A program with integer rules, as a mixed-integer linear program (MILP). Tangents stand in for the quadratic
 * costs, and an exclusion gets its switches only once a solution breaks it. Both relax the problem, so the MILP's bound
 * is a proven bound, and it rises as they are added.
 */
export class TangentMilp {
  private readonly runtime: Highs;
  private readonly program: Program;
  private readonly mirror: Mirror;
  private readonly rules: IntegerRules;
  /** HiGHS's columns in the last solution. */
  private last: Float64Array = new Float64Array(0);
  /** The binary column of each column that has one, in the order of their making. */
  private readonly switchOf = new Map<number, number>();
  /** For each quadratic column, the column that carries its cost, and where it has tangents. */
  private readonly epigraphs = new Map<number, { cost: number; points: number[] }>();

  constructor(runtime: Highs, program: Program, rules: IntegerRules) {
    this.runtime = runtime;
    this.program = program;
    this.mirror = new Mirror(runtime, program);
    this.rules = rules;
    for (let column = 0; column < program.columnCount; column++)
      if (program.quadratic[column] > 0)
        this.epigraphs.set(column, { cost: this.mirror.addColumn(0, Infinity, 1), points: [0] });
    this.mirror.highs.options.set(MILP_OPTIONS);
    this.mirror.highs.changeObjectiveOffset(program.constant);
  }

  get hasSwitches(): boolean {
    return this.switchOf.size > 0;
  }

  /** Adds the switches that `x` lacks, and tangents wherever its cost is understated by `allowedLoss` in all. Returns how many. */
  tightenAt(x: Float64Array, allowedLoss: number): number {
    const pointOf = (column: number): number => {
      const on = x[column] === this.last[column] ? this.last[this.switchOf.get(column) ?? -1] : 1;
      return on > SWITCHED_ON ? x[column] / on : x[column];
    };
    const tangents = [...this.epigraphs.keys()].filter((column) =>
      this.addTangent(column, pointOf(column), allowedLoss / this.epigraphs.size),
    );
    const broken = this.rules.exclusions.filter((choice) => {
      const on = choice.filter(({ column }) => x[column] > SWITCHED_ON);
      return (
        !this.switchOf.has(choice[0].column) &&
        (on.length > 1 || on.some(({ column, least }) => x[column] < least - SWITCHED_ON))
      );
    });
    for (const choice of broken) this.addSwitches(choice);
    return tangents.length + broken.length;
  }

  /** Without a `search` the integers may be fractions. Its `start` holds the program's columns in a valid solution. */
  solve(seconds: number, search?: { allowedLoss: number; start?: Float64Array }): MilpRound {
    const { mirror, switchOf } = this;
    const { highs } = mirror;
    const { binaries } = this.rules;
    const indices = [...binaries, ...switchOf.values()];
    const isIntegral = search !== undefined && indices.length > 0;
    mirror.flush();
    if (isIntegral) {
      const { allowedLoss, start } = search;
      highs.changeColsIntegrality({ kind: "set", indices }, new Int32Array(indices.length).fill(1));
      highs.options.set({ mip_rel_gap: 0, mip_abs_gap: allowedLoss });
      if (start)
        highs.setSolution({
          indices,
          values: [...binaries, ...switchOf.keys()].map((column) => Number(start[column] > SWITCHED_ON)),
        });
    }
    highs.zeroAllClocks();
    highs.options.set({ time_limit: Math.max(0.01, seconds) });
    const status = mirror.run();
    const isInfeasible = status === "infeasible";
    const lpBound = status === "optimal" ? highs.getObjectiveValue() : -Infinity;
    const hasSolution =
      !isInfeasible && highs.info.get("primal_solution_status") === this.runtime.constants.solutionStatus.feasible;
    if (hasSolution) this.last = highs.getSolution().colValue;
    return {
      isInfeasible,
      isFinished: status !== "unfinished",
      lowerBound: isIntegral ? Number(highs.info.get("mip_dual_bound")) : lpBound,
      x: hasSolution ? mirror.programColumns(this.last) : undefined,
    };
  }

  dispose(): void {
    this.mirror.highs.dispose();
  }

  /** least·on ≤ x ≤ most·on, and Σ on ≤ 1 */
  private addSwitches(choice: Switched[]): void {
    const { mirror, program } = this;
    const switches = choice.map(({ column, least }) => {
      const [on, most] = [mirror.addColumn(0, 1, 0), program.upper[column]];
      mirror.addRow(-Infinity, 0, [column, on], [1, -most]);
      mirror.addRow(0, Infinity, [column, on], [1, -least]);
      this.switchOf.set(column, on);
      this.epigraphs.get(column)?.points.splice(1);
      for (let k = 0; k < TANGENTS_PER_SWITCH; k++)
        this.addTangent(column, least + ((most - least) * k) / (TANGENTS_PER_SWITCH - 1), 0);
      return on;
    });
    mirror.addRow(
      0,
      1,
      switches,
      switches.map(() => 1),
    );
  }

  /** cost ≥ 2·q·p·x − q·p²·on. With the column's switch as `on` this is the perspective cut, which is tighter. */
  private addTangent(column: number, point: number, allowedLoss: number): boolean {
    const q = this.program.quadratic[column];
    const epigraph = this.epigraphs.get(column);
    if (!epigraph || epigraph.points.some((other) => q * (point - other) ** 2 <= allowedLoss)) return false;
    const on = this.switchOf.get(column);
    epigraph.points.push(point);
    if (on === undefined)
      this.mirror.addRow(-q * point * point, Infinity, [epigraph.cost, column], [1, -2 * q * point]);
    else this.mirror.addRow(0, Infinity, [epigraph.cost, column, on], [1, -2 * q * point, q * point * point]);
    return true;
  }
}
