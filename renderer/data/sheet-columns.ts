import { formatNumber } from "../../presentation/format.js";
import type { Field } from "../../solver/case/field.js";
import type { Problem } from "../../solver/case/problem.js";
import { editedText, formatAsTyped } from "./grid/cell-texts.js";
import type { SheetColumn } from "./grid/sheet-props.js";
import { inWindowWords } from "./problem-list.js";
import { holdsNumbers } from "./tables/paste-header.js";
import type { Column, Table } from "./tables/table.js";

/** What an empty cell stands for. */
export function emptyMeaning({ default: fallback, meaning }: Field): string | undefined {
  if (fallback !== undefined) return editedText(fallback);
  return meaning.includes("Empty means no limit") ? "no limit" : undefined;
}

const MOST_ALIGNED_DECIMALS = 5;
const MOST_ALIGNED_ROWS = 2000;

const fits = (value: number, decimals: number): boolean => Number(value.toFixed(decimals)) === value;

/** Gives a column the decimals of its longest number, so that the points line up. It looks only once it is shown. */
function alignedFormat(valueAt: Column["value"], rowCount: number): (value: number) => string {
  let decimals: number | undefined;
  return (value) => {
    if (decimals === undefined) {
      decimals = 0;
      for (let row = 0; row < Math.min(rowCount, MOST_ALIGNED_ROWS); row++) {
        const cell = valueAt(row);
        while (typeof cell === "number" && decimals <= MOST_ALIGNED_DECIMALS && !fits(cell, decimals)) decimals++;
      }
    }
    return decimals <= MOST_ALIGNED_DECIMALS && fits(value, decimals)
      ? formatNumber(value, decimals)
      : formatAsTyped(value);
  };
}

export function sheetColumns(table: Table, problems: Problem[]): SheetColumn[] {
  const faults = new Map<string, string>();
  for (const problem of problems) {
    const cell = table.locate(problem);
    // A problem of the whole row shows in its first cell.
    const at = cell && `${cell.row} ${cell.key ?? table.columns[0]?.key}`;
    if (at && !faults.has(at)) faults.set(at, inWindowWords(problem));
  }
  return table.columns.map(({ key, field, value, choices, format, isReadOnly }, x) => ({
    key,
    label: field.label,
    unit: field.unit,
    help: field.required ? `${field.meaning} Required.` : field.meaning,
    numeric: holdsNumbers({ field }),
    pinned: x === 0 && key === table.matchBy?.key,
    placeholder: emptyMeaning(field),
    format: format ?? alignedFormat(value, table.rowCount),
    isSwitch: field.kind === "boolean",
    value,
    choices,
    isReadOnly,
    fault: faults.size > 0 ? (row) => faults.get(`${row} ${key}`) : undefined,
  }));
}
