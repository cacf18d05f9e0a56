import { closeSync, mkdirSync, openSync, readdirSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeCell } from "../../../presentation/spreadsheet/cell-text.js";
import { joinDelimited } from "../../../presentation/spreadsheet/delimited-text.js";
import { InputError } from "../../../solver/case/problem.js";
import { CASE_FORMAT } from "../../../solver/case/schema.js";
import { formatList } from "../../../solver/case/wording.js";
import { explained, writeFileAtomically } from "../atomic-write.js";
import { CASE_SHEETS, isResultSheet } from "../book-layout.js";
import type { OutSheet } from "./out-sheet.js";
import { VEHICLES_NOTE } from "./vehicle-sheets.js";
import { zipTexts } from "./zip-stream.js";

/** Without the mark, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = "\ufeff";
/** How the results of an export begin. */
const RESULT_HEADER = /^\ufeff(?:Item|Hour,Time|Scenario|Id|Fleet|Group|Unit|Kind|Line|Lost line|Day|Week|Month),/;
const CHUNK_CHARACTERS = 1 << 20;

const fileNameOf = (sheetName: string): string => `${sheetName.toLowerCase().replaceAll(" ", "-")}.csv`;

function* csvChunks({ headers, rows }: OutSheet): Generator<string> {
  let chunk = BYTE_ORDER_MARK + joinDelimited(headers.map(writeCell), ",");
  for (const row of rows()) {
    chunk += joinDelimited(row.map(writeCell), ",");
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

export function csvZipBytes(sheets: readonly OutSheet[]): Uint8Array {
  return zipTexts(sheets.map((sheet) => [fileNameOf(sheet.name), csvChunks(sheet)]));
}

function startOf(path: string): string {
  const [descriptor, start] = [openSync(path, "r"), Buffer.alloc(200)];
  try {
    return start.toString("utf8", 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}

/** The files of an earlier export. Those that this one does not replace would be read back as part of it. */
function earlierFiles(folder: string, written: string[]): string[] {
  const present = readdirSync(folder);
  const caseFiles = Object.values(CASE_SHEETS).map(fileNameOf);
  const isResultFile = (name: string): boolean =>
    isResultSheet(name) && name.endsWith(".csv") && RESULT_HEADER.test(startOf(join(folder, name)));
  if (present.includes(caseFiles[0]) && startOf(join(folder, caseFiles[0])).includes(CASE_FORMAT))
    return present.filter((name) => caseFiles.includes(name) || isResultFile(name));
  // An export of vehicles has no case, and is known by its note.
  const note = fileNameOf(VEHICLES_NOTE);
  const isOfVehicles = present.includes(note) && startOf(join(folder, note)).startsWith(`${BYTE_ORDER_MARK}Item,Value`);
  const earlier = isOfVehicles ? present.filter(isResultFile) : [];
  const inTheWay = present.filter(
    (name) => (caseFiles.includes(name) || written.includes(name)) && !earlier.includes(name),
  );
  if (inTheWay.length > 0)
    throw new InputError(
      `Cannot write ${folder}: it holds ${formatList(inTheWay)}, but no earlier export. Choose another folder.`,
    );
  return earlier;
}

/** Writes a file for each sheet, in place of an earlier export in the folder. */
export function writeCsvFolder(folder: string, sheets: readonly OutSheet[]): void {
  const names = sheets.map(({ name }) => fileNameOf(name));
  try {
    mkdirSync(folder, { recursive: true });
    const stale = earlierFiles(folder, names).filter((name) => !names.includes(name));
    for (const [k, sheet] of sheets.entries()) writeFileAtomically(join(folder, names[k]), csvChunks(sheet));
    for (const name of stale) rmSync(join(folder, name));
  } catch (error) {
    throw explained(folder, error);
  }
}
