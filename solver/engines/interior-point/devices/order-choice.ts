import type { Program } from "../../program.js";
import { type Devices, findDevices, hoursSpanned, REDUNDANT } from "./partition.js";

/** With fewer rows than this across an average cut, elimination in order of time is cheap whatever they are. */
const FEW_CROSSINGS = 24;
/** Limits are added as the solve goes on, so a network block is taken to have at least this many rows. */
const LEAST_ROWS_PER_BLOCK = 2;

/** Rough counts of the multiplications in one factorisation, for the two orders of elimination. */
export class WorkEstimate {
  private readonly program: Program;
  private readonly hours: number;
  /** The devices' rows across an average cut in time, and in an average hour. */
  private readonly crossings: number;
  private readonly rowsPerHour: number;
  private readonly longestHours: number = 1;
  private readonly ownWork: number = 0;

  constructor(program: Program, { count, rows, columns, ofRow }: Devices, hours: number) {
    const { columnHour } = program;
    let spanned = 0;
    for (let device = 0; device < count; device++) {
      let [from, to, own] = [Infinity, -Infinity, 0];
      for (let k = columns.start[device]; k < columns.start[device + 1]; k++) {
        from = Math.min(from, columnHour[columns.members[k]]);
        to = Math.max(to, columnHour[columns.members[k]]);
      }
      for (let k = rows.start[device]; k < rows.start[device + 1]; k++) own += hoursSpanned(program, rows.members[k]);
      if (from > to) continue;
      spanned += own;
      this.longestHours = Math.max(this.longestHours, to - from + 1);
      // Each row that crosses a cut leaves a product of rank one over all the device's hours.
      this.ownWork += 3 * own * (to - from + 1);
    }
    // In order of time, redundant rows would be factored like any other.
    let rowCount = rows.members.length;
    for (let row = 0; row < ofRow.length; row++)
      if (ofRow[row] === REDUNDANT) [rowCount, spanned] = [rowCount + 1, spanned + hoursSpanned(program, row)];
    this.program = program;
    this.hours = hours;
    this.crossings = spanned / this.hours;
    this.rowsPerHour = rowCount / this.hours;
  }

  /** The work with the devices first, as a share of that in order of time, for the network's present rows. */
  get ratio(): number {
    const { program, hours, crossings, rowsPerHour, longestHours } = this;
    const networkRows = program.networkBlocks.reduce(
      (sum, { rows }) => sum + Math.max(LEAST_ROWS_PER_BLOCK, rows.length),
      0,
    );
    const perHour = networkRows / hours;
    const band = perHour * longestHours;
    const inTime = (hours * (crossings + perHour) ** 2 * (rowsPerHour + perHour)) / 4;
    const factorWork = (networkRows * band * band) / 2 - (band * band * band) / 3;
    return (this.ownWork + (Math.min(program.terminals, crossings) * networkRows * band) / 2 + factorWork) / inTime;
  }
}

/** The devices to eliminate first, if that looks cheaper. The first `eagerRows` rows are those that were not lazy. */
export function chooseDevices(
  program: Program,
  eagerRows: number,
): { devices: Devices; work: WorkEstimate } | undefined {
  const { rowHour, rowKind } = program;
  let [first, last, spanned] = [2 ** 30, 0, 0];
  for (let row = 0; row < eagerRows; row++) {
    if (rowKind[row] === "band") continue;
    first = Math.min(first, rowHour[row]);
    last = Math.max(last, rowHour[row]);
    spanned += hoursSpanned(program, row);
  }
  const hours = Math.max(1, last - first + 1);
  if (spanned <= FEW_CROSSINGS * hours) return undefined;
  const devices = findDevices(program, eagerRows);
  const work = new WorkEstimate(program, devices, hours);
  return work.ratio < 1 ? { devices, work } : undefined;
}
