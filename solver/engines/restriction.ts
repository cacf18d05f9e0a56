import type { BlockProgram, LinkShares, OmittedTerms } from "./interior-point/block.js";
import { type Bounds, LEAST_WIDTH, propagateBounds } from "./presolve.js";
import { type LazyProgram, NO_SLOT, Program, type Solution } from "./program.js";
import { dot } from "./vectors.js";

export const FIXED = -1;
/** In MW: more than any dense row can be missed by. */
const MOST_MISS = 1e6;

export interface RestrictionOptions {
  /** The dense rows of other hours are left out. */
  hours?: { startHour: number; endHour: number };
  /** Makes the dense rows elastic, at this cost for each unit by which they are missed. */
  penalty?: number;
}

/** What is left of a program within narrower bounds: its free columns, and the rows that the bounds do not imply. */
export class Restriction implements BlockProgram {
  readonly program: Program;
  /** For each of the parent's columns, its number here, or `FIXED`. */
  readonly columnOf: number[] = [];
  private readonly rowOf: number[] = [];
  private readonly parent: LazyProgram;
  private readonly values: Float64Array;
  private readonly options: RestrictionOptions;
  /** What the fixed columns inject, by slot. */
  private readonly fixedInjections: Float64Array;
  private readonly elasticColumns: number[] = [];

  /** Returns undefined if the bounds alone break a row. It narrows `bounds` further. */
  static of(parent: LazyProgram, bounds: Bounds, options: RestrictionOptions = {}): Restriction | undefined {
    const isImplied = propagateBounds(parent.program, bounds);
    return isImplied && new Restriction(parent, bounds, isImplied, options);
  }

  private constructor(parent: LazyProgram, bounds: Bounds, isImplied: Uint8Array, options: RestrictionOptions) {
    const { terminals, networkBlocks, constant, denseColumns } = parent.program;
    this.parent = parent;
    this.options = options;
    this.values = bounds.lower;
    this.program = new Program(terminals);
    this.program.constant = constant;
    this.fixedInjections = new Float64Array(networkBlocks.length * terminals);
    for (const { hour, isElastic } of networkBlocks)
      this.program.networkBlocks.push({ hour, isElastic, rows: [], factors: [] });
    this.takeColumns(bounds);
    for (const column of denseColumns)
      if (this.columnOf[column] !== FIXED) this.program.denseColumns.push(this.columnOf[column]);
    this.takeRows(isImplied);
  }

  /** The parent's columns, given the free ones. */
  expand(x: Float64Array): Float64Array {
    const { columnOf, values } = this;
    const whole = new Float64Array(columnOf.length);
    for (let j = 0; j < whole.length; j++) whole[j] = columnOf[j] === FIXED ? values[j] : (x[columnOf[j]] ?? 0);
    return whole;
  }

  /** The free columns of one of the parent's points. Those that it lacks stand at 0. */
  narrow(whole: Float64Array): Float64Array {
    const x = new Float64Array(this.program.columnCount);
    for (let j = 0; j < whole.length; j++) if (this.columnOf[j] >= 0) x[this.columnOf[j]] = whole[j];
    return x;
  }

  /** A row that was left out has a multiplier of 0. The dense rows' multipliers are the prices within the bounds. */
  expandSolution({ x, y }: Solution): Solution {
    return { x: this.expand(x), y: Float64Array.from(this.rowOf, (row) => y[row] ?? 0) };
  }

  /** By how much a point misses the elastic rows, in each hour in which it does. */
  missesOf(x: Float64Array): Map<number, number> {
    const misses = new Map<number, number>();
    for (const column of this.elasticColumns) {
      const hour = this.program.columnHour[column];
      if (x[column] > 1e-5) misses.set(hour, (misses.get(hour) ?? 0) + x[column]);
    }
    return misses;
  }

  addViolatedRows(x: Float64Array): number {
    const violation = this.parent.addViolatedRows(this.expand(x));
    const { rowCount } = this.program;
    this.takeColumns(this.parent.program);
    this.takeRows();
    return this.program.rowCount > rowCount ? violation : 0;
  }

  addPricedColumns(): OmittedTerms {
    return { lowerBound: 0, farkasValue: 0 };
  }

  linkShares(): LinkShares {
    return { least: new Float64Array(0), most: new Float64Array(0), exit: new Float64Array(0) };
  }

  addLinks(): void {}

  private takeColumns({ lower, upper }: { lower: ArrayLike<number>; upper: ArrayLike<number> }): void {
    const { program, columnOf } = this;
    const { columnCount, columnHour, linear, quadratic, slot, direction } = this.parent.program;
    for (let j = columnOf.length; j < columnCount; j++) {
      if (upper[j] - lower[j] < LEAST_WIDTH && j < this.values.length) {
        columnOf.push(FIXED);
        program.constant += (quadratic[j] * lower[j] + linear[j]) * lower[j];
        if (slot[j] !== NO_SLOT) this.fixedInjections[slot[j]] += direction[j] * lower[j];
        continue;
      }
      columnOf.push(program.addColumn(columnHour[j], lower[j], upper[j], linear[j], quadratic[j]));
      if (slot[j] !== NO_SLOT) program.inject(columnOf[j], slot[j], direction[j]);
    }
  }

  private takeRows(isImplied?: Uint8Array): void {
    const { program, rowOf } = this;
    const { rowCount, rowKind, rowHour, rowGroup, rowLower, rowUpper } = this.parent.program;
    for (let row = rowOf.length; row < rowCount; row = rowOf.length) {
      if (isImplied?.[row]) {
        rowOf.push(FIXED);
        continue;
      }
      const { columns, values, fixed } = this.entriesOf(row);
      const isWholeBand = rowKind[row] === "band" && columns.length === 3 && values[2] < 0 && !isImplied?.[row + 1];
      if (isWholeBand) {
        rowOf.push(program.rowCount, program.rowCount + 1);
        program.addBand(columns[0], columns[1], columns[2]);
      } else if (rowKind[row] === "network") rowOf.push(this.takeDenseRow(row, columns, values, fixed));
      else {
        const place = {
          kind: rowKind[row] === "chain" ? "chain" : "local",
          hour: rowHour[row],
          group: rowGroup[row],
        } as const;
        rowOf.push(program.addRow(place, rowLower[row] - fixed, rowUpper[row] - fixed, columns, values));
      }
    }
  }

  private takeDenseRow(row: number, columns: number[], values: number[], fixedEntries: number): number {
    const { program, options } = this;
    const { rowHour, rowGroup, rowLower, rowUpper, networkBlocks, terminals } = this.parent.program;
    const [hour, block] = [rowHour[row], rowGroup[row]];
    if (options.hours && (hour < options.hours.startHour || hour >= options.hours.endHour)) return FIXED;
    const factors = networkBlocks[block].factors[networkBlocks[block].rows.indexOf(row)];
    const fixed = fixedEntries + dot(factors, this.fixedInjections, block * terminals);
    for (const sign of options.penalty ? [1, -1] : []) {
      const column = program.addColumn(hour, 0, MOST_MISS, options.penalty);
      this.elasticColumns.push(column);
      columns.push(column);
      values.push(sign);
    }
    return program.addNetworkRow(block, rowLower[row] - fixed, rowUpper[row] - fixed, factors, columns, values);
  }

  /** A row's entries on the free columns, and the sum of the others. */
  private entriesOf(row: number): { columns: number[]; values: number[]; fixed: number } {
    const { rowStart, entryColumn, entryValue } = this.parent.program;
    const entries = { columns: [] as number[], values: [] as number[], fixed: 0 };
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const column = this.columnOf[entryColumn[k]];
      if (column === FIXED) entries.fixed += entryValue[k] * this.values[entryColumn[k]];
      else {
        entries.columns.push(column);
        entries.values.push(entryValue[k]);
      }
    }
    return entries;
  }
}
