// The dense rows of a program: each pool's rows F act on the injections at its slots, one slot per terminal in use.
import { addScaled, clear, dot, tail } from "./pairs";
import { COLUMN_BYTES, subtractProduct, TILE_BYTES } from "./tile";
import { columnCount } from "./variables";

let poolCount = 0;
let rowStart = changetype<StaticArray<i32>>(0);
let rowAt = changetype<StaticArray<i32>>(0);
/** The rows of F, which many pools share. */
let factorsAt = changetype<StaticArray<usize>>(0);
let slotStart = changetype<StaticArray<i32>>(0);
/** A column that injects nowhere has the spare slot at the end, and a direction of 0. */
let slotOf = changetype<StaticArray<i32>>(0);
let direction = changetype<StaticArray<f64>>(0);
let slots = changetype<StaticArray<f64>>(0);

export function setPools(
  count: i32,
  starts: StaticArray<i32>,
  rows: StaticArray<i32>,
  factors: StaticArray<usize>,
): void {
  poolCount = count;
  rowStart = starts;
  rowAt = rows;
  factorsAt = factors;
}

export function setSlots(
  starts: StaticArray<i32>,
  slotOfColumn: StaticArray<i32>,
  directions: StaticArray<f64>,
  room: StaticArray<f64>,
): void {
  slotStart = starts;
  slotOf = slotOfColumn;
  direction = directions;
  slots = room;
}

function terminalsOf(pool: i32): i32 {
  return slotStart[pool + 1] - slotStart[pool];
}

function factorsOf(row: i32): StaticArray<f64> {
  return changetype<StaticArray<f64>>(factorsAt[row]);
}

function clearSlots(): void {
  clear(slots, slotStart[poolCount] + 1);
}

export function multiplyPools(values: StaticArray<f64>, rowValues: StaticArray<f64>): void {
  clearSlots();
  for (let j = 0; j < columnCount; j++) slots[slotOf[j]] += direction[j] * values[j];
  for (let pool = 0; pool < poolCount; pool++)
    for (let i = rowStart[pool]; i < rowStart[pool + 1]; i++)
      rowValues[rowAt[i]] = dot(factorsOf(i), tail(slots, slotStart[pool]), terminalsOf(pool));
}

export function multiplyPoolsTransposed(rowValues: StaticArray<f64>, sums: StaticArray<f64>): void {
  clearSlots();
  for (let pool = 0; pool < poolCount; pool++)
    for (let i = rowStart[pool]; i < rowStart[pool + 1]; i++)
      addScaled(tail(slots, slotStart[pool]), factorsOf(i), rowValues[rowAt[i]], terminalsOf(pool));
  for (let j = 0; j < columnCount; j++) sums[j] = direction[j] * slots[slotOf[j]];
}

export function sumWeightsBySlot(weights: StaticArray<f64>): void {
  clearSlots();
  for (let j = 0; j < columnCount; j++) slots[slotOf[j]] += weights[j];
}

function addPoolProduct(pool: i32, diagonal: usize, stripBytes: usize, scratch: usize): void {
  const rows = rowStart[pool + 1] - rowStart[pool];
  const width = (rows + 3) >> 2;
  const terminals = terminalsOf(pool);
  const roots = tail(slots, slotStart[pool]);
  const stride = <usize>terminals * COLUMN_BYTES;
  for (let k = 0; k < terminals; k++) roots[k] = Math.sqrt(roots[k]);
  if ((rows & 3) !== 0) memory.fill(scratch + <usize>(width - 1) * stride, 0, stride);
  for (let i = 0; i < rows; i++) {
    const factors = factorsOf(rowStart[pool] + i);
    const packed = changetype<StaticArray<f64>>(scratch + <usize>(i >> 2) * stride + <usize>(i & 3) * 8);
    for (let k = 0; k < terminals; k++) packed[4 * k] = factors[k] * roots[k];
  }
  for (let i: usize = 0; i < <usize>width; i++)
    for (let j: usize = 0; j <= i; j++)
      subtractProduct(
        diagonal + i * stripBytes + j * TILE_BYTES,
        scratch + i * stride,
        scratch + j * stride,
        terminals,
        -1,
      );
}

/** After `sumWeightsBySlot`, adds F · diag(slots) · Fᵀ to each pool's block, whose strips lie `stride` apart from `index` on. */
export function addPoolProducts(
  index: StaticArray<i32>,
  stride: StaticArray<i32>,
  values: usize,
  scratch: usize,
): void {
  for (let pool = 0; pool < poolCount; pool++)
    addPoolProduct(pool, values + <usize>index[pool] * 8, <usize>stride[pool] * 8, scratch);
}

/**
 * Adds coefficient · weight · (one column of F) between a pool's rows and another unknown. A stride of 0 means that
 * the pool's rows run across the other's strip; otherwise they run down strips that far apart.
 */
export function addCouplings(
  count: i32,
  terminals: i32,
  slot: StaticArray<i32>,
  index: StaticArray<i32>,
  stride: StaticArray<i32>,
  coefficient: StaticArray<f64>,
  weight: StaticArray<i32>,
  weights: StaticArray<f64>,
  values: StaticArray<f64>,
): void {
  for (let k = 0; k < count; k++) {
    const pool = slot[k] / terminals;
    const terminal = slot[k] - pool * terminals;
    const first = rowStart[pool];
    const rows = rowStart[pool + 1] - first;
    const base = index[k];
    const scale = coefficient[k] * weights[weight[k]];
    const stripStep = stride[k] === 0 ? 16 : stride[k];
    const rowStep = stride[k] === 0 ? 4 : 1;
    for (let i = 0; i < rows; i++)
      values[base + (i >> 2) * stripStep + (i & 3) * rowStep] += scale * factorsOf(first + i)[terminal];
  }
}
