import { NO_SLOT, Program, type Solution } from "../../program.js";
import { type Devices, NO_DEVICE } from "./partition.js";

/** A copy of what is left of a program without its devices. It follows the program as that grows. */
export class CoreProgram {
  readonly program: Program;
  private readonly whole: Program;
  private readonly devices: Devices;
  /** The whole program's number for each of its columns and rows. */
  private readonly columns: number[] = [];
  private readonly rows: number[] = [];
  private readonly columnOf = new Map<number, number>();
  private seenColumns = 0;
  private seenRows = 0;

  constructor(whole: Program, devices: Devices) {
    this.whole = whole;
    this.devices = devices;
    this.program = new Program(whole.terminals);
    this.follow();
  }

  /** Copies what the program has gained. Returns false, and is of no more use, if any of that belongs with a device. */
  follow(): boolean {
    const { whole, program, columnOf } = this;
    const { ofColumn, ofRow } = this.devices;
    program.constant = whole.constant;
    for (const { hour, isElastic } of whole.networkBlocks.slice(program.networkBlocks.length))
      program.networkBlocks.push({ hour, isElastic, rows: [], factors: [] });
    for (let j = this.seenColumns; j < whole.columnCount; j++) {
      if (j < ofColumn.length && ofColumn[j] !== NO_DEVICE) continue;
      const column = program.addColumn(
        whole.columnHour[j],
        whole.lower[j],
        whole.upper[j],
        whole.linear[j],
        whole.quadratic[j],
      );
      if (whole.slot[j] !== NO_SLOT) program.inject(column, whole.slot[j], whole.direction[j]);
      columnOf.set(j, column);
      this.columns.push(j);
    }
    for (const j of whole.denseColumns.slice(program.denseColumns.length)) {
      if (!columnOf.has(j)) return false;
      program.denseColumns.push(columnOf.get(j) as number);
    }
    for (let row = this.seenRows; row < whole.rowCount; row++)
      if ((row >= ofRow.length || ofRow[row] === NO_DEVICE) && !this.copyRow(row)) return false;
    [this.seenColumns, this.seenRows] = [whole.columnCount, whole.rowCount];
    return true;
  }

  /** Its part of a solution of the whole. */
  restrict({ x, y }: Solution): Solution {
    return { x: Float64Array.from(this.columns, (j) => x[j]), y: Float64Array.from(this.rows, (row) => y[row]) };
  }

  /** Values by its columns, spread over the whole program's. The devices' stand at 0. */
  spreadColumns(values: Float64Array): Float64Array {
    return spread(values, this.columns, this.seenColumns);
  }

  spreadRows(values: Float64Array): Float64Array {
    return spread(values, this.rows, this.seenRows);
  }

  private copyRow(row: number): boolean {
    const { whole, program } = this;
    const [columns, values]: number[][] = [[], []];
    for (let k = whole.rowStart[row]; k < whole.rowStart[row + 1]; k++) {
      const column = this.columnOf.get(whole.entryColumn[k]);
      if (column === undefined) return false;
      columns.push(column);
      values.push(whole.entryValue[k]);
    }
    const [kind, group, lower, upper] = [
      whole.rowKind[row],
      whole.rowGroup[row],
      whole.rowLower[row],
      whole.rowUpper[row],
    ];
    if (kind === "network") {
      const factors = whole.networkBlocks[group].factors[program.networkBlocks[group].rows.length];
      program.addNetworkRow(group, lower, upper, factors, columns, values);
    } else {
      const copy = program.addRow({ kind, hour: whole.rowHour[row], group }, lower, upper, columns, values);
      if (whole.bands[program.bands.length] === row) program.bands.push(copy);
    }
    this.rows.push(row);
    return true;
  }
}

function spread(values: Float64Array, places: number[], length: number): Float64Array {
  const whole = new Float64Array(length);
  for (let k = 0; k < values.length; k++) whole[places[k]] = values[k];
  return whole;
}
