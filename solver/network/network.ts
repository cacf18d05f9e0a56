import { type Bus, CASE_FIELDS, type Case, type Line, type Scenario } from "../case/schema.js";
import { inService } from "../case/series.js";
import { SusceptanceFactor } from "./susceptance.js";

/**
 * The DC network of a case. Its limits are numbered: first the flow of each line in service, in MW,
 * then the angle of each bus that has a limit, in degrees.
 */
export class Network {
  readonly buses: Bus[];
  readonly lines: Line[];
  readonly busIndex: Map<string, number>;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Phase shifts in the unit of the solved angles: radians × baseMva. */
  readonly shift: Float64Array;
  readonly degreesPerUnit: number;
  readonly angleLimitedBuses: number[];
  readonly lowerLimit: Float64Array;
  readonly upperLimit: Float64Array;
  /** By line: the range of its flow once another line is lost. */
  readonly emergencyLowerMw: Float64Array;
  readonly emergencyUpperMw: Float64Array;
  private readonly study: Case;
  private readonly topologies = new Map<string, Topology>();

  constructor(study: Case) {
    this.study = study;
    this.buses = study.buses;
    this.lines = inService(study.lines);
    this.busIndex = new Map(this.buses.map(({ id }, index) => [id, index]));
    this.from = Int32Array.from(this.lines, ({ from }) => this.indexOf(from));
    this.to = Int32Array.from(this.lines, ({ to }) => this.indexOf(to));
    this.degreesPerUnit = 180 / Math.PI / (study.baseMva ?? CASE_FIELDS.baseMva.default);
    this.shift = Float64Array.from(this.lines, ({ shiftDeg = 0 }) => shiftDeg / this.degreesPerUnit);
    this.angleLimitedBuses = [...this.buses.keys()].filter((bus) => this.buses[bus].maxAngleDeg !== undefined);
    const anglesDeg = this.angleLimitedBuses.map((bus) => this.buses[bus].maxAngleDeg ?? Infinity);
    this.upperLimit = Float64Array.from([...this.lines.map(({ limitMw }) => limitMw ?? Infinity), ...anglesDeg]);
    const reverseMw = this.lines.map(({ limitMw, reverseLimitMw }) => reverseLimitMw ?? limitMw ?? Infinity);
    this.lowerLimit = Float64Array.from([...reverseMw, ...anglesDeg], (limit) => -limit);
    this.emergencyUpperMw = Float64Array.from(this.lines, (line, k) => line.emergencyLimitMw ?? this.upperLimit[k]);
    this.emergencyLowerMw = Float64Array.from(this.lines, (line, k) => -(line.emergencyLimitMw ?? reverseMw[k]));
  }

  indexOf(busId: string): number {
    return this.busIndex.get(busId) as number;
  }

  /** The network as the planned outages, and those of a scenario, leave it in an hour. */
  topologyAt(hour: number, scenario?: Scenario): Topology {
    const outages = [...(this.study.outages ?? []), ...(scenario?.outages ?? [])];
    const out = new Set(
      outages.flatMap(({ line, start, end }) => (line !== undefined && start <= hour && hour < end ? [line] : [])),
    );
    const key = JSON.stringify([...out].sort());
    const topology = this.topologies.get(key) ?? new Topology(this, out);
    this.topologies.set(key, topology);
    return topology;
  }
}

/** Power transfer distribution factors. A limited quantity is `offset + Σ ptdf[bus] · injection[bus]`. */
export interface PtdfRow {
  ptdf: Float64Array;
  offset: number;
}

export class Topology {
  readonly network: Network;
  /** The root bus of each bus's island: its reference bus, if it has one. */
  readonly rootOf: Int32Array;
  /** 0 for a line that is out. */
  readonly susceptance: Float64Array;
  readonly factor: SusceptanceFactor;
  private readonly shiftedLines: number[];
  private readonly ptdfByLimit = new Map<number, PtdfRow>();
  private islandList?: PtdfRow[];

  constructor(network: Network, linesOut: ReadonlySet<string>) {
    const { buses, lines, from, to, shift } = network;
    this.network = network;
    this.susceptance = Float64Array.from(lines, ({ id, reactance }) => (linesOut.has(id) ? 0 : 1 / reactance));
    const live = [...lines.keys()].filter((line) => this.susceptance[line] !== 0);
    this.shiftedLines = live.filter((line) => shift[line] !== 0);
    this.factor = new SusceptanceFactor(
      buses.map(({ reference }, index) => (reference ? index + 1 : 0)),
      live.map((line) => ({ from: from[line], to: to[line], susceptance: this.susceptance[line] })),
    );
    this.rootOf = this.factor.rootOf;
  }

  /** One vector per island, 1 on its buses: the factors of its balance. */
  get islands(): PtdfRow[] {
    this.islandList ??= this.factor.roots.map((root) => ({
      ptdf: Float64Array.from(this.rootOf, (other) => Number(other === root)),
      offset: 0,
    }));
    return this.islandList;
  }

  /** (3), (5): turns net injections in MW into angles in radians × baseMva, in place. */
  solveAngles(values: Float64Array): void {
    this.addPhaseShifts(values);
    this.factor.solve(values);
  }

  /** A phase shift acts as a pair of injections at the ends of its line. */
  addPhaseShifts(values: Float64Array): void {
    const { from, to, shift } = this.network;
    for (const line of this.shiftedLines) {
      values[from[line]] += shift[line] * this.susceptance[line];
      values[to[line]] -= shift[line] * this.susceptance[line];
    }
  }

  /** (4): flow = (δ_from − δ_to − shift) / reactance, and then the limited angles. */
  limitedValues(angles: Float64Array, values: Float64Array): void {
    const { from, to, shift, angleLimitedBuses, degreesPerUnit } = this.network;
    const { susceptance } = this;
    for (let line = 0; line < from.length; line++)
      values[line] = (angles[from[line]] - angles[to[line]] - shift[line]) * susceptance[line];
    for (let k = 0; k < angleLimitedBuses.length; k++)
      values[from.length + k] = angles[angleLimitedBuses[k]] * degreesPerUnit;
  }

  /** A line that is out has no limit, nor has the angle of a bus that is cut off from every reference bus. */
  holds(limit: number): boolean {
    const { lines, buses, angleLimitedBuses } = this.network;
    if (limit < lines.length) return this.susceptance[limit] !== 0;
    return buses[this.rootOf[angleLimitedBuses[limit - lines.length]]].reference === true;
  }

  /** The susceptance matrix is symmetric, so one solve gives a whole row of PTDFs. */
  ptdfRow(limit: number): PtdfRow {
    const known = this.ptdfByLimit.get(limit);
    if (known) return known;
    const { buses, lines, from, to, shift, angleLimitedBuses, degreesPerUnit } = this.network;
    const ptdf = new Float64Array(buses.length);
    let offset = 0;
    if (limit < lines.length) {
      ptdf[from[limit]] = this.susceptance[limit];
      ptdf[to[limit]] = -this.susceptance[limit];
      offset = -shift[limit] * this.susceptance[limit];
    } else ptdf[angleLimitedBuses[limit - lines.length]] = degreesPerUnit;
    this.factor.solve(ptdf);
    for (const line of this.shiftedLines)
      offset += (ptdf[from[line]] - ptdf[to[line]]) * shift[line] * this.susceptance[line];
    const factors = { ptdf, offset };
    this.ptdfByLimit.set(limit, factors);
    return factors;
  }
}
