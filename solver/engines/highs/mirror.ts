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

/** A HiGHS model that holds the linear part of a program. Its first columns are the program's, and others may be added. */
export class Mirror {
  readonly highs: Model;
  /** The HiGHS row of each of the program's rows. */
  readonly rowOf: number[] = [];
  private readonly statuses: Highs["constants"]["modelStatus"];
  private readonly program: Program;
  private readonly columnsOfPool: number[][];
  private readonly columns = new Batch();
  private readonly rows = new Batch();
  private columnCount = 0;
  private rowCount = 0;

  constructor(runtime: Highs, program: Program) {
    this.program = program;
    this.statuses = runtime.constants.modelStatus;
    this.highs = runtime.createModel();
    this.highs.options.set({ output_flag: false, small_matrix_value: LEAST_COEFFICIENT / 10 });
    this.columnsOfPool = program.networkBlocks.map(() => []);
    program.slot.forEach((slot, j) => {
      this.addColumn(program.lower[j], program.upper[j], program.linear[j]);
      if (slot !== NO_SLOT) this.columnsOfPool[Math.floor(slot / program.terminals)].push(j);
    });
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

  /** Passes on what was added here, and the rows that the program has gained. */
  flush(): void {
    const { rowLower, rowUpper, rowCount } = this.program;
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

  private entriesOf(row: number): [columns: number[], values: number[]] {
    const { rowKind, rowGroup, rowStart, entryColumn, entryValue, networkBlocks, slot, direction, terminals } =
      this.program;
    if (rowKind[row] !== "network")
      return [entryColumn.slice(rowStart[row], rowStart[row + 1]), entryValue.slice(rowStart[row], rowStart[row + 1])];
    const { rows, factors } = networkBlocks[rowGroup[row]];
    const ptdf = factors[rows.indexOf(row)];
    const columns = this.columnsOfPool[rowGroup[row]];
    return [columns, columns.map((j) => direction[j] * ptdf[slot[j] % terminals])];
  }
}
