import { meansEmpty, readText } from "../../../presentation/spreadsheet/cell-text.js";
import { statedUnit } from "../../../presentation/spreadsheet/column-names.js";
import { isUnit } from "../../../presentation/spreadsheet/units.js";
import type { ImportSession } from "../import-session.js";
import type { Mapping } from "../import-types.js";
import { type BodyRow, isTotalLabel } from "../sheets/body.js";
import { columnLetters } from "../sheets/sheet.js";
import { columnsWith, type Layout } from "./layout.js";
import { demandAmong, type SeriesUse, type TargetFinder } from "./targets.js";

/** Where the values of one series stand. Series that share their rows share one list of them. */
export interface SeriesSource {
  name: string;
  /** The other names by which a mapping may call it, besides its column's header. */
  aliases: string[];
  /** As the header or a mapping gives it. */
  unit: string;
  /** Words in the header's brackets that are no unit. */
  remark?: string;
  /** Several lists are added up: the sub-areas of an area, or the meters of a site. */
  parts: BodyRow[][];
  column: number;
}

/** "Load (kW)" is the series "Load" in kW, unless the case knows something by the whole name. */
function nameAndUnit(header: string, finder: TargetFinder): Pick<SeriesSource, "name" | "unit" | "remark"> {
  const whole = readText(header);
  const { name, unit, remark } = statedUnit(whole);
  const isGlued = name !== "" && /^[a-z]/i.test(whole.slice(name.length)) && !/^[kmg]w/i.test(unit);
  const isKnown = finder.hasExactly(whole);
  if (isGlued || (isKnown && !isUnit(unit))) return { name: whole, unit: "" };
  return { name: unit === "" || (isKnown && !/[)\]]$/.test(whole)) ? whole : name, unit, remark };
}

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/**
 * The rows of each name. A further name column gives parts to add up if each of its names lies within one name of the
 * first, as sub-areas do. Otherwise, as with "actual" and "forecast", it is part of the name.
 */
function rowsByName({ body, nameColumns }: Layout): Map<string, BodyRow[][]> {
  const nameOf = (columns: number[]) => (row: BodyRow) =>
    columns.map((column) => readText(String(row.cells[column] ?? ""))).join(" ");
  const count = (columns: number[]): number => new Set(body.rows.map(nameOf(columns))).size;
  const [first, ...further] = nameColumns;
  const within = further.filter(
    (column) =>
      count([first, column]) === count([column]) &&
      (count([first]) > 1 || /area|zone|bus|node|station|feeder|meter|site|unit|plant/i.test(body.headers[column])),
  );
  const groups = groupBy(body.rows, nameOf(nameColumns.filter((column) => !within.includes(column))));
  return new Map(
    [...groups].map(([name, rows]) => {
      const parts = groupBy(rows, nameOf(within));
      const total = [...parts].find(([part]) => isTotalLabel(part));
      return [name, total ? [total[1]] : [...parts.values()]];
    }),
  );
}

export function findSeries(
  layout: Layout,
  finder: TargetFinder,
  use: SeriesUse,
  session: ImportSession,
): SeriesSource[] {
  const { body, hoursAcross } = layout;
  const valueColumns = columnsWith(layout, "values");
  const columns = hoursAcross ? valueColumns.slice(0, 1) : valueColumns;
  const headers = columns.map((column) => nameAndUnit(body.headers[column], finder));
  // Beside a column of names, the column of demand goes by those names alone.
  const isOpen = (k: number): boolean => session.mappingFor(body.headers[columns[k]], columns[k])?.to !== "ignore";
  const open = [...columns.keys()].filter(isOpen);
  const main = open.length === 1 ? open[0] : use === "loads" ? open[demandAmong(open.map((k) => headers[k].name))] : -1;
  return [...rowsByName(layout)].flatMap(([rowName, parts]) =>
    columns.map((column, k) => {
      const header = headers[k];
      const fullName = [rowName, hoursAcross ? "" : header.name].filter(Boolean).join(" ");
      const name =
        (k === main && rowName) || fullName || (columns.length === 1 ? "series" : `column ${columnLetters(column)}`);
      const hasUnit = ({ unit }: Mapping): boolean => unit !== undefined;
      const mapping =
        session.mappingFor(body.headers[column], column, hasUnit) ?? session.mappingFor(name, undefined, hasUnit);
      const stated = mapping?.unit === undefined ? header : { unit: mapping.unit };
      return { ...stated, name, aliases: [fullName], parts, column };
    }),
  );
}

export const isEmptyAt = (row: BodyRow, column: number): boolean => {
  const cell = row.cells[column] ?? "";
  return typeof cell === "string" && !/^\d/.test(cell) && meansEmpty(cell.trim());
};
