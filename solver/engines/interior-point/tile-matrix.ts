import { Arena, realsAt } from "../arena.js";
import { kernel } from "../kernel.js";

/** Rows come in strips of 4, which is the shape of the SIMD kernel. */
export const STRIP = 4;

export function stripsFor(rows: number): number {
  return Math.ceil(rows / STRIP);
}

/** Adjacent columns of the factor that share one pattern. */
export interface Panel {
  /** Its own strips, which follow those of the panel before. */
  width: number;
  /** The later strips in which it has entries, fill included, in order. */
  below: number[];
  sign: 1 | -1;
}

/** A sparse symmetric matrix in the kernel's memory, factored in place, with a vector to solve for. */
export class TileMatrix {
  readonly arena = new Arena();
  readonly valuesAddress: number;
  readonly vectorAddress: number;
  private readonly firstStrip = [0];
  private readonly listStart = [0];
  private readonly valueStart = [0];
  private readonly strips: number[] = [];
  private readonly panelOfStrip: number[] = [];
  private readonly eliminated: number;
  private readonly pattern: Parameters<typeof kernel.setPattern>;
  private readonly pivotFloorAddress: number;

  /** Only the first `eliminated` panels are factored. The rest receive the Schur complement. */
  constructor(panels: Panel[], eliminated: number) {
    const { arena, firstStrip, listStart, valueStart, strips, panelOfStrip } = this;
    panels.forEach(({ width, below }, panel) => {
      for (let k = 0; k < width; k++) strips.push(panelOfStrip.push(panel) - 1);
      for (const strip of below) strips.push(strip);
      firstStrip.push(panelOfStrip.length);
      listStart.push(strips.length);
      valueStart.push(valueStart[panel] + STRIP * STRIP * width * (width + below.length));
    });
    this.eliminated = eliminated;
    this.valuesAddress = arena.reserve(valueStart[panels.length]);
    this.vectorAddress = arena.reserve(STRIP * panelOfStrip.length);
    this.pivotFloorAddress = arena.reserve(STRIP * panelOfStrip.length);
    this.pattern = [
      arena.integers(firstStrip),
      arena.integers(listStart),
      arena.integers(strips),
      arena.integers(panelOfStrip),
      arena.integers(valueStart),
      arena.reals(panels.map(({ sign }) => sign)),
      this.valuesAddress,
    ];
  }

  /** The entries of a panel and of all that follow it. */
  values(fromPanel = 0): Float64Array {
    const { valueStart } = this;
    return realsAt(this.valuesAddress, valueStart[valueStart.length - 1]).subarray(valueStart[fromPanel]);
  }

  /** The part of the vector for a panel and all that follow it. */
  vector(fromPanel = 0): Float64Array {
    return realsAt(this.vectorAddress, STRIP * this.panelOfStrip.length).subarray(STRIP * this.firstStrip[fromPanel]);
  }

  /** How far apart in `values` the strips under a column lie. */
  strideAt(column: number): number {
    const panel = this.panelOfStrip[column >> 2];
    return STRIP * STRIP * (this.firstStrip[panel + 1] - this.firstStrip[panel]);
  }

  /** Where an entry on or below the diagonal stands in `values`. */
  indexOf(row: number, column: number): number {
    const { strips, listStart } = this;
    const panel = this.panelOfStrip[column >> 2];
    let low = listStart[panel];
    for (let high = listStart[panel + 1] - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (strips[middle] < row >> 2) low = middle + 1;
      else high = middle;
    }
    const across = column - STRIP * this.firstStrip[panel];
    return this.valueStart[panel] + (low - listStart[panel]) * this.strideAt(column) + STRIP * across + (row & 3);
  }

  factor(): void {
    kernel.setPattern(...this.pattern);
    kernel.factor(this.eliminated, this.pivotFloorAddress);
  }

  forward(): void {
    kernel.setPattern(...this.pattern);
    kernel.forward(this.eliminated, this.vectorAddress);
  }

  backward(): void {
    kernel.setPattern(...this.pattern);
    kernel.backward(this.eliminated, this.vectorAddress);
  }
}
