import type { Bus, Line } from "../../../solver/case/schema.js";
import { emergencyLimit, isTie, tieReactance } from "../grids/branch-rules.js";
import type { Findings } from "../grids/findings.js";
import type { GridOptions } from "../grids/grid-options.js";
import type { RawRecord } from "./record.js";

const [SWING_BUS, ISOLATED_BUS] = [3, 4];

export interface RawBus {
  id: string;
  baseKv: number;
  area: string;
  isConnected: boolean;
}

/** A branch before its ratings and its status at the buses are applied. */
export type RawBranch = Pick<Line, "id" | "reactance" | "shiftDeg" | "contingency"> & {
  from: RawBus;
  to: RawBus;
  isClosed: boolean;
};

/** Records may name a bus by its name and base voltage in place of its number. */
const extendedName = (name: string, baseKv: number): string => `${name.trim().toUpperCase()} ${baseKv}`;

/** Gathers the buses and lines of a RAW file. */
export class Network {
  readonly lines: Line[] = [];
  private readonly rows: (Bus & { area: string })[] = [];
  private readonly busesByKey = new Map<string, RawBus>();
  private readonly idCounts = new Map<string, number>();

  constructor(
    readonly baseMva: number,
    readonly findings: Findings,
    private readonly options: GridOptions,
  ) {}

  get buses(): Bus[] {
    const hasAreas = new Set(this.rows.map(({ area }) => area)).size > 1;
    return hasAreas ? this.rows : this.rows.map(({ area: _, ...bus }) => bus);
  }

  addBus(record: RawRecord): void {
    const [id, name] = [String(record.number("I")), record.text("NAME")];
    if (!/^[1-9]\d*$/.test(id)) record.fault(`the bus number must be a whole number above 0, not ${id}`);
    if (this.busesByKey.has(id)) record.fault(`bus ${id} stands twice`);
    const [baseKv, type, area] = [
      record.number("BASKV", 0),
      record.code("IDE", 1, 4, 1),
      `${record.number("AREA", 1)}`,
    ];
    if (type === ISOLATED_BUS)
      this.findings.remark("The loads, units and branches at isolated buses (type 4) are out of service", id);
    const bus = { id, baseKv, area, isConnected: type !== ISOLATED_BUS };
    this.busesByKey.set(id, bus).set(extendedName(name, baseKv), bus);
    this.rows.push({ id, ...(name && { name }), area, ...(type === SWING_BUS && { reference: true }) });
  }

  /** The point inside a three-winding transformer where its windings meet. */
  addStarBus(id: string, name: string, { area }: RawBus): RawBus {
    this.rows.push({ id, name: `${name || id} star point`, area });
    return { id, baseKv: 0, area, isConnected: true };
  }

  /** A minus sign marks the metered end. */
  busOf(record: RawRecord, field: string): RawBus {
    const text = record.text(field);
    const key = Number.isNaN(Number(text))
      ? extendedName(text.slice(0, 12), Number(text.slice(12)))
      : String(Math.abs(Number(text)));
    const bus = this.busesByKey.get(key);
    if (!bus) record.fault(text === "" ? `${field} is missing` : `unknown bus ${text.slice(0, 40)}`);
    return bus ?? { id: text, baseKv: 1, area: "", isConnected: true };
  }

  /** Other programs write parallel circuits, or units of one plant, under one identifier. */
  uniqueId(id: string): string {
    const count = (this.idCounts.get(id) ?? 0) + 1;
    this.idCounts.set(id, count);
    if (count > 1) this.findings.remark("Records that repeat an identifier were all kept, and numbered", id);
    return count > 1 ? `${id} (${count})` : id;
  }

  /** Ratings in MVA count as MW, and 0 means no limit. Returns whether the branch is in service. */
  addLine({ id, from, to, reactance, shiftDeg, contingency, isClosed }: RawBranch, ratings: RawRecord): boolean {
    const { baseMva, findings } = this;
    if (from.id === to.id) {
      findings.remark("Branches that start and end at one bus were left out", id);
      return false;
    }
    const ratingsMw = ["RATEA", "RATEB", "RATEC"].map((name) => Math.abs(ratings.number(name, 0)));
    const inService = isClosed && from.isConnected && to.isConnected;
    this.lines.push({
      ...{ id, from: from.id, to: to.id },
      reactance: isTie(reactance, baseMva) ? tieReactance(id, baseMva, findings) : Number(reactance.toPrecision(12)),
      ...(ratingsMw[0] > 0 && { limitMw: ratingsMw[0] }),
      ...emergencyLimit(id, ratingsMw, this.options, findings),
      ...(shiftDeg && { shiftDeg }),
      ...(contingency === false && { contingency }),
      ...(!inService && { inService }),
    });
    return inService;
  }
}
