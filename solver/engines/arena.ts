import { type Address, memory } from "./kernel.js";

const PAGE_BYTES = 65_536;
const ALIGNMENT_BYTES = 64;
const SPARE_BYTES = 2 ** 24;
const MOST_BYTES = 2 ** 32;

/** Unused stretches of the memory, in order. The first page is the kernel's own. */
const gaps = [{ start: PAGE_BYTES, end: Infinity }];

function allocate(bytes: number): number {
  const gap = gaps.find(({ start, end }) => end - start >= bytes) as (typeof gaps)[number];
  const missingBytes = gap.start + bytes - memory.buffer.byteLength;
  try {
    // Growing may cost a garbage collection, and pages that are never touched cost nothing.
    const spareBytes = Math.max(0, Math.min(SPARE_BYTES, MOST_BYTES - gap.start - bytes - PAGE_BYTES));
    if (missingBytes > 0) memory.grow(Math.ceil((missingBytes + spareBytes) / PAGE_BYTES));
  } catch {
    throw new Error("The solver needs more than 4 GB in one process. Use more processes, or fewer scenarios or hours.");
  }
  gap.start += bytes;
  return gap.start - bytes;
}

function release(start: number, end: number): void {
  const next = gaps.findIndex((gap) => gap.start >= end);
  if (gaps[next].start === end) gaps[next].start = start;
  else gaps.splice(next, 0, { start, end });
  if (next > 0 && gaps[next - 1].end === start)
    gaps.splice(next - 1, 2, { ...gaps[next], start: gaps[next - 1].start });
}

/** Arrays in the kernel's memory that are released together. */
export class Arena {
  private readonly stretches: [number, number][] = [];

  /** Room for `length` numbers of 8 bytes, not cleared. */
  reserve(length: number): Address {
    const bytes = Math.ceil((8 * length + 1) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
    const start = allocate(bytes);
    this.stretches.push([start, start + bytes]);
    return start;
  }

  zeros(length: number): Address {
    const address = this.reserve(length);
    realsAt(address, length).fill(0);
    return address;
  }

  reserveIntegers(length: number): Address {
    return this.reserve(Math.ceil(length / 2));
  }

  integers(values: ArrayLike<number>): Address {
    const address = this.reserveIntegers(values.length);
    integersAt(address, values.length).set(values);
    return address;
  }

  reals(values: ArrayLike<number>): Address {
    const address = this.reserve(values.length);
    realsAt(address, values.length).set(values);
    return address;
  }

  dispose(): void {
    for (const [start, end] of this.stretches.splice(0)) release(start, end);
  }
}

/** A view that lasts only until the next allocation, which may move the memory. */
export function realsAt(address: Address, length: number): Float64Array {
  return new Float64Array(memory.buffer, address, length);
}

export function integersAt(address: Address, length: number): Int32Array {
  return new Int32Array(memory.buffer, address, length);
}
