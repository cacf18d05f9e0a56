// The dense rows of a program: each pool's rows F act on the injections at its terminals.
// `factorsAt[row]` is the address of a row of F, which many pools share. The terminal count is a multiple of 4.
import { COLUMN_BYTES, laneSum, multiplyAdd, subtractProduct, TILE_BYTES } from "./tile";

let poolCount = 0;
let terminals: usize = 0;
let rowStart = changetype<StaticArray<i32>>(0);
let factorsAt = changetype<StaticArray<usize>>(0);

export function setPools(
  count: i32,
  terminalCount: usize,
  rowStartAt: StaticArray<i32>,
  factorsAtAt: StaticArray<usize>,
): void {
  poolCount = count;
  terminals = terminalCount;
  rowStart = rowStartAt;
  factorsAt = factorsAtAt;
}

function dot(a: usize, b: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (let k: usize = 0; k < terminals * 8; k += 32) {
    even = multiplyAdd(even, v128.load(a + k), v128.load(b + k));
    odd = multiplyAdd(odd, v128.load(a + k, 16), v128.load(b + k, 16));
  }
  return laneSum(f64x2.add(even, odd));
}

function addScaled(target: usize, source: usize, scale: f64): void {
  const factor = f64x2.splat(scale);
  for (let k: usize = 0; k < terminals * 8; k += 32) {
    v128.store(target + k, multiplyAdd(v128.load(target + k), v128.load(source + k), factor));
    v128.store(target + k, multiplyAdd(v128.load(target + k, 16), v128.load(source + k, 16), factor), 16);
  }
}

/** rowValues ← F · slots */
export function multiplyPools(slots: usize, rowValues: StaticArray<f64>): void {
  for (let pool = 0; pool < poolCount; pool++)
    for (let row = rowStart[pool]; row < rowStart[pool + 1]; row++)
      rowValues[row] = dot(factorsAt[row], slots + <usize>pool * terminals * 8);
}

/** slots ← Fᵀ · rowValues */
export function multiplyPoolsTransposed(rowValues: StaticArray<f64>, slots: usize): void {
  memory.fill(slots, 0, <usize>poolCount * terminals * 8);
  for (let pool = 0; pool < poolCount; pool++)
    for (let row = rowStart[pool]; row < rowStart[pool + 1]; row++)
      addScaled(slots + <usize>pool * terminals * 8, factorsAt[row], rowValues[row]);
}

function addPoolProduct(pool: i32, weights: usize, diagonal: usize, scratch: usize): void {
  const rows = rowStart[pool + 1] - rowStart[pool];
  const width = (rows + 3) >> 2;
  const stride = terminals * COLUMN_BYTES;
  for (let k: usize = 0; k < terminals * 8; k += 16) v128.store(weights + k, f64x2.sqrt(v128.load(weights + k)));
  if ((rows & 3) !== 0) memory.fill(scratch + <usize>(width - 1) * stride, 0, stride);
  for (let i = 0; i < rows; i++) {
    const factors = factorsAt[rowStart[pool] + i];
    const packed = scratch + <usize>(i >> 2) * stride + <usize>(i & 3) * 8;
    for (let k: usize = 0; k < terminals; k++)
      store<f64>(packed + k * COLUMN_BYTES, load<f64>(factors + k * 8) * load<f64>(weights + k * 8));
  }
  for (let i = 0; i < width; i++)
    for (let j = 0; j <= i; j++)
      subtractProduct(
        diagonal + <usize>(i * width + j) * TILE_BYTES,
        scratch + <usize>i * stride,
        scratch + <usize>j * stride,
        <i32>terminals,
        -1,
      );
}

/** Adds F · diag(slots) · Fᵀ to each pool's diagonal block, which starts at `diagonalIndex[pool]`. Spoils `slots`. */
export function addPoolProducts(slots: usize, values: usize, diagonalIndex: StaticArray<i32>, scratch: usize): void {
  for (let pool = 0; pool < poolCount; pool++)
    addPoolProduct(pool, slots + <usize>pool * terminals * 8, values + <usize>diagonalIndex[pool] * 8, scratch);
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
