import { type CellValue, writeCell } from "../../../presentation/spreadsheet/cell-text.js";
import type { SheetColumn } from "./sheet-props.js";

const AS_TYPED = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 7 });
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

export function formatAsTyped(value: number): string {
  const size = Math.abs(value);
  if (size > 0 && (size < 1e-6 || size >= 1e15)) return value.toExponential(2);
  return (size >= 1e7 ? WHOLE : AS_TYPED).format(value || 0).replace("-", "−");
}

/** What goes to the clipboard. A file can hold anything in a cell, and what is no value goes as JSON. */
export function copiedText(value: unknown): string {
  const isValue = typeof value !== "object" || value === null || (Array.isArray(value) && value.every(Array.isArray));
  return isValue ? writeCell(value as CellValue) : JSON.stringify(value);
}

/** What an editor starts with: every digit, and text just as it is. */
export function editedText(value: unknown): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return typeof value === "string" ? value : copiedText(value);
}

export function shownText({ format = formatAsTyped }: SheetColumn, value: unknown): string {
  return typeof value === "number" ? format(value) : editedText(value);
}
