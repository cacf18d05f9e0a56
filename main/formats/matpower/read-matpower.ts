import { formatCount } from "../../../presentation/format.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import {
  type Bus,
  CASE_FORMAT,
  CASE_VERSION,
  type Case,
  type Generator,
  type Line,
  type Load,
} from "../../../solver/case/schema.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import { fileStem } from "../read-file.js";
import { readBranch } from "./branch.js";
import { readCost } from "./cost.js";
import { sizeOf } from "./matrix.js";
import { type MatpowerFile, readStatements } from "./statements.js";
import { Findings, type TableRow, tableRows } from "./table-row.js";
import { readOutputLimits } from "./unit.js";

const [REFERENCE_BUS, ISOLATED_BUS] = [3, 4];
/** Up to the last column that a DC model cannot do without. */
const LEAST_WIDTH = { bus: 5, gen: 10, branch: 11, gencost: 4 };
const FIELDS_WITHOUT_DATA = new Set(["version", "areas"]);
const DC_GRID_FIELD = /^dc|dc$/;

class Converter {
  readonly findings = new Findings();
  readonly warnings: string[] = [];
  private readonly busTypes = new Map<string, number>();

  constructor(
    private readonly file: MatpowerFile,
    private readonly source: string,
  ) {}

  convert(): Pick<Case, "baseMva" | "buses" | "lines" | "generators" | "loads"> {
    const busRows = this.rows("bus");
    if (busRows.length > LIMITS.buses)
      throw new InputError(`${this.source} has ${busRows.length} buses, and the limit is ${LIMITS.buses}.`);
    const baseMva = this.file.fields.get("baseMVA")?.rows[0]?.[0];
    if (typeof baseMva !== "number" || !(baseMva > 0))
      throw new InputError(`${this.source} must set baseMVA to a number above 0.`);
    const buses = this.buses(busRows);
    const loads = busRows.flatMap((row, index) => this.loads(row, buses[index].id));
    const lines = this.rows("branch").flatMap((row, index) => this.line(row, `L${index + 1}`, baseMva));
    return { baseMva, buses, lines, generators: this.generators(loads), loads };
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
    this.warnings.push(`${field} was left out: it has ${names.length} names for ${count} rows.`);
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

  private line(row: TableRow, id: string, baseMva: number): Line[] {
    const [from, to] = [this.busOf(row, "F_BUS"), this.busOf(row, "T_BUS")];
    const inService = row.finite("BR_STATUS") !== 0 && this.isConnected(from) && this.isConnected(to);
    return readBranch(row, { id, from, to }, inService, baseMva);
  }

  private costRows(unitCount: number): TableRow[] {
    if (sizeOf(this.file.fields.get("gencost") ?? { rows: [] }) === 0) {
      this.warnings.push("The file has no gencost table, so every unit costs nothing until you give it a cost.");
      return [];
    }
    const rows = this.rows("gencost");
    if (rows.length === 2 * unitCount) this.warnings.push("The costs of reactive power were left out.");
    else if (rows.length !== unitCount)
      rows[0].fault(
        `the table has ${formatCount(rows.length, "row")} for ${formatCount(unitCount, "generator")}, and needs one or two for each`,
      );
    return rows;
  }

  private generators(loads: Load[]): Generator[] {
    const rows = this.rows("gen");
    const costRows = this.costRows(rows.length);
    const names = this.names("gen_name", rows.length);
    const namesAreIds = new Set(names.filter(Boolean)).size === rows.length;
    const systemMw = [...loads.map(({ mw }) => mw), ...rows.map((row) => row.limit("PMAX"))]
      .filter(Number.isFinite)
      .reduce((sum, mw) => sum + Math.abs(mw), 1);
    const unlimitedMw = 10 ** Math.ceil(Math.log10(systemMw) + 1);
    return rows.map((row, index) => {
      const id = namesAreIds ? names[index] : `G${index + 1}`;
      const bus = this.busOf(row, "GEN_BUS");
      const inService = row.finite("GEN_STATUS") > 0 && this.isConnected(bus);
      return {
        id,
        ...(!namesAreIds && names[index] && { name: names[index] }),
        bus,
        ...readOutputLimits(row, id, inService, unlimitedMw),
        ...(costRows[index] && readCost(costRows[index], id, inService)),
        ...(!inService && { inService }),
      };
    });
  }
}

function leftOutWarnings(fields: string[]): string[] {
  const direct = fields.filter((field) => DC_GRID_FIELD.test(field));
  const others = fields.filter((field) => !DC_GRID_FIELD.test(field) && !FIELDS_WITHOUT_DATA.has(field));
  return [
    ...(direct.length > 0 ? [`DC links are not modelled, and were left out: ${formatList(direct)}.`] : []),
    ...(others.length > 0 ? [`Fields that GridFleet has no use for were left out: ${formatList(others, 20)}.`] : []),
  ];
}

/** Reads the text of a MATPOWER case file as a valid case with constant demand. */
export function readMatpower(text: string, source: string, hours = 1): { study: Case; warnings: string[] } {
  const file = readStatements(text, source);
  const converter = new Converter(file, source);
  const grid = converter.convert();
  refuseFaults(source, [...new Set(converter.findings.faults)]);
  const name = file.functionName ?? fileStem(source);
  const study = { format: CASE_FORMAT, version: CASE_VERSION, name, hours, ...grid, fleets: [] };
  return {
    study: requireValidCase(study, source),
    warnings: [...leftOutWarnings(file.otherFields), ...converter.warnings, ...converter.findings.warnings],
  };
}
