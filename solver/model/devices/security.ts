import { contingenciesOf } from "../../network/contingencies.js";
import type { DeviceKind, DeviceModel } from "../device.js";
import type { NetworkRows } from "../network-rows.js";
import { Layout, NO_COLUMN } from "../series.js";
import type { Span } from "../span.js";

const NEGLIGIBLE_MW = 1e-7;
/** A flow after a loss is near its emergency limit once it is within this share of it. */
const NEAR_SHARE = 0.1;
/** Mending the worst few overloads of an hour usually mends most of the rest. */
const LEAST_NEW_ROWS = 5;

/**
 * N-1 security of the base case: lower − s ≤ flow[m] + LODF[m, k] · flow[k] ≤ upper + s for each line m and lost line k.
 * The overload s is one priced column per line and hour, or 0 where the limits are hard. Rows and their columns are
 * added where a trial schedule needs them, each line's worst loss first. Those left out only relax the program.
 */
export const security: DeviceKind = {
  name: "security",
  series: [],
  isRecourse: true,
  isIn: ({ hasBaseCase, study, scenarios }) =>
    study.security === "n-1" &&
    hasBaseCase &&
    // Priced limits stand in the way of no schedule, so a search for the cause of an infeasible case does without them.
    (study.overloadCost === undefined || (study.overloadCost > 0 && scenarios[0].unservedCost === undefined)),
  layout: ({ network }, part) => new Layout(network.lines.length, part),
  add: (span, network) => (span.networkScenarios > 0 ? new Security(span, network()) : {}),
};

/** A line's worst loss in one hour, which has no row yet. */
interface Candidate {
  line: number;
  lost: number;
  /** 1 at the upper limit, −1 at the lower. */
  side: 1 | -1;
  /** Numbers the line, the loss and the side together. */
  key: number;
  /** Beyond the overload that the trial schedule pays for. */
  excessMw: number;
  share: number;
}

class Security implements DeviceModel {
  private readonly span: Span;
  private readonly network: NetworkRows;
  /** By block of the base case: the keys that have rows, and each line's overload column. */
  private readonly keys: Set<number>[];
  private readonly overloads: Map<number, number>[];
  private readonly brokenKeys = new Set<number>();
  /** The most that the phase shifts together can drive round the grid. */
  private readonly shiftedMw: number;

  constructor(span: Span, network: NetworkRows) {
    this.span = span;
    this.network = network;
    const { lines, shift } = span.grid.network;
    this.shiftedMw = lines.reduce((mw, { reactance }, line) => mw + Math.abs(shift[line] / reactance), 0);
    this.keys = Array.from({ length: span.hours }, () => new Set());
    this.overloads = Array.from({ length: span.hours }, () => new Map());
  }

  addViolatedRows(x: Float64Array): number {
    const candidates = this.screen(x);
    let worstMw = 0;
    candidates.forEach((near, block) => {
      for (const { key, excessMw } of near.slice(0, Math.max(LEAST_NEW_ROWS, this.keys[block].size))) {
        if (excessMw <= NEGLIGIBLE_MW) break;
        this.brokenKeys.add(key);
        worstMw = Math.max(worstMw, excessMw);
      }
    });
    if (worstMw === 0) return 0;
    // A pair that has been broken in some hour is added to every hour that comes near it.
    candidates.forEach((near, block) => {
      for (const candidate of near) if (this.brokenKeys.has(candidate.key)) this.addRow(block, candidate);
    });
    return worstMw;
  }

  /** For each hour, the pairs without a row that are overloaded or nearly so, the worst first. */
  private screen(x: Float64Array): Candidate[][] {
    const { buses, lines, upperLimit, emergencyLowerMw, emergencyUpperMw } = this.span.grid.network;
    const [angles, flowMw] = [new Float64Array(buses.length), new Float64Array(upperLimit.length)];
    const nearMw = (line: number): number =>
      -NEAR_SHARE * Math.min(Math.abs(emergencyUpperMw[line]), Math.abs(emergencyLowerMw[line]));
    const writeInjections = this.network.injections(x);
    return this.keys.map((keys, block) => {
      const { topology } = this.network.hours[block];
      const near: Candidate[] = [];
      topology.solveAngles(writeInjections(block, angles));
      topology.limitedValues(angles, flowMw);
      contingenciesOf(topology).screen(flowMw, nearMw, (line, lost, _lodf, afterMw, worstMw) => {
        const side = afterMw - emergencyUpperMw[line] >= emergencyLowerMw[line] - afterMw ? 1 : -1;
        const key = side * (line * lines.length + lost);
        if (keys.has(key)) return;
        const excessMw = worstMw - (x[this.overloads[block].get(line) ?? NO_COLUMN] ?? 0);
        near.push({ line, lost, side, key, excessMw, share: excessMw / (Math.abs(afterMw) + NEGLIGIBLE_MW) });
      });
      return near.sort((a, b) => b.share - a.share);
    });
  }

  private addRow(block: number, { line, lost, side, key }: Candidate): void {
    const { network, study } = this.span.grid;
    const factors = contingenciesOf(this.network.hours[block].topology).ptdfRow(line, lost);
    const [lowerMw, upperMw] = [network.emergencyLowerMw[line], network.emergencyUpperMw[line]];
    const limit = { limit: line, lost, factors };
    this.keys[block].add(key);
    if (study.overloadCost === undefined) {
      this.keys[block].add(-key);
      this.network.addLimit(block, limit, lowerMw, upperMw);
      return;
    }
    const { hour, reachMw } = this.network.hours[block];
    // The column serves the line's later rows too, so its bound lies several times above any flow.
    const mostMw =
      2 * reachMw * Math.max(1, this.network.normsOf(factors).most) +
      this.shiftedMw +
      Math.abs(side > 0 ? upperMw : lowerMw);
    const overload =
      this.overloads[block].get(line) ?? this.span.program.addColumn(hour, 0, mostMw, study.overloadCost);
    this.overloads[block].set(line, overload);
    if (side > 0) this.network.addLimit(block, limit, -Infinity, upperMw, [[-1, overload]]);
    else this.network.addLimit(block, limit, lowerMw, Infinity, [[1, overload]]);
  }
}
