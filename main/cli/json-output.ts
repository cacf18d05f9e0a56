import { InputError } from "../../solver/case/problem.js";
import { requireWritable } from "../formats/atomic-write.js";
import { isOtherFormat } from "../formats/read-file.js";

/** As `requireWritable`, and also refuses a name such as `plan.xlsx`, where JSON would mislead or replace a user's workbook. */
export function requireJsonOutput(path: string, ...inputPaths: string[]): void {
  requireWritable(path, ...inputPaths);
  if (isOtherFormat(path))
    throw new InputError(
      `Cannot write ${path}: this command writes JSON. Name a .json file. gridfleet export makes workbooks, CSV files and reports.`,
    );
}
