import { NO_SLOT, type Program } from "./program.js";

/** Products with the matrix A of a program's rows, as they stand when this is made. */
export class RowMatrix {
  readonly rowStart: Int32Array;
  readonly entryColumn: Int32Array;
  readonly entryValue: Float64Array;
  /** Columns that inject nowhere point at a spare slot, with direction 0, which spares the loops a branch. */
  readonly slot: Int32Array;
  readonly direction: Float64Array;
  private readonly program: Program;
  private readonly slotValues: Float64Array;

  /** `earlier` is a matrix of the same program with fewer rows, whose column data can be shared. */
  constructor(program: Program, earlier?: RowMatrix) {
    const spareSlot = program.pools.length * program.terminals;
    this.program = program;
    this.rowStart = new Int32Array(program.rowStart);
    this.entryColumn = new Int32Array(program.entryColumn);
    this.entryValue = new Float64Array(program.entryValue);
    this.slot = earlier?.slot ?? new Int32Array(program.slot).map((slot) => (slot === NO_SLOT ? spareSlot : slot));
    this.direction = earlier?.direction ?? new Float64Array(program.direction);
    this.slotValues = earlier?.slotValues ?? new Float64Array(spareSlot + 1);
  }

  /** rowValues ← A·x */
  multiply(x: Float64Array, rowValues: Float64Array): void {
    const { slotValues, program } = this;
    multiplySparse(this, x, rowValues);
    gatherSlots(this, x, slotValues);
    program.pools.forEach(({ rows, factors }, pool) => {
      for (let k = 0; k < rows.length; k++) rowValues[rows[k]] = dot(factors[k], slotValues, pool * program.terminals);
    });
  }

  /** columnValues ← Aᵀ·y */
  multiplyTransposed(y: Float64Array, columnValues: Float64Array): void {
    const { slotValues, program } = this;
    slotValues.fill(0);
    program.pools.forEach(({ rows, factors }, pool) => {
      for (let k = 0; k < rows.length; k++) addScaled(slotValues, pool * program.terminals, factors[k], y[rows[k]]);
    });
    scatterSlots(this, slotValues, columnValues);
    addSparseTransposed(this, y, columnValues);
  }
}

function multiplySparse(
  { rowStart, entryColumn, entryValue }: RowMatrix,
  x: Float64Array,
  rowValues: Float64Array,
): void {
  for (let row = 0, k = 0; row < rowStart.length - 1; row++) {
    let sum = 0;
    for (const end = rowStart[row + 1]; k < end; k++) sum += entryValue[k] * x[entryColumn[k]];
    rowValues[row] = sum;
  }
}

function addSparseTransposed(
  { rowStart, entryColumn, entryValue }: RowMatrix,
  y: Float64Array,
  sums: Float64Array,
): void {
  for (let row = 0, k = 0; row < rowStart.length - 1; row++) {
    const multiplier = y[row];
    for (const end = rowStart[row + 1]; k < end; k++) sums[entryColumn[k]] += entryValue[k] * multiplier;
  }
}

function gatherSlots({ slot, direction }: RowMatrix, x: Float64Array, slotValues: Float64Array): void {
  slotValues.fill(0);
  for (let j = 0; j < slot.length; j++) slotValues[slot[j]] += direction[j] * x[j];
}

function scatterSlots({ slot, direction }: RowMatrix, slotValues: Float64Array, columnValues: Float64Array): void {
  for (let j = 0; j < slot.length; j++) columnValues[j] = direction[j] * slotValues[slot[j]];
}

/** Σ factors[k] · values[offset + k] */
export function dot(factors: Float64Array, values: Float64Array, offset = 0): number {
  let sum = 0;
  for (let k = 0; k < factors.length; k++) sum += factors[k] * values[offset + k];
  return sum;
}

/** values[offset + k] += scale · factors[k] */
export function addScaled(values: Float64Array, offset: number, factors: Float64Array, scale: number): void {
  for (let k = 0; k < factors.length; k++) values[offset + k] += scale * factors[k];
}
