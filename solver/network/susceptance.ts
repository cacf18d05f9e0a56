import { InputError } from "../case/problem.js";

export interface Branch {
  from: number;
  to: number;
  /** 1 / reactance. */
  susceptance: number;
}

/** With negative reactances a diagonal can cancel out. Such a bus waits until its neighbours have gone. */
const LEAST_PIVOT_SHARE = 1e-7;

/** A sparse LDLᵀ of the susceptance matrix, by minimum degree. The last bus of each island is its root, at angle 0. */
export class SusceptanceFactor {
  /** The root bus of each bus's island. */
  readonly rootOf: Int32Array;
  readonly roots: number[];
  readonly order: Int32Array;
  readonly inversePivot: Float64Array;
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  readonly multiplier: Float64Array;

  /** `rootRank` says which bus of an island becomes its root: the highest, and of equals the first. */
  constructor(rootRank: ArrayLike<number>, branches: readonly Branch[]) {
    const busCount = rootRank.length;
    this.rootOf = findRoots(rootRank, branches);
    this.roots = [...new Set(this.rootOf)];
    const { neighbours, weights, diagonal, scale } = groundedMatrix(this.rootOf, branches);
    const [order, inversePivot, start, neighbour, multiplier]: number[][] = [[], [], [0], [], []];
    const byDegree: number[][] = [];
    let leastDegree = 0;
    const enqueue = (bus: number): void => {
      const degree = neighbours[bus].length;
      while (byDegree.length <= degree) byDegree.push([]);
      byDegree[degree].push(bus);
      leastDegree = Math.min(leastDegree, degree);
    };
    const isDone = Uint8Array.from(this.rootOf, (root, bus) => Number(root === bus));
    for (let bus = 0; bus < busCount; bus++) if (!isDone[bus]) enqueue(bus);
    const position = new Int32Array(busCount).fill(-1);
    while (leastDegree < byDegree.length) {
      const bus = byDegree[leastDegree].pop();
      if (bus === undefined) leastDegree++;
      else if (
        !isDone[bus] &&
        neighbours[bus].length === leastDegree &&
        Math.abs(diagonal[bus]) > LEAST_PIVOT_SHARE * scale[bus]
      ) {
        isDone[bus] = 1;
        neighbours[bus].forEach((other, k) => {
          const ratio = weights[bus][k] / diagonal[bus];
          neighbour.push(other);
          multiplier.push(ratio);
          diagonal[other] -= ratio * weights[bus][k];
          subtractRow(neighbours, weights, other, bus, ratio, position);
          enqueue(other);
        });
        order.push(bus);
        inversePivot.push(1 / diagonal[bus]);
        start.push(neighbour.length);
      }
    }
    if (isDone.includes(0))
      throw new InputError(
        `The reactances around the bus in row ${isDone.indexOf(0) + 1} cancel each other, so the flows there are not defined.`,
      );
    this.order = Int32Array.from(order);
    this.inversePivot = Float64Array.from(inversePivot);
    this.start = Int32Array.from(start);
    this.neighbour = Int32Array.from(neighbour);
    this.multiplier = Float64Array.from(multiplier);
  }

  /** Turns injections in MW into angles in radians × baseMva, in place. Each root takes up its island's imbalance. */
  solve(values: Float64Array): void {
    const { order, inversePivot, start, neighbour, multiplier, roots } = this;
    this.substituteForward(values);
    for (let step = order.length - 1; step >= 0; step--) {
      let angle = values[order[step]] * inversePivot[step];
      for (let k = start[step], end = start[step + 1]; k < end; k++) angle -= multiplier[k] * values[neighbour[k]];
      values[order[step]] = angle;
    }
    for (const root of roots) values[root] = 0;
  }

  /** vᵀB⁻¹v, which takes only the forward half of a solve. It overwrites v. */
  quadraticForm(values: Float64Array): number {
    return this.substituteForward(values);
  }

  /** Replaces v by y = L⁻¹v, and returns yᵀD⁻¹y. A transfer between two buses leaves nearly all of y at 0. */
  private substituteForward(values: Float64Array): number {
    const { order, inversePivot, start, neighbour, multiplier } = this;
    let form = 0;
    for (let step = 0; step < order.length; step++) {
      const value = values[order[step]];
      if (value === 0) continue;
      form += value * value * inversePivot[step];
      for (let k = start[step], end = start[step + 1]; k < end; k++) values[neighbour[k]] -= multiplier[k] * value;
    }
    return form;
  }
}

function findRoots(rootRank: ArrayLike<number>, branches: readonly Branch[]): Int32Array {
  const parent = Int32Array.from({ length: rootRank.length }, (_, bus) => bus);
  const find = (start: number): number => {
    let bus = start;
    while (parent[bus] !== bus) {
      parent[bus] = parent[parent[bus]];
      bus = parent[bus];
    }
    return bus;
  };
  for (const { from, to } of branches) {
    const [a, b] = [find(from), find(to)];
    if (rootRank[a] > rootRank[b] || (rootRank[a] === rootRank[b] && a < b)) parent[b] = a;
    else parent[a] = b;
  }
  return parent.map((_, bus) => find(bus));
}

interface SparseRows {
  neighbours: number[][];
  weights: number[][];
  diagonal: Float64Array;
  /** Σ |susceptance| at each bus. */
  scale: Float64Array;
}

/** The susceptance matrix without the rows and columns of the roots. */
function groundedMatrix(rootOf: Int32Array, branches: readonly Branch[]): SparseRows {
  const neighbours = Array.from(rootOf, (): number[] => []);
  const weights = Array.from(rootOf, (): number[] => []);
  const [diagonal, scale] = [new Float64Array(rootOf.length), new Float64Array(rootOf.length)];
  const connect = (bus: number, other: number, susceptance: number): void => {
    diagonal[bus] += susceptance;
    scale[bus] += Math.abs(susceptance);
    if (rootOf[bus] === bus || rootOf[bus] === other) return;
    const k = neighbours[bus].indexOf(other);
    if (k >= 0) weights[bus][k] -= susceptance;
    else {
      neighbours[bus].push(other);
      weights[bus].push(-susceptance);
    }
  };
  for (const { from, to, susceptance } of branches) {
    connect(from, to, susceptance);
    connect(to, from, susceptance);
  }
  return { neighbours, weights, diagonal, scale };
}

/** row ← row − ratio · pivot row, off the diagonal, and without the pivot's column. `position` is all −1 before and after. */
function subtractRow(
  neighbours: number[][],
  weights: number[][],
  row: number,
  pivot: number,
  ratio: number,
  position: Int32Array,
): void {
  const [columns, values] = [neighbours[row], weights[row]];
  const at = columns.indexOf(pivot);
  columns[at] = columns[columns.length - 1];
  values[at] = values[values.length - 1];
  columns.pop();
  values.pop();
  for (let k = 0; k < columns.length; k++) position[columns[k]] = k;
  for (let k = 0; k < neighbours[pivot].length; k++) {
    const column = neighbours[pivot][k];
    if (column === row) continue;
    if (position[column] >= 0) values[position[column]] -= ratio * weights[pivot][k];
    else {
      columns.push(column);
      values.push(-ratio * weights[pivot][k]);
    }
  }
  for (let k = 0; k < columns.length; k++) position[columns[k]] = -1;
}
