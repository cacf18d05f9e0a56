import type { SubHorizon } from "../case/result.js";

export const NO_COLUMN = -1;

export type Range = [least: number, most: number];

/** The hours that a model covers. */
export type Part = SubHorizon;

/** Where each device's hours stand in a flat table: device after device, in order of time. */
export class Layout {
  readonly size: number;
  private readonly part: Part;
  private readonly offsets: Int32Array;
  private readonly stayOf?: (device: number) => SubHorizon;

  /** Without `stayOf`, every device is there in every hour. */
  constructor(devices: number, part: Part, stayOf?: (device: number) => SubHorizon) {
    this.part = part;
    this.stayOf = stayOf;
    this.offsets = new Int32Array(devices);
    let size = 0;
    this.forEachDevice((device, startHour, endHour) => {
      this.offsets[device] = size - startHour;
      size += endHour - startHour;
    });
    this.size = size;
  }

  at(device: number, hour: number): number {
    return this.offsets[device] + hour;
  }

  /** Visits the devices that have hours in the part. */
  forEachDevice(visit: (device: number, startHour: number, endHour: number) => void): void {
    const { part, stayOf } = this;
    for (let device = 0; device < this.offsets.length; device++) {
      const stay = stayOf?.(device) ?? part;
      const startHour = Math.max(stay.startHour, part.startHour);
      const endHour = Math.min(stay.endHour, part.endHour);
      if (startHour < endHour) visit(device, startHour, endHour);
    }
  }

  forEachHour(visit: (device: number, hour: number) => void): void {
    this.forEachDevice((device, startHour, endHour) => {
      for (let hour = startHour; hour < endHour; hour++) visit(device, hour);
    });
  }
}

/** The column of one quantity for each device and hour. Where there is none, the quantity is 0. */
export class Series {
  readonly layout: Layout;
  readonly columns: Int32Array;

  constructor(layout: Layout) {
    this.layout = layout;
    this.columns = new Int32Array(layout.size).fill(NO_COLUMN);
  }

  at(device: number, hour: number): number {
    return this.columns[this.layout.at(device, hour)];
  }

  set(device: number, hour: number, column: number): number {
    this.columns[this.layout.at(device, hour)] = column;
    return column;
  }

  forEachColumn(visit: (column: number, device: number, hour: number) => void): void {
    this.layout.forEachHour((device, hour) => {
      const column = this.at(device, hour);
      if (column !== NO_COLUMN) visit(column, device, hour);
    });
  }
}
