import { readFileSync } from "node:fs";
import { InputError } from "../../solver/case/problem.js";
import type { Case } from "../../solver/case/schema.js";
import { requireValidCase } from "../../solver/case/validate.js";
import { writeFileAtomically } from "./atomic-write.js";

export function readCaseFile(path: string): Case {
  let input: unknown;
  try {
    input = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${(error as Error).message}`);
  }
  return requireValidCase(input, path);
}

export function writeCaseFile(path: string, study: Case): void {
  writeFileAtomically(path, `${JSON.stringify(study)}\n`);
}
