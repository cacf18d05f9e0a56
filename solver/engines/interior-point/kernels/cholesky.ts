// A right-looking supernodal factorisation of a quasi-definite matrix: M = L·S·Lᵀ with S = ±1 per supernode.
import {
  firstStrip,
  listStart,
  signs,
  strips,
  stripsDown,
  supernodeOfStrip,
  tilesAcross,
  valueStart,
  values,
} from "./pattern";
import {
  factorDiagonal,
  PIVOT_FLOOR,
  solveTile,
  subtractProduct,
  subtractStripTimesVector,
  subtractTransposedStrip,
  TILE_BYTES,
} from "./tile";

function tileAt(supernode: i32, strip: i32, across: i32): usize {
  return values + <usize>valueStart[supernode] * 8 + <usize>(strip * tilesAcross(supernode) + across) * TILE_BYTES;
}

/** The 4 entries of a vector that belong to one of a supernode's strips. */
function partOf(vector: usize, supernode: i32, strip: i32): usize {
  return vector + <usize>strips[listStart[supernode] + strip] * 32;
}

function factorSupernode(supernode: i32, pivotFloor: StaticArray<f64>): void {
  const height = stripsDown(supernode);
  const first = tileAt(supernode, 0, 0);
  const stride = <usize>tilesAcross(supernode) * TILE_BYTES;
  const end = first + <usize>height * stride;
  if (signs[supernode] < 0) for (let at = first; at < end; at += 16) v128.store(at, f64x2.neg(v128.load(at)));
  for (let c = 0; c < tilesAcross(supernode); c++) {
    const pivotStrip = first + <usize>c * stride;
    const across = <usize>c * TILE_BYTES;
    if (c > 0)
      for (let strip = pivotStrip; strip < end; strip += stride)
        subtractProduct(strip + across, strip, pivotStrip, 4 * c, 1);
    factorDiagonal(pivotStrip + across, pivotFloor, 4 * (firstStrip[supernode] + c));
    for (let strip = pivotStrip + stride; strip < end; strip += stride) solveTile(strip + across, pivotStrip + across);
  }
}

function updateLaterSupernodes(supernode: i32): void {
  const height = stripsDown(supernode);
  const width = tilesAcross(supernode);
  const list = listStart[supernode];
  const first = tileAt(supernode, 0, 0);
  const stride = <usize>width * TILE_BYTES;
  const sign = signs[supernode];
  for (let start = width, end = width; start < height; start = end) {
    const target = supernodeOfStrip[strips[list + start]];
    while (end < height && strips[list + end] < firstStrip[target + 1]) end++;
    const targetList = listStart[target];
    let position = 0;
    for (let i = start; i < height; i++) {
      while (strips[targetList + position] !== strips[list + i]) position++;
      const targetStrip = tileAt(target, position, -firstStrip[target]);
      const source = first + <usize>i * stride;
      for (let j = start, last = min(end - 1, i); j <= last; j++) {
        const tile = targetStrip + <usize>strips[list + j] * TILE_BYTES;
        subtractProduct(tile, source, first + <usize>j * stride, 4 * width, sign);
      }
    }
  }
}

/** Eliminates the first `count` supernodes, and leaves their Schur complement in the rest. */
export function factor(count: i32, pivotFloor: StaticArray<f64>): void {
  for (let supernode = 0; supernode < count; supernode++)
    for (let c = 0; c < tilesAcross(supernode); c++) {
      const tile = changetype<StaticArray<f64>>(tileAt(supernode, c, c));
      for (let j = 0; j < 4; j++)
        pivotFloor[4 * (firstStrip[supernode] + c) + j] = PIVOT_FLOOR * Math.abs(tile[5 * j]) + 1e-30;
    }
  for (let supernode = 0; supernode < count; supernode++) {
    factorSupernode(supernode, pivotFloor);
    updateLaterSupernodes(supernode);
  }
}

function forwardSupernode(supernode: i32, vector: usize): void {
  const width = tilesAcross(supernode);
  const own = partOf(vector, supernode, 0);
  for (let c = 0; c < width; c++) {
    subtractStripTimesVector(own + <usize>c * 32, tileAt(supernode, c, 0), own, 4 * c);
    const tile = changetype<StaticArray<f64>>(tileAt(supernode, c, c));
    const x = changetype<StaticArray<f64>>(own + <usize>c * 32);
    x[0] *= tile[0];
    x[1] = (x[1] - tile[1] * x[0]) * tile[5];
    x[2] = (x[2] - tile[2] * x[0] - tile[6] * x[1]) * tile[10];
    x[3] = (x[3] - tile[3] * x[0] - tile[7] * x[1] - tile[11] * x[2]) * tile[15];
  }
  for (let i = width; i < stripsDown(supernode); i++)
    subtractStripTimesVector(partOf(vector, supernode, i), tileAt(supernode, i, 0), own, 4 * width);
}

function backwardSupernode(supernode: i32, vector: usize): void {
  const width = tilesAcross(supernode);
  const own = partOf(vector, supernode, 0);
  if (signs[supernode] < 0)
    for (let at = own; at < own + <usize>width * 32; at += 16) v128.store(at, f64x2.neg(v128.load(at)));
  for (let i = stripsDown(supernode) - 1; i >= width; i--)
    subtractTransposedStrip(own, tileAt(supernode, i, 0), partOf(vector, supernode, i), 4 * width);
  for (let c = width - 1; c >= 0; c--) {
    const tile = changetype<StaticArray<f64>>(tileAt(supernode, c, c));
    const x = changetype<StaticArray<f64>>(own + <usize>c * 32);
    x[3] *= tile[15];
    x[2] = (x[2] - tile[11] * x[3]) * tile[10];
    x[1] = (x[1] - tile[6] * x[2] - tile[7] * x[3]) * tile[5];
    x[0] = (x[0] - tile[1] * x[1] - tile[2] * x[2] - tile[3] * x[3]) * tile[0];
    subtractTransposedStrip(own, tileAt(supernode, c, 0), own + <usize>c * 32, 4 * c);
  }
}

/** vector ← L⁻¹·vector, which leaves the Schur complement's right-hand side after the first `count` supernodes. */
export function forward(count: i32, vector: usize): void {
  for (let supernode = 0; supernode < count; supernode++) forwardSupernode(supernode, vector);
}

/** Finishes the solve, given the solution after the first `count` supernodes. */
export function backward(count: i32, vector: usize): void {
  for (let supernode = count - 1; supernode >= 0; supernode--) backwardSupernode(supernode, vector);
}
