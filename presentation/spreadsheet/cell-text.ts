import { quote } from "../../solver/case/check-fields.js";
import type { CostCurve, Field } from "../../solver/case/field.js";
import { joinDelimited, splitDelimited } from "./delimited-text.js";
import { type DecimalMark, plainText, type Reading, readQuantity } from "./number-text.js";
import { scaled, unitFactor } from "./units.js";

export { type DecimalMark, decimalMarkOf, type Reading } from "./number-text.js";

export type CellValue = string | number | boolean | CostCurve;

export interface CellContext {
  /** From `decimalMarkOf` over the column or the pasted block. */
  decimalMark?: DecimalMark;
  /** The unit in the column's header. A unit in the cell comes first. */
  unit?: string;
}

const EMPTY = /^(?:|-+|n\/?a|n\.a\.|nan|null|none|nil)$/i;
const UNLIMITED = /^(?:\+?inf(?:inity|inite)?|∞|unlimited|no limit)$/i;
const YES =
  /^(?:true|t|yes|y|1(?:[.,]0+)?|on|on-?line|x|✓|✔|in|in service|active|ja|oui|s[ií]|wahr|vrai|verdadero|vero)$/i;
const NO = /^(?:false|f|no|n|0(?:[.,]0+)?|off|off-?line|out|out of service|inactive|nein|non|falsch|faux|falso)$/i;
const CLOCK = /^(\d{1,5})(?:[:h]([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?)? ?(?:([ap])\.?m\.?|uhr|h)?$/i;
/** Text that a spreadsheet would run as a formula, that trimming would change, or that already looks guarded. */
const NEEDS_GUARD = /^'*[=+\-@\s]|\s$/;

/** Whether the text is one of the ways to say that there is no figure. */
export function meansEmpty(text: string): boolean {
  return EMPTY.test(plainText(text));
}

/** Reads `06:00`, `6:30:00` or `6 PM` as hours. */
export function readClock(text: string): number | undefined {
  const match = CLOCK.exec(text);
  if (!match || (match[2] === undefined && match[4] === undefined)) return undefined;
  const [, hours, minutes = 0, seconds = 0, half] = match;
  if (half && (+hours < 1 || +hours > 12)) return undefined;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === "p" ? 12 : 0) : +hours;
  return hour + +minutes / 60 + +seconds / 3600;
}

function readNumber(field: Field, text: string, { decimalMark, unit = "" }: CellContext): Reading<number> {
  const clockHours = field.unit === "h" ? readClock(text) : undefined;
  if (clockHours !== undefined) return { value: clockHours };
  if (UNLIMITED.test(text) && field.meaning.includes("no limit")) return { value: undefined };
  const { value, fault } = readQuantity(text, decimalMark);
  if (fault !== undefined) return { fault };
  if (!value || !Number.isFinite(value.amount)) return { fault: `must be a number, not ${quote(text)}` };
  // A bare currency sign says nothing of kWh or MWh, so the header's unit still holds.
  const given = /^[$€£¥]?$/.test(value.unit) ? unit || value.unit : value.unit;
  const factor = unitFactor(given, field.unit);
  if (factor !== undefined) return { value: scaled(value.amount, factor) };
  const found = given === value.unit ? quote(text) : `in ${given}`;
  return { fault: `must be a number${field.unit ? ` in ${field.unit}` : ""}, not ${found}` };
}

/** Points are parted by semicolons or brackets: `0, 0; 100, 2000` or `[[0,0],[100,2000]]`. */
function readCurve(text: string, decimalMark?: DecimalMark): Reading<CostCurve> {
  const points = /[[(]/.test(text)
    ? text.split(/[\])][\s,;]*[[(]/).map((point) => point.replace(/[[\]()]/g, ""))
    : text.split(/[;|]/);
  const curve: CostCurve = [];
  for (const point of points.map((part) => part.trim()).filter(Boolean)) {
    const pair = [/[:;/]/, /, /, / /, /,/].map((mark) => point.split(mark)).find((parts) => parts.length === 2) ?? [];
    const [mw, cost] = pair.map((part) => readQuantity(part, decimalMark === "," ? undefined : decimalMark));
    const fault = mw?.fault ?? cost?.fault;
    if (fault !== undefined) return { fault };
    if (!mw?.value || !cost.value || mw.value.unit || cost.value.unit)
      return { fault: `must be points of MW and $/h such as "0, 0; 100, 2000", not ${quote(text)}` };
    curve.push([mw.value.amount, cost.value.amount]);
  }
  return { value: curve };
}

/** Trims text, unless `guardText` marked it as exact. */
export function readText(text: string): string {
  return text.startsWith("'") && NEEDS_GUARD.test(text.slice(1)) ? text.slice(1) : text.trim();
}

/** Gives text that looks the same one spelling: macOS stores accents apart, and web pages have no-break spaces. */
export const asTyped = (text: string): string =>
  /[^ -~]/.test(text) ? text.normalize("NFC").replace(/[\u00a0\u202f]/g, " ") : text;

/** Puts an apostrophe before text that a spreadsheet would run as a formula. `readText` takes it off again. */
export function guardText(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** Reads typed, pasted or imported text as a field's value. Its range is for validation to check. */
export function readCell(field: Field, text: string, context: CellContext = {}): Reading<CellValue> {
  if (field.kind === "text") return { value: readText(text) || undefined };
  const plain = plainText(text);
  if (EMPTY.test(plain)) return { value: undefined };
  if (field.kind === "curve") return readCurve(plain, context.decimalMark);
  if (field.kind !== "boolean") return readNumber(field, plain, context);
  if (YES.test(plain) || NO.test(plain)) return { value: YES.test(plain) };
  return { fault: `must be yes or no, not ${quote(plain)}` };
}

/** The text that `readCell` turns back into exactly this value, and that is safe in a spreadsheet. */
export function writeCell(value: CellValue | null | undefined): string {
  if (typeof value === "string") return guardText(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (!Array.isArray(value)) return String(value ?? "");
  // A curve that starts below 0 MW goes in brackets, lest it look like a formula.
  return value[0]?.[0] < 0
    ? value.map((point) => `(${point.join(", ")})`).join(" ")
    : value.map((point) => point.join(", ")).join("; ");
}

/** Splits the tab-separated text of a spreadsheet's clipboard into rows of cells. */
export function splitPasted(text: string): string[][] {
  return Array.from(splitDelimited(text, "\t"), ({ cells }) => cells);
}

/** Joins rows of texts from `writeCell` for the clipboard. */
export function joinForPaste(rows: readonly (readonly string[])[]): string {
  return rows.map((row) => joinDelimited(row, "\t")).join("");
}
