import { statedUnit } from "../../../presentation/spreadsheet/column-names.js";
import { readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import { unitFactor } from "../../../presentation/spreadsheet/units.js";
import type { Field } from "../../../solver/case/field.js";
import { InputError } from "../../../solver/case/problem.js";
import type { ImportSession } from "../import-session.js";
import type { Mapping } from "../import-types.js";
import { sampleOf } from "../series/cell-kinds.js";
import { type Body, type BodyRow, columnName, unitIn } from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { textOf } from "../sheets/sheet.js";
import { holdsUnits, titleUnit } from "../sheets/stated-units.js";
import { LOG_ROLES, type LogColumns, logUnit } from "./log-columns.js";
import { readDuration } from "./log-times.js";

type Measured = "energy" | "meterStart" | "meterEnd" | "charger" | "duration";

/** For a column that states no unit: the units in turn, each with the largest median that a log has in it. */
const ENERGY_SIZES: [unit: string, most: number][] = [
  ["kWh", 500],
  ["Wh", Infinity],
];
const SIZES: Record<Measured, [unit: string, most: number][]> = {
  energy: ENERGY_SIZES,
  meterStart: ENERGY_SIZES,
  meterEnd: ENERGY_SIZES,
  charger: [
    ["kW", 500],
    ["W", Infinity],
  ],
  duration: [
    ["h", 20],
    ["min", 1000],
    ["s", Infinity],
  ],
};

interface Figure {
  column: number;
  field: Field;
  unit: string;
  unitColumn?: number;
}

/** Reads the energy, power and duration of a log's rows, in kWh, kW and hours. */
export class LogFigures {
  readonly reader: CellReader;
  private readonly figures: Partial<Record<Measured, Figure>> = {};

  constructor(
    private readonly body: Body,
    private readonly columns: LogColumns,
    private readonly session: ImportSession,
  ) {
    const hasEnd = (columns.end ?? columns.endTime) !== undefined;
    const roles = (Object.keys(SIZES) as Measured[]).filter((role) => columns[role] !== undefined);
    this.reader = new CellReader(
      body,
      roles.map((role) => columns[role] as number),
      session,
    );
    for (const role of roles)
      this.figures[role] = this.figure(role, columns[role] as number, role === "duration" && hasEnd);
  }

  unitOf(column: number): { unit: string; fieldUnit?: string } {
    const figure = Object.values(this.figures).find((one) => one?.column === column);
    return { unit: figure?.unit ?? "", fieldUnit: figure?.field.unit };
  }

  /** A duration beside an end `isSpare`: it only fills in for rows that have none, and only if its unit is stated. */
  private figure(role: Measured, column: number, isSpare: boolean): Figure | undefined {
    const { body, session } = this;
    const [header, [[fieldUnit]]] = [body.headers[column], SIZES[role]];
    const field: Field = { kind: "number", label: LOG_ROLES[role], meaning: "", unit: fieldUnit };
    const mapped = session.mappingFor(header, column, ({ unit }: Mapping) => unit !== undefined)?.unit;
    const unit = mapped ?? (logUnit(header) || titleUnit(body, column, [fieldUnit], session.warn));
    if (unitFactor(unit, fieldUnit) === undefined) {
      if (isSpare) return undefined;
      throw new InputError(
        `${body.sheet.source}: ${columnName(body, column)} is in ${unit}, which does not convert to ${fieldUnit}. Set its unit, or leave it out (--map).`,
      );
    }
    const hasOwnUnits = sampleOf(body, column).every(
      (cell) => readDuration(textOf(cell)) !== undefined || readQuantity(textOf(cell), ".").value?.unit,
    );
    if (unit !== "" || hasOwnUnits) return { column, field, unit };
    if (holdsUnits(body, column + 1)) return { column, field, unit, unitColumn: column + 1 };
    if (isSpare) return undefined;
    const { meterStart = 0, meterEnd = 0 } = this.columns;
    const sizeOf = (row: BodyRow): number =>
      role.startsWith("meter")
        ? this.reader.peekNumber(row, meterEnd) - this.reader.peekNumber(row, meterStart)
        : this.reader.peekNumber(row, column);
    const sizes = body.rows
      .slice(0, 5000)
      .map(sizeOf)
      .filter((size) => size > 0)
      .sort((a, b) => a - b);
    const [guess] = SIZES[role].find(([, most]) => (sizes[sizes.length >> 1] ?? 0) <= most) as [string, number];
    const { remark } = statedUnit(header);
    session.warn(
      `${body.sheet.source}: ${columnName(body, column)} gives no ${remark ? "known " : ""}unit, and was read in ${guess}, going by its size. If not, set its unit (--map).`,
    );
    return { column, field, unit: guess };
  }

  private read(row: BodyRow, figure: Figure | undefined): number | undefined {
    if (!figure) return undefined;
    const { column, field, unit, unitColumn } = figure;
    return this.reader.read(row, column, field, unitColumn === undefined ? unit : unitIn(row.cells[unitColumn])) as
      | number
      | undefined;
  }

  /** As `read`, for a figure that the row can do without, so that a cell which cannot be read counts as empty. */
  private peek(row: BodyRow, figure: Figure | undefined): number | undefined {
    const { length } = this.reader.faults;
    const value = this.read(row, figure);
    if (!this.reader.faults[length]?.includes("may mean")) this.reader.faults.length = length;
    return value;
  }

  energyKwh(row: BodyRow): number | undefined {
    const { energy, meterStart, meterEnd } = this.figures;
    return energy
      ? this.read(row, energy)
      : (this.read(row, meterEnd) ?? Number.NaN) - (this.read(row, meterStart) ?? Number.NaN);
  }

  chargerKw(row: BodyRow): number | undefined {
    return this.peek(row, this.figures.charger);
  }

  hours(row: BodyRow): number | undefined {
    const { duration } = this.figures;
    if (!duration) return undefined;
    const text = textOf(row.cells[duration.column]);
    const isMinutesAndSeconds =
      /mm?.ss/i.test(this.body.headers[duration.column].replace(/hh?.mm?.ss/i, "")) && /^\d+:\d\d$/.test(text);
    const hours = readDuration(text);
    return hours === undefined ? this.peek(row, duration) : hours / (isMinutesAndSeconds ? 60 : 1);
  }
}
