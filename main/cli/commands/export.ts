import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import type { Run } from "../../../presentation/scenario-view.js";
import { InputError } from "../../../solver/case/problem.js";
import { hasSchedule } from "../../../solver/case/result.js";
import { screenSecurity } from "../../../solver/network/security.js";
import { requireWritable, writeFileAtomically } from "../../formats/atomic-write.js";
import { readCaseFile } from "../../formats/case-file.js";
import { readCheckFile } from "../../formats/export/check-file.js";
import { type ExportFormat, type ExportSubject, exportBytes, sheetsOf } from "../../formats/export/export-file.js";
import { writeCsvFolder } from "../../formats/export/write-csv.js";
import { fileStem, isOtherFormat } from "../../formats/read-file.js";
import { readResultFile } from "../../formats/result-file.js";
import { EXIT, parseArguments, requiredFlag } from "../arguments.js";

export const usage = `Usage: gridfleet export CASE [RESULT.json ...] --out FILE.xlsx|FILE.html|FOLDER [options]

Writes a case, a run of it, or with several results a comparison. A workbook or a folder
of a case or a run imports back as the same case.

  --out FILE.xlsx  An Excel workbook
  --out FILE.html  A report with charts, in one file
  --out FOLDER     A CSV file for each table. FILE.zip holds the same files

For one run:
  --vehicles all|ID,...  Only the bill and the hourly schedule of each fleet and session, or of those named
  --check REPLAY.json    Show this out-of-sample check, from gridfleet replay, beside the planned figures
  --screen n-1           List the lines that the loss of one other would overload`;

const FORMATS = new Map<string, ExportFormat>([
  [".xlsx", "xlsx"],
  [".html", "html"],
  [".htm", "html"],
  [".zip", "zip"],
]);

const RUN_FLAGS = ["vehicles", "check", "screen"] as const;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args, ["out", ...RUN_FLAGS]);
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
  const { vehicles, check, screen } = parsed.flags;
  const given = RUN_FLAGS.filter((name) => parsed.flags[name] !== undefined);
  if (given.length > 0 && resultPaths.length !== 1)
    throw new InputError(`--${given[0]} needs exactly one result file.`);
  if (screen !== undefined && screen !== "n-1") throw new InputError(`--screen must be n-1, not "${screen}".`);
  if (vehicles !== undefined && (format === "html" || given.length > 1))
    throw new InputError("--vehicles writes a workbook or CSV files, and takes neither --check nor --screen.");
  const study = readCaseFile(casePath);
  const runs = resultPaths.map((path): Run => {
    const result = readResultFile(path, study);
    const isScreened = screen !== undefined && hasSchedule(result) && !result.security;
    return {
      name: fileStem(path),
      study,
      result,
      check: check === undefined ? undefined : readCheckFile(check, result),
      screening: isScreened ? screenSecurity(study, result) : undefined,
    };
  });
  const ids = vehicles === "all" ? vehicles : vehicles?.split(",").map((id) => id.trim());
  const subject: ExportSubject = runs.length > 0 ? { runs, vehicles: ids } : { draft: study };
  if (format) writeFileAtomically(out, await exportBytes(subject, format));
  else writeCsvFolder(out, sheetsOf(subject));
  console.log(`Wrote ${out}.`);
  return EXIT.done;
}
