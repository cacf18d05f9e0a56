import { asTyped, type CellValue, type Reading, readCell } from "../../../presentation/spreadsheet/cell-text.js";
import {
  type DecimalMark,
  decimalMarkOf,
  readQuantity,
  readsTwoWays,
} from "../../../presentation/spreadsheet/number-text.js";
import type { Field } from "../../../solver/case/field.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import { type Body, type BodyRow, columnName } from "./body.js";
import { UNCALCULATED } from "./sheet.js";

const SPREADSHEET_ERROR = /^#(?:N\/A|[A-Z/0]+[!?])$/;

/** Reads the cells of one sheet as values, and gathers their faults by row and column. */
export class CellReader {
  readonly faults: string[] = [];
  private readonly marks = new Map<number, DecimalMark | undefined>();
  private readonly sheetMark?: DecimalMark;
  private hasWarned = false;

  constructor(
    private readonly body: Body,
    numberColumns: number[],
    private readonly session: ImportSession,
  ) {
    const given = { point: ".", comma: ",", none: undefined }[session.options.decimal ?? "none"] as
      | DecimalMark
      | undefined;
    for (const column of numberColumns) this.marks.set(column, given ?? decimalMarkOf(this.texts(column)));
    const shown = new Set([...this.marks.values()].filter(Boolean));
    this.sheetMark = given ?? (shown.size > 1 ? "unknown" : [...shown][0]);
  }

  private *texts(column: number): Generator<string> {
    for (const { cells } of this.body.rows) {
      const cell = cells[column];
      if (typeof cell === "string") yield cell;
    }
  }

  /** Where no number shows the mark, the delimiter hints at it: commas go with points, and semicolons with either. */
  private markFor(text: string, row: BodyRow, column: number): DecimalMark | undefined {
    const shown = this.marks.get(column) ?? this.sheetMark;
    if (shown !== undefined || !readsTwoWays(text)) return shown;
    const { delimiter, source } = this.body.sheet;
    if (delimiter === ";" || (delimiter !== "," && text.includes(","))) return "unknown";
    if (!this.hasWarned && (delimiter !== "," || text.includes(","))) {
      this.hasWarned = true;
      this.session.warn(
        `${source}, row ${row.number}: "${text.trim()}" was read as ${Number.parseFloat(text.replace(/[^\d.]/g, ""))}. ` +
          "If the file has decimal commas, set the decimal mark (--decimal comma).",
      );
    }
    return ".";
  }

  private reading(row: BodyRow, column: number, field: Field, unit: string): Reading<CellValue> {
    const cell = row.cells[column] ?? "";
    if (typeof cell === "number") return readCell(field, String(cell), { decimalMark: ".", unit });
    if (cell === UNCALCULATED)
      return {
        fault: `holds a formula that was never calculated (${cell}). Open the workbook in a spreadsheet and save it`,
      };
    if (SPREADSHEET_ERROR.test(cell) && !this.session.isExported)
      return { fault: `holds the spreadsheet error ${cell}` };
    if (field.kind === "text") return readCell(field, this.session.isExported ? cell : asTyped(cell));
    // An exported curve has decimal points, whichever spreadsheet has saved the numbers around it since.
    const decimalMark = field.kind === "curve" ? undefined : this.markFor(cell, row, column);
    const reading = readCell(field, cell, { decimalMark, unit });
    return reading.fault?.includes("may mean")
      ? { fault: `${reading.fault}: set the decimal mark (--decimal point or comma)` }
      : reading;
  }

  fault(row: BodyRow, column: number, message: string): void {
    this.faults.push(`row ${row.number}, ${columnName(this.body, column)}: ${message}`);
  }

  /** The value, or undefined for a cell that is empty or has been reported. */
  read(row: BodyRow, column: number, field: Field, unit = ""): CellValue | undefined {
    const { value, fault } = this.reading(row, column, field, unit);
    if (fault !== undefined) this.fault(row, column, fault);
    return value;
  }

  /** As `read`, for a number that must be there. */
  readNumber(row: BodyRow, column: number, field: Field, unit = ""): number {
    const { value, fault = value === undefined ? "the value is missing" : undefined } = this.reading(
      row,
      column,
      field,
      unit,
    );
    if (fault !== undefined) this.fault(row, column, fault);
    return typeof value === "number" ? value : Number.NaN;
  }

  /** The figure as it stands, without a report if it cannot be read. */
  peekNumber(row: BodyRow, column: number): number {
    const cell = row.cells[column] ?? "";
    if (typeof cell === "number") return cell;
    return readQuantity(cell, this.marks.get(column) ?? this.sheetMark).value?.amount ?? Number.NaN;
  }

  finish(): void {
    refuseFaults(this.body.sheet.source, [...new Set(this.faults)]);
  }
}
