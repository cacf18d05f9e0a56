import { Arena } from "../../arena.js";
import { memory } from "../../kernel.js";
import { NO_SLOT, type Program, type Solution } from "../../program.js";
import type { CostRange } from "../figures.js";
import { BatchField, ColumnField, LANES, RowField, TYPICAL_WIDTH } from "../kernels/layout.js";
import { DeviceGroup } from "./group.js";
import { type Devices, type Members, NO_DEVICE } from "./partition.js";
import { groupByShape } from "./shapes.js";

const WEIGHT = LANES * BatchField.Weight;
const COLUMN = LANES * ColumnField.Count;
const ROW = LANES * RowField.Count;
const [X, LINEAR, QUADRATIC] = [ColumnField.X, ColumnField.Linear, ColumnField.Quadratic].map((field) => LANES * field);
const [RHS, SCALE, Y] = [RowField.Rhs, RowField.Scale, RowField.Y].map((field) => LANES * field);
/** A residual counts in the program's units, but for no less than this share of its scaled value, however small the device. */
const LEAST_ROW_SCALE = 1e-3;
const LEAST_WEIGHT = 1e-9;

/**
 * A program's devices in the kernel's memory, each as A·x = b with 0 ≤ x ≤ `TYPICAL_WIDTH`. A small device is scaled
 * up to the typical size, and counts with a weight below 1. That weights the barrier by size, so that a thousand cars
 * follow the central path of one fleet, instead of waiting at their centres until the units have settled.
 */
export class Batches {
  readonly groups: DeviceGroup[];
  readonly ports: Members;
  readonly blockOrder: Int32Array;
  /** The cost and the injections with every column at its lower bound. */
  constant = 0;
  readonly leastInjections: Float64Array;
  readonly costRange: CostRange = { sum: 0, columns: 0 };
  leastWeight = 1;
  readonly variableCount: number = 0;
  private readonly arena = new Arena();
  private readonly program: Program;
  private readonly devices: Devices;
  /** The size of the program's row that one unit of a scaled row stands for, by its place among the devices' rows. */
  private readonly rowScales: Float64Array;

  /** Without a `start`, the columns are not placed yet, and the multipliers are 0. */
  constructor(program: Program, devices: Devices, start?: Solution) {
    const { groups, ports, blockOrder } = groupByShape(program, devices);
    this.program = program;
    this.devices = devices;
    this.ports = ports;
    this.blockOrder = blockOrder;
    this.leastInjections = new Float64Array(program.networkBlocks.length * program.terminals);
    this.rowScales = new Float64Array(devices.rows.members.length);
    this.groups = groups.map((group) => new DeviceGroup(group.shape, this.byTerminal(group.devices)));
    let address = this.arena.reserve(this.groups.reduce((sum, group) => sum + group.batches * group.batchLength, 0));
    for (const group of this.groups) {
      group.describe(this.arena, address);
      address += 8 * group.batches * group.batchLength;
      this.variableCount += group.devices.length * group.pattern.columns;
    }
    const [reals, integers] = [new Float64Array(memory.buffer), new Int32Array(memory.buffer)];
    for (const group of this.groups)
      for (let member = 0; member < LANES * group.batches; member++) this.pack(group, member, reals, integers, start);
    this.sumAtLowerBounds();
  }

  /** Writes the iterate into the program's columns, and rows. The program's bounds must not have changed. */
  read(x: Float64Array, y?: Float64Array): void {
    const { lower, upper, columnCount } = this.program;
    const { columns, rows, ofColumn, isWhole } = this.devices;
    const reals = new Float64Array(memory.buffer);
    if (isWhole) for (let j = 0; j < columnCount; j++) if (ofColumn[j] === NO_DEVICE) x[j] = lower[j];
    for (const group of this.groups)
      for (let member = 0; member < group.devices.length; member++) {
        const device = group.devices[member];
        const lane = group.batchOf(member) / 8 + (member % LANES);
        for (
          let k = columns.start[device], at = lane + group.columnsAt + X;
          k < columns.start[device + 1];
          k++, at += COLUMN
        ) {
          const j = columns.members[k];
          x[j] = lower[j] + (upper[j] - lower[j]) * Math.min(1, reals[at] / TYPICAL_WIDTH);
        }
        if (!y) continue;
        for (let k = rows.start[device], local = 0; k < rows.start[device + 1]; k++, local++)
          y[rows.members[k]] =
            (reals[lane + group.rowsAt + ROW * group.pattern.placeOfRow[local] + Y] * reals[lane + WEIGHT]) /
            this.rowScales[k];
      }
  }

  dispose(): void {
    this.arena.dispose();
  }

  /** The Schur complement visits devices terminal by terminal, so neighbours in memory should share one. */
  private byTerminal(devices: number[]): number[] {
    const { start, members } = this.ports;
    const { terminals } = this.program;
    const { count } = this.devices;
    const keys = new Float64Array(devices.length);
    for (let k = 0; k < keys.length; k++) {
      const device = devices[k];
      keys[k] = (start[device + 1] > start[device] ? members[start[device]] % terminals : 0) * count + device;
    }
    keys.sort();
    for (let k = 0; k < keys.length; k++) devices[k] = keys[k] % count;
    return devices;
  }

  private sumAtLowerBounds(): void {
    const { lower, linear, quadratic, slot, direction, constant } = this.program;
    const { ofColumn, isWhole } = this.devices;
    let cost = isWhole ? constant : 0;
    for (let j = 0; j < ofColumn.length; j++) {
      if (lower[j] === 0 || (!isWhole && ofColumn[j] === NO_DEVICE)) continue;
      cost += (quadratic[j] * lower[j] + linear[j]) * lower[j];
      if (slot[j] !== NO_SLOT) this.leastInjections[slot[j]] += direction[j] * lower[j];
    }
    this.constant = cost;
  }

  /** The most that one of a device's columns can change an injection, as a share of the typical size. */
  private weightOf(device: number): number {
    const { lower, upper, direction } = this.program;
    const { start, members } = this.devices.columns;
    let most = 0;
    for (let k = start[device]; k < start[device + 1]; k++)
      most = Math.max(most, Math.abs(direction[members[k]]) * (upper[members[k]] - lower[members[k]]));
    return most === 0 ? 1 : Math.max(LEAST_WEIGHT, Math.min(1, most / TYPICAL_WIDTH));
  }

  private pack(group: DeviceGroup, member: number, reals: Float64Array, integers: Int32Array, start?: Solution): void {
    const isSpare = member === group.devices.length;
    const device = group.devices[isSpare ? member - 1 : member];
    const batch = group.batchOf(member) / 8;
    const lane = batch + (member % LANES);
    const weight = this.weightOf(device);
    this.leastWeight = Math.min(this.leastWeight, weight);
    if (lane === batch) reals.fill(0, batch, batch + group.factorAt);
    reals[lane + WEIGHT] = isSpare ? 0 : weight;
    for (
      let k = this.ports.start[device], at = 2 * (batch + group.slotsAt) + (member % LANES);
      k < this.ports.start[device + 1];
      k++, at += LANES
    )
      integers[at] = this.ports.members[k];
    this.packColumns(group, device, lane, weight, reals, start);
    this.packRows(group, device, lane, weight, reals, start);
  }

  private packColumns(
    group: DeviceGroup,
    device: number,
    lane: number,
    weight: number,
    reals: Float64Array,
    start?: Solution,
  ): void {
    const { lower, upper, linear, quadratic, slot, direction } = this.program;
    const { columns } = this.devices;
    const entryEnds = group.pattern.entries.start;
    let costRange = 0;
    for (let k = columns.start[device], local = 0; k < columns.start[device + 1]; k++, local++) {
      const j = columns.members[k];
      const record = lane + group.columnsAt + COLUMN * local;
      const scale = (upper[j] - lower[j]) / TYPICAL_WIDTH;
      reals[record + LINEAR] = ((linear[j] + 2 * quadratic[j] * lower[j]) * scale) / weight;
      reals[record + QUADRATIC] = Math.abs((quadratic[j] * scale * scale) / weight);
      costRange += Math.abs(reals[record + LINEAR] + TYPICAL_WIDTH * reals[record + QUADRATIC]);
      if (start) reals[record + X] = (start.x[j] - lower[j]) / scale;
      if (slot[j] !== NO_SLOT)
        reals[lane + group.entriesAt + LANES * (entryEnds[local + 1] - 1)] = (direction[j] * scale) / weight;
    }
    this.costRange.sum += reals[lane + WEIGHT] * TYPICAL_WIDTH * costRange;
    this.costRange.columns += reals[lane + WEIGHT] * (columns.start[device + 1] - columns.start[device]);
  }

  private packRows(
    group: DeviceGroup,
    device: number,
    lane: number,
    weight: number,
    reals: Float64Array,
    start?: Solution,
  ): void {
    const { lower, upper, rowLower, rowUpper, rowStart, entryColumn, entryValue } = this.program;
    const { rows, ofColumn } = this.devices;
    const { entryOf, placeOfRow } = group.pattern;
    const entries = lane + group.entriesAt;
    let slack = lane + group.columnsAt + COLUMN * group.shape.portOfColumn.length;
    for (let i = rows.start[device], local = 0, entry = 0; i < rows.start[device + 1]; i++, local++) {
      const row = rows.members[i];
      let largest = 0;
      let rhs = rowLower[row];
      let value = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const j = entryColumn[k];
        const isFree = ofColumn[j] !== NO_DEVICE;
        rhs -= entryValue[k] * lower[j];
        if (isFree) largest = Math.max(largest, Math.abs(entryValue[k]) * (upper[j] - lower[j]));
        if (start) value += entryValue[k] * (isFree ? start.x[j] : lower[j]);
      }
      if (largest === 0) largest = TYPICAL_WIDTH;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const j = entryColumn[k];
        if (ofColumn[j] !== NO_DEVICE)
          reals[entries + LANES * entryOf[entry++]] += (entryValue[k] * (upper[j] - lower[j])) / largest;
      }
      if (group.shape.rows[local].hasSlack) {
        const width = rowUpper[row] - rowLower[row];
        reals[entries + LANES * entryOf[entry++]] = -width / largest;
        if (start) reals[slack + X] = (TYPICAL_WIDTH * (value - rowLower[row])) / width;
        slack += COLUMN;
      }
      const record = lane + group.rowsAt + ROW * placeOfRow[local];
      const scale = largest / TYPICAL_WIDTH;
      this.rowScales[i] = scale;
      reals[record + RHS] = rhs / scale;
      reals[record + SCALE] = Math.max(scale, LEAST_ROW_SCALE);
      if (start) reals[record + Y] = (start.y[row] * scale) / weight;
    }
  }
}
