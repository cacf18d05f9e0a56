import { compactName, headerWords } from "../../../presentation/spreadsheet/column-names.js";
import type { ImportSession } from "../import-session.js";
import type { Choice, Mapping } from "../import-types.js";
import { type Body, type BodyRow, bodyOf, isTellingUnit, isTotalLabel } from "../sheets/body.js";
import { type Cell, isBlank, type Sheet, textOf } from "../sheets/sheet.js";
import { isClock, isDateText, isNumber, isWord, mostOf, sampleOf } from "./cell-kinds.js";
import { findHeaderRow, findHoursAcross, ROLE_LABELS, type Role, roleNamed, TIME_ROLES } from "./header-row.js";
import { readTimestamp, weekdayNumber } from "./timestamp.js";
import { ZONE_HOURS, zoneIn } from "./zone.js";

export const ROLE_CHOICES: Choice[] = Object.entries(ROLE_LABELS).map(([value, label]) => ({ value, label }));

/** How an hourly sheet is arranged. */
export interface Layout {
  body: Body;
  roles: Role[];
  /** The columns that tell series apart within a column of values, the most telling first. */
  nameColumns: number[];
  /** Set when the hours run across the columns: the hour or clock time that each of those columns stands for. */
  hoursAcross?: Map<number, string>;
}

/** A layout while its roles are being settled. The user has given those of the `pinned` columns. */
interface Draft extends Pick<Layout, "body" | "roles"> {
  pinned: Set<number>;
  sample(column: number): Cell[];
}

function guessRole(header: string, cells: Cell[]): Role {
  const named = roleNamed(header);
  const most = (test: (cell: Cell) => boolean): boolean => mostOf(cells, test);
  if (cells.length === 0) return header === "" || named ? "ignore" : "values";
  if (most((cell) => isDateText(cell) || /^\d{1,4}([-/.])\d\d?\1\d{2,4}[ T]\d\d?:/.test(textOf(cell)))) return "date";
  if (named === "zone" || (named !== "name" && most((cell) => ZONE_HOURS.has(textOf(cell))))) return "zone";
  if (most(isTellingUnit) || (/uom|units$|measure$|einheit/i.test(header) && most(isWord) && new Set(cells).size === 1))
    return "unit";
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
  const isLabel = (cell: Cell): boolean => named === "hour" && !/\d/.test(textOf(cell));
  if (named && named !== "name" && !most(isLabel)) return named;
  if (/^(?:19|20)\d{6}$/.test(textOf(cells[0])) && cells.every((cell) => readTimestamp(textOf(cell)))) return "date";
  if (most(isWord)) return "name";
  if (named && !cells.some((cell) => /[.,]\d*[1-9]/.test(textOf(cell))) && compactName(header) !== "load")
    return "name";
  return "values";
}

/** A first column of numbers that count up from 0 or 1 is the hour, in whatever language it is named. */
function findCounter({ roles, body: { headers }, sample }: Draft): number | undefined {
  const [column, next] = columnsWith({ roles }, "values");
  if (next === undefined || /^\d/.test(headers[column])) return undefined;
  const numbers = sample(column).slice(0, 23).map(Number);
  const least = /^(?:|#|index|no|nr|row|unnamed.*)$/i.test(headers[column]) ? 3 : 12;
  const steps = numbers.filter((number, k) => number === numbers[k - 1] + 1).length;
  return numbers.length >= least && numbers[0] <= 1 && steps >= 0.8 * (numbers.length - 1) ? column : undefined;
}

/** A table with a column for each day becomes one with a row for each day and hour. */
function withDaysDown(body: Body): Body {
  const { headers, rows } = body;
  const days = [...headers.keys()].filter((k) => isDateText(headers[k]) || weekdayNumber(headers[k]) >= 0);
  const keys = [...headers.keys()].filter((k) => k < days[0]);
  const hasDates = keys.some((column) => mostOf(sampleOf(body, column), isDateText));
  const isAcross = days.length > 1 || (days.length === 1 && headers.length === 2 && isDateText(headers[1]));
  if (!isAcross || keys.length === 0 || hasDates || rows.length < 23) return body;
  const filled = days.flatMap((day) =>
    rows.flatMap(({ number, cells }) =>
      isBlank(cells[day]) ? [] : [{ number, cells: [headers[day], ...keys.map((k) => cells[k] ?? ""), cells[day]] }],
    ),
  );
  const sheet = { ...body.sheet, isRearranged: true };
  return { ...body, sheet, headers: ["Day", ...keys.map((k) => headers[k]), "Values"], rows: filled };
}

/** Keeps one column for each part of the time, and lets a full date stand in for its parts. */
function dropSpareRoles(draft: Draft, isZoneGiven: boolean): void {
  const { roles, body, pinned, sample } = draft;
  // Beside an hour column, a column that only looks like dates is a label.
  for (const column of roles.includes("hour") ? columnsWith(draft, "date") : [])
    if (!sample(column).some((cell) => readTimestamp(textOf(cell))) && !pinned.has(column)) roles[column] = "ignore";
  const hasClock = (column: number): boolean =>
    new Set(sample(column).map((cell) => readTimestamp(textOf(cell))?.clockMs ?? 0)).size > 1;
  // A row counter gives way to a named hour, a weekday to the day of the month, and the end of a period to its start.
  // UTC is best if there is a zone to convert it to, and otherwise local time is.
  const weakness = (column: number): number => {
    const isUtc = zoneIn(body.headers[column])?.fixedOffsetMs === 0;
    const isDate = roles[column] === "date";
    return pinned.has(column)
      ? -1
      : Number(!isDate && !roleNamed(body.headers[column])) +
          Number(roles[column] === "day" && sample(column).some(isWord)) +
          (isDate && !hasClock(column) && !roles.includes("hour") ? 4 : 0) +
          (isDate && /\b(?:publish|creat|updat|issue|modif)/.test(headerWords(body.headers[column])) ? 2 : 0) +
          (/\b(?:end|to|until|bis)\b/.test(headerWords(body.headers[column])) ? 0.5 : 0) +
          (isUtc === isZoneGiven ? 0 : 0.25);
  };
  const keepBest = (role: Role, count: number): void => {
    const columns = columnsWith(draft, role).sort((a, b) => weakness(a) - weakness(b));
    for (const column of columns.slice(pinned.has(columns[0]) ? 1 : count)) roles[column] = "ignore";
  };
  keepBest("date", 1);
  keepBest("zone", 1);
  const date = roles.indexOf("date");
  const spare: Role[] =
    date < 0 ? [] : ["year", "month", "day", ...(hasClock(date) ? (["hour", "minute"] as const) : [])];
  for (const role of TIME_ROLES.slice(1)) keepBest(role, spare.includes(role) ? 0 : 1);
}

/**
 * A text column names series if the times come round again for each name, or if it names one thing that the case has.
 * Otherwise it is a remark. Further columns count while they still tell rows of the same time apart.
 */
function chooseNames(draft: Draft, isAcross: boolean, isKnown: (name: string) => boolean): number[] {
  const { body, roles, pinned, sample } = draft;
  const candidates = columnsWith(draft, "name");
  if (candidates.length === 0) return [];
  const timeColumns = columnsWith(draft, ...TIME_ROLES);
  const countDistinct = (columns: number[]): number =>
    new Set(body.rows.map(({ cells }) => columns.map((column) => cells[column]).join("\0"))).size;
  const times = countDistinct(timeColumns);
  const splits = (chosen: number[], column: number): boolean =>
    countDistinct([...timeColumns, ...chosen, column]) -
      (chosen.length ? countDistinct([...timeColumns, ...chosen]) : times) >=
    Math.max(Math.min(2, times), times / 3);
  const hasValues = roles.includes("values");
  const scored = candidates.map((column) => {
    const isNamed = roleNamed(body.headers[column]) === "name";
    const isLone = new Set(sample(column)).size === 1;
    const known = (isNamed || sample(column).some(isWord)) && sample(column).some((cell) => isKnown(textOf(cell)));
    const doesSplit = hasValues && splits([], column);
    const standsAlone = isLone && hasValues && (known || (isNamed && columnsWith(draft, "values").length === 1));
    const counts = pinned.has(column) || doesSplit || standsAlone || isAcross;
    return {
      column,
      score: counts
        ? 1 + Number(isNamed) + 2 * Number(doesSplit) + 4 * Number(known) + 8 * Number(pinned.has(column))
        : 0,
    };
  });
  const chosen: number[] = [];
  for (const { column, score } of scored.sort((a, b) => b.score - a.score))
    if (pinned.has(column) || (score > 0 && (chosen.length === 0 || splits(chosen, column)))) chosen.push(column);
    else roles[column] = sample(column).some(isWord) || chosen.length > 0 ? "ignore" : "values";
  return chosen;
}

/** `isKnown` says whether the case has something of a name. */
export function findLayout(sheet: Sheet, session: ImportSession, isKnown = (_name: string): boolean => false): Layout {
  const body = withDaysDown(bodyOf(sheet, session.options.headerRow ?? findHeaderRow(sheet), false));
  const samples = body.headers.map((_, column) => sampleOf(body, column));
  const sample = (column: number): Cell[] => samples[column];
  const across = findHoursAcross(body.headers);
  const roles = body.headers.map((header, column) =>
    across?.has(column) ? "values" : guessRole(header, sample(column)),
  );
  const draft: Draft = { body, roles, sample, pinned: new Set() };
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
  const counter = hoursAcross ? undefined : findCounter(draft);
  if (counter !== undefined) roles[counter] = "hour";
  body.headers.forEach((header, column) => {
    const { from, to } = session.mappingFor(header, column, ({ to }: Mapping) => to !== undefined) ?? {};
    // A series that is left out by its name stays a series, so that the window can offer it again.
    if (to === undefined || (to === "ignore" && typeof from === "string" && roles[column] === "values")) return;
    roles[column] = to === "ignore" || Object.hasOwn(ROLE_LABELS, to) ? (to as Role) : "values";
    draft.pinned.add(column);
  });
  dropSpareRoles(draft, session.options.zone !== undefined);
  const nameColumns = chooseNames(draft, hoursAcross !== undefined, isKnown);
  const timeColumn = roles.findIndex((role) => TIME_ROLES.includes(role));
  const isTotal = ({ cells }: BodyRow): boolean =>
    isTotalLabel(cells[timeColumn]) || (isTotalLabel(cells[0]) && roles[0] !== "name");
  for (const number of new Set(body.rows.filter(isTotal).map((row) => row.number)))
    session.warn(`${sheet.source}, row ${number}: left out as a row of totals.`);
  return { body: { ...body, rows: body.rows.filter((row) => !isTotal(row)) }, roles, nameColumns, hoursAcross };
}

export const hasTime = ({ roles, hoursAcross }: Layout): boolean =>
  hoursAcross !== undefined || roles.includes("hour") || roles.includes("date") || roles.includes("day");

export const columnsWith = ({ roles }: Pick<Layout, "roles">, ...wanted: Role[]): number[] =>
  [...roles.keys()].filter((column) => wanted.includes(roles[column]));
