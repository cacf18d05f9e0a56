import { type Delimiter, splitDelimited } from "../../../presentation/spreadsheet/delimited-text.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import { positionOf } from "../decode-text.js";
import { requireCellsWithin, type Sheet } from "./sheet.js";

/** The comma comes last, because it also stands in numbers and titles. */
const DELIMITERS: Delimiter[] = ["\t", ";", "|", ","];
const SAMPLE_CHARACTERS = 200_000;
const MOST_ROWS = 3_000_000;
const SAMPLE_ROWS = 200;

const withoutQuoted = (text: string): string => text.replace(/(?<=^|[\t;|,]) *"[^"]*(?:""[^"]*)*"/gm, "x");

function sampleRows(text: string, delimiter: Delimiter): string[][] {
  const rows: string[][] = [];
  for (const { cells } of splitDelimited(text.slice(0, SAMPLE_CHARACTERS), delimiter))
    if (cells.some((cell) => cell.trim() !== "") && rows.push(cells) === SAMPLE_ROWS) break;
  return rows;
}

/** One column of numbers with decimal commas under a one-word header, which would pass for two columns. */
function isOneColumnWithCommas(text: string): boolean {
  const [header, ...rows] = sampleRows(text, ",");
  const countsHours = rows.every(([first], k) => Number(first) === Number(rows[0][0]) + k);
  return header?.length === 1 && !countsHours && rows.every((row) => /^-?[\d.]+(?:,\d+)?$/.test(row.join(",").trim()));
}

/** How many rows a delimiter splits, how many of them into the commonest width, and whether the first is all words. */
function trial(text: string, delimiter: Delimiter): { split: number; even: number; hasHeader: boolean } {
  const rows = sampleRows(text, delimiter).filter((row) => row.length > 1);
  const rowsByWidth = new Map<number, number>();
  for (const { length } of rows) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
  const hasHeader = rows[0]?.every((cell) => !/^\s*-?\d/.test(cell)) ?? false;
  return { split: rows.length, even: Math.max(0, ...rowsByWidth.values()), hasHeader };
}

/** A semicolon may also stand in a cost curve or a note, but then it does not part the header. */
function findDelimiter(text: string): Delimiter {
  const unquoted = withoutQuoted(text.slice(0, SAMPLE_CHARACTERS));
  const trials = DELIMITERS.map((delimiter) => trial(unquoted, delimiter));
  const [mostSplit, mostEven] = [
    Math.max(...trials.map(({ split }) => split)),
    Math.max(...trials.map(({ even }) => even)),
  ];
  const index = trials.findIndex(
    ({ split, even, hasHeader }) => even === mostEven || (hasHeader && split >= 0.8 * mostSplit),
  );
  if (mostSplit === 0) return ",";
  return DELIMITERS[index] === "," && isOneColumnWithCommas(text) ? "\t" : DELIMITERS[index];
}

/** Columns of plain numbers that only spaces part, under a header with a word for each. */
function withTabsForSpaces(text: string): string {
  const [header = [], ...rows] = sampleRows(text, "\t").map((cells) =>
    cells.length === 1 ? cells[0].trim().split(/ +/) : [],
  );
  const isColumns = (row: string[]): boolean =>
    row.length === header.length && row.every((word) => /^-?[\d.]+$/.test(word));
  const mayBeThousands = rows.every((row) => /^[1-9]\d{0,2}(?: \d{3})+(?:\.\d*)?$/.test(row.join(" ")));
  return header.length > 1 && !mayBeThousands && rows.every(isColumns)
    ? text.replace(/^ +/gm, "").replace(/ +/g, "\t")
    : text;
}

function requireRoomFor(text: string, delimiter: Delimiter, source: string): void {
  if (text.length <= LIMITS.cells) return;
  let cells = 0;
  for (const end of [delimiter, text.includes("\n") ? "\n" : "\r"])
    for (let at = text.indexOf(end); at >= 0; at = text.indexOf(end, at + 1)) requireCellsWithin(source, ++cells);
}

export function readCsv(text: string, source: string): Sheet {
  const binaryAt = text.indexOf("\0");
  if (binaryAt >= 0 && withoutQuoted(text).includes("\0"))
    throw new InputError(
      `${source}, line ${positionOf(text, binaryAt).line}: a zero byte shows that this is not a text file, or is damaged.`,
    );
  const [hint = "", declared] = /^"?sep=([\t;|,])"?(?=[\r\n])/i.exec(text) ?? [];
  const body = withTabsForSpaces(text.slice(hint.length));
  const delimiter = (declared as Delimiter | undefined) ?? findDelimiter(body);
  requireRoomFor(body, delimiter, source);
  const rows: string[][] = [];
  for (const { cells, hasOpenQuote } of splitDelimited(body, delimiter)) {
    if (hasOpenQuote)
      throw new InputError(`${source}, row ${rows.length + 1}: a quote opens here and is never closed.`);
    if (rows.push(cells) > MOST_ROWS || cells.length > LIMITS.rowsPerTable)
      throw new InputError(
        `${source} is too large: the limits are ${MOST_ROWS} rows and ${LIMITS.rowsPerTable} columns.`,
      );
  }
  return { source, rows, delimiter };
}
