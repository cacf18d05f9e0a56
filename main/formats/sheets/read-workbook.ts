import { posix } from "node:path";
import { decodeText } from "../decode-text.js";
import { DAYS_BEFORE_1904, type NumberKind, readNumberKinds, shownAs } from "./number-formats.js";
import { type BookPage, type Cell, requireCellsWithin, type Sheet, UNCALCULATED } from "./sheet.js";
import { unescapeCellText, walkXml } from "./xml.js";
import { type Archive, damaged } from "./zip.js";

interface Shared {
  strings: string[];
  kinds: NumberKind[];
  epochDays: number;
  /** The program that wrote the file calculates nothing, and stores 0 for each formula. */
  awaitsCalculation?: boolean;
}

interface StoredCell {
  type: string;
  style: number;
  text: string;
  hasFormula: boolean;
}

const MOST_ROWS = 1_048_576;

export const workbookPartOf = (archive: Archive): string | undefined =>
  [...archive.keys()].find((path) => /^xl\/workbook\d*\.xml$/i.test(path));

/** Row and column from 0 of a reference such as B7. */
function positionOf(reference: string, source: string): [row: number, column: number] {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?([1-9]\d*)$/i.exec(reference) ?? [];
  if (!letters || Number(digits) > MOST_ROWS) throw damaged(source, `there is no cell ${reference.slice(0, 20)}`);
  let column = 0;
  for (const letter of letters.toUpperCase()) column = column * 26 + letter.charCodeAt(0) - 64;
  return [Number(digits) - 1, column - 1];
}

function readStrings(xml: string, source: string): string[] {
  const strings: string[] = [];
  let [text, inText, inPhonetics] = ["", false, false];
  walkXml(xml, source, {
    open(tag) {
      inText = tag === "t" && !inPhonetics;
      if (tag === "rPh") inPhonetics = true;
    },
    text(content) {
      if (inText) text += content;
    },
    close(tag) {
      inText = false;
      if (tag === "rPh") inPhonetics = false;
      if (tag !== "si") return;
      requireCellsWithin(source, strings.push(unescapeCellText(text)));
      text = "";
    },
  });
  return strings;
}

function cellOf({ type, style, text, hasFormula }: StoredCell, shared: Shared, source: string): Cell {
  if (text === "") return hasFormula && type !== "str" ? UNCALCULATED : "";
  if (hasFormula && shared.awaitsCalculation && text === "0") return UNCALCULATED;
  if (type === "b") return text === "1" || text === "true" ? "TRUE" : "FALSE";
  if (type !== "n" && type !== "s") return unescapeCellText(text);
  const value = Number(text);
  if (type === "n")
    return Number.isFinite(value) ? shownAs(shared.kinds[style] ?? "plain", value, shared.epochDays) : text;
  if (shared.strings[value] === undefined) throw damaged(source, "a cell's text is missing");
  return shared.strings[value];
}

/** Cells merged down a column hold their value in every row, as a reader sees them. */
function fillMergedRows(rows: Cell[][], ranges: string[], source: string): void {
  let filled = 0;
  for (const range of ranges) {
    const corners = range.split(":").map((corner) => positionOf(corner, source));
    const [[top, column], [bottom]] = [corners[0], corners[corners.length - 1]];
    const value = rows[top]?.[column];
    for (let row = top + 1; value !== undefined && row <= Math.min(bottom, rows.length - 1); row++) {
      filled += 1 + Math.max(0, column - rows[row].length);
      requireCellsWithin(source, filled);
      if (rows[row].length === 0) continue;
      while (rows[row].length < column) rows[row].push("");
      rows[row][column] = value;
    }
  }
}

function readSheet(xml: string, shared: Shared, source: string): Sheet {
  const rows: Cell[][] = [];
  const merges: string[] = [];
  let [row, column, cells, inValue] = [-1, -1, 0, false];
  let stored: StoredCell = { type: "n", style: 0, text: "", hasFormula: false };
  walkXml(xml, source, {
    open(tag, attribute) {
      inValue = tag === "v" || tag === "t";
      if (tag === "f") stored.hasFormula = true;
      else if (tag === "mergeCell") merges.push(attribute("ref") ?? "A1");
      else if (tag === "row") [row, column] = [positionOf(`A${attribute("r") ?? row + 2}`, source)[0], -1];
      else if (tag === "c") {
        const reference = attribute("r");
        [row, column] = reference ? positionOf(reference, source) : [Math.max(0, row), column + 1];
        stored = { type: attribute("t") ?? "n", style: Number(attribute("s") ?? 0), text: "", hasFormula: false };
      }
    },
    text(content) {
      if (inValue) stored.text += content;
    },
    close(tag) {
      inValue = false;
      const cell = tag === "c" ? cellOf(stored, shared, source) : "";
      if (cell === "") return;
      while (rows.length <= row) rows.push([]);
      cells += Math.max(1, column + 1 - rows[row].length);
      requireCellsWithin(source, cells);
      while (rows[row].length < column) rows[row].push("");
      rows[row][column] = cell;
    },
  });
  fillMergedRows(rows, merges, source);
  return { source, rows };
}

/**
 * Lists the sheets of an .xlsx file. The libraries for this turn #DIV/0! into an empty cell and hide whether a
 * number is a percentage or a sheet is hidden, each of which would be a silent misread.
 */
export async function readWorkbook(archive: Archive, workbookPart: string, source: string): Promise<BookPage[]> {
  const partsByName = new Map([...archive].map(([path, unpack]) => [path.toLowerCase(), unpack]));
  const readPart = async (path: string): Promise<string> => {
    const unpack = partsByName.get(path.toLowerCase());
    if (!unpack) throw damaged(source, `${path} is missing`);
    return decodeText(await unpack(), source, () => {});
  };
  const links: { id?: string; kind: string; path: string }[] = [];
  walkXml(await readPart(`xl/_rels/${posix.basename(workbookPart)}.rels`), source, {
    open(_tag, attribute) {
      const path = posix.resolve("/xl", attribute("Target") ?? "").slice(1);
      links.push({ id: attribute("Id"), kind: posix.basename(attribute("Type") ?? ""), path });
    },
  });
  const readLinked = async <T>(kind: string, read: (xml: string, source: string) => T[]): Promise<T[]> => {
    const link = links.find((candidate) => candidate.kind === kind && partsByName.has(candidate.path.toLowerCase()));
    return link ? read(await readPart(link.path), source) : [];
  };
  const shared: Shared = {
    strings: await readLinked("sharedStrings", readStrings),
    kinds: await readLinked("styles", readNumberKinds),
    epochDays: 0,
  };
  const pages: BookPage[] = [];
  const paths = new Map(links.filter(({ kind }) => kind === "worksheet").map(({ id, path }) => [id, path]));
  const unread = new Set(paths.values());
  walkXml(await readPart(workbookPart), source, {
    open(tag, attribute) {
      if (tag === "workbookPr" && /^(?:1|true)$/.test(attribute("date1904") ?? "")) shared.epochDays = DAYS_BEFORE_1904;
      if (tag === "calcPr") shared.awaitsCalculation = /^(?:1|true)$/.test(attribute("fullCalcOnLoad") ?? "");
      const path = tag === "sheet" ? paths.get(attribute("id")) : undefined;
      if (path === undefined || !unread.delete(path)) return;
      const name = unescapeCellText(attribute("name") ?? "");
      pages.push({
        name,
        isHidden: /hidden/i.test(attribute("state") ?? ""),
        read: async () => readSheet(await readPart(path), shared, `${source}, sheet "${name}"`),
      });
    },
  });
  return pages;
}
