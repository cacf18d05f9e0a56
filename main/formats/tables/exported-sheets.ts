import { readText } from "../../../presentation/spreadsheet/cell-text.js";
import { compactName } from "../../../presentation/spreadsheet/column-names.js";
import type { Field, Fields } from "../../../solver/case/field.js";
import { InputError } from "../../../solver/case/problem.js";
import type { ImportSession } from "../import-session.js";
import { readTimestamp } from "../series/timestamp.js";
import { type Body, bodyOf, checkBody, isTotalLabel, topRows } from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { isBlank, type Sheet, textOf } from "../sheets/sheet.js";
import type { Row } from "./derived-columns.js";

const NUMBER: Field = { kind: "number", label: "Value", meaning: "" };

/** The rows under the first header that has all these names, and the column of each name. */
function bodyUnder(sheet: Sheet, names: string[], session: ImportSession): { body: Body; columns: number[] } {
  for (const { number, cells } of topRows(sheet)) {
    const columns = names.map((name) => cells.findIndex((cell) => compactName(textOf(cell)) === compactName(name)));
    if (columns.includes(-1)) continue;
    const body = bodyOf(sheet, number, true, cells.map(String));
    checkBody(body, session);
    return { body, columns };
  }
  throw new InputError(`${sheet.source} has no header with the columns ${names.join(" and ")}.`);
}

/** Reads a sheet with a setting on each row, such as the name and horizon of a case. */
export function readSettings(sheet: Sheet, fields: Fields, session: ImportSession): Row {
  const { body, columns } = bodyUnder(sheet, ["Setting", "Value"], session);
  const [nameColumn, valueColumn] = columns;
  const reader = new CellReader(body, [valueColumn], session);
  const settings: Row = {};
  const seen = new Set<string>();
  for (const row of body.rows) {
    const name = textOf(row.cells[nameColumn]);
    const key = Object.keys(fields).find((field) =>
      [field, fields[field].label].map(compactName).includes(compactName(name)),
    );
    if (key === undefined)
      session.warn(`${sheet.source}, row ${row.number}: the unknown setting "${name}" was left out.`);
    else if (seen.has(key)) reader.fault(row, nameColumn, `"${name}" stands twice`);
    else {
      seen.add(key);
      const isText = fields[key].kind === "text";
      const value = isText
        ? readText(String(row.cells[valueColumn] ?? "")) || undefined
        : reader.read(row, valueColumn, fields[key]);
      if (value !== undefined) settings[key] = key === "start" ? asIsoDate(String(value)) : value;
    }
  }
  reader.finish();
  return settings;
}

/** A spreadsheet that saves the file again writes the start date in its own way. One that reads two ways stays, to be refused. */
function asIsoDate(text: string): string {
  const { dayFirstMs, monthFirstMs, clockMs } = (!/^\d{4}-/.test(text) && readTimestamp(text)) || {};
  const days = new Set([dayFirstMs, monthFirstMs].filter((dayMs) => dayMs !== undefined));
  return days.size === 1 ? new Date([...days][0] + (clockMs ?? 0)).toISOString().slice(0, clockMs ? 16 : 10) : text;
}

/**
 * Reads an exported sheet with an hour on each row and a profile in each column, under their exact names. With an
 * `ownerHeader`, the rows are grouped by that column.
 */
export function readProfileColumns(
  sheet: Sheet,
  session: ImportSession,
  ownerHeader?: string,
): Map<string, Record<string, number[]>> {
  const { body, columns } = bodyUnder(sheet, ownerHeader ? ["Hour", ownerHeader] : ["Hour"], session);
  const [hourColumn, ownerColumn = -1] = columns;
  const valueColumns = [...body.headers.keys()].filter(
    (column) => !columns.includes(column) && body.headers[column].trim() !== "",
  );
  const names = valueColumns.map((column) => readText(body.headers[column]));
  if (
    body.headers.some(
      (header, column) => header.trim() === "" && body.rows.some(({ cells }) => !isBlank(cells[column])),
    )
  )
    session.warn(`${sheet.source}: a column without a name was left out.`);
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice !== undefined)
    throw new InputError(`${sheet.source}, row ${body.headerRow}: the profile "${twice}" stands twice.`);
  const reader = new CellReader(body, valueColumns, session);
  const groups = new Map<string, Body["rows"]>();
  for (const row of body.rows.filter(({ cells }) => !isTotalLabel(cells[hourColumn]))) {
    const owner = readText(String(row.cells[ownerColumn] ?? ""));
    const rows = groups.get(owner) ?? [];
    groups.set(owner, rows);
    const hour = Number(textOf(row.cells[hourColumn]).replace(/[.,]0?0$|[.,\s]/g, "") || Number.NaN);
    if (hour !== rows.length && reader.faults.length === 0)
      reader.fault(row, hourColumn, `hour ${rows.length} should come here`);
    rows.push(row);
  }
  const profilesOf = (rows: Body["rows"]): Record<string, number[]> =>
    Object.fromEntries(
      valueColumns.flatMap((column, k) => {
        const filled = rows.slice(0, rows.findLastIndex(({ cells }) => !isBlank(cells[column])) + 1);
        return filled.length > 0 || !ownerHeader
          ? [[names[k], filled.map((row) => reader.readNumber(row, column, NUMBER))]]
          : [];
      }),
    );
  const profiles = new Map([...groups].map(([owner, rows]) => [owner, profilesOf(rows)]));
  reader.finish();
  return profiles;
}
