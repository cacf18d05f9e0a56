import type { Highs, Model, SparseMatrix } from "highs";
import { NO_SLOT, type Program } from "../program.js";

let loading: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  loading ??= import("highs").then(({ default: load }) => load());
  return loading;
}

/** HiGHS would drop smaller coefficients itself, with a warning. */
const LEAST_COEFFICIENT = 1e-11;

/** Rows or columns that wait to be passed to HiGHS in one call. */
class Batch {
  readonly cost: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  add(lower: number, upper: number, indices: ArrayLike<number> = [], values: ArrayLike<number> = [], cost = 0): void {
    for (let k = 0; k < indices.length; k++) {
      if (Math.abs(values[k]) <= LEAST_COEFFICIENT) continue;
      this.indices.push(indices[k]);
      this.values.push(values[k]);
    }
    this.starts.push(this.indices.length);
    this.lower.push(lower);
    this.upper.push(upper);
    this.cost.push(cost);
  }

  /** Returns the data for `addRows` (csr) or `addCols` (csc), and empties the batch. */
  take(
    format: "csr" | "csc",
    across: number,
  ): Record<"cost" | "lower" | "upper", Float64Array> & { matrix: SparseMatrix } {
    const [numRows, numCols] = format === "csr" ? [this.lower.length, across] : [across, this.lower.length];
    const [starts, indices] = [this.starts.splice(0, Infinity, 0), this.indices.splice(0)].map(
      (list) => new Int32Array(list),
    );
    const [cost, lower, upper, values] = [this.cost, this.lower, this.upper, this.values].map(
      (list) => new Float64Array(list.splice(0)),
    );
    return { cost, lower, upper, matrix: { format, numRows, numCols, starts, indices, values } };
  }
}

/** A HiGHS model that holds the linear part of a program, and follows it as it grows. Other rows and columns may be added. */
export class Mirror {
  readonly highs: Model;
  /** The HiGHS row of each of the program's rows. */
  readonly rowOf: number[] = [];
  /** The same for its columns. Those that it had from the start keep their numbers. */
  readonly columnOf: number[] = [];
  private readonly statuses: Highs["constants"]["modelStatus"];
  private readonly program: Program;
  private readonly columnsOfBlock: number[][];
  private readonly columns = new Batch();
  private readonly rows = new Batch();
  private columnCount = 0;
  private rowCount = 0;

  constructor(runtime: Highs, program: Program) {
    this.program = program;
    this.statuses = runtime.constants.modelStatus;
    this.highs = runtime.createModel();
    this.highs.options.set({ output_flag: false, small_matrix_value: LEAST_COEFFICIENT / 10 });
    this.columnsOfBlock = program.networkBlocks.map(() => []);
    this.takeColumns();
  }

  /** The program's columns in the last solution. */
  programColumns(colValue: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.columnOf, (column) => colValue[column]);
  }

  /** A column's entries may lie only in rows that HiGHS already has. */
  addColumn(lower: number, upper: number, cost: number, rows?: number[], values?: number[]): number {
    this.columns.add(lower, upper, rows, values, cost);
    return this.columnCount++;
  }

  addRow(lower: number, upper: number, columns: number[], values: number[]): number {
    this.rows.add(lower, upper, columns, values);
    return this.rowCount++;
  }

  /** Passes on what was added here, and what the program has gained. */
  flush(): void {
    const { rowLower, rowUpper, rowCount } = this.program;
    this.takeColumns();
    for (let row = this.rowOf.length; row < rowCount; row++)
      this.rowOf.push(this.addRow(rowLower[row], rowUpper[row], ...this.entriesOf(row)));
    if (this.columns.lower.length > 0)
      this.highs.addCols(this.columns.take("csc", this.rowCount - this.rows.lower.length));
    if (this.rows.lower.length > 0) this.highs.addRows(this.rows.take("csr", this.columnCount));
  }

  /** A warm start that ends in numerical trouble gets one more try, from nothing. */
  run(): "optimal" | "infeasible" | "unfinished" {
    const { highs, statuses } = this;
    this.flush();
    for (const isCold of [false, true]) {
      if (isCold) highs.clearSolver();
      highs.raw.run();
      const status = highs.getModelStatus();
      if (status === statuses.optimal || status === statuses.empty) return "optimal";
      if (status === statuses.infeasible || status === statuses.unboundedOrInfeasible) return "infeasible";
      if (status === statuses.timeLimit) break;
    }
    return "unfinished";
  }

  /** A column that comes late may stand only in rows that come with it. */
  private takeColumns(): void {
    const { lower, upper, linear, slot, terminals, columnCount } = this.program;
    for (let j = this.columnOf.length; j < columnCount; j++) {
      this.columnOf.push(this.addColumn(lower[j], upper[j], linear[j]));
      if (slot[j] !== NO_SLOT) this.columnsOfBlock[Math.floor(slot[j] / terminals)].push(j);
    }
  }

  private entriesOf(row: number): [columns: number[], values: number[]] {
    const { program, columnOf } = this;
    const { rowKind, rowGroup, rowStart, entryColumn, entryValue, slot, direction, terminals } = program;
    const [columns, values]: number[][] = [[], []];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      columns.push(columnOf[entryColumn[k]]);
      values.push(entryValue[k]);
    }
    if (rowKind[row] !== "network") return [columns, values];
    const { rows, factors } = program.networkBlocks[rowGroup[row]];
    const ptdf = factors[rows.indexOf(row)];
    for (const j of this.columnsOfBlock[rowGroup[row]]) {
      columns.push(columnOf[j]);
      values.push(direction[j] * ptdf[slot[j] % terminals]);
    }
    return [columns, values];
  }
}
