import { formatCount } from "../../../presentation/format.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import type { Bus, Case, Generator, Line, Link, Load } from "../../../solver/case/schema.js";
import { capitalised, formatList } from "../../../solver/case/wording.js";
import { hasOffState } from "../grids/commitment.js";
import { Findings } from "../grids/findings.js";
import { finishGrid, type Grid } from "../grids/grid.js";
import type { GridOptions } from "../grids/grid-options.js";
import { fileStem } from "../read-file.js";
import { readBranch, readDcLine } from "./branch.js";
import { readCost, readStartCost } from "./cost.js";
import { sizeOf } from "./matrix.js";
import { type MatpowerFile, readStatements } from "./statements.js";
import { type TableRow, tableRows } from "./table-row.js";
import { readOutputLimits } from "./unit.js";
import { asVersion2 } from "./version.js";

const [REFERENCE_BUS, ISOLATED_BUS] = [3, 4];
/** Up to the last column that a DC model cannot do without. */
const LEAST_WIDTH = { bus: 5, gen: 10, branch: 11, gencost: 4, dcline: 11 };
const FIELDS_WITHOUT_DATA = new Set(["areas", "dcline"]);

class Converter {
  private readonly busTypes = new Map<string, number>();

  constructor(
    private readonly file: MatpowerFile,
    private readonly source: string,
    private readonly options: GridOptions,
    private readonly findings: Findings,
  ) {}

  convert(): Pick<Case, "baseMva" | "buses" | "lines" | "generators" | "loads" | "links"> {
    const busRows = this.rows("bus");
    if (busRows.length > LIMITS.buses)
      throw new InputError(`${this.source} has ${busRows.length} buses, and the limit is ${LIMITS.buses}.`);
    const baseMva = this.file.fields.get("baseMVA")?.rows[0]?.[0];
    if (typeof baseMva !== "number" || !(baseMva > 0))
      throw new InputError(`${this.source} must set baseMVA to a number above 0.`);
    const buses = this.buses(busRows);
    const loads = busRows.flatMap((row, index) => this.loads(row, buses[index].id));
    const lines = this.rows("branch").flatMap((row, index) =>
      readBranch(row, ...this.ends(row, `L${index + 1}`), baseMva, this.options),
    );
    const unitRows = this.rows("gen");
    const systemMw = [...loads.map(({ mw }) => mw), ...unitRows.map((row) => row.limit("PMAX"))]
      .filter(Number.isFinite)
      .reduce((sum, mw) => sum + Math.abs(mw), 1);
    const unlimitedMw = 10 ** Math.ceil(Math.log10(systemMw) + 1);
    const generators = this.generators(unitRows, unlimitedMw);
    const links = this.file.fields.has("dcline") ? this.links(unlimitedMw) : [];
    return { baseMva, buses, lines, ...(links.length > 0 && { links }), generators, loads };
  }

  private rows(name: keyof typeof LEAST_WIDTH): TableRow[] {
    const table = this.file.fields.get(name);
    if (!table) throw new InputError(`${this.source} is not a whole MATPOWER case: it has no ${name} table.`);
    return tableRows(name, table, LEAST_WIDTH[name], this.source, this.findings);
  }

  private names(field: string, count: number): string[] {
    const { rows = [] } = this.file.fields.get(field) ?? {};
    const names = (rows.length === 1 && count > 1 ? rows[0] : rows.map(([first]) => first)).map((name) =>
      `${name}`.trim(),
    );
    if (names.length === count || names.length === 0) return names;
    this.findings.warn(`${field} was left out: it has ${names.length} names for ${count} rows.`);
    return [];
  }

  private buses(rows: TableRow[]): Bus[] {
    const names = this.names("bus_name", rows.length);
    const hasAreas = new Set(rows.map((row) => row.limit("BUS_AREA"))).size > 1;
    return rows.map((row, index) => {
      const [id, type] = [String(row.finite("BUS_I")), row.finite("BUS_TYPE")];
      if (this.busTypes.has(id)) row.fault(`bus ${id} stands twice`);
      if (![1, 2, REFERENCE_BUS, ISOLATED_BUS].includes(type)) row.fault(`the bus type must be 1 to 4, not ${type}`);
      if (type === ISOLATED_BUS)
        this.findings.remark("The loads, units and branches at isolated buses (type 4) are out of service", id);
      this.busTypes.set(id, type);
      return {
        id,
        ...(names[index] && { name: names[index] }),
        ...(hasAreas && { area: String(row.limit("BUS_AREA")) }),
        ...(type === REFERENCE_BUS && { reference: true }),
      };
    });
  }

  private busOf(row: TableRow, column: string): string {
    const id = String(row.finite(column));
    if (!this.busTypes.has(id)) row.fault(`unknown bus ${id}`);
    return id;
  }

  private isConnected(bus: string): boolean {
    return this.busTypes.get(bus) !== ISOLATED_BUS;
  }

  /** A shunt's conductance draws GS MW at nominal voltage. */
  private loads(row: TableRow, bus: string): Load[] {
    const loads = [
      { id: `D${bus}`, bus, mw: row.finite("PD") },
      { id: `Shunt${bus}`, bus, mw: row.finite("GS") },
    ].filter(({ mw }) => mw !== 0);
    return this.isConnected(bus) ? loads : loads.map((load) => ({ ...load, inService: false }));
  }

  private ends(row: TableRow, id: string): [ends: Pick<Line, "id" | "from" | "to">, inService: boolean] {
    const [from, to] = [this.busOf(row, "F_BUS"), this.busOf(row, "T_BUS")];
    return [{ id, from, to }, row.finite("BR_STATUS") !== 0 && this.isConnected(from) && this.isConnected(to)];
  }

  private links(unlimitedMw: number): Link[] {
    return this.rows("dcline").map((row, index) => readDcLine(row, ...this.ends(row, `DC${index + 1}`), unlimitedMw));
  }

  private costRows(unitCount: number): TableRow[] {
    if (sizeOf(this.file.fields.get("gencost") ?? { rows: [] }) === 0) return [];
    const rows = this.rows("gencost");
    if (rows.length === 2 * unitCount) this.findings.warn("The costs of reactive power were left out.");
    else if (rows.length !== unitCount)
      rows[0].fault(
        `the table has ${formatCount(rows.length, "row")} for ${formatCount(unitCount, "generator")}, and needs one or two for each`,
      );
    return rows;
  }

  private generators(rows: TableRow[], unlimitedMw: number): Generator[] {
    const takesCommitment = this.options.commitment === "yes";
    const costRows = this.costRows(rows.length);
    const [names, fuels] = ["gen_name", "genfuel"].map((field) => this.names(field, rows.length));
    const namesAreIds = new Set(names.filter(Boolean)).size === rows.length;
    if (takesCommitment)
      this.findings.warn("MATPOWER gives no minimum up and down times, so they are 1 hour until you enter them.");
    return rows.map((row, index) => {
      const id = namesAreIds ? names[index] : `G${index + 1}`;
      const bus = this.busOf(row, "GEN_BUS");
      const inService = row.finite("GEN_STATUS") > 0 && this.isConnected(bus);
      const startCost = costRows[index] && readStartCost(costRows[index], id, takesCommitment);
      const unit = {
        id,
        ...(!namesAreIds && names[index] && { name: names[index] }),
        bus,
        ...(fuels[index] && { kind: capitalised(fuels[index]) }),
        ...readOutputLimits(row, id, inService, unlimitedMw),
        ...(costRows[index] && readCost(costRows[index], id, inService)),
        ...(!inService && { inService }),
      };
      const committed = { ...unit, committable: true, ...(startCost > 0 && { startCost }) };
      return takesCommitment && hasOffState(committed) ? committed : unit;
    });
  }
}

function warnOfLeftOut(fields: string[], findings: Findings): void {
  const others = fields.filter((field) => !FIELDS_WITHOUT_DATA.has(field));
  if (fields.includes("dcline"))
    findings.warn("DC lines were left out: dcline. They can be taken as links (--links yes).");
  if (others.length > 0)
    findings.warn(`Fields that GridFleet has no use for were left out: ${formatList(others, 20)}.`);
}

/** Reads the text of a MATPOWER case file as a valid case with constant demand. */
export function readMatpowerGrid(text: string, source: string, options: GridOptions, hours = 1): Grid {
  const { commitment = "no", links = "no", emergency = "c" } = options;
  const moreFields = [...(commitment === "yes" ? ["genfuel"] : []), ...(links === "yes" ? ["dcline"] : [])];
  const file = asVersion2(readStatements(text, source, moreFields));
  const findings = new Findings();
  warnOfLeftOut(file.otherFields, findings);
  const grid = new Converter(file, source, options, findings).convert();
  const hasDcLines = grid.links !== undefined || file.otherFields.includes("dcline");
  const offers = { commitment, ...(hasDcLines && { links }), emergency };
  return finishGrid({ name: file.functionName ?? fileStem(source), hours, ...grid }, offers, findings, source);
}

/** The same, without options. */
export function readMatpower(text: string, source: string, hours = 1): Omit<Grid, "offers"> {
  const { study, warnings } = readMatpowerGrid(text, source, {}, hours);
  return { study, warnings };
}
