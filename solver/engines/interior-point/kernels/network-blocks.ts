// The dense rows of a program: each pool's rows F act on the injections at its slots, one slot per terminal in use.
import { addScaled, clear, dot, tail } from "./pairs";
import { indexOf, strideAt, values } from "./pattern";
import { COLUMN_BYTES, subtractProduct, TILE_BYTES } from "./tile";
import { columnCount } from "./variables";

let poolCount = 0;
let rowStart = changetype<StaticArray<i32>>(0);
let rowAt = changetype<StaticArray<i32>>(0);
/** The rows of F, which many networkBlocks share. */
let factorsAt = changetype<StaticArray<usize>>(0);
let slotStart = changetype<StaticArray<i32>>(0);
/** A column that injects nowhere has the spare slot at the end, and a direction of 0. */
let slotOf = changetype<StaticArray<i32>>(0);
export let poolOf = changetype<StaticArray<i32>>(0);
export let direction = changetype<StaticArray<f64>>(0);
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
  poolOfColumn: StaticArray<i32>,
  slotOfColumn: StaticArray<i32>,
  directions: StaticArray<f64>,
  starts: StaticArray<i32>,
  room: StaticArray<f64>,
): void {
  poolOf = poolOfColumn;
  slotOf = slotOfColumn;
  direction = directions;
  slotStart = starts;
  slots = room;
}

/** Renumbers a program's slots, so that each pool has them only up to the last terminal at which a column injects. */
export function packSlots(terminals: i32): void {
  for (let pool = 0; pool <= poolCount; pool++) slotStart[pool] = 0;
  for (let j = 0; j < columnCount; j++) {
    if (direction[j] === 0) continue;
    poolOf[j] = slotOf[j] / terminals;
    slotOf[j] -= poolOf[j] * terminals;
    slotStart[poolOf[j] + 1] = max(slotStart[poolOf[j] + 1], slotOf[j] + 1);
  }
  for (let pool = 0; pool < poolCount; pool++) slotStart[pool + 1] += slotStart[pool];
  for (let j = 0; j < columnCount; j++)
    slotOf[j] = direction[j] === 0 ? slotStart[poolCount] : slotStart[poolOf[j]] + slotOf[j];
}

export function terminalOf(column: i32): i32 {
  return slotOf[column] - slotStart[poolOf[column]];
}

export function firstRowOf(pool: i32): i32 {
  return rowAt[rowStart[pool]];
}

export function hasRows(pool: i32): bool {
  return rowStart[pool + 1] > rowStart[pool];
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

export function multiplyPools(columnValues: StaticArray<f64>, rowValues: StaticArray<f64>): void {
  clearSlots();
  for (let j = 0; j < columnCount; j++) slots[slotOf[j]] += direction[j] * columnValues[j];
  for (let pool = 0; pool < poolCount; pool++)
    for (let i = rowStart[pool]; i < rowStart[pool + 1]; i++)
      rowValues[rowAt[i]] += dot(factorsOf(i), tail(slots, slotStart[pool]), terminalsOf(pool));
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
  for (let j = 0; j < columnCount; j++) slots[slotOf[j]] += direction[j] * direction[j] * weights[j];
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

/** After `sumWeightsBySlot`, adds F · diag(slots) · Fᵀ to each pool's block of the matrix. */
export function addPoolProducts(placeOf: StaticArray<i32>, scratch: usize): void {
  for (let pool = 0; pool < poolCount; pool++) {
    if (!hasRows(pool)) continue;
    const place = placeOf[firstRowOf(pool)];
    addPoolProduct(pool, values + <usize>indexOf(place, place) * 8, <usize>strideAt(place) * 8, scratch);
  }
}

/**
 * Adds scale · (one terminal's column of F) to the matrix from `index` on. A stride of 0 means that the
 * pool's rows run across a strip; otherwise they run down strips that far apart.
 */
export function addPoolColumn(pool: i32, terminal: i32, scale: f64, index: i32, stride: i32): void {
  const target = tail(changetype<StaticArray<f64>>(values), index);
  const first = rowStart[pool];
  const stripStep = stride === 0 ? 16 : stride;
  const rowStep = stride === 0 ? 4 : 1;
  for (let i = 0, rows = rowStart[pool + 1] - first; i < rows; i++)
    target[(i >> 2) * stripStep + (i & 3) * rowStep] += scale * factorsOf(first + i)[terminal];
}
