/** A MATLAB value: a matrix of numbers, a cell array of names, or one text. */
export interface Matrix {
  rows: (number | string)[][];
  /** The line of the file on which each row stands, where it is known. */
  lines?: number[];
}

/** Positions from 1, or "all" for a colon. */
export type Subscript = number[] | "all";

/** A fault in a calculation, to which the reader adds the line. */
export class MatrixError extends Error {}

export const scalar = (value: number | string): Matrix => ({ rows: [[value]] });
export const widthOf = ({ rows }: Matrix): number => rows[0]?.length ?? 0;
export const sizeOf = (matrix: Matrix): number => matrix.rows.length * widthOf(matrix);

function numeric(value: number | string): number {
  if (typeof value === "string") throw new MatrixError(`'${value}' is text, where a number is needed`);
  return value;
}

export function transposed({ rows }: Matrix): Matrix {
  return { rows: (rows[0] ?? []).map((_, column) => rows.map((row) => row[column])) };
}

/** The numbers column by column, as MATLAB orders them. */
export function numbersOf(matrix: Matrix): number[] {
  return transposed(matrix).rows.flat().map(numeric);
}

export function mapped({ rows, lines }: Matrix, change: (value: number) => number): Matrix {
  return { rows: rows.map((row) => row.map((value) => change(numeric(value)))), lines };
}

export function combined(left: Matrix, right: Matrix, operate: (a: number, b: number) => number): Matrix {
  if (sizeOf(right) === 1) return mapped(left, (value) => operate(value, numeric(right.rows[0][0])));
  if (sizeOf(left) === 1) return mapped(right, (value) => operate(numeric(left.rows[0][0]), value));
  if (left.rows.length !== right.rows.length || widthOf(left) !== widthOf(right))
    throw new MatrixError("the two sides differ in size");
  return { rows: left.rows.map((row, r) => row.map((value, c) => operate(numeric(value), numeric(right.rows[r][c])))) };
}

/** Indices from 0. */
function resolve(subscript: Subscript, length: number, most = length): number[] {
  if (subscript === "all") return Array.from({ length }, (_, index) => index);
  const outside = subscript.find((position) => !Number.isInteger(position) || position < 1 || position > most);
  if (outside !== undefined) throw new MatrixError(`there is no row or column ${outside}`);
  return subscript.map((position) => position - 1);
}

export function selectionSize(matrix: Matrix, [rows, columns]: Subscript[]): number {
  return (rows === "all" ? matrix.rows : rows).length * (columns === "all" ? widthOf(matrix) : columns.length);
}

export function selected(matrix: Matrix, [rows, columns]: Subscript[]): Matrix {
  const [rowIndices, columnIndices] = [resolve(rows, matrix.rows.length), resolve(columns, widthOf(matrix))];
  const { lines } = matrix;
  return {
    rows: rowIndices.map((row) => columnIndices.map((column) => matrix.rows[row][column])),
    lines: lines && rowIndices.map((row) => lines[row]),
  };
}

function withoutRows(matrix: Matrix, [rows, columns]: Subscript[]): Matrix {
  if (columns !== "all") throw new MatrixError("only whole rows can be deleted");
  const gone = new Set(resolve(rows, matrix.rows.length));
  const isKept = (_: unknown, row: number): boolean => !gone.has(row);
  return { rows: matrix.rows.filter(isKept), lines: matrix.lines?.filter(isKept) };
}

const WIDEST_TABLE = 100;

/** `matrix(rows, columns) = value` on a copy. As in MATLAB, `[]` deletes, and the matrix grows with zeros. */
export function assigned(matrix: Matrix, subscripts: Subscript[], value: Matrix): Matrix {
  if (sizeOf(value) === 0) return selectionSize(matrix, subscripts) === 0 ? matrix : withoutRows(matrix, subscripts);
  const rowIndices = resolve(subscripts[0], matrix.rows.length, matrix.rows.length + value.rows.length);
  const columnIndices = resolve(subscripts[1], widthOf(matrix), Math.max(widthOf(matrix), WIDEST_TABLE));
  const fits = ({ rows }: Matrix): boolean =>
    rows.length === rowIndices.length && rows[0].length === columnIndices.length;
  const block = Math.min(value.rows.length, widthOf(value)) === 1 && !fits(value) ? transposed(value) : value;
  const isScalar = sizeOf(value) === 1;
  if (!isScalar && !fits(block)) throw new MatrixError("the two sides differ in size");
  const extent = (indices: number[], least: number): number => indices.reduce((a, b) => Math.max(a, b + 1), least);
  const width = extent(columnIndices, widthOf(matrix));
  const rows = Array.from({ length: extent(rowIndices, matrix.rows.length) }, (_, row) =>
    Array.from({ length: width }, (_, column) => matrix.rows[row]?.[column] ?? 0),
  );
  for (const [r, row] of rowIndices.entries())
    for (const [c, column] of columnIndices.entries())
      rows[row][column] = block.rows[isScalar ? 0 : r][isScalar ? 0 : c];
  return { rows, lines: matrix.lines };
}
