import { COLUMN_FIELDS, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import { compactName } from "../../../presentation/spreadsheet/column-names.js";
import { scaled, unitFactor } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Warn } from "../decode-text.js";
import type { Column } from "./columns.js";
import type { Row } from "./derived-columns.js";

/** A table whose cells have been read, and whose columns may still be taken for something else. */
export interface ReadTable {
  table: RowTable;
  columns: Column[];
  rows: Row[];
  draft: CaseDraft;
  warn: Warn;
}

/** A car's figures as multiples of its battery, to tell one vehicle's from a fleet's. */
const USUAL_BATTERY_MWH = 0.06;
const USUAL_PER_BATTERY: Record<string, number> = {
  maxMwh: 1,
  minMwh: 0.2,
  initialMwh: 0.6,
  finalMinMwh: 0.6,
  maxChargeMw: 0.18,
  maxDischargeMw: 0.18,
  tripMwh: 0.12,
  energyMwh: 0.12,
};

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
const figuresOf = (rows: Row[], field = ""): number[] =>
  rows.map((row) => row[field]).filter((value) => typeof value === "number");

function takeAs(column: Column, field: string, { rows }: ReadTable, factor = 1): void {
  for (const row of rows) {
    const value = row[column.field as string];
    delete row[column.field as string];
    row[field] = typeof value === "number" ? scaled(value, factor) : value;
  }
  column.field = field;
}

/** Looks a field up in a row of the file, or else in the case's row of the same id. */
function lookUp(existing: readonly Row[], idField: string): (row: Row, field: string) => number {
  const byId = new Map(existing.map((row) => [row.id, row]));
  return (row, field) => Number(row[field] ?? byId.get(row[idField])?.[field]);
}

/** A column in kW or kWh, or without a unit, is per vehicle if its figures are much more like a vehicle's than a fleet's. */
function perVehicleColumns(read: ReadTable): void {
  const { table, columns, rows, draft, warn } = read;
  const known = lookUp(draft.fleets, table === "trips" ? "fleet" : "id");
  const isMixed = columns.some(({ field }) => field?.endsWith("PerVehicle"));
  const batteryMwh = (row: Row): number =>
    Number(row.maxMwhPerVehicle) || known(row, "maxMwh") / known(row, "vehicles") || USUAL_BATTERY_MWH;
  for (const [field, share] of Object.entries(USUAL_PER_BATTERY)) {
    const column = columns.find((one) => one.field === field && !one.isMapped && !/total|fleet/i.test(one.header));
    if (!column || columns.some((other) => other.field === `${field}PerVehicle`)) continue;
    const fleets = rows.filter((row) => Number(row[field]) > 0 && known(row, "vehicles") > 1);
    const hasUnit = column.unit !== "" || /mw/i.test(column.header);
    const isSmallUnit = (unitFactor(column.unit, COLUMN_FIELDS[table][field].unit) ?? 1) < 1;
    if (fleets.length === 0 || (hasUnit ? !isSmallUnit : !isMixed)) continue;
    const factor = hasUnit ? 1 : 1e-3;
    const oddness = (mwOf: (row: Row) => number): number =>
      median(
        fleets.map((row) =>
          Math.abs(Math.log(mwOf(row) / (share * (field === "maxMwh" ? USUAL_BATTERY_MWH : batteryMwh(row))))),
        ),
      );
    const [asEach, asTotal] = [
      oddness((row) => Number(row[field]) * factor),
      oddness((row) => Number(row[field]) / known(row, "vehicles")),
    ];
    const isEach = asEach + (isMixed ? 0 : Math.log(5)) < asTotal;
    if (isEach) {
      takeAs(column, `${field}PerVehicle`, read, factor);
      warn(`"${column.header}" was read per vehicle, going by the size of its figures. If not, say so (--map).`);
    } else if (isMixed)
      warn(`"${column.header}" was read as the whole fleet's. If it is per vehicle, say so in its header.`);
  }
}

/** A column without a unit whose figures are all at most 1, beside units of many MW, holds shares of their max output. */
function shareColumns(read: ReadTable): void {
  const { columns, rows, draft, warn } = read;
  const fields = COLUMN_FIELDS.generators;
  const known = lookUp(draft.generators, "id");
  for (const column of columns) {
    const variant = Object.keys(fields).find((key) => column.field && fields[key].gives === column.field);
    if (!variant || column.unit !== "" || column.unitColumn !== undefined || /mw/i.test(column.header)) continue;
    const figures = figuresOf(rows, column.field);
    const sizes = rows.filter((row) => row[column.field as string]).map((row) => known(row, "maxMw"));
    if (!(median(sizes) >= 10) || figures.some((figure) => Math.abs(figure) > 1)) continue;
    if (column.isMapped)
      warn(
        `"${column.header}" was read in MW, but looks like shares of the max output. If so, set its unit to pu (--map).`,
      );
    else {
      takeAs(column, variant, read);
      warn(
        `"${column.header}" was read as shares of the max output, since none is above 1. If it is in MW, set its unit (--map).`,
      );
    }
  }
}

function unitColumns(read: ReadTable): void {
  const { columns, rows, warn } = read;
  shareColumns(read);
  const heatRate = columns.find(({ field, unit }) => field === "heatRate" && unit === "");
  if (heatRate && median(figuresOf(rows, "heatRate")) > 1000) {
    takeAs(heatRate, "heatRate", read, 1e-3);
    heatRate.unit = "Btu/kWh";
    warn(`"${heatRate.header}" gives no unit, and was read in Btu/kWh.`);
  }
  // Tables write 0 where a unit never fails.
  for (const row of rows) if (row.repairHours === 0) row.repairHours = undefined;
  for (const { field = "", header } of columns.filter(({ field }) => /^min(?:Up|Down)Hours$/.test(field ?? "")))
    for (const row of rows.filter((one) => Number(one[field]) % 1 > 0)) {
      row[field] = Math.ceil(Number(row[field]));
      warn(`"${header}" was rounded up to whole hours.`);
    }
}

function lineColumns(read: ReadTable): void {
  const { columns, rows, warn } = read;
  for (const { field = "", header } of columns) {
    // In MATPOWER, PSS/E and PowerWorld, a rating of 0 stands for none.
    const isRating = /^(?:rate[abc123]|limmva)/.test(compactName(header));
    const zeroIsNone =
      field === "repairHours" ||
      (isRating && field === "limitMw") ||
      (field === "emergencyLimitMw" && !/^emergency ?limit/i.test(header));
    for (const row of rows) if (zeroIsNone && row[field] === 0) row[field] = undefined;
  }
  const reactance = columns.find(({ field, unit }) => field === "reactance" && unit === "");
  if (!reactance || /pu|p\.u/i.test(reactance.header)) return;
  const isPypsa = reactance.header === "x" && columns.some(({ header }) => header === "bus0");
  const hasVoltage = columns.some(({ field }) => field === "voltageKv");
  if (hasVoltage && !reactance.isMapped && (isPypsa || median(figuresOf(rows, "reactance")) > 2)) {
    takeAs(reactance, "reactanceOhm", read);
    warn(
      `"${reactance.header}" was read in ohms, and converted at each line's voltage. If it is per unit, set its unit (--map).`,
    );
  } else if (isPypsa)
    warn(
      '"x" was read as per unit, but PyPSA gives it in ohms. To convert it, add a column v_nom with the voltage in kV.',
    );
}

/** Applies what other tools' tables leave unsaid: shares, figures per vehicle, ohms, and 0 for none. Each guess is told. */
export function applyConventions(read: ReadTable): void {
  if (read.table === "fleets" || read.table === "trips") perVehicleColumns(read);
  else if (read.table === "generators") unitColumns(read);
  else if (read.table === "lines") lineColumns(read);
}
