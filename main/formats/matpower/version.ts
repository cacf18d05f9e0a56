import { widthOf } from "./matrix.js";
import type { MatpowerFile } from "./statements.js";

/** Version 1 puts a solve's flows and multipliers after these columns, where version 2 has ramps and angle limits. */
const VERSION_1_INPUTS = { gen: 10, branch: 11 };
const VERSION_2_GEN_WIDTH = 21;
/** With angle limits, unsolved and after an optimal power flow. Version 1 has 11, 15 or 17 columns. */
const VERSION_2_BRANCH_WIDTHS = [13, 21];

/** A file that does not state its version is told by its tables' widths, as MATPOWER's `loadcase` does. */
function isVersion1({ fields }: MatpowerFile): boolean {
  const stated = fields.get("version")?.rows[0]?.[0];
  if (stated !== undefined) return Number(stated) === 1;
  const [genWidth, branchWidth] = ["gen", "branch"].map((name) => widthOf(fields.get(name) ?? { rows: [] }));
  return genWidth < VERSION_2_GEN_WIDTH && !VERSION_2_BRANCH_WIDTHS.includes(branchWidth);
}

/** Drops the results of a version 1 file, so that its columns mean what they do in version 2. */
export function asVersion2(file: MatpowerFile): MatpowerFile {
  if (!isVersion1(file)) return file;
  const fields = new Map(file.fields);
  for (const [name, width] of Object.entries(VERSION_1_INPUTS)) {
    const table = fields.get(name);
    if (table) fields.set(name, { ...table, rows: table.rows.map((row) => row.slice(0, width)) });
  }
  return { ...file, fields };
}
