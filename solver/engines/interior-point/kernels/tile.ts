// A strip holds 4 matrix rows, column after column. A tile is 4 columns of a strip: 16 adjacent numbers.
export const COLUMN_BYTES: usize = 32;
export const TILE_BYTES: usize = 128;
/** Rounding leaves about 1e-16 of a diagonal entry in its pivot, so anything near that is noise. */
export const PIVOT_FLOOR: f64 = 1e-14;
/** Keeps a matrix definite where equality rows depend on each other. */
export const DUAL_REGULARISATION: f64 = 1e-11;

function subtractPair(address: usize, value: v128, sign: v128): void {
  v128.store(address, f64x2.sub(v128.load(address), f64x2.mul(value, sign)));
}

function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** target −= sign · A·Bᵀ over the first `depth` columns of the strips A and B. The tile stays in 8 registers. */
export function subtractProduct(target: usize, a: usize, b: usize, depth: i32, sign: f64): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = <usize>depth * COLUMN_BYTES;
  for (let k: usize = 0; k < end; k += COLUMN_BYTES) {
    const top = v128.load(a + k);
    const bottom = v128.load(a + k, 16);
    let factor = v128.load64_splat(b + k);
    top0 = multiplyAdd(top0, top, factor);
    bottom0 = multiplyAdd(bottom0, bottom, factor);
    factor = v128.load64_splat(b + k, 8);
    top1 = multiplyAdd(top1, top, factor);
    bottom1 = multiplyAdd(bottom1, bottom, factor);
    factor = v128.load64_splat(b + k, 16);
    top2 = multiplyAdd(top2, top, factor);
    bottom2 = multiplyAdd(bottom2, bottom, factor);
    factor = v128.load64_splat(b + k, 24);
    top3 = multiplyAdd(top3, top, factor);
    bottom3 = multiplyAdd(bottom3, bottom, factor);
  }
  const signs = f64x2.splat(sign);
  subtractPair(target, top0, signs);
  subtractPair(target + 16, bottom0, signs);
  subtractPair(target + 32, top1, signs);
  subtractPair(target + 48, bottom1, signs);
  subtractPair(target + 64, top2, signs);
  subtractPair(target + 80, bottom2, signs);
  subtractPair(target + 96, top3, signs);
  subtractPair(target + 112, bottom3, signs);
}

/** Cholesky of one diagonal tile, keeping 1/Lᵢᵢ on the diagonal. A pivot lost to rounding is raised to its floor. */
export function factorDiagonal(address: usize, pivotFloor: StaticArray<f64>, firstRow: i32): void {
  const tile = changetype<StaticArray<f64>>(address);
  for (let j = 0; j < 4; j++) {
    for (let k = 0; k < j; k++) for (let i = j; i < 4; i++) tile[4 * j + i] -= tile[4 * k + i] * tile[4 * k + j];
    const inverse = 1 / Math.sqrt(Math.max(Math.abs(tile[5 * j]), pivotFloor[firstRow + j]));
    tile[5 * j] = inverse;
    for (let i = j + 1; i < 4; i++) tile[4 * j + i] *= inverse;
  }
}

function entry(tile: usize, row: usize, column: usize): v128 {
  return v128.load64_splat(tile + column * COLUMN_BYTES + row * 8);
}

function eliminate(value: v128, solved: v128, factor: v128): v128 {
  return f64x2.sub(value, f64x2.mul(solved, factor));
}

/** tile ← tile · L⁻ᵀ, for the factored diagonal tile L. */
export function solveTile(tile: usize, diagonal: usize): void {
  for (let half = tile; half < tile + 32; half += 16) {
    const x0 = f64x2.mul(v128.load(half), entry(diagonal, 0, 0));
    const x1 = f64x2.mul(eliminate(v128.load(half, 32), x0, entry(diagonal, 1, 0)), entry(diagonal, 1, 1));
    let x2 = eliminate(v128.load(half, 64), x0, entry(diagonal, 2, 0));
    x2 = f64x2.mul(eliminate(x2, x1, entry(diagonal, 2, 1)), entry(diagonal, 2, 2));
    let x3 = eliminate(eliminate(v128.load(half, 96), x0, entry(diagonal, 3, 0)), x1, entry(diagonal, 3, 1));
    x3 = f64x2.mul(eliminate(x3, x2, entry(diagonal, 3, 2)), entry(diagonal, 3, 3));
    v128.store(half, x0);
    v128.store(half, x1, 32);
    v128.store(half, x2, 64);
    v128.store(half, x3, 96);
  }
}

/** The 4 numbers at `target` −= strip · x, over `depth` columns. */
export function subtractStripTimesVector(target: usize, strip: usize, x: usize, depth: i32): void {
  let top = f64x2.splat(0);
  let bottom = top;
  for (let k: usize = 0; k < <usize>depth; k++) {
    const factor = v128.load64_splat(x + k * 8);
    top = multiplyAdd(top, v128.load(strip + k * COLUMN_BYTES), factor);
    bottom = multiplyAdd(bottom, v128.load(strip + k * COLUMN_BYTES, 16), factor);
  }
  v128.store(target, f64x2.sub(v128.load(target), top));
  v128.store(target, f64x2.sub(v128.load(target, 16), bottom), 16);
}

/** x −= stripᵀ · (the 4 numbers at `source`), over an even `depth` of columns. */
export function subtractTransposedStrip(x: usize, strip: usize, source: usize, depth: i32): void {
  const top = v128.load(source);
  const bottom = v128.load(source, 16);
  for (let k: usize = 0; k < <usize>depth; k += 2) {
    const column = strip + k * COLUMN_BYTES;
    const first = multiplyAdd(f64x2.mul(v128.load(column), top), v128.load(column, 16), bottom);
    const second = multiplyAdd(f64x2.mul(v128.load(column, 32), top), v128.load(column, 48), bottom);
    const sums = f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
    v128.store(x + k * 8, f64x2.sub(v128.load(x + k * 8), sums));
  }
}
