import type { Cursor } from "./cursor.js";
import {
  combined,
  type Matrix,
  MatrixError,
  mapped,
  numbersOf,
  type Subscript,
  scalar,
  selected,
  selectionSize,
  sizeOf,
  transposed,
  widthOf,
} from "./matrix.js";

export const NAME = /[A-Za-z]\w*(?:\.[A-Za-z]\w*)*/y;
export const TEXT = /'(?:[^'\n]|'')*'|"(?:[^"\n]|"")*"/y;
const NUMBER = /(?:\d+(?:\.(?![*/^]|\.\.)\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?(?!\w|\.\d)/y;
/** Nearly every row is plain numbers, and is read in one step. */
const PLAIN_ROW = /[-\d.][-+\d.eE \t]*(?=[;\n%\]])/y;
const CONSTANTS = new Map(
  Object.entries({ Inf: Infinity, inf: Infinity, NaN: Number.NaN, nan: Number.NaN, pi: Math.PI, true: 1, false: 0 }),
);
const FUNCTIONS = new Map(
  (["sqrt", "abs", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "log"] as const).map((name) => [
    name as string,
    Math[name],
  ]),
);
const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};
/** Bounds on the work that a short file can ask for. */
const MOST_CELLS = 20_000_000;
const DEEPEST_NESTING = 50;

/** Reads MATLAB's literals and arithmetic. There are no loops or calls, so reading always ends. */
export class ExpressionReader {
  readonly variables = new Map<string, Matrix>();
  /** Set while reading a table whose rows say how long they are, and so need not match. */
  padsShortRows = false;
  private cellsLeft = MOST_CELLS;
  /** For each open bracket, whether spaces part its elements, and what `end` stands for. */
  private readonly brackets: { inMatrix: boolean; end?: number }[] = [];

  constructor(private readonly cursor: Cursor) {}

  spend(cells: number): void {
    this.cellsLeft -= cells;
    if (!(this.cellsLeft >= 0)) throw new MatrixError(`the file works out more than ${MOST_CELLS} numbers`);
  }

  expression(): Matrix {
    const parts = [this.sum()];
    while (parts.length < 3 && this.cursor.takeAfterSpace(/:/y)) parts.push(this.sum());
    if (parts.length === 1) return parts[0];
    if (parts.some((part) => sizeOf(part) !== 1)) this.cursor.refuse();
    const [first, ...rest] = parts.flatMap(numbersOf);
    const [step, last] = rest.length === 2 ? rest : [1, rest[0]];
    const length = Math.max(0, Math.floor((last - first) / step + 1e-10) + 1);
    this.spend(length);
    return { rows: [Array.from({ length }, (_, k) => first + k * step)] };
  }

  /** Reads `rows, columns)`. One subscript will do for a vector. */
  subscripts(matrix: Matrix): Subscript[] {
    const subscript = (end: number): Subscript =>
      this.cursor.takeAfterSpace(/:/y) ? "all" : numbersOf(this.within({ inMatrix: false, end }, this.expression));
    const isRow = matrix.rows.length === 1;
    const first = subscript(isRow && this.cursor.sees(/[^,()\n]*\)/y) ? widthOf(matrix) : matrix.rows.length);
    const second = this.cursor.takeAfterSpace(/,/y) ? subscript(widthOf(matrix)) : undefined;
    if (!second && (isRow ? first === "all" : widthOf(matrix) !== 1)) this.cursor.refuse();
    this.close();
    const both = second ? [first, second] : isRow ? [[1], first] : [first, [1]];
    this.spend(selectionSize(matrix, both));
    return both;
  }

  private close(): void {
    if (!this.cursor.takeAfterSpace(/\)/y)) this.cursor.refuse();
  }

  private get inMatrix(): boolean {
    return this.brackets.at(-1)?.inMatrix ?? false;
  }

  private within(bracket: { inMatrix: boolean; end?: number }, read: () => Matrix): Matrix {
    if (this.brackets.length > DEEPEST_NESTING) throw new MatrixError("brackets are nested too deeply");
    this.brackets.push({ end: this.brackets.at(-1)?.end, ...bracket });
    const value = read.call(this);
    this.brackets.pop();
    return value;
  }

  private operate(left: Matrix, operator: string, right: Matrix): Matrix {
    const scalars = [left, right].map((side) => sizeOf(side) === 1);
    const isElementwise = { "*": scalars[0] || scalars[1], "/": scalars[1], "^": scalars[0] && scalars[1] }[operator];
    if (isElementwise === false) this.cursor.refuse();
    this.spend(Math.max(sizeOf(left), sizeOf(right)));
    return combined(left, right, OPERATIONS[operator.slice(-1)]);
  }

  private sum(): Matrix {
    let value = this.product();
    for (;;) {
      this.cursor.skipSpace();
      // In a matrix, "1 -2" is two elements, while "1 - 2" and "1-2" are one.
      const operator = this.cursor.take(this.inMatrix && this.cursor.followsSpace ? /[+-](?=\s)/y : /[+-]/y);
      if (!operator) return value;
      value = this.operate(value, operator, this.product());
    }
  }

  private product(): Matrix {
    let value = this.signed(this.power);
    for (;;) {
      const operator = this.cursor.takeAfterSpace(/\.?[*/]/y);
      if (!operator) return value;
      value = this.operate(value, operator, this.signed(this.power));
    }
  }

  private signed(read: () => Matrix): Matrix {
    const isNegative = /[-\u2212]/.test(this.cursor.takeAfterSpace(/[-+\u2212]/y) ?? "");
    const value = read.call(this);
    return isNegative ? this.operate(scalar(0), "-", value) : value;
  }

  private power(): Matrix {
    let value = this.primary();
    for (;;) {
      if (!this.cursor.followsSpace && this.cursor.take(/\.?'/y)) {
        this.spend(sizeOf(value));
        value = transposed(value);
        continue;
      }
      const operator = this.cursor.takeAfterSpace(/\.?\^/y);
      if (!operator) return value;
      value = this.operate(value, operator, this.signed(this.primary));
    }
  }

  private primary(): Matrix {
    const { cursor } = this;
    const number = cursor.takeAfterSpace(NUMBER);
    if (number) return scalar(Number(number.replace(/d/i, "e")));
    const text = cursor.take(TEXT);
    if (text) return scalar(text.slice(1, -1).replaceAll(text[0] + text[0], text[0]));
    if (cursor.take(/[[{]/y)) return this.within({ inMatrix: true }, this.literal);
    if (cursor.take(/\(/y)) return this.parenthesised();
    return this.named(cursor.take(NAME) ?? cursor.refuse());
  }

  private parenthesised(): Matrix {
    const value = this.within({ inMatrix: false }, this.expression);
    this.close();
    return value;
  }

  private named(name: string): Matrix {
    const variable = this.variables.get(name);
    if (this.cursor.take(this.inMatrix ? /\(/y : /[ \t]*\(/y)) {
      if (variable) return selected(variable, this.subscripts(variable));
      const change = FUNCTIONS.get(name) ?? this.cursor.refuse();
      const argument = this.parenthesised();
      this.spend(sizeOf(argument));
      return mapped(argument, change);
    }
    const constant = name === "end" ? this.brackets.at(-1)?.end : CONSTANTS.get(name);
    return variable ?? scalar(constant ?? this.cursor.refuse());
  }

  /** The elements of one row of a literal, side by side. Each may be a matrix itself. */
  private band(): Matrix["rows"] {
    const plain = this.cursor.peek(PLAIN_ROW)?.trim().split(/\s+/).map(Number);
    if (plain && !plain.some(Number.isNaN)) {
      this.cursor.take(PLAIN_ROW);
      return [plain];
    }
    let rows: Matrix["rows"] = [];
    do {
      const element = this.expression();
      this.spend(sizeOf(element));
      if (rows.length === 0) rows = element.rows.map((row) => [...row]);
      else if (element.rows.length === rows.length)
        for (const [r, row] of element.rows.entries()) for (const value of row) rows[r].push(value);
      else if (sizeOf(element) > 0) throw new MatrixError("the parts of this row differ in height");
      if (this.cursor.takeAfterSpace(/,/y)) this.cursor.skipSpace();
      else if (!this.cursor.followsSpace && !this.cursor.sees(/[;\n\]}]/y)) this.cursor.refuse();
    } while (!this.cursor.sees(/[;\n\]}]/y));
    return rows;
  }

  private literal(): Matrix {
    const { cursor } = this;
    const firstLine = cursor.line;
    const [rows, lines]: [Matrix["rows"], number[]] = [[], []];
    while (!cursor.takeAfterSpace(/[\]}]/y)) {
      if (cursor.atEnd) cursor.fail("this table has no closing bracket, so the file may have been cut off", firstLine);
      if (cursor.take(/[;\n]/y)) continue;
      const { line } = cursor;
      for (const row of this.band()) {
        if (rows.length > 0 && row.length !== rows[0].length && !this.padsShortRows)
          cursor.fail(`this row has ${row.length} values, but the one on line ${lines[0]} has ${rows[0].length}`, line);
        rows.push(row);
        lines.push(line);
      }
    }
    const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    this.spend(rows.length * width);
    for (const row of rows) while (row.length < width) row.push(Number.NaN);
    return { rows, lines };
  }
}
