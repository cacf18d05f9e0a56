/**
 * How a row sits in time, which is all that the interior-point engine needs to order its work:
 * - `local`: within one hour.
 * - `chain`: ties one device's hour to earlier ones.
 * - `network`: dense, over all injections of one hour of one scenario.
 * - `band`: one of the pair that `addBand` makes.
 * - `entry`, `exit`: one program's share of a chain row that crosses into or out of its hours.
 */
export type RowKind = "local" | "chain" | "network" | "band" | "entry" | "exit";

export interface RowPlace {
  kind: RowKind;
  hour: number;
  /** The device of a local or chain row, or the block of a network row. */
  group: number;
}

export interface NetworkBlock {
  hour: number;
  /** Whether columns of its own can always meet its rows, so that it is safe to eliminate early. */
  isElastic: boolean;
  rows: number[];
  /** For each row, its coefficient on the injection at each terminal. */
  factors: Float64Array[];
}

export const NO_SLOT = -1;
const FIRST_CAPACITY = 256;
/** Spare room costs only address space, and each growth copies everything. */
const GROWTH = 4;

function grown<Values extends Float64Array | Int32Array>(values: Values): Values {
  const longer = new (values.constructor as new (length: number) => Values)(GROWTH * values.length);
  longer.set(values);
  return longer;
}

/**
 * minimise constant + Σ quadratic·x² + linear·x, with every column x and every row between finite bounds.
 * Finite bounds make the Lagrangian bound finite for any multipliers. Rows and columns may be added.
 * Its typed arrays are longer than their counts, and are replaced as they grow: hold none across an addition.
 */
export class Program {
  constant = 0;
  columnCount = 0;
  lower = new Float64Array(FIRST_CAPACITY);
  upper = new Float64Array(FIRST_CAPACITY);
  quadratic = new Float64Array(FIRST_CAPACITY);
  linear = new Float64Array(FIRST_CAPACITY);
  columnHour = new Int32Array(FIRST_CAPACITY);
  /** Where a column injects: network block × terminals + terminal. */
  slot = new Int32Array(FIRST_CAPACITY);
  /** The MW that one unit of a column feeds into its slot: negative where it draws, and 0 where it has no slot. */
  direction = new Float64Array(FIRST_CAPACITY);
  /** Columns that stand in many rows of their hour. They stay unknowns of the KKT system, to keep it sparse. */
  readonly denseColumns: number[] = [];

  rowCount = 0;
  rowLower = new Float64Array(FIRST_CAPACITY);
  rowUpper = new Float64Array(FIRST_CAPACITY);
  readonly rowKind: RowKind[] = [];
  rowHour = new Int32Array(FIRST_CAPACITY);
  rowGroup = new Int32Array(FIRST_CAPACITY);
  rowStart = new Int32Array(FIRST_CAPACITY);
  entryColumn = new Int32Array(FIRST_CAPACITY);
  entryValue = new Float64Array(FIRST_CAPACITY);
  /** The first row of each band. */
  readonly bands: number[] = [];

  readonly networkBlocks: NetworkBlock[] = [];
  readonly terminals: number;
  private entryCount = 0;

  constructor(terminals: number) {
    this.terminals = terminals;
  }

  addColumn(hour: number, lower: number, upper: number, linear = 0, quadratic = 0): number {
    const column = this.columnCount++;
    if (column === this.lower.length) this.growColumns();
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.columnHour[column] = hour;
    this.slot[column] = NO_SLOT;
    this.linear[column] = linear;
    this.quadratic[column] = quadratic;
    return column;
  }

  /** A column injects at one slot at most. For a second, tie a copy to it by a local row. */
  inject(column: number, slot: number, coefficient: number): void {
    if (this.slot[column] !== NO_SLOT) throw new Error(`Column ${column} already injects at slot ${this.slot[column]}`);
    if (coefficient === 0) return;
    this.slot[column] = slot;
    this.direction[column] = coefficient;
  }

  /** An infinite bound is replaced by one that the columns' own bounds imply. */
  addRow(
    { kind, hour, group }: RowPlace,
    lower: number,
    upper: number,
    columns: ArrayLike<number>,
    values: ArrayLike<number>,
  ): number {
    for (let k = 0; k < columns.length; k++) this.addEntry(columns[k], values[k]);
    return this.closeRow(kind, hour, group, lower, upper);
  }

  /** Adds an entry to the row that `closeRow` will add next. */
  addEntry(column: number, value: number): void {
    const entry = this.entryCount++;
    if (entry === this.entryColumn.length)
      [this.entryColumn, this.entryValue] = [grown(this.entryColumn), grown(this.entryValue)];
    this.entryColumn[entry] = column;
    this.entryValue[entry] = value;
  }

  closeRow(kind: RowKind, hour: number, group: number, lower: number, upper: number): number {
    const row = this.rowCount++;
    if (row + 1 === this.rowStart.length) this.growRows();
    this.rowStart[row + 1] = this.entryCount;
    this.rowKind.push(kind);
    this.rowHour[row] = hour;
    this.rowGroup[row] = group;
    this.rowUpper[row] = upper === Infinity ? Math.max(this.extremeOf(row, 1), lower) + 1 : upper;
    this.rowLower[row] = lower === -Infinity ? Math.min(this.extremeOf(row, -1), upper) - 1 : lower;
    return row;
  }

  /** Widens a row until it restricts nothing. It must not have been solved with yet. */
  freeRow(row: number): void {
    this.rowLower[row] = this.extremeOf(row, -1) - 1;
    this.rowUpper[row] = this.extremeOf(row, 1) + 1;
  }

  /** lower ≤ factors · injections + values · columns ≤ upper, with finite bounds. Those columns must not inject in this block. */
  addNetworkRow(
    block: number,
    lower: number,
    upper: number,
    factors: Float64Array,
    columns: number[] = [],
    values: number[] = [],
  ): number {
    const row = this.addRow(
      { kind: "network", hour: this.networkBlocks[block].hour, group: block },
      lower,
      upper,
      columns,
      values,
    );
    this.networkBlocks[block].rows.push(row);
    this.networkBlocks[block].factors.push(factors);
    return row;
  }

  /** |follower − centre| ≤ radius, as two rows. The centre and the radius are dense columns, and a follower has one band. */
  addBand(follower: number, centre: number, radius: number): void {
    const place: RowPlace = { kind: "band", hour: this.columnHour[follower], group: 0 };
    const columns = [follower, centre, radius];
    this.bands.push(this.addRow(place, -Infinity, 0, columns, [1, -1, -1]));
    this.addRow(place, 0, Infinity, columns, [1, -1, 1]);
  }

  private growColumns(): void {
    for (const name of ["lower", "upper", "quadratic", "linear", "direction"] as const) this[name] = grown(this[name]);
    for (const name of ["columnHour", "slot"] as const) this[name] = grown(this[name]);
  }

  private growRows(): void {
    for (const name of ["rowLower", "rowUpper"] as const) this[name] = grown(this[name]);
    for (const name of ["rowHour", "rowGroup", "rowStart"] as const) this[name] = grown(this[name]);
  }

  /** The most (side 1) or the least (−1) that the bounds of its columns let a row be. */
  private extremeOf(row: number, side: 1 | -1): number {
    let sum = 0;
    for (let k = this.rowStart[row]; k < this.rowStart[row + 1]; k++)
      sum += this.entryValue[k] * (side * this.entryValue[k] > 0 ? this.upper : this.lower)[this.entryColumn[k]];
    return sum;
  }
}

/** A program that starts without most of its inequalities, and gains those that a trial solution breaks. */
export interface LazyProgram {
  readonly program: Program;
  /**
   * Returns the worst violation among the new rows, or 0 if none was needed.
   * `sharedInjections` are those, by slot, of devices that other programs hold.
   */
  addViolatedRows(x: Float64Array, sharedInjections?: Float64Array): number;
}

/** A column that is either 0 or at least `least`. */
export interface Switched {
  column: number;
  least: number;
}

export interface Solution {
  x: Float64Array;
  /** The rate at which the optimal cost rises with each row's bounds. */
  y: Float64Array;
}

export type Outcome = { status: "optimal"; cost: number; lowerBound: number } | { status: "infeasible" | "stalled" };
