import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../../../solver/case/problem.js";
import { requireWritable, writeFileAtomically } from "../../formats/atomic-write.js";
import { readCaseFile } from "../../formats/case-file.js";
import { type ExportFormat, type ExportSubject, exportBytes, sheetsOf } from "../../formats/export/export-file.js";
import { writeCsvFolder } from "../../formats/export/write-csv.js";
import { fileStem, isOtherFormat } from "../../formats/read-file.js";
import { readResultFile } from "../../formats/result-file.js";
import { EXIT, parseArguments, requiredFlag } from "../arguments.js";

export const usage = `Usage: gridfleet export CASE [RESULT.json ...] --out FILE.xlsx|FILE.html|FOLDER

Writes a case, a run of it, or with several results a comparison. A workbook or a folder
of a case or a run imports back as the same case.

  --out FILE.xlsx  An Excel workbook
  --out FILE.html  A report with charts, in one file
  --out FOLDER     A CSV file for each table. FILE.zip holds the same files`;

const FORMATS = new Map<string, ExportFormat>([
  [".xlsx", "xlsx"],
  [".html", "html"],
  [".htm", "html"],
  [".zip", "zip"],
]);

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args, ["out"]);
  const [casePath, ...resultPaths] = parsed.positionals;
  if (casePath === undefined) throw new InputError(`Name a case file.\n\n${usage}`);
  const out = requiredFlag(parsed, "out");
  const extension = /[/\\]$/.test(out) ? "" : extname(out).toLowerCase();
  const format = FORMATS.get(extension);
  if (format) requireWritable(out, ...parsed.positionals);
  else if ((extension === ".json" || isOtherFormat(extension)) && !(existsSync(out) && statSync(out).isDirectory()))
    throw new InputError(
      `Cannot export to a ${extension} file. Name an .xlsx or .html file, or a folder for CSV files.`,
    );
  const study = readCaseFile(casePath);
  const runs = resultPaths.map((path) => ({ name: fileStem(path), study, result: readResultFile(path, study) }));
  const subject: ExportSubject = runs.length > 0 ? { runs } : { draft: study };
  if (format) writeFileAtomically(out, await exportBytes(subject, format));
  else writeCsvFolder(out, sheetsOf(subject));
  console.log(`Wrote ${out}.`);
  return EXIT.done;
}
