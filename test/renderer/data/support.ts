import { readFileSync } from "node:fs";
import { splitPasted } from "../../../presentation/spreadsheet/cell-text.js";
import { paste } from "../../../renderer/data/tables/paste.js";
import { validateCase } from "../../../solver/case/validate.js";

function frozen(value) {
  if (typeof value === "object" && value !== null) for (const part of Object.values(Object.freeze(value))) frozen(part);
  return value;
}

/** Frozen, because undo depends on edits never changing the draft that they start from. */
export const example = (name, changes = {}) =>
  frozen({ ...JSON.parse(readFileSync(`examples/${name}.json`, "utf8")), ...changes });

export const problemsOf = (draft) => validateCase(draft).problems;
export const valuesOf = (table, key) =>
  Array.from({ length: table.rowCount }, (_, row) => table.columns.find((column) => column.key === key).value(row));

/** Pastes with one cell selected. `order` is the rows on screen, and `y` past them is the blank row. */
export function pasteAt(table, text, { y = 0, key = table.columns[0]?.key, order = undefined } = {}) {
  const rows = (order ?? [...Array(table.rowCount).keys()]).slice(y);
  const all = table.columns.map((column) => column.key);
  const keys = all.slice(all.indexOf(key));
  return paste(table, splitPasted(text), {
    selection: { rows: rows.slice(0, 1), keys: keys.slice(0, 1) },
    onward: { rows, keys },
  });
}
