import { meansEmpty, readClock } from "../../../presentation/spreadsheet/cell-text.js";
import { compactName } from "../../../presentation/spreadsheet/column-names.js";
import { plainText, readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import type { ImportSession } from "../import-session.js";
import type { Choice, Mapping } from "../import-types.js";
import {
  type Body,
  type BodyRow,
  bodyOf,
  HEADER_SEARCH_ROWS,
  isTotalLabel,
  isUnitsRow,
  topRows,
} from "../sheets/body.js";
import { type Cell, filledCells, isBlank, type Sheet, textOf } from "../sheets/sheet.js";
import { readTimeOfDay, readTimestamp, weekdayNumber } from "./timestamp.js";

const ROLE_LABELS = {
  values: "Values",
  date: "Date or timestamp",
  year: "Year",
  month: "Month",
  day: "Day",
  hour: "Hour or period",
  minute: "Minute",
  name: "Name of the series",
};
export type Role = keyof typeof ROLE_LABELS | "ignore";
export const ROLE_CHOICES: Choice[] = Object.entries(ROLE_LABELS).map(([value, label]) => ({ value, label }));
const TIME_ROLES: Role[] = ["date", "year", "month", "day", "hour", "minute"];

/** How an hourly sheet is arranged. */
export interface Layout {
  body: Body;
  roles: Role[];
  /** Set when the hours run across the columns: the hour or clock time that each of those columns stands for. */
  hoursAcross?: Map<number, string>;
}

const ROLE_NAMES: [Role, RegExp][] = [
  ["year", /^(?:year|yr|jahr|annee)$/],
  ["month", /^(?:month|monat|mois)$/],
  ["day", /^(?:day(?:of(?:week|month|year)|no|number)?|weekday|dow|tag|jour)$/],
  [
    "hour",
    /^(?:h|t|hrs?|he|hb|hours?(?:of(?:the)?(?:day|week|year)|ending|beginning|no|number|index)?|(?:settlement|trading)?period|interval|(?:time)?step|stunde|heure|hora|oprhr)$/,
  ],
  ["minute", /^minutes?$/],
  ["date", /^(?:date|time|utc|epoch|unix|snapshot|datum|zeit|ts$)|(?:date|time|timestamp)$/],
  ["name", /^(?:(?:bus|node|load|area|zone|region|generator|unit|profile|series)(?:id|name)?|id|name)$/],
];
const LEAST_HOURS_ACROSS = 24;

function roleNamed(header: string): Role | undefined {
  const name = compactName(header.slice(0, 80).replace(/[([](?![kmg]wh?[)\]]).*/i, ""));
  return ROLE_NAMES.find(([, pattern]) => pattern.test(name))?.[0];
}

const isTimeHeader = (cell: Cell): boolean => TIME_ROLES.includes(roleNamed(textOf(cell)) ?? "ignore");
const isNumber = (cell: Cell): boolean => typeof cell === "number" || readQuantity(cell, ".").value !== undefined;
const isDateText = (cell: Cell): boolean =>
  /\d\D+\d/.test(textOf(cell)) &&
  !/^[\d.,]+$/.test(textOf(cell).replace(/\..*\./, "x")) &&
  readTimestamp(textOf(cell)) !== undefined;
const isClock = (cell: Cell): boolean =>
  /:|m\.?$/i.test(textOf(cell)) && (readTimeOfDay(plainText(textOf(cell))) ?? readClock(textOf(cell))) !== undefined;
const isWord = (cell: Cell): boolean =>
  !/^\s*[-+($€£\u2212]?[\d.]/.test(String(cell)) && !isNumber(cell) && !isDateText(cell) && !meansEmpty(String(cell));

/** The longest run of headers that count evenly: 1 to 24, H00 to H23, HE 1 to HE 24, 00:00 to 23:45. */
function findHoursAcross(headers: string[]): Map<number, string> | undefined {
  const labels = headers.map((header) =>
    plainText(header.slice(0, 40)).replace(
      /^(?:h(?:our|r|e|b)?(?: ?ending)?|period|p|t)[ _.]*|\s*[([].*$|(?<=^\d+)[.,]0$/gi,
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

/** The header is the row above the first of several rows that look like those further down. It may be missing. */
function findHeaderRow(sheet: Sheet): number {
  const top = topRows(sheet, 2 * HEADER_SEARCH_ROWS);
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

function guessRole(header: string, cells: Cell[]): Role {
  const named = roleNamed(header);
  const most = (test: (cell: Cell) => boolean): boolean => cells.filter(test).length > cells.length / 2;
  if (cells.length === 0) return header === "" || named ? "ignore" : "values";
  if (most(isDateText)) return "date";
  if (most(isClock)) return "hour";
  if (most((cell) => weekdayNumber(textOf(cell)) >= 0)) return "day";
  if (named === "date" || named === "day")
    return most((cell) => readTimestamp(textOf(cell)) !== undefined)
      ? "date"
      : named === "day"
        ? "day"
        : most(isNumber)
          ? "hour"
          : "date";
  if (named && named !== "name") return named;
  if (most(isWord)) return "name";
  if (named && !cells.some((cell) => /[.,]\d*[1-9]/.test(textOf(cell))) && compactName(header) !== "load")
    return "name";
  return "values";
}

/** A first column of numbers that count up from 0 or 1 is the hour, in whatever language it is named. */
function findCounter(roles: Role[], { headers }: Body, sample: (column: number) => Cell[]): number | undefined {
  const [column, next] = columnsWith({ roles }, "values");
  if (next === undefined || /^\d/.test(headers[column])) return undefined;
  const numbers = sample(column).slice(0, 23).map(Number);
  const least = /^(?:|#|index|no|nr|row|unnamed.*)$/i.test(headers[column]) ? 3 : 12;
  const steps = numbers.filter((number, k) => number === numbers[k - 1] + 1).length;
  return numbers.length >= least && numbers[0] <= 1 && steps >= 0.8 * (numbers.length - 1) ? column : undefined;
}

/** Keeps one column for each role, and lets a full date stand in for its parts. */
function dropSpareRoles(roles: Role[], body: Body, sample: (column: number) => Cell[]): void {
  // Beside an hour column, a column that only looks like dates is a label.
  for (const column of roles.includes("hour") ? columnsWith({ roles }, "date") : [])
    if (!sample(column).some((cell) => readTimestamp(textOf(cell)))) roles[column] = "ignore";
  const hasDate = roles.includes("date");
  const hasTime =
    hasDate && new Set(sample(roles.indexOf("date")).map((cell) => readTimestamp(textOf(cell))?.clockMs ?? 0)).size > 1;
  const spare: Role[] = hasTime ? ["year", "month", "day", "hour", "minute"] : hasDate ? ["year", "month", "day"] : [];
  // A row counter gives way to a named hour, and a weekday to the day of the month.
  const weakness = (column: number): number =>
    Number(!roleNamed(body.headers[column])) + Number(roles[column] === "day" && sample(column).some(isWord));
  for (const role of [...TIME_ROLES, "name"] as Role[]) {
    const columns = [...roles.keys()]
      .filter((column) => roles[column] === role)
      .sort((a, b) => weakness(a) - weakness(b));
    for (const column of columns.slice(spare.includes(role) ? 0 : 1)) roles[column] = "ignore";
  }
}

/** A text column names series only if the times come round again for each name. Otherwise it is a remark. */
function namesSeries({ rows, headers }: Body, roles: Role[]): boolean {
  const timeColumns = columnsWith({ roles }, ...TIME_ROLES);
  const names = new Set(rows.map(({ cells }) => textOf(cells[roles.indexOf("name")])));
  const times = new Set(rows.map(({ cells }) => timeColumns.map((column) => cells[column]).join()));
  if (names.size > 1) return times.size <= rows.length * 0.75;
  return (
    roleNamed(headers[roles.indexOf("name")]) === "name" && roles.indexOf("values") === roles.lastIndexOf("values")
  );
}

export function findLayout(sheet: Sheet, session: ImportSession): Layout {
  const body = bodyOf(sheet, session.options.headerRow ?? findHeaderRow(sheet), false);
  const sample = (column: number): Cell[] =>
    filledCells(body.rows.slice(0, 100).map(({ cells }) => cells[column] ?? ""));
  const across = findHoursAcross(body.headers);
  const roles = body.headers.map((header, column) =>
    across?.has(column) ? "values" : guessRole(header, sample(column)),
  );
  // Under an hour column, the headers 1 to 24 are buses or areas.
  const timeRunsDown = roles.some(
    (role, column) =>
      (role === "hour" && roleNamed(body.headers[column])) ||
      (role === "date" && sample(column).some((cell) => readTimestamp(textOf(cell))?.clockMs)),
  );
  const hoursAcross = timeRunsDown ? undefined : across;
  if (hoursAcross)
    for (const [column, role] of roles.entries())
      if (role === "hour") roles[column] = "day";
      else if (role === "values" && !hoursAcross.has(column)) roles[column] = column === 0 ? "name" : "ignore";
  const counter = hoursAcross ? undefined : findCounter(roles, body, sample);
  if (counter !== undefined) roles[counter] = "hour";
  dropSpareRoles(roles, body, sample);
  const name = roles.indexOf("name");
  if (name >= 0 && !roles.includes("values")) roles[name] = sample(name).some(isWord) ? "ignore" : "values";
  else if (name >= 0 && !hoursAcross && !namesSeries(body, roles))
    roles[name] = sample(name).some(isWord) ? "ignore" : "values";
  body.headers.forEach((header, column) => {
    // A series that is left out by its name stays a series, so that the window can offer it again.
    const isRole = ({ from, to = "" }: Mapping): boolean =>
      to === "ignore" ? typeof from === "number" || roles[column] !== "values" : Object.hasOwn(ROLE_LABELS, to);
    roles[column] = (session.mappingFor(header, column, isRole)?.to as Role | undefined) ?? roles[column];
  });
  const timeColumn = roles.findIndex((role) => TIME_ROLES.includes(role));
  const isTotal = ({ cells }: BodyRow): boolean =>
    isTotalLabel(cells[timeColumn]) || (isTotalLabel(cells[0]) && roles[0] !== "name");
  for (const { number } of body.rows.filter(isTotal))
    session.warn(`${sheet.source}, row ${number}: left out as a row of totals.`);
  return { body: { ...body, rows: body.rows.filter((row) => !isTotal(row)) }, roles, hoursAcross };
}

export const hasTime = ({ roles, hoursAcross }: Layout): boolean =>
  hoursAcross !== undefined || roles.includes("hour") || roles.includes("date") || roles.includes("day");

export const columnsWith = ({ roles }: Pick<Layout, "roles">, ...wanted: Role[]): number[] =>
  [...roles.keys()].filter((column) => wanted.includes(roles[column]));
