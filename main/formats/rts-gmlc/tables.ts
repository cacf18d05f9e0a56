import type { RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import { CASE_FIELDS, type Generator } from "../../../solver/case/schema.js";
import { formatList } from "../../../solver/case/wording.js";
import { Findings } from "../grids/findings.js";
import type { ImportSession } from "../import-session.js";
import type { BookPage, Sheet } from "../sheets/sheet.js";
import { mergeRows } from "../tables/merge-rows.js";
import type { ReadRow } from "../tables/read-rows.js";
import { readBranch, readBus, readDcBranch, readLoads } from "./network.js";
import { convertRows, findHeaderRow, type SourceCells } from "./source-table.js";
import { readUnit } from "./unit.js";

/** In the order in which they refer to each other, with the headers that tell them and the tables that they fill. */
const SOURCES = {
  bus: { headers: ["Bus ID", "Bus Type", "MW Load", "MW Shunt G"], fills: ["buses", "loads"] },
  branch: { headers: ["UID", "From Bus", "To Bus", "X", "Cont Rating"], fills: ["lines"] },
  dc_branch: { headers: ["UID", "From Bus", "To Bus", "Control Mode", "MW Load"], fills: ["links", "lines"] },
  gen: { headers: ["GEN UID", "Bus ID", "PMax MW", "Fuel Price $/MMBTU", "HR_avg_0"], fills: ["generators"] },
};
/** What becomes of a unit without a series or a cost curve, by its kind. */
const WITHOUT_SERIES = [
  {
    kinds: /storage|csp/i,
    isOut: true,
    remark: "Units with a store of energy are out of service (enter a battery as a fleet at a bus)",
  },
  {
    kinds: /wind|solar|pv/i,
    isOut: true,
    remark: "Wind and solar units are out of service until you import their series",
  },
  {
    kinds: /hydro/i,
    isOut: false,
    remark: "Hydro units can run at full output for nothing until you import their series",
  },
];

export interface SourceTable {
  name: keyof typeof SOURCES;
  page: BookPage;
  sheet: Sheet;
  headerRow: number;
}

/** A sheet by itself may have any name. Among several, only those with RTS-GMLC's names are opened. */
export async function findSourceTables(pages: BookPage[], table?: string): Promise<SourceTable[]> {
  const found: SourceTable[] = [];
  for (const [name, { headers, fills }] of Object.entries(SOURCES)) {
    const page = pages.find((page) => !page.isHidden && (pages.length === 1 || page.name.toLowerCase() === name));
    if (!page || (table !== undefined && !fills.includes(table))) continue;
    const sheet = await page.read();
    const headerRow = findHeaderRow(sheet, headers);
    if (headerRow) found.push({ name: name as SourceTable["name"], page, sheet, headerRow });
  }
  return found;
}

/** A unit that already follows a series keeps what the series set. */
function inCase(unit: Generator, withSeries: Set<unknown>): Partial<Generator> {
  const { minMw: _, ...rest } = unit;
  if (withSeries.has(unit.id)) return rest;
  return unit.maxMw === 0 ? { ...unit, inService: false } : unit;
}

/** A case from the MATPOWER or RAW file has the same lines under other ids. */
function warnOfDoubledLines(before: CaseDraft, { lines }: CaseDraft, { warn }: ImportSession): void {
  const pairOf = ({ from, to }: CaseDraft["lines"][number]): string => JSON.stringify([from, to].sort());
  const known = new Set(before.lines.map(pairOf));
  const doubled = lines.slice(before.lines.length).filter((line) => known.has(pairOf(line)));
  if (doubled.length > 0)
    warn(
      `Lines were added beside others between the same buses: ${formatList(doubled.map(({ id }) => String(id)))}. If they are the same lines, replace the rows (--rows replace).`,
    );
}

export function importSourceTable(
  { name, sheet, headerRow }: SourceTable,
  draft: CaseDraft,
  session: ImportSession,
): CaseDraft {
  const { options } = session;
  const merge = (into: CaseDraft, table: RowTable, convert: (cells: SourceCells) => object | object[]): CaseDraft => {
    const rows = convertRows(sheet, headerRow, session, (cells) =>
      [convert(cells)].flat().map((values) => ({ number: cells.rowNumber, values }) as ReadRow),
    );
    if (rows.length === 0 && name !== "dc_branch")
      throw new InputError(`${sheet.source} has a header, but no rows under it.`);
    return mergeRows(into, table, rows.flat(), sheet.source, session);
  };
  if (name === "bus") {
    const withBuses = options.table === "loads" ? draft : merge(draft, "buses", readBus);
    return options.table === "buses" && draft.loads.length > 0 ? withBuses : merge(withBuses, "loads", readLoads);
  }
  if (name === "dc_branch") return options.links === "no" ? draft : merge(draft, "links", readDcBranch);
  if (name === "gen") {
    const withSeries = new Set(draft.generators.filter(({ profile }) => profile).map(({ id }) => id));
    return merge(draft, "generators", (cells) => inCase(readUnit(cells, options.commitment !== "no"), withSeries));
  }
  const [findings, baseMva] = [new Findings(), Number(draft.baseMva ?? CASE_FIELDS.baseMva.default)];
  const merged = merge(draft, "lines", (cells) => readBranch(cells, baseMva, options, findings));
  findings.warnings.forEach(session.warn);
  warnOfDoubledLines(draft, merged, session);
  return merged;
}

/** Keeps the units that were just read from giving their full output for nothing, where no series limits them. */
export function withIdleUnits(draft: CaseDraft, readIds: Set<unknown>, { origins, warn }: ImportSession): CaseDraft {
  const findings = new Findings();
  const generators = draft.generators.map((unit) => {
    const rule = WITHOUT_SERIES.find(({ kinds }) => kinds.test(String(unit.kind)));
    const origin = origins.get(unit);
    if (!rule || !readIds.has(unit.id) || unit.profile || unit.costCurve) return unit;
    findings.remark(rule.remark, String(unit.id));
    const changed = rule.isOut ? { ...unit, inService: false } : unit;
    if (origin) origins.set(changed, origin);
    return changed;
  });
  findings.warnings.forEach(warn);
  return { ...draft, generators };
}
