import { Arena, integersAt, realsAt } from "../arena.js";
import { type Address, kernel } from "../kernel.js";
import { STRIP } from "./kernels/layout.js";

export function stripsFor(rows: number): number {
  return Math.ceil(rows / STRIP);
}

/** Adjacent columns of the factor that share one pattern. */
export interface Supernode {
  /** Its own strips, which follow those of the supernode before. */
  width: number;
  /** The later strips in which it has entries, fill included. */
  height: number;
  sign: 1 | -1;
}

/** A sparse symmetric matrix in the kernel's memory, factored in place, with a vector to solve for. */
export class SupernodalMatrix {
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

  /** Only the first `eliminated` supernodes are factored, and the rest receive the Schur complement. The caller lists the strips below each. */
  constructor(supernodes: Supernode[], eliminated: number) {
    const { arena } = this;
    const [firstStrip, listStart, valueStart] = [0, 1, 2].map(() => new Int32Array(supernodes.length + 1));
    let entries = 0;
    supernodes.forEach(({ width, height }, supernode) => {
      entries += STRIP * STRIP * width * (width + height);
      firstStrip[supernode + 1] = firstStrip[supernode] + width;
      listStart[supernode + 1] = listStart[supernode] + width + height;
      valueStart[supernode + 1] = entries;
    });
    const stripCount = firstStrip[supernodes.length];
    [this.firstStrip, this.listStart, this.valueStart, this.eliminated] = [
      firstStrip,
      listStart,
      valueStart,
      eliminated,
    ];
    this.valuesAddress = arena.reserve(entries);
    this.vectorAddress = arena.reserve(STRIP * stripCount);
    this.pivotFloorAddress = arena.reserve(STRIP * stripCount);
    this.stripsAddress = arena.reserveIntegers(listStart[supernodes.length]);
    const [strips, supernodeOfStrip] = [this.strips(), new Int32Array(stripCount)];
    for (let supernode = 0, strip = 0; supernode < supernodes.length; supernode++)
      for (let at = listStart[supernode]; strip < firstStrip[supernode + 1]; strip++, at++) {
        strips[at] = strip;
        supernodeOfStrip[strip] = supernode;
      }
    this.pattern = [
      arena.integers(firstStrip),
      arena.integers(listStart),
      this.stripsAddress,
      arena.integers(supernodeOfStrip),
      arena.integers(valueStart),
      arena.reals(supernodes.map(({ sign }) => sign)),
      this.valuesAddress,
    ];
  }

  /** The strips of every supernode, in order: its own, and from `startBelow` on those below it. */
  strips(): Int32Array {
    return integersAt(this.stripsAddress, this.listStart.at(-1) as number);
  }

  startBelow(supernode: number): number {
    return this.listStart[supernode] + this.firstStrip[supernode + 1] - this.firstStrip[supernode];
  }

  /** The entries of a supernode and of all that follow it. */
  values(fromSupernode = 0): Float64Array {
    return realsAt(this.valuesAddress, this.valueStart.at(-1) as number).subarray(this.valueStart[fromSupernode]);
  }

  /** The part of the vector for a supernode and all that follow it. */
  vector(fromSupernode = 0): Float64Array {
    return realsAt(this.vectorAddress, STRIP * (this.firstStrip.at(-1) as number)).subarray(
      STRIP * this.firstStrip[fromSupernode],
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
