// The dense rows of a program: each block's rows F act on the injections at its slots, one slot per terminal in use.
import { CoupledField } from "./layout";
import { addScaled, clear, dot, tail } from "./pairs";
import { indexOf, strideAt, values } from "./pattern";
import { COLUMN_BYTES, subtractProduct, TILE_BYTES } from "./tile";
import { columnCount } from "./variables";

let blockCount = 0;
let rowStart = changetype<StaticArray<i32>>(0);
let rowAt = changetype<StaticArray<i32>>(0);
/** The rows of F, which many network blocks share. */
let factorsAt = changetype<StaticArray<usize>>(0);
let slotStart = changetype<StaticArray<i32>>(0);
/** A column that injects nowhere has the spare slot at the end, and a direction of 0. */
let slotOf = changetype<StaticArray<i32>>(0);
export let blockOf = changetype<StaticArray<i32>>(0);
export let direction = changetype<StaticArray<f64>>(0);
let slots = changetype<StaticArray<f64>>(0);

export function setBlocks(
  count: i32,
  starts: StaticArray<i32>,
  rows: StaticArray<i32>,
  factors: StaticArray<usize>,
): void {
  blockCount = count;
  rowStart = starts;
  rowAt = rows;
  factorsAt = factors;
}

export function setSlots(
  blockOfColumn: StaticArray<i32>,
  slotOfColumn: StaticArray<i32>,
  directions: StaticArray<f64>,
  starts: StaticArray<i32>,
  room: StaticArray<f64>,
): void {
  blockOf = blockOfColumn;
  slotOf = slotOfColumn;
  direction = directions;
  slotStart = starts;
  slots = room;
}

/** Renumbers a program's slots, so that each block has them only up to the last terminal at which a column injects. */
export function packSlots(terminals: i32): void {
  for (let block = 0; block <= blockCount; block++) slotStart[block] = 0;
  for (let j = 0; j < columnCount; j++) {
    if (direction[j] === 0) continue;
    blockOf[j] = slotOf[j] / terminals;
    slotOf[j] -= blockOf[j] * terminals;
    slotStart[blockOf[j] + 1] = max(slotStart[blockOf[j] + 1], slotOf[j] + 1);
  }
  for (let block = 0; block < blockCount; block++) slotStart[block + 1] += slotStart[block];
  for (let j = 0; j < columnCount; j++)
    slotOf[j] = direction[j] === 0 ? slotStart[blockCount] : slotStart[blockOf[j]] + slotOf[j];
}

export function terminalOf(column: i32): i32 {
  return slotOf[column] - slotStart[blockOf[column]];
}

export function firstRowOf(block: i32): i32 {
  return rowAt[rowStart[block]];
}

export function hasRows(block: i32): bool {
  return rowStart[block + 1] > rowStart[block];
}

function terminalsOf(block: i32): i32 {
  return slotStart[block + 1] - slotStart[block];
}

function factorsOf(row: i32): StaticArray<f64> {
  return changetype<StaticArray<f64>>(factorsAt[row]);
}

function clearSlots(): void {
  clear(slots, slotStart[blockCount] + 1);
}

export function multiplyBlocks(columnValues: StaticArray<f64>, rowValues: StaticArray<f64>): void {
  clearSlots();
  for (let j = 0; j < columnCount; j++) slots[slotOf[j]] += direction[j] * columnValues[j];
  for (let block = 0; block < blockCount; block++)
    for (let i = rowStart[block]; i < rowStart[block + 1]; i++)
      rowValues[rowAt[i]] += dot(factorsOf(i), tail(slots, slotStart[block]), terminalsOf(block));
}

export function multiplyBlocksTransposed(rowValues: StaticArray<f64>, sums: StaticArray<f64>): void {
  clearSlots();
  for (let block = 0; block < blockCount; block++)
    for (let i = rowStart[block]; i < rowStart[block + 1]; i++)
      addScaled(tail(slots, slotStart[block]), factorsOf(i), rowValues[rowAt[i]], terminalsOf(block));
  for (let j = 0; j < columnCount; j++) sums[j] = direction[j] * slots[slotOf[j]];
}

export function sumWeightsBySlot(weights: StaticArray<f64>): void {
  clearSlots();
  for (let j = 0; j < columnCount; j++) slots[slotOf[j]] += direction[j] * direction[j] * weights[j];
}

/** The block's first row stands `skipped` rows into the strip of the tile `diagonal`. */
function addBlockProduct(block: i32, skipped: i32, diagonal: usize, stripBytes: usize, scratch: usize): void {
  const rows = rowStart[block + 1] - rowStart[block];
  const width = (skipped + rows + 3) >> 2;
  const terminals = terminalsOf(block);
  const roots = tail(slots, slotStart[block]);
  const stride = <usize>terminals * COLUMN_BYTES;
  for (let k = 0; k < terminals; k++) roots[k] = Math.sqrt(roots[k]);
  if (skipped !== 0) memory.fill(scratch, 0, stride);
  if (((skipped + rows) & 3) !== 0) memory.fill(scratch + <usize>(width - 1) * stride, 0, stride);
  for (let i = 0; i < rows; i++) {
    const factors = factorsOf(rowStart[block] + i);
    const packed = changetype<StaticArray<f64>>(
      scratch + <usize>((skipped + i) >> 2) * stride + <usize>((skipped + i) & 3) * 8,
    );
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

/** After `sumWeightsBySlot`, adds F · diag(slots) · Fᵀ to the matrix, for each network block. */
export function addBlockProducts(placeOf: StaticArray<i32>, scratch: usize): void {
  for (let block = 0; block < blockCount; block++) {
    if (!hasRows(block)) continue;
    const place = placeOf[firstRowOf(block)];
    addBlockProduct(
      block,
      place & 3,
      values + <usize>indexOf(place & ~3, place & ~3) * 8,
      <usize>strideAt(place) * 8,
      scratch,
    );
  }
}

/**
 * Adds scale · (one terminal's column of F) to the matrix from `index` on. A stride of 0 means that the
 * block's rows run across a strip; otherwise they run down strips that far apart.
 */
export function addBlockColumn(block: i32, terminal: i32, scale: f64, index: i32, stride: i32): void {
  const first = rowStart[block];
  const stripStep = stride === 0 ? 16 : stride;
  const rowStep = stride === 0 ? 4 : 1;
  const skipped = (stride === 0 ? index >> 2 : index) & 3;
  const target = tail(changetype<StaticArray<f64>>(values), index - skipped * rowStep);
  for (let i = 0, rows = rowStart[block + 1] - first; i < rows; i++)
    target[((skipped + i) >> 2) * stripStep + ((skipped + i) & 3) * rowStep] += scale * factorsOf(first + i)[terminal];
}

/** Adds a `Complement` of `complement.ts` to the matrix. */
export function addComplement(
  count: i32,
  blocks: StaticArray<i32>,
  records: StaticArray<i32>,
  complement: StaticArray<f64>,
  placeOf: StaticArray<i32>,
): void {
  const entries = changetype<StaticArray<f64>>(values);
  for (let k = 0, at = 0; k < count; k++)
    for (let row = rowStart[blocks[k]]; row < rowStart[blocks[k] + 1]; row++) {
      const place = placeOf[rowAt[row]];
      for (let other = records[CoupledField.Count * k + CoupledField.FirstCoupled]; other <= k; other++) {
        const first = rowStart[blocks[other]];
        const rows = rowStart[blocks[other] + 1] - first;
        for (let i = 0; i < rows; i++) {
          const otherPlace = placeOf[rowAt[first + i]];
          entries[indexOf(place, otherPlace)] += place === otherPlace ? 2 * complement[at + i] : complement[at + i];
        }
        at += rows + (rows & 1);
      }
    }
}
