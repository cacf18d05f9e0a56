import { basename } from "node:path";
import { readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import { isPowerOrEnergy, scaled, unitFactor, unitsIn } from "../../../presentation/spreadsheet/units.js";
import type { Field } from "../../../solver/case/field.js";
import { InputError } from "../../../solver/case/problem.js";
import type { ImportSession } from "../import-session.js";
import { type BodyRow, unitIn } from "../sheets/body.js";
import type { CellReader } from "../sheets/cell-reader.js";
import { textOf } from "../sheets/sheet.js";
import { companionOf, titleUnit } from "../sheets/stated-units.js";
import type { HourlySeries } from "./apply-series.js";
import { columnsWith, type Layout } from "./layout.js";
import type { Moment } from "./moments.js";
import { isEmptyAt, type SeriesSource } from "./sources.js";

const KINDS = ["MW", "MWh", "ratio"];

/** The unit of each row of a series: from its header, its cells, a column of units, the title or the file's name. */
function unitsOf(
  series: SeriesSource,
  layout: Layout,
  first: BodyRow,
  { warn }: ImportSession,
): (row: BodyRow) => string {
  const { body } = layout;
  const { source } = body.sheet;
  if (series.unit !== "") return () => series.unit;
  const unitColumn = companionOf(series.column, columnsWith(layout, "unit"));
  if (unitColumn !== undefined) return (row) => unitIn(row.cells[unitColumn]) || unitIn(first.cells[unitColumn]);
  const inCell = readQuantity(textOf(first.cells[series.column]), ".").value?.unit ?? "";
  let unit = unitFactor(inCell, "ratio") || isPowerOrEnergy(inCell) ? inCell : "";
  unit ||= titleUnit(body, series.column, KINDS, warn);
  const [inName, other] = unitsIn(basename(source).replace(/[-.]/g, " ")).filter(isPowerOrEnergy);
  if (unit === "" && inName && !other) {
    unit = inName;
    if (!/^m/i.test(unit)) warn(`${source}: the values were read in ${unit}, as its name says.`);
  }
  if (unit === "" && series.remark !== undefined)
    warn(
      `${source}: "${series.remark}" in "${series.name}" is not a known unit. If the values are not MW, set their unit (--map).`,
    );
  return () => unit;
}

/** Drops the empty cells of a series that is given less often than the file has rows, such as at every other quarter-hour. */
function withoutRegularBlanks(hours: Moment[][], column: number): Moment[][] {
  const filled = hours.map((moments) => moments.filter((moment) => !isEmptyAt(moment.row, moment.column ?? column)));
  const stride = hours[0].length / filled[0].length;
  const phase = hours[0].indexOf(filled[0][0]);
  const isRegular = hours.every(
    (moments, hour) =>
      moments.length === stride * filled[hour].length &&
      filled[hour].every((moment, k) => moments[phase + k * stride] === moment),
  );
  return isRegular && hours.length > 1 ? filled : hours;
}

/** The mean of each hour's values in MW or as factors. Energy per period is summed, which gives the mean power. */
export function readValues(
  series: SeriesSource,
  cuts: Moment[][][],
  layout: Layout,
  reader: CellReader,
  session: ImportSession,
): Pick<HourlySeries, "values" | "holds"> & { unit: string } {
  const parts = cuts.map((hours) => withoutRegularBlanks(hours, series.column));
  const [{ row: first }] = parts[0][0];
  const unitAt = unitsOf(series, layout, first, session);
  const unit = unitAt(first);
  const kind = unit === "" ? undefined : KINDS.find((known) => unitFactor(unit, known) !== undefined);
  if (unit !== "" && !kind)
    throw new InputError(
      `${layout.body.sheet.source}: "${series.name}" is in ${unit}, which is not a known unit of power or energy, or a factor. Convert it, or set its unit (--map).`,
    );
  const field: Field = { kind: "number", label: "Value", meaning: "", unit: kind };
  const meanOf = (moments: Moment[]): number => {
    let sum = 0;
    for (const { row, column = series.column } of moments) sum += reader.readNumber(row, column, field, unitAt(row));
    return moments.length === 1
      ? sum
      : Number((kind === "MWh" ? sum : scaled(sum, 1 / moments.length)).toPrecision(15));
  };
  const values = addedUp(parts.map((hours) => hours.map(meanOf)));
  return { values, unit, holds: kind === undefined ? undefined : kind === "ratio" ? "factors" : "mw" };
}

export function addedUp(lists: number[][]): number[] {
  if (lists.length === 1) return lists[0];
  return lists[0].map((_, hour) => Number(lists.reduce((sum, values) => sum + values[hour], 0).toPrecision(15)));
}
