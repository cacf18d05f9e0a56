import { type CaseDraft, toDraft } from "../../solver/case/draft.js";
import { InputError } from "../../solver/case/problem.js";
import { isRecord } from "../../solver/case/records.js";
import type { Case } from "../../solver/case/schema.js";
import { requireValidCase } from "../../solver/case/validate.js";
import { writeFileAtomically } from "./atomic-write.js";
import { decodeText, type Warn } from "./decode-text.js";
import { parseJson } from "./json-text.js";
import { fileStem, readInputFile, requireSizeWithin } from "./read-file.js";

const NEEDS_IMPORT = /\.(?:m|raw|xls[xm]|zip)$/i;

export const warnOnConsole: Warn = (message) => console.error(`Warning: ${message}`);

/** The content of a JSON file however it was saved, not yet checked. */
export function readJsonFile(path: string, warn: Warn = warnOnConsole, mostBytes?: number): unknown {
  return parseJson(decodeText(readInputFile(path, mostBytes), path, warn), path);
}

export function readCaseFile(path: string, warn?: Warn): Case {
  const needsImport = NEEDS_IMPORT.test(path);
  const content = needsImport ? undefined : readJsonFile(path, warn);
  // A PGLib-UC instance is JSON too.
  if (needsImport || (isRecord(content) && "thermal_generators" in content))
    throw new InputError(
      `${path} is not a case file. Make one from it first: gridfleet import ${path} --out CASE.json`,
    );
  return requireValidCase(content, path);
}

/** Opens a case file for editing: wrong cells are kept, for the planner to mend. */
export function parseCaseDraft(
  bytes: Uint8Array,
  fileName: string,
  warn = warnOnConsole,
  encoding?: string,
): CaseDraft {
  return toDraft(parseJson(decodeText(bytes, fileName, warn, encoding), fileName), fileName, fileStem(fileName));
}

const isFlat = (value: unknown): boolean => typeof value !== "object" || value === null;
const isNumbers = (value: unknown): boolean => Array.isArray(value) && value.flat().every(isFlat);

/** A table row or a series goes on one line, and whatever holds rows or series gives each a line of its own. */
function layOut(value: unknown, indent: string, isRow: boolean): string {
  if (isFlat(value)) return JSON.stringify(value) ?? "null";
  // The quick way for a row. JSON escapes a line break within a text, so each of these lies between two fields.
  if (isRecord(value) && Object.values(value).every(isFlat))
    return `{${JSON.stringify(value, null, "\t").slice(3, -2).replaceAll(",\n\t", ", ")}}`;
  const members = isRecord(value)
    ? Object.entries(value)
        .filter(([, member]) => member !== undefined)
        .map(([key, member]) => ({ label: `${JSON.stringify(key)}: `, member }))
    : Array.from(value as unknown[], (member) => ({ label: "", member }));
  const [open, close] = isRecord(value) ? "{}" : "[]";
  const fitsOneLine = isNumbers(value) || members.every(({ member }) => isFlat(member) || (isRow && isNumbers(member)));
  const texts = members.map(({ label, member }) => label + layOut(member, `${indent}  `, label === ""));
  return fitsOneLine
    ? `${open}${texts.join(", ")}${close}`
    : `${open}\n${indent}  ${texts.join(`,\n${indent}  `)}\n${indent}${close}`;
}

/** A case as JSON with a row on each line, so that it reads like a table and a diff shows the rows that changed. */
export function caseFileText(study: CaseDraft): string {
  return `${layOut(study, "", false)}\n`;
}

/** Refuses a case that would be too large to read again. */
export function writeCaseFile(path: string, study: CaseDraft): void {
  const text = caseFileText(study);
  requireSizeWithin(`The case for ${path}`, Buffer.byteLength(text));
  writeFileAtomically(path, text);
}
