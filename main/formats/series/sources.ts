import { readText } from "../../../presentation/spreadsheet/cell-text.js";
import { headerReadings } from "../../../presentation/spreadsheet/column-names.js";
import { readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import { scaled, unitFactor } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Field } from "../../../solver/case/field.js";
import { InputError } from "../../../solver/case/problem.js";
import { own } from "../../../solver/case/records.js";
import type { ImportSession } from "../import-session.js";
import type { Mapping } from "../import-types.js";
import type { BodyRow } from "../sheets/body.js";
import type { CellReader } from "../sheets/cell-reader.js";
import { columnLetters, textOf } from "../sheets/sheet.js";
import type { HourlySeries } from "./apply-series.js";
import { columnsWith, type Layout } from "./layout.js";
import type { Moment } from "./moments.js";

/** Where the values of one series stand. Series that share their rows share one list of them. */
export interface SeriesSource {
  name: string;
  unit: string;
  rows: BodyRow[];
  column: number;
  /** Set when the series has its column to itself. */
  header?: string;
}

/** "Load (kW)" is the series "Load" in kW, unless the case knows something by the whole name. */
function nameAndUnit(header: string, draft: CaseDraft): { name: string; unit: string } {
  const whole = readText(header);
  const isKnown = own(draft.profiles, whole) !== undefined && !/[)\]]$/.test(whole);
  const { name, unit } = headerReadings(header).find((reading) => reading.unit !== "") ?? {
    name: whole,
    unit: /(?<![a-z0-9])[kmg]wh?(?![a-z0-9])/i.exec(whole)?.[0] ?? "",
  };
  const isGlued = name !== "" && /^[a-z]/i.test(whole.slice(name.length)) && !/^[kmg]w/i.test(unit);
  return isGlued ? { name: whole, unit: "" } : { name: isKnown ? whole : name, unit };
}

export function findSeries(
  { body, roles, hoursAcross }: Layout,
  draft: CaseDraft,
  session: ImportSession,
): SeriesSource[] {
  const valueColumns = columnsWith({ roles }, "values");
  const columns = hoursAcross ? valueColumns.slice(0, 1) : valueColumns;
  const nameColumn = roles.indexOf("name");
  const rowsByName = new Map<string, BodyRow[]>();
  for (const row of body.rows) {
    const name = nameColumn < 0 ? "" : readText(String(row.cells[nameColumn] ?? ""));
    if (!rowsByName.get(name)?.push(row)) rowsByName.set(name, [row]);
  }
  return [...rowsByName].flatMap(([rowName, rows]) =>
    columns.map((column) => {
      const header = nameAndUnit(body.headers[column], draft);
      const columnLabel = hoursAcross || (rowName && columns.length === 1) ? "" : header.name;
      const unnamed = columns.length === 1 ? "series" : `column ${columnLetters(column)}`;
      const name = [rowName, columnLabel].filter(Boolean).join(" ") || unnamed;
      const hasUnit = ({ unit }: Mapping): boolean => unit !== undefined;
      const { unit = header.unit } =
        session.mappingFor(body.headers[column], column, hasUnit) ?? session.mappingFor(name, undefined, hasUnit) ?? {};
      return { name, unit, rows, column, ...(!rowName && { header: body.headers[column] }) };
    }),
  );
}

/** The mean of each hour's values in MW or as factors. Energy per period is summed, which gives the mean power. */
export function readValues(
  series: SeriesSource,
  hours: Moment[][],
  reader: CellReader,
  source: string,
): Pick<HourlySeries, "values" | "holds"> {
  const [{ row, column = series.column }] = hours[0];
  const unit = series.unit || (readQuantity(textOf(row.cells[column]), ".").value?.unit ?? "");
  const fieldUnit =
    unit === "" ? undefined : ["MW", "MWh", "ratio"].find((known) => unitFactor(unit, known) !== undefined);
  if (series.unit !== "" && !fieldUnit)
    throw new InputError(`${source}: "${series.name}" is in ${unit}, and must be power, energy or a factor.`);
  const field: Field = { kind: "number", label: "Value", meaning: "", unit: fieldUnit };
  const values = hours.map((moments) => {
    const sum = moments.reduce(
      (total, moment) => total + reader.readNumber(moment.row, moment.column ?? series.column, field, series.unit),
      0,
    );
    return moments.length === 1
      ? sum
      : Number((fieldUnit === "MWh" ? sum : scaled(sum, 1 / moments.length)).toPrecision(15));
  });
  return { values, holds: fieldUnit === undefined ? undefined : fieldUnit === "ratio" ? "factors" : "mw" };
}
