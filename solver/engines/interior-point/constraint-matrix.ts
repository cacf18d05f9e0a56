import { Arena } from "../arena.js";
import { kernel } from "../kernel.js";
import type { Program } from "../program.js";

/** Copies a part of a program into the kernel's memory, and returns the call that makes the kernel use it. */
type Loader = (program: Program, arena: Arena) => () => void;

function loadBands({ bands, rowStart, entryColumn }: Program, arena: Arena): () => void {
  const columns = [0, 1, 2].map(() => new Int32Array(bands.length));
  for (let band = 0; band < bands.length; band++)
    for (let k = 0; k < 3; k++) columns[k][band] = entryColumn[rowStart[bands[band]] + k];
  const [followers, centres, radii] = columns.map((values) => arena.integers(values));
  return kernel.setBands.bind(kernel, bands.length, arena.integers(bands), followers, centres, radii);
}

/** The network blocks must be selected. */
function loadSlots({ slot, direction, networkBlocks, terminals, columnCount }: Program, arena: Arena): () => void {
  const select = kernel.setSlots.bind(
    kernel,
    arena.reserveIntegers(columnCount),
    arena.integers(slot.subarray(0, columnCount)),
    arena.reals(direction.subarray(0, columnCount)),
    arena.reserveIntegers(networkBlocks.length + 1),
    arena.reserve(networkBlocks.length * terminals + 1),
  );
  select();
  kernel.packSlots(terminals);
  return select;
}

function loadBlocks({ networkBlocks }: Program, arena: Arena): () => void {
  const addressOf = new Map<Float64Array, number>();
  const [starts, rowNumbers, addresses]: number[][] = [[0], [], []];
  for (const { rows, factors } of networkBlocks) {
    for (let k = 0; k < rows.length; k++) {
      if (!addressOf.has(factors[k])) addressOf.set(factors[k], arena.reals(factors[k]));
      addresses.push(addressOf.get(factors[k]) as number);
      rowNumbers.push(rows[k]);
    }
    starts.push(rowNumbers.length);
  }
  return kernel.setBlocks.bind(
    kernel,
    networkBlocks.length,
    arena.integers(starts),
    arena.integers(rowNumbers),
    arena.integers(addresses),
  );
}

/** The plain rows are those in no band. */
function loadPlainRows({ rowKind, rowStart, entryColumn, entryValue }: Program, arena: Arena): () => void {
  const plainRows: number[] = [];
  for (let row = 0; row < rowKind.length; row++) if (rowKind[row] !== "band") plainRows.push(row);
  const starts = new Int32Array(plainRows.length + 1);
  for (let i = 0; i < plainRows.length; i++)
    starts[i + 1] = starts[i] + rowStart[plainRows[i] + 1] - rowStart[plainRows[i]];
  const [columns, values] = [new Int32Array(starts[plainRows.length]), new Float64Array(starts[plainRows.length])];
  for (let i = 0; i < plainRows.length; i++)
    for (let at = starts[i], k = rowStart[plainRows[i]]; at < starts[i + 1]; at++, k++) {
      columns[at] = entryColumn[k];
      values[at] = entryValue[k];
    }
  return kernel.setRows.bind(
    kernel,
    plainRows.length,
    arena.integers(plainRows),
    arena.integers(starts),
    arena.integers(columns),
    arena.reals(values),
  );
}

/** The matrix A of a program's rows, in the kernel's memory. */
export class ConstraintMatrix {
  private readonly program: Program;
  private readonly parts = new Map<Loader, { size: number; arena: Arena; select(): void }>();

  constructor(program: Program) {
    this.program = program;
  }

  /** Loads and selects the parts. A program only grows, so a part is out of date when its size is. */
  update(): void {
    const { program, parts } = this;
    for (const [load, size] of [
      [loadBands, program.bands.length],
      [loadBlocks, program.rowCount + program.networkBlocks.length],
      [loadSlots, program.columnCount + program.networkBlocks.length],
      [loadPlainRows, program.rowCount],
    ] as const) {
      if (parts.get(load)?.size !== size) {
        parts.get(load)?.arena.dispose();
        const arena = new Arena();
        parts.set(load, { size, arena, select: load(program, arena) });
      }
      parts.get(load)?.select();
    }
  }

  select(): void {
    for (const part of this.parts.values()) part.select();
  }

  dispose(): void {
    for (const { arena } of this.parts.values()) arena.dispose();
    this.parts.clear();
  }
}
