import { compactName } from "../../../presentation/spreadsheet/column-names.js";
import { plainText } from "../../../presentation/spreadsheet/number-text.js";
import { type BodyRow, HEADER_SEARCH_ROWS, isUnitsRow, topRows } from "../sheets/body.js";
import { type Cell, filledCells, isBlank, type Sheet, textOf } from "../sheets/sheet.js";
import { isDateText, isWord } from "./cell-kinds.js";
import { readTimeOfDay } from "./timestamp.js";

export const ROLE_LABELS = {
  values: "Values",
  date: "Date or timestamp",
  year: "Year",
  month: "Month",
  day: "Day",
  hour: "Hour or period",
  minute: "Minute",
  zone: "Time zone",
  name: "Name of the series",
  unit: "Unit",
};
export type Role = keyof typeof ROLE_LABELS | "ignore";
export const TIME_ROLES: Role[] = ["date", "year", "month", "day", "hour", "minute"];

const ROLE_NAMES: [Role, RegExp][] = [
  ["year", /^(?:year|yr|jahr|annee)$/],
  ["month", /^(?:month|monat|mois)$/],
  ["day", /^(?:day(?:of(?:week|month|year)|no|number)?|weekday|dow|tag|jour)$/],
  [
    "hour",
    /^(?:h|t|hrs?|he|hb|hours?(?:of(?:the)?(?:day|week|year)|ending|beginning|no|number|index)?|(?:settlement|trading)?period|interval|(?:time)?step|stunde|heure|hora|oprhr)$/,
  ],
  ["minute", /^minutes?$/],
  ["zone", /timezone|^tz$|zeitzone|^(?:utc|gmt)?offset$/],
  ["date", /^(?:date|time|utc|epoch|unix|snapshot|datum|zeit|ts$)|(?:date|time|timestamp)$/],
  ["name", /^(?:(?:bus|node|load|area|zone|region|generator|unit|profile|series)(?:id|name)?|id|name)$/],
];
const LEAST_HOURS_ACROSS = 24;

export function roleNamed(header: string): Role | undefined {
  const name = compactName(header.slice(0, 80).replace(/[([](?![kmg]wh?[)\]]).*/i, ""));
  return ROLE_NAMES.find(([, pattern]) => pattern.test(name))?.[0];
}

const isTimeHeader = (cell: Cell): boolean => TIME_ROLES.includes(roleNamed(textOf(cell)) ?? "ignore");

/** The longest run of headers that count evenly: 1 to 24, H00 to H23, HE 1 to HE 24, 00:00 to 23:45. */
export function findHoursAcross(headers: string[]): Map<number, string> | undefined {
  const labels = headers.map((header) =>
    plainText(header.slice(0, 40)).replace(
      /^(?:h(?:our|r|e|b)?(?: ?ending)?|period|[ts]?p|t)[ _.]*|\s*[([].*$|(?<=^\d+)[.,]0$/gi,
      "",
    ),
  );
  const hourOf = (label: string): number =>
    /^\d+$/.test(label) ? Number(label) : (readTimeOfDay(label)?.clockMs ?? Number.NaN) / 3_600_000;
  const first = labels.findIndex(
    (label, column) => hourOf(label) <= 1 && hourOf(labels[column + 1] ?? "") > hourOf(label),
  );
  if (first < 0) return undefined;
  const step = hourOf(labels[first + 1]) - hourOf(labels[first]);
  const run = new Map<number, string>();
  for (let column = first; column < labels.length && step <= 1; column++) {
    const expected = hourOf(labels[first]) + (column - first) * step;
    const isMidnight = Math.abs(expected - 24) < 1e-6 && hourOf(labels[column]) === 0;
    if (!(Math.abs(hourOf(labels[column]) - expected) < 1e-6 || isMidnight)) break;
    run.set(column, isMidnight ? "24:00" : labels[column]);
  }
  return run.size >= LEAST_HOURS_ACROSS ? run : undefined;
}

/** The rows as far as the end of the first block that is long enough to be hours. Another table may follow it. */
function throughFirstTable(rows: BodyRow[]): BodyRow[] {
  let figures = 0;
  const end = rows.findIndex(({ number, cells }, k) => {
    const isAfterBreak = k > 0 && number > rows[k - 1].number + 1;
    if (isAfterBreak && figures >= 23) return true;
    figures = (isAfterBreak ? 0 : figures) + Number(/^\s*\d/.test(String(cells[0])));
    return false;
  });
  return end < 0 ? rows : rows.slice(0, end);
}

/** The header is the row above the first of several rows that look like those further down. It may be missing. */
export function findHeaderRow(sheet: Sheet): number {
  const top = throughFirstTable(topRows(sheet, 2 * HEADER_SEARCH_ROWS));
  const across = top.slice(0, HEADER_SEARCH_ROWS).find(({ cells }) => findHoursAcross(cells.map(textOf)));
  if (across) return across.number;
  const extent = ({ cells }: BodyRow): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  const words = ({ cells }: BodyRow): number => filledCells(cells.slice(0, 50)).filter(isWord).length;
  const usual = (measure: (row: BodyRow) => number): number => {
    const sorted = top
      .slice(top.length >> 1)
      .map(measure)
      .sort((a, b) => a - b);
    return sorted[sorted.length >> 1];
  };
  const [usualWords, usualExtent] = [usual(words), usual(extent)];
  const isData = (row: BodyRow): boolean =>
    words(row) <= usualWords && words(row) < extent(row) && !row.cells.slice(0, 50).some(isTimeHeader);
  const start = top.findIndex((row, k) => extent(row) >= usualExtent && top.slice(k, k + 2).every(isData));
  const above = top
    .slice(0, start < 0 ? 1 : start)
    .filter(({ cells }) => !isUnitsRow(cells) || cells.some(isTimeHeader));
  const wide = above.filter((row) => extent(row) >= usualExtent);
  const named = wide.findLast(({ cells }) => cells.some(isTimeHeader) && !cells.some(isDateText));
  const hasBlankCorner = start >= 0 && isBlank(top[start].cells[0]) && !isBlank(top[start + 1]?.cells[0]);
  if (hasBlankCorner && !named) return top[start].number;
  const header =
    named ??
    wide.findLast(({ cells }) => isBlank(cells[0]) || isWord(cells[0])) ??
    top.slice(0, Math.max(0, start)).at(-1);
  return header?.number ?? 0;
}
