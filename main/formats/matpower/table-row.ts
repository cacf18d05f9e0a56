import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import { CONSTANTS } from "./columns.js";
import { type Matrix, widthOf } from "./matrix.js";

/** What the conversion has to tell. One remark about many rows becomes one warning. */
export class Findings {
  readonly faults: string[] = [];
  private readonly idsByRemark = new Map<string, string[]>();

  remark(text: string, id: string): void {
    const ids = this.idsByRemark.get(text) ?? [];
    this.idsByRemark.set(text, ids);
    ids.push(id);
  }

  get warnings(): string[] {
    return [...this.idsByRemark].map(([text, ids]) => `${text}: ${formatList(ids)}.`);
  }
}

export class TableRow {
  private hasFault = false;

  constructor(
    readonly values: number[],
    private readonly place: string,
    readonly findings: Findings,
  ) {}

  /** Only a row's first fault is told, since the others may follow from it. */
  fault(message: string): void {
    if (!this.hasFault) this.findings.faults.push(`${this.place}: ${message}`);
    this.hasFault = true;
  }

  /** The value in a column, by MATPOWER's name for it. It may be infinite, and is 0 where the table stops short. */
  limit(column: string): number {
    const value = this.values[(CONSTANTS.get(column) as number) - 1] ?? 0;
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
    return new TableRow(numbers, placeOf(row), findings);
  });
}
