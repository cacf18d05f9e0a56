// The dense rows of a program: each pool's rows F act on the injections at its terminals.
// `factorsAt[row]` is the address of a row of F, which many pools share.
import { COLUMN_BYTES, subtractProduct, TILE_BYTES } from "./tile";

let poolCount = 0;
let terminals: usize = 0;
let rowStart = changetype<StaticArray<i32>>(0);
let factorsAt = changetype<StaticArray<usize>>(0);

export function setPools(count: i32, terminalCount: usize, starts: StaticArray<i32>, rows: StaticArray<usize>): void {
  poolCount = count;
  terminals = terminalCount;
  rowStart = starts;
  factorsAt = rows;
}

function addPoolProduct(pool: i32, weights: usize, diagonal: usize, stripBytes: usize, scratch: usize): void {
  const rows = rowStart[pool + 1] - rowStart[pool];
  const width = (rows + 3) >> 2;
  const stride = terminals * COLUMN_BYTES;
  for (let k: usize = 0; k < terminals * 8; k += 8) store<f64>(weights + k, Math.sqrt(load<f64>(weights + k)));
  if ((rows & 3) !== 0) memory.fill(scratch + <usize>(width - 1) * stride, 0, stride);
  for (let i = 0; i < rows; i++) {
    const factors = factorsAt[rowStart[pool] + i];
    const packed = scratch + <usize>(i >> 2) * stride + <usize>(i & 3) * 8;
    for (let k: usize = 0; k < terminals; k++)
      store<f64>(packed + k * COLUMN_BYTES, load<f64>(factors + k * 8) * load<f64>(weights + k * 8));
  }
  for (let i: usize = 0; i < <usize>width; i++)
    for (let j: usize = 0; j <= i; j++)
      subtractProduct(
        diagonal + i * stripBytes + j * TILE_BYTES,
        scratch + i * stride,
        scratch + j * stride,
        <i32>terminals,
        -1,
      );
}

/** Adds F · diag(slots) · Fᵀ to each pool's diagonal block, whose strips lie `stride` apart from `index` on. Spoils `slots`. */
export function addPoolProducts(
  slots: usize,
  index: StaticArray<i32>,
  stride: StaticArray<i32>,
  values: usize,
  scratch: usize,
): void {
  for (let pool = 0; pool < poolCount; pool++)
    addPoolProduct(
      pool,
      slots + <usize>pool * terminals * 8,
      values + <usize>index[pool] * 8,
      <usize>stride[pool] * 8,
      scratch,
    );
}

/**
 * Adds weight · (one column of F) between a pool's rows and another unknown. A stride of 0 means that
 * the pool's rows run across the other's strip; otherwise they run down strips that far apart.
 */
export function addCouplings(
  count: i32,
  slot: StaticArray<i32>,
  index: StaticArray<i32>,
  stride: StaticArray<i32>,
  weight: StaticArray<f64>,
  values: StaticArray<f64>,
): void {
  for (let k = 0; k < count; k++) {
    const pool = slot[k] / <i32>terminals;
    const terminal = <usize>(slot[k] - pool * <i32>terminals) * 8;
    const first = rowStart[pool];
    const rows = rowStart[pool + 1] - first;
    const base = index[k];
    const scale = weight[k];
    const stripStep = stride[k] === 0 ? 16 : stride[k];
    const rowStep = stride[k] === 0 ? 4 : 1;
    for (let i = 0; i < rows; i++)
      values[base + (i >> 2) * stripStep + (i & 3) * rowStep] += scale * load<f64>(factorsAt[first + i] + terminal);
  }
}
