import { type Quantity, sweepValuesFault } from "../../solver/case/studies.js";

/** Reads a sweep's values as they are typed. Commas separate them, unless semicolons do: then a comma is decimal. */
export function readValueList(quantity: Quantity, text: string): { values?: number[]; fault?: string } {
  const items = (text.includes(";") ? text.replaceAll(",", ".") : text).split(/[\s,;]+/).filter(Boolean);
  const values: number[] = [];
  for (const item of items) {
    if (/^0\d/.test(item)) return { fault: `"${item}" begins with a zero. Write thousands without a separator.` };
    const isPercent = quantity === "pluggedShare" && /\d%$/.test(item);
    const value = isPercent ? Number(item.slice(0, -1)) / 100 : Number(item);
    if (!Number.isFinite(value)) return { fault: `"${item}" is not a number.` };
    if (!values.includes(value)) values.push(value);
  }
  const fault = sweepValuesFault(quantity, values);
  return fault ? { fault } : { values };
}
