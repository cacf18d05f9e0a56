// The layout of the matrix that the other kernels work on, which `solver/engines/interior-point/supernodal-matrix.ts` makes.
// A supernode is a group of adjacent columns, stored as the strips that are not zero, its own diagonal strips first.

export let firstStrip = changetype<StaticArray<i32>>(0);
export let listStart = changetype<StaticArray<i32>>(0);
export let strips = changetype<StaticArray<i32>>(0);
export let supernodeOfStrip = changetype<StaticArray<i32>>(0);
export let valueStart = changetype<StaticArray<i32>>(0);
export let signs = changetype<StaticArray<f64>>(0);
export let values: usize = 0;

export function setPattern(
  firstStripAt: StaticArray<i32>,
  listStartAt: StaticArray<i32>,
  stripsAt: StaticArray<i32>,
  supernodeOfStripAt: StaticArray<i32>,
  valueStartAt: StaticArray<i32>,
  signsAt: StaticArray<f64>,
  valuesAt: usize,
): void {
  firstStrip = firstStripAt;
  listStart = listStartAt;
  strips = stripsAt;
  supernodeOfStrip = supernodeOfStripAt;
  valueStart = valueStartAt;
  signs = signsAt;
  values = valuesAt;
}

export function tilesAcross(supernode: i32): i32 {
  return firstStrip[supernode + 1] - firstStrip[supernode];
}

export function stripsDown(supernode: i32): i32 {
  return listStart[supernode + 1] - listStart[supernode];
}

/** How far apart in `values` the strips under a column lie. */
export function strideAt(column: i32): i32 {
  return 16 * tilesAcross(supernodeOfStrip[column >> 2]);
}

/** Where the entry between two places stands in `values`. */
export function indexOf(place: i32, otherPlace: i32): i32 {
  const row = max(place, otherPlace);
  const column = min(place, otherPlace);
  const supernode = supernodeOfStrip[column >> 2];
  let low = listStart[supernode];
  for (let high = listStart[supernode + 1] - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (strips[middle] < row >> 2) low = middle + 1;
    else high = middle;
  }
  const across = column - 4 * firstStrip[supernode];
  return valueStart[supernode] + (low - listStart[supernode]) * strideAt(column) + 4 * across + (row & 3);
}
