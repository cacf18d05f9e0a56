import type { Warn } from "../decode-text.js";
import type { Row } from "./derived-columns.js";
import { IdFinder } from "./id-finder.js";

/**
 * Power-flow programs know a unit by its bus and a machine id of one or two characters, and a RAW file's units are
 * named G101-1 after those. This gives such ids to the rows of a table that names its units in that way, or by their
 * names, or, in a table that only adds to them, by their bus alone.
 */
export function findUnitIds(
  rows: Row[],
  units: readonly Row[],
  fault: (index: number, message: string) => void,
  warn: Warn,
): void {
  const finder = new IdFinder(units);
  const ids = new Set(units.map(({ id }) => id));
  const [first = {}] = rows;
  const isUpdate = !("maxMw" in first);
  if (!("id" in first)) {
    if (!isUpdate || !("bus" in first)) return;
    const atBus = new Map<unknown, unknown[]>();
    for (const { id, bus } of units) atBus.set(bus, [...(atBus.get(bus) ?? []), id]);
    rows.forEach((row, index) => {
      const [id, ...others] = atBus.get(row.bus) ?? [];
      if (id === undefined || others.length > 0)
        fault(index, `bus "${row.bus}" has ${id === undefined ? "no unit" : "several units"}, so the row needs an id`);
      row.id = id;
    });
    return;
  }
  const byMachine = ({ id, bus }: Row): string => `G${bus}-${String(id).replace(/['"\s]/g, "")}`;
  const areMachineIds = rows.every(
    ({ id, bus }) => bus !== undefined && /^['"]?\s*\w{1,2}\s*['"]?$/.test(String(id ?? "")),
  );
  const repeatsNumbers = rows.filter(({ id }) => id === "1").length > 1;
  if (areMachineIds && (repeatsNumbers || rows.some((row) => !ids.has(row.id) && ids.has(byMachine(row))))) {
    for (const row of rows) row.id = byMachine(row);
    warn(`The units were named by bus and machine id, such as ${first.id}.`);
    return;
  }
  let hasTold = false;
  for (const row of isUpdate ? rows.filter(({ id }) => typeof id === "string" && !ids.has(id)) : []) {
    const text = row.id as string;
    const id = finder.find(text) ?? finder.find(text.replace(/^(?:gen|g)?[ _]?(\d+)[ _#.-]+(\w{1,2})$/i, "G$1-$2"));
    if (id === undefined) continue;
    if (!hasTold) warn(`Units were found by another spelling or by name: "${text}" was taken to mean "${id}".`);
    hasTold = true;
    row.id = id;
  }
}
