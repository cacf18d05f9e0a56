import type { Arena } from "../../arena.js";
import type { Address } from "../../kernel.js";
import { BatchField, ColumnField, GroupField, LANES, PAIR_BYTES, RowField } from "../kernels/layout.js";
import { type DevicePattern, patternOf } from "./pattern.js";
import type { Shape } from "./shapes.js";

/** The devices of one shape, and where the parts of each lie in the kernel's memory. Offsets count numbers of 8 bytes. */
export class DeviceGroup {
  readonly shape: Shape;
  readonly pattern: DevicePattern;
  readonly devices: number[];
  readonly columnsAt = LANES * BatchField.Count;
  readonly rowsAt: number;
  readonly entriesAt: number;
  readonly factorAt: number;
  readonly portDiagonalAt: number;
  readonly slotsAt: number;
  readonly batchLength: number;
  /** Its `GroupField` descriptor. */
  address: Address = 0;
  private firstBatch: Address = 0;

  constructor(shape: Shape, devices: number[]) {
    const pattern = patternOf(shape);
    this.shape = shape;
    this.pattern = pattern;
    this.devices = devices;
    this.rowsAt = this.columnsAt + LANES * ColumnField.Count * pattern.columns;
    this.entriesAt = this.rowsAt + LANES * RowField.Count * shape.rows.length;
    this.factorAt = this.entriesAt + LANES * pattern.entries.values.length;
    this.portDiagonalAt = this.factorAt + LANES * pattern.factor.values.length;
    this.slotsAt = this.portDiagonalAt + LANES * shape.ports;
    this.batchLength = this.slotsAt + LANES * Math.ceil(shape.ports / LANES);
  }

  get batches(): number {
    return Math.ceil(this.devices.length / LANES);
  }

  /** The address of the batch that holds one of its devices. */
  batchOf(member: number): Address {
    return this.firstBatch + 8 * this.batchLength * Math.floor(member / LANES);
  }

  /** Writes the descriptor, for batches that follow one another from `firstBatch`. */
  describe(arena: Arena, firstBatch: Address): void {
    const { shape, pattern } = this;
    const bytesPerNumber = PAIR_BYTES / LANES;
    const fields = new Uint32Array(GroupField.Count);
    fields[GroupField.FirstBatch] = firstBatch;
    fields[GroupField.Batches] = this.batches;
    fields[GroupField.BatchBytes] = bytesPerNumber * this.batchLength;
    fields[GroupField.Columns] = pattern.columns;
    fields[GroupField.Rows] = shape.rows.length;
    fields[GroupField.Ports] = shape.ports;
    fields[GroupField.RowsAt] = bytesPerNumber * this.rowsAt;
    fields[GroupField.EntriesAt] = bytesPerNumber * this.entriesAt;
    fields[GroupField.FactorAt] = bytesPerNumber * this.factorAt;
    fields[GroupField.PortDiagonalAt] = bytesPerNumber * this.portDiagonalAt;
    fields[GroupField.SlotsAt] = bytesPerNumber * this.slotsAt;
    for (const [lists, startField, valuesField] of [
      [pattern.entries, GroupField.ColumnStart, GroupField.EntryPosition],
      [pattern.rowEntries, GroupField.RowEntryStart, GroupField.RowEntries],
      [pattern.factor, GroupField.FactorStart, GroupField.FactorPosition],
      [pattern.updates, GroupField.UpdateStart, GroupField.Updates],
      [pattern.fourfoldUpdates, GroupField.FourfoldUpdateStart, GroupField.FourfoldUpdates],
      [pattern.portUpdates, GroupField.PortUpdateStart, GroupField.PortUpdates],
    ] as const) {
      fields[startField] = arena.integers(lists.start);
      fields[valuesField] = arena.integers(lists.values);
    }
    this.firstBatch = firstBatch;
    this.address = arena.integers(fields);
  }
}
