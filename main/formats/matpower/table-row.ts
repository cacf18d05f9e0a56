import { InputError } from "../../../solver/case/problem.js";
import { type Findings, SourceRow } from "../grids/findings.js";
import { CONSTANTS, DC_LINE_COLUMNS } from "./columns.js";
import { type Matrix, widthOf } from "./matrix.js";

export class TableRow extends SourceRow {
  constructor(
    readonly values: number[],
    place: string,
    findings: Findings,
    private readonly columns: Map<string, number>,
  ) {
    super(place, findings);
  }

  /** The value in a column, by MATPOWER's name for it. It may be infinite, and is 0 where the table stops short. */
  limit(column: string): number {
    const value = this.values[(this.columns.get(column) as number) - 1] ?? 0;
    if (Number.isNaN(value)) this.fault(`${column} is not a number`);
    return value || 0;
  }

  finite(column: string): number {
    const value = this.limit(column);
    if (!Number.isFinite(value)) this.fault(`${column} must be finite`);
    return value;
  }
}

export function tableRows(
  name: string,
  table: Matrix,
  leastWidth: number,
  source: string,
  findings: Findings,
): TableRow[] {
  const placeOf = (row: number): string =>
    `${table.lines?.[row] === undefined ? "" : `line ${table.lines[row]}, `}${name} row ${row + 1}`;
  if (table.rows.length > 0 && widthOf(table) < leastWidth)
    throw new InputError(`${source}, ${placeOf(0)}: it has ${widthOf(table)} columns, and needs ${leastWidth}.`);
  return table.rows.map((values, row) => {
    const numbers = values.map((value) => (typeof value === "number" ? value : Number.NaN));
    return new TableRow(numbers, placeOf(row), findings, name === "dcline" ? DC_LINE_COLUMNS : CONSTANTS);
  });
}
