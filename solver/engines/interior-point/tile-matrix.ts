import { Arena, integersAt, realsAt } from "../arena.js";
import { type Address, kernel } from "../kernel.js";

/** Rows come in strips of 4, which is the shape of the SIMD kernel. */
export const STRIP = 4;

export function stripsFor(rows: number): number {
  return Math.ceil(rows / STRIP);
}

/** Adjacent columns of the factor that share one pattern. */
export interface Panel {
  /** Its own strips, which follow those of the panel before. */
  width: number;
  /** The later strips in which it has entries, fill included. */
  height: number;
  sign: 1 | -1;
}

/** A sparse symmetric matrix in the kernel's memory, factored in place, with a vector to solve for. */
export class TileMatrix {
  readonly arena = new Arena();
  readonly vectorAddress: Address;
  private readonly firstStrip: Int32Array;
  private readonly listStart: Int32Array;
  private readonly valueStart: Int32Array;
  private readonly eliminated: number;
  private readonly pattern: Parameters<typeof kernel.setPattern>;
  private readonly stripsAddress: Address;
  private readonly valuesAddress: Address;
  private readonly pivotFloorAddress: Address;

  /** Only the first `eliminated` panels are factored, and the rest receive the Schur complement. The caller lists the strips below each. */
  constructor(panels: Panel[], eliminated: number) {
    const { arena } = this;
    const [firstStrip, listStart, valueStart] = [0, 1, 2].map(() => new Int32Array(panels.length + 1));
    let entries = 0;
    panels.forEach(({ width, height }, panel) => {
      entries += STRIP * STRIP * width * (width + height);
      firstStrip[panel + 1] = firstStrip[panel] + width;
      listStart[panel + 1] = listStart[panel] + width + height;
      valueStart[panel + 1] = entries;
    });
    const stripCount = firstStrip[panels.length];
    [this.firstStrip, this.listStart, this.valueStart, this.eliminated] = [
      firstStrip,
      listStart,
      valueStart,
      eliminated,
    ];
    this.valuesAddress = arena.reserve(entries);
    this.vectorAddress = arena.reserve(STRIP * stripCount);
    this.pivotFloorAddress = arena.reserve(STRIP * stripCount);
    this.stripsAddress = arena.reserveIntegers(listStart[panels.length]);
    const [strips, panelOfStrip] = [this.strips(), new Int32Array(stripCount)];
    for (let panel = 0, strip = 0; panel < panels.length; panel++)
      for (let at = listStart[panel]; strip < firstStrip[panel + 1]; strip++, at++) {
        strips[at] = strip;
        panelOfStrip[strip] = panel;
      }
    this.pattern = [
      arena.integers(firstStrip),
      arena.integers(listStart),
      this.stripsAddress,
      arena.integers(panelOfStrip),
      arena.integers(valueStart),
      arena.reals(panels.map(({ sign }) => sign)),
      this.valuesAddress,
    ];
  }

  /** The strips of every panel, in order: its own, and from `startBelow` on those below it. */
  strips(): Int32Array {
    return integersAt(this.stripsAddress, this.listStart.at(-1) as number);
  }

  startBelow(panel: number): number {
    return this.listStart[panel] + this.firstStrip[panel + 1] - this.firstStrip[panel];
  }

  /** The entries of a panel and of all that follow it. */
  values(fromPanel = 0): Float64Array {
    return realsAt(this.valuesAddress, this.valueStart.at(-1) as number).subarray(this.valueStart[fromPanel]);
  }

  /** The part of the vector for a panel and all that follow it. */
  vector(fromPanel = 0): Float64Array {
    return realsAt(this.vectorAddress, STRIP * (this.firstStrip.at(-1) as number)).subarray(
      STRIP * this.firstStrip[fromPanel],
    );
  }

  select(): void {
    kernel.setPattern(...this.pattern);
  }

  factor(): void {
    this.select();
    kernel.factor(this.eliminated, this.pivotFloorAddress);
  }

  forward(): void {
    this.select();
    kernel.forward(this.eliminated, this.vectorAddress);
  }

  backward(): void {
    this.select();
    kernel.backward(this.eliminated, this.vectorAddress);
  }
}
