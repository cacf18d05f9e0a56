import { readCell, readText } from "../../../presentation/spreadsheet/cell-text.js";
import {
  compactName,
  type HeaderReading,
  headerReadings,
  matchHeaders,
} from "../../../presentation/spreadsheet/column-names.js";
import { readQuantity } from "../../../presentation/spreadsheet/number-text.js";
import type { Column, Table } from "./table.js";

export interface Destination {
  column: Column;
  /** The unit that the header gives. */
  unit?: string;
}

export interface Header {
  /** How many lines of the block it takes, with any title above it. */
  height: number;
  /** For each column of the block. */
  destinations: (Destination | undefined)[];
  /** Headings whose columns are left out. */
  unknown: string[];
  /** False when the headings name no column, so that the cells go by position. */
  isByName: boolean;
}

const MOST_TITLE_LINES = 3;
const TIME_HEADINGS = new Set(["hour", "hours", "hr", "time", "date", "datetime", "timestamp", "period", "t", "h"]);

const isNumeric = (text: string): boolean => readQuantity(text.trim(), ".").value?.unit === "";
export const holdsNumbers = (column?: Pick<Column, "field">): boolean =>
  column?.field.kind === "number" || column?.field.kind === "integer";

function readHeading(heading: string): HeaderReading {
  const readings = headerReadings(readText(heading));
  return readings.find(({ unit }) => unit !== "") ?? readings[0];
}

const isTime = (table: Table, heading: string): boolean =>
  !table.rows && [heading, readHeading(heading).name].some((name) => TIME_HEADINGS.has(compactName(name)));

/** By the rules of an import where the table has them, and otherwise by the label on screen. No column is filled twice. */
function destinationsOf(
  { columns, otherColumns = [], importedAs }: Table,
  headings: string[],
): (Destination | undefined)[] {
  const free = new Set([...columns, ...otherColumns]);
  const byKey = new Map([...free].map((column) => [column.key, column]));
  const byLabel = new Map(
    [...otherColumns, ...columns].flatMap((column) =>
      [compactName(column.field.label), column.field.label].map((label) => [label, column] as const),
    ),
  );
  const matches = importedAs ? matchHeaders(importedAs, headings) : [];
  const claim = (column: Column | undefined, unit: string): Destination | undefined =>
    column && free.delete(column) ? { column, unit } : undefined;
  const asCopied = new Map([...free].map((column) => [`${column.field.label} (${column.field.unit})`, column]));
  const matched = headings.map((heading, k) => {
    if (asCopied.has(heading)) return claim(asCopied.get(heading), "");
    const { field, unit } = matches[k] ?? {};
    return field === undefined ? undefined : claim(byKey.get(field), unit);
  });
  return headings.map((heading, k) => {
    const { name, unit } = readHeading(heading);
    const labelled = byLabel.get(name) ?? (compactName(name) ? byLabel.get(compactName(name)) : undefined);
    return matched[k] ?? claim(byLabel.get(readText(heading)), "") ?? claim(labelled, unit);
  });
}

function namedHeader(table: Table, headings: string[], height: number): Header | undefined {
  const destinations = destinationsOf(table, headings);
  const unknown = headings.filter((heading, k) => !destinations[k] && heading.trim() !== "" && !isTime(table, heading));
  const known = headings.filter((heading, k) => destinations[k] && !isNumeric(heading));
  if (unknown.some(isNumeric)) return undefined;
  const { newColumn } = table;
  if (newColumn && known.length + unknown.length > 0 && !unknown.some((heading) => /^\W*\d[\d\W]*$/.test(heading))) {
    const all = headings.map((heading, k) => {
      const { name, unit } = readHeading(heading);
      const isNew = !destinations[k] && unknown.includes(heading);
      const to = isNew ? { column: newColumn(k, name || undefined), unit } : destinations[k];
      // A profile may be in any unit, which the load or generator that follows it makes up for.
      return to && { ...to, unit: to.unit === "%" ? "%" : "" };
    });
    return { height, destinations: all, unknown: [], isByName: true };
  }
  return known.length > 0 && 2 * known.length >= unknown.length
    ? { height, destinations, unknown, isByName: true }
    : undefined;
}

/** Words above numbers are a header too, even with names that match nothing. */
function unnamedHeader(table: Table, [headings, below]: string[][], onward: Column[]): Header | undefined {
  const skipped = isTime(table, headings[0]) ? 1 : 0;
  const destinations = headings.map(
    (heading, k): Destination | undefined =>
      onward[k - skipped] && { column: onward[k - skipped], unit: readHeading(heading).unit },
  );
  const numeric = [...headings.keys()].filter((k) => holdsNumbers(destinations[k]?.column));
  const isUnfit = (k: number, text = ""): boolean =>
    readCell(onward[k - skipped].field, text, { decimalMark: "." }).fault !== undefined;
  const isHeader =
    numeric.length > 0 &&
    numeric.every((k) => isUnfit(k, headings[k]) && !/^\W*\d/.test(headings[k]) && !isUnfit(k, below[k]));
  return isHeader ? { height: 1, destinations, unknown: [], isByName: false } : undefined;
}

/** Finds the header row of a pasted block, if it has one. `onward` are the columns from the selection on. */
export function findHeader(table: Table, block: string[][], onward: Column[]): Header | undefined {
  // A bus may be called "Bus 1", as some tools call the column of a line's second end.
  const namesRows = block[0].some(
    (text, k) => onward[k]?.field.refersTo && onward[k].choices?.().includes(text.trim()),
  );
  if (block.length < 2 || namesRows) return undefined;
  const isTitle = (line: string[]): boolean =>
    line.length > 1 && line.slice(1).every((text) => text.trim() === "") && !isNumeric(line[0]);
  const first = Math.max(
    0,
    block.slice(0, Math.min(MOST_TITLE_LINES + 1, block.length - 1)).findIndex((line) => !isTitle(line)),
  );
  return namedHeader(table, block[first], first + 1) ?? unnamedHeader(table, block, onward);
}
