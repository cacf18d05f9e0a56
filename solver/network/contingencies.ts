import type { PtdfRow, Topology } from "./network.js";

/** A line that carries all but this share of a transfer between its ends is a bridge: its loss splits an island. */
const BRIDGE_SHARE = 1e-8;
/** What roundoff leaves of an LODF that is 0. */
const NEGLIGIBLE_LODF = 1e-11;
/** Each ranking of a line's losses reaches this much further down than the one before. */
const CUTOFF_RATIO = 8;

/** The losses that can move one line's flow the most, in falling order of `reachMw` = |LODF| × the lost line's scale. */
interface Ranking {
  lost: Int32Array;
  lodf: Float64Array;
  reachMw: Float64Array;
  /** No other loss reaches further than this. At 0 the ranking is complete. */
  cutoffMw: number;
}

/** Told of a line's worst loss: the flow that it leaves on the line, and by how much that exceeds the emergency limit. */
export type LossReport = (line: number, lost: number, lodf: number, afterMw: number, excessMw: number) => void;

/**
 * The single-line outages of one topology, by line outage distribution factors. Once line k is lost, line m carries
 * flow[m] + LODF[m, k] · flow[k], where LODF[m, k] = PTDF[m, k] / (1 − PTDF[k, k]), and PTDF[m, k] is m's share of a
 * transfer between the ends of k. The matrix is never held whole: each line keeps only the losses that matter to it.
 */
export class Contingencies {
  /** The live lines with `contingency`, but for the bridges among them. */
  readonly losses: number[] = [];
  readonly bridges: number[] = [];
  private readonly topology: Topology;
  /** The live lines that have an emergency limit. */
  private readonly monitored: number[];
  /** 1 / (1 − PTDF[k, k]) for each of the losses. */
  private readonly gain: Float64Array;
  private readonly rankings: (Ranking | undefined)[];
  private readonly rowsByPair = new Map<number, PtdfRow>();
  private readonly angles: Float64Array;
  private readonly lodfs: Float64Array;
  private scaleMw?: Float64Array;

  constructor(topology: Topology) {
    const { network, susceptance } = topology;
    const { lines, from, to, emergencyLowerMw, emergencyUpperMw } = network;
    const live = [...lines.keys()].filter((line) => susceptance[line] !== 0);
    this.topology = topology;
    this.monitored = live.filter((line) => Math.min(emergencyUpperMw[line], -emergencyLowerMw[line]) < Infinity);
    this.gain = new Float64Array(lines.length);
    this.lodfs = new Float64Array(lines.length);
    this.rankings = lines.map(() => undefined);
    this.angles = new Float64Array(network.buses.length);
    for (const line of live.filter((k) => lines[k].contingency !== false)) {
      const angles = transferAngles(topology, line, this.angles);
      this.gain[line] = gainOf((angles[from[line]] - angles[to[line]]) * susceptance[line]);
      (this.gain[line] === 0 ? this.bridges : this.losses).push(line);
    }
  }

  /** The flow on `line` after the loss of `lost`, as a row over the injections: PTDF[line] + LODF · PTDF[lost]. */
  ptdfRow(line: number, lost: number): PtdfRow {
    const { topology } = this;
    const { from, to } = topology.network;
    const pair = line * from.length + lost;
    const known = this.rowsByPair.get(pair);
    if (known) return known;
    const [own, diverted] = [topology.shiftFactors(line), topology.shiftFactors(lost)];
    const lodf = (own.ptdf[from[lost]] - own.ptdf[to[lost]]) * this.gain[lost];
    const row = {
      ptdf: own.ptdf.map((ptdf, bus) => ptdf + lodf * diverted.ptdf[bus]),
      offset: own.offset + lodf * diverted.offset,
    };
    this.rowsByPair.set(pair, row);
    return row;
  }

  /** For one hour's flows, reports each line's worst loss, if its excess is above `leastExcessMw` for that line. */
  screen(flowMw: Float64Array, leastExcessMw: (line: number) => number, report: LossReport): void {
    const { emergencyLowerMw, emergencyUpperMw } = this.topology.network;
    this.scaleMw ??= this.scalesFor(flowMw);
    // No flow is above this multiple of its scale, so no loss moves a line by more than this multiple of its reach.
    let loading = 0;
    for (const lost of this.losses) loading = Math.max(loading, Math.abs(flowMw[lost]) / this.scaleMw[lost]);
    for (const line of this.monitored) {
      const lowerMw = emergencyLowerMw[line];
      const upperMw = emergencyUpperMw[line];
      const ownExcessMw = Math.max(flowMw[line] - upperMw, lowerMw - flowMw[line]);
      let ranking = this.rankings[line] ?? this.rank(line, Infinity);
      let worstMw = leastExcessMw(line);
      let worst = -1;
      for (let k = 0; ; k++) {
        while (k === ranking.lost.length && ranking.cutoffMw > 0 && ownExcessMw + loading * ranking.cutoffMw > worstMw)
          ranking = this.rank(line, ranking.cutoffMw);
        if (k === ranking.lost.length || ownExcessMw + loading * ranking.reachMw[k] <= worstMw) break;
        const afterMw = flowMw[line] + ranking.lodf[k] * flowMw[ranking.lost[k]];
        const excessMw = Math.max(afterMw - upperMw, lowerMw - afterMw);
        if (excessMw <= worstMw) continue;
        worstMw = excessMw;
        worst = k;
      }
      if (worst < 0) continue;
      const [lost, lodf] = [ranking.lost[worst], ranking.lodf[worst]];
      report(line, lost, lodf, flowMw[line] + lodf * flowMw[lost], worstMw);
    }
  }

  /** The flow to expect on each line: its rating, within reason. It only steers the work, and never the answer. */
  private scalesFor(flowMw: Float64Array): Float64Array {
    const { lowerLimit, upperLimit } = this.topology.network;
    const largestMw = this.losses.reduce((most, lost) => Math.max(most, Math.abs(flowMw[lost])), 1);
    return this.gain.map((_, line) =>
      Math.max(1e-3 * largestMw, Math.min(2 * largestMw, Math.max(upperLimit[line], -lowerLimit[line]))),
    );
  }

  /** Ranks a line's losses down to a cutoff below the strongest of those that reach at most `belowMw`. */
  private rank(line: number, belowMw: number): Ranking {
    const { topology, losses, gain, lodfs } = this;
    const { from, to } = topology.network;
    const scaleMw = this.scaleMw as Float64Array;
    // The susceptance matrix is symmetric, so one solve gives the line's share of every transfer.
    const angles = transferAngles(topology, line, this.angles);
    const susceptance = topology.susceptance[line];
    const reachOf = (lost: number): number => Math.abs(lodfs[lost]) * scaleMw[lost];
    let strongestMw = 0;
    for (const lost of losses) {
      const lodf = (angles[from[lost]] - angles[to[lost]]) * susceptance * gain[lost];
      lodfs[lost] = lost === line || Math.abs(lodf) < NEGLIGIBLE_LODF ? 0 : lodf;
      const reachMw = reachOf(lost);
      if (reachMw > strongestMw && reachMw <= belowMw) strongestMw = reachMw;
    }
    const cutoffMw = strongestMw / CUTOFF_RATIO;
    const ranked = losses.filter((lost) => reachOf(lost) > cutoffMw).sort((a, b) => reachOf(b) - reachOf(a) || a - b);
    // The losses that leave the line's flow as it is are all alike, so one stands for them.
    const harmless = cutoffMw === 0 ? losses.find((lost) => lost !== line && lodfs[lost] === 0) : undefined;
    if (harmless !== undefined) ranked.push(harmless);
    const ranking = {
      lost: Int32Array.from(ranked),
      lodf: Float64Array.from(ranked, (lost) => lodfs[lost]),
      reachMw: Float64Array.from(ranked, reachOf),
      cutoffMw,
    };
    this.rankings[line] = ranking;
    return ranking;
  }
}

/** The angles of a transfer of 1 MW between the ends of a line. */
function transferAngles({ network, factor }: Topology, line: number, angles: Float64Array): Float64Array {
  angles.fill(0);
  angles[network.from[line]] = 1;
  angles[network.to[line]] = -1;
  factor.solve(angles);
  return angles;
}

/** 1 / (1 − PTDF[k, k]), or 0 for a bridge. */
const gainOf = (ownShare: number): number => (Math.abs(1 - ownShare) < BRIDGE_SHARE ? 0 : 1 / (1 - ownShare));

/** The share of a live line's flow that each line takes over once it is lost: −1 for itself. Undefined for a bridge. */
export function lodfColumn(topology: Topology, lost: number): Float64Array | undefined {
  const { network, susceptance } = topology;
  const angles = transferAngles(topology, lost, new Float64Array(network.buses.length));
  const shares = susceptance.map((b, line) => (angles[network.from[line]] - angles[network.to[line]]) * b);
  const gain = gainOf(shares[lost]);
  return gain === 0 ? undefined : shares.map((share, line) => (line === lost ? -1 : share * gain));
}

const known = new WeakMap<Topology, Contingencies>();

export function contingenciesOf(topology: Topology): Contingencies {
  const contingencies = known.get(topology) ?? new Contingencies(topology);
  known.set(topology, contingencies);
  return contingencies;
}
