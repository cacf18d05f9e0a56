import type { PtdfRow, Topology } from "./network.js";

/** A line that carries all but this share of a transfer between its ends is a bridge: its loss splits an island. */
const BRIDGE_SHARE = 1e-8;
/** What roundoff leaves of an LODF that is 0. */
const NEGLIGIBLE_LODF = 1e-11;
/** A ranking of a line's losses goes this many times further down than is needed, so that it is seldom redone. */
const CUTOFF_RATIO = 4;

/** The losses that can move one line's flow the most, in falling order of `reachMw` = |LODF| × the lost line's scale. */
interface Ranking {
  lost: number[];
  lodf: number[];
  reachMw: number[];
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
  private readonly reachesMw: Float64Array;
  private scaleMw?: Float64Array;

  constructor(topology: Topology) {
    const { network, susceptance } = topology;
    const { lines, emergencyLowerMw, emergencyUpperMw } = network;
    const live = [...lines.keys()].filter((line) => susceptance[line] !== 0);
    this.topology = topology;
    this.monitored = live.filter((line) => Math.min(emergencyUpperMw[line], -emergencyLowerMw[line]) < Infinity);
    this.gain = new Float64Array(lines.length);
    this.lodfs = new Float64Array(lines.length);
    this.reachesMw = new Float64Array(lines.length);
    this.rankings = lines.map(() => undefined);
    this.angles = new Float64Array(network.buses.length);
    for (const line of live.filter((k) => lines[k].contingency !== false)) {
      const reactance = topology.factor.quadraticForm(transferOver(topology, line, this.angles));
      this.gain[line] = gainOf(reactance * susceptance[line]);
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
    const [own, diverted] = [topology.ptdfRow(line), topology.ptdfRow(lost)];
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
      let worstMw = leastExcessMw(line);
      let ranking = this.rankings[line] ?? this.rank(line, Infinity, (worstMw - ownExcessMw) / loading);
      let worst = -1;
      for (let k = 0; ; k++) {
        while (k === ranking.lost.length && ranking.cutoffMw > 0 && ownExcessMw + loading * ranking.cutoffMw > worstMw)
          ranking = this.rank(line, ranking.cutoffMw, (worstMw - ownExcessMw) / loading);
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

  /** Ranks a line's losses down to a cutoff: a share of `neededMw`, or of the strongest reach below `belowMw`. */
  private rank(line: number, belowMw: number, neededMw: number): Ranking {
    const { topology, losses, gain, lodfs, reachesMw } = this;
    const { from, to } = topology.network;
    const scaleMw = this.scaleMw as Float64Array;
    // The susceptance matrix is symmetric, so one solve gives the line's share of every transfer.
    const angles = transferOver(topology, line, this.angles);
    topology.factor.solve(angles);
    const susceptance = topology.susceptance[line];
    let strongestMw = 0;
    for (let k = 0; k < losses.length; k++) {
      const lost = losses[k];
      const lodf = (angles[from[lost]] - angles[to[lost]]) * susceptance * gain[lost];
      lodfs[lost] = lost === line || Math.abs(lodf) < NEGLIGIBLE_LODF ? 0 : lodf;
      const reachMw = Math.abs(lodfs[lost]) * scaleMw[lost];
      reachesMw[lost] = reachMw;
      if (reachMw > strongestMw && reachMw <= belowMw) strongestMw = reachMw;
    }
    const cutoffMw = Math.min(strongestMw, neededMw > 0 ? neededMw : Infinity) / CUTOFF_RATIO;
    const ranked: number[] = [];
    for (let k = 0; k < losses.length; k++) if (reachesMw[losses[k]] > cutoffMw) ranked.push(losses[k]);
    ranked.sort((a, b) => reachesMw[b] - reachesMw[a]);
    // The losses that leave the line's flow as it is are all alike, so one stands for them.
    const harmless = cutoffMw === 0 ? losses.find((lost) => lost !== line && lodfs[lost] === 0) : undefined;
    if (harmless !== undefined) ranked.push(harmless);
    const ranking = {
      lost: ranked,
      lodf: ranked.map((lost) => lodfs[lost]),
      reachMw: ranked.map((lost) => reachesMw[lost]),
      cutoffMw,
    };
    this.rankings[line] = ranking;
    return ranking;
  }
}

/** The injections of a transfer of 1 MW between the ends of a line. */
function transferOver({ network }: Topology, line: number, injectionMw: Float64Array): Float64Array {
  injectionMw.fill(0);
  injectionMw[network.from[line]] = 1;
  injectionMw[network.to[line]] = -1;
  return injectionMw;
}

/** 1 / (1 − PTDF[k, k]), or 0 for a bridge. */
const gainOf = (ownShare: number): number => (Math.abs(1 - ownShare) < BRIDGE_SHARE ? 0 : 1 / (1 - ownShare));

/** The share of a live line's flow that each line takes over once it is lost: −1 for itself. Undefined for a bridge. */
export function lodfColumn(topology: Topology, lost: number): Float64Array | undefined {
  const { network, susceptance } = topology;
  const angles = transferOver(topology, lost, new Float64Array(network.buses.length));
  topology.factor.solve(angles);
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
