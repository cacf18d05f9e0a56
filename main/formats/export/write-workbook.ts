import { escapeHtml, formatNumber } from "../../../presentation/format.js";
import { guardText, readText, writeCell } from "../../../presentation/spreadsheet/cell-text.js";
import { InputError } from "../../../solver/case/problem.js";
import { escapeCellText } from "../sheets/xml.js";
import type { OutCell, OutSheet } from "./out-sheet.js";
import { zipTexts } from "./zip-stream.js";

/**
 * Writes an Office Open XML workbook (ECMA-376) row by row. Libraries that build a whole workbook in memory take
 * minutes and gigabytes for the millions of cells that a run with many vehicles has.
 */

const MOST = { rows: 1_048_576, columns: 16_384, characters: 32_767, cellsInAll: 20_000_000 };
const [NARROWEST, WIDEST] = [10, 60];
const ROWS_FOR_WIDTH = 30;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Indices into `cellXfs`. */
const STYLE = { plain: 0, rounded: 1, text: 2, header: 3 };
const STYLES = `${DECLARATION}<styleSheet ${MAIN}>\
<numFmts count="1"><numFmt numFmtId="164" formatCode="#,##0.000"/></numFmts>\
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>\
<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>\
<fill><patternFill patternType="solid"><fgColor rgb="FFE2EEFA"/></patternFill></fill></fills>\
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>\
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>\
<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>\
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>\
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>\
<xf numFmtId="0" fontId="1" fillId="2" borderId="0" xfId="0" applyFont="1" applyFill="1"/></cellXfs>\
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

function tooLarge(cause: string): InputError {
  return new InputError(`This is too large for a workbook: ${cause}. Export it as CSV files instead.`);
}

/** 0 is A, and 26 is AA. */
function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
}

/** A text cell is never a formula, so it needs a guard only where reading it back would trim it or take an apostrophe off. */
function textCell(at: string, text: string, style?: number): string {
  if (text.length > MOST.characters) throw tooLarge(`a cell would hold over ${MOST.characters} characters`);
  const value = escapeCellText(readText(text) === text ? text : guardText(text));
  // The text format keeps =1+1 or 007 as it is when someone edits the cell. Long text would show as ### in it.
  const format = style ?? (value.length < 255 ? STYLE.text : STYLE.plain);
  const space = /\s/.test(value) ? ' xml:space="preserve"' : "";
  return `<c r="${at}" s="${format}" t="inlineStr"><is><t${space}>${escapeHtml(value)}</t></is></c>`;
}

function cellXml(at: string, value: OutCell, isRounded = false): string {
  if (value === undefined || value === "") return "";
  if (typeof value === "boolean") return `<c r="${at}" t="b"><v>${Number(value)}</v></c>`;
  if (typeof value !== "number") return textCell(at, typeof value === "string" ? value : writeCell(value));
  if (!Number.isFinite(value)) return "";
  return `<c r="${at}"${isRounded && !Number.isInteger(value) ? ` s="${STYLE.rounded}"` : ""}><v>${value}</v></c>`;
}

/** Counting takes a small part of the time that writing does, so what cannot fit is refused early. */
function requireFit(sheets: readonly OutSheet[]): void {
  let cells = 0;
  for (const { name, headers, rows } of sheets) {
    if (headers.length > MOST.columns) throw tooLarge(`${name} has ${headers.length} columns`);
    let rowCount = 1;
    for (const row of rows()) {
      if (++rowCount > MOST.rows) throw tooLarge(`${name} has over ${formatNumber(MOST.rows)} rows`);
      cells += row.length;
      if (cells > MOST.cellsInAll) throw tooLarge(`it has over ${formatNumber(MOST.cellsInAll)} cells`);
    }
  }
}

function columnsXml({ headers, rows }: OutSheet): string {
  const widths = headers.map((header) => Math.max(NARROWEST, header.length + 3));
  let seen = 0;
  for (const row of rows()) {
    if (++seen > ROWS_FOR_WIDTH) break;
    for (const [k, value] of row.entries())
      widths[k] = Math.max(
        widths[k] ?? 0,
        3 + (typeof value === "number" ? value.toFixed(4) : writeCell(value)).length,
      );
  }
  const columns = widths.map(
    (width, k) => `<col min="${k + 1}" max="${k + 1}" width="${Math.min(WIDEST, width)}" customWidth="1"/>`,
  );
  return columns.length > 0 ? `<cols>${columns.join("")}</cols>` : "";
}

function* sheetXml(sheet: OutSheet): Generator<string> {
  const { headers, rows, keyColumns, isRounded } = sheet;
  const letters = headers.map((_, k) => columnName(k));
  const across = keyColumns > 0 ? `xSplit="${keyColumns}" activePane="bottomRight"` : 'activePane="bottomLeft"';
  yield `${DECLARATION}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">\
<pane ${across} ySplit="1" topLeftCell="${columnName(keyColumns)}2" state="frozen"/></sheetView></sheetViews>\
${columnsXml(sheet)}<sheetData>\
<row r="1">${headers.map((header, k) => textCell(`${letters[k]}1`, header, STYLE.header)).join("")}</row>`;
  let number = 1;
  for (const row of rows()) {
    number++;
    let xml = `<row r="${number}">`;
    for (let k = 0; k < row.length; k++) xml += cellXml((letters[k] ?? columnName(k)) + number, row[k], isRounded);
    yield `${xml}</row>`;
  }
  yield "</sheetData></worksheet>";
}

function relationshipsXml(targets: [type: string, target: string][]): string {
  const links = targets.map(
    ([type, target], k) => `<Relationship Id="rId${k + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `${DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${links.join("")}</Relationships>`;
}

function contentTypesXml(parts: [type: string, target: string][]): string {
  const overrides = parts.map(
    ([type, target]) =>
      `<Override PartName="/xl/${target}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  return `${DECLARATION}<Types xmlns="${SCHEMAS}/package/2006/content-types">\
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>\
<Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}</Types>`;
}

export async function workbookBytes(sheets: readonly OutSheet[]): Promise<Uint8Array> {
  requireFit(sheets);
  const parts = sheets.map((_, k): [string, string] => ["worksheet", `worksheets/sheet${k + 1}.xml`]);
  parts.push(["styles", "styles.xml"]);
  const list = sheets.map(({ name }, k) => `<sheet name="${escapeHtml(name)}" sheetId="${k + 1}" r:id="rId${k + 1}"/>`);
  const workbook = `${DECLARATION}<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}">\
<bookViews><workbookView/></bookViews><sheets>${list.join("")}</sheets></workbook>`;
  return zipTexts([
    ["[Content_Types].xml", [contentTypesXml([["sheet.main", "workbook.xml"], ...parts])]],
    ["_rels/.rels", [relationshipsXml([["officeDocument", "xl/workbook.xml"]])]],
    ["xl/workbook.xml", [workbook]],
    ["xl/_rels/workbook.xml.rels", [relationshipsXml(parts)]],
    ["xl/styles.xml", [STYLES]],
    ...sheets.map((sheet, k): [string, Iterable<string>] => [`xl/${parts[k][1]}`, sheetXml(sheet)]),
  ]);
}
