import { type Delimiter, splitDelimited } from "../../../solver/case/delimited-text.js";
import { InputError } from "../../../solver/case/problem.js";
import { positionOf } from "../decode-text.js";
import { requireCellsWithin, type Sheet } from "./sheet.js";

/** The comma comes last, because it also stands in numbers and titles. */
const DELIMITERS: Delimiter[] = ["\t", ";", "|", ","];
const SAMPLE_CHARACTERS = 200_000;
const SAMPLE_ROWS = 200;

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

function findDelimiter(text: string): Delimiter {
  const splitRows = DELIMITERS.map((delimiter) => sampleRows(text, delimiter).filter((row) => row.length > 1).length);
  const most = Math.max(...splitRows);
  const best = DELIMITERS[splitRows.findIndex((count) => count >= 0.8 * most)];
  if (most === 0) return ",";
  return best === "," && isOneColumnWithCommas(text) ? "\t" : best;
}

function requireRoomFor(text: string, delimiter: Delimiter, source: string): void {
  const ends = [delimiter, "\n", ...(text.includes("\n") ? [] : ["\r"])].map((end) => end.charCodeAt(0));
  let cells = 0;
  for (let at = 0; at < text.length; at++) if (ends.includes(text.charCodeAt(at))) requireCellsWithin(source, ++cells);
}

export function readCsv(text: string, source: string): Sheet {
  const binaryAt = text.indexOf("\0");
  if (binaryAt >= 0)
    throw new InputError(
      `${source}, line ${positionOf(text, binaryAt).line}: a zero byte shows that this is not a text file, or is damaged.`,
    );
  const [hint = "", declared] = /^"?sep=([\t;|,])"?(?=[\r\n])/i.exec(text) ?? [];
  const body = text.slice(hint.length);
  const delimiter = (declared as Delimiter | undefined) ?? findDelimiter(body);
  requireRoomFor(body, delimiter, source);
  const rows: string[][] = [];
  for (const { cells, hasOpenQuote } of splitDelimited(body, delimiter)) {
    if (hasOpenQuote)
      throw new InputError(`${source}, row ${rows.length + 1}: a quote opens here and is never closed.`);
    rows.push(cells);
  }
  return { source, rows, delimiter };
}
