import type { Field, Fields } from "../solver/case/field.js";
import { CASE_FIELDS, FLEET_RATIO_FIELDS, SPINNING_RESERVE_FIELDS, TABLE_FIELDS } from "../solver/case/schema.js";

const TABLES: Record<string, Fields> = {
  case: CASE_FIELDS,
  ...TABLE_FIELDS,
  spinningReserve: SPINNING_RESERVE_FIELDS,
  ratios: FLEET_RATIO_FIELDS,
};

function rowOf([name, { unit = "", required, default: fallback, meaning }]: [string, Field]): string {
  return `| \`${name}\` | ${unit} | ${required ? "required" : (fallback ?? "")} | ${meaning} |`;
}

/** Fills the table after each `<!-- fields: NAME -->` of a page from the declarations. */
export function withFieldTables(page: string): string {
  return page.replace(/(<!-- fields: (\w+) -->)\n(?:\n(?:\|.*\n)+)?/g, (_, marker: string, name: string) =>
    [
      marker,
      "",
      "| Field | Unit | Default | Meaning |",
      "| - | - | - | - |",
      ...Object.entries(TABLES[name]).map(rowOf),
      "",
    ].join("\n"),
  );
}
