import type { Hosting, Probe } from "../case/studies.js";

/** A limit is found when a size this much larger is infeasible. */
const PRECISION = 1.01;
/** Causes are sought this far above the limit, where the shortfall is large enough to be told from rounding. */
const EXPLAINED = 1.02;
const GROWTH = 4;
const SHRINKING = 8;
const SHARES_OF_LIKELY = [1, 0.99, 0.96, 0.8];
const EDGE_BISECTIONS = 3;
/** Multiples of the given size to try when neither it nor no vehicles can be served, since the grid may need the fleet. */
const LADDER = [2, 1 / 2, 4, 1 / 4, 8, 1 / 8, 16, 1 / 16, 32, 64, 128, 256];

export interface SizeRange {
  given: number;
  /** Below this, no size counts as served. */
  least: number;
  most: number;
  /** A size that is thought to be the limit, or a little above it. */
  likely?: number;
}

export interface Prober {
  /** With `explains`, the causes of an infeasible size are wanted. */
  probe(vehicles: number, explains: boolean): Promise<Probe["verdict"]>;
  isStopped(): boolean;
}

/** Whole vehicles where that is finer than the precision, and otherwise four digits. Never upwards. */
function rounded(vehicles: number): number {
  const scale = vehicles >= 300 ? 1 : 10 ** (3 - Math.floor(Math.log10(vehicles)));
  return Math.floor(vehicles * scale) / scale;
}

type Found = Pick<Hosting, "status" | "vehicles" | "failsAtVehicles" | "probes">;

/**
 * Brackets the largest size that can be served, and bisects on a logarithmic scale. In a convex model the sizes that
 * can be served form one interval, because the size enters every rule linearly. It need not include 0. The `known`
 * verdicts of an earlier search are not asked for again.
 */
export async function largestServed(
  { given, least, most, likely }: SizeRange,
  prober: Prober,
  known: readonly Probe[] = [],
): Promise<Found> {
  const probes = [...known];
  async function ask(vehicles: number, explains = false): Promise<Probe["verdict"]> {
    const before = probes.find((probe) => probe.vehicles === vehicles);
    if (before && !explains) return before.verdict;
    if (prober.isStopped()) return "undecided";
    const verdict = await prober.probe(vehicles, explains);
    probes.push({ vehicles, verdict });
    return verdict;
  }
  const sizes = (...verdicts: Probe["verdict"][]): number[] =>
    probes.flatMap(({ vehicles, verdict }) => (verdicts.includes(verdict) ? [vehicles] : []));
  const served = (): number => Math.max(...sizes("served"));
  const nextAbove = (...verdicts: Probe["verdict"][]): number =>
    Math.min(...sizes(...verdicts).filter((vehicles) => vehicles > served()));

  for (const share of SHARES_OF_LIKELY) if (likely && served() < 0) await ask(rounded(share * likely));
  if (served() < 0 && (await ask(given)) !== "served" && (await ask(0)) !== "served" && sizes("undecided").length === 0)
    for (const factor of LADDER) if (factor * given <= most && (await ask(factor * given)) === "served") break;
  if (served() < 0) {
    const isProven = sizes("undecided").length === 0 && !prober.isStopped();
    return { status: isProven ? "infeasible" : "undecided", vehicles: 0, probes };
  }

  while (!prober.isStopped() && served() < most) {
    const [low, high] = [served(), nextAbove("infeasible", "undecided")];
    if (high === Infinity) await ask(Math.min(most, GROWTH * low));
    else if (low === 0 && high > least) await ask(Math.max(least, rounded(high / SHRINKING)));
    else if (low === 0) break;
    else if (high > PRECISION * low) await ask(rounded(Math.max(PRECISION * low, Math.sqrt(low * high))));
    else {
      // A solver may fail to decide a size that lies on the very edge.
      const edge = rounded(PRECISION * low);
      if (nextAbove("infeasible") > PRECISION * low && (await ask(edge)) === "served") continue;
      // Units that switch on and off may serve a size above one that they cannot.
      if ((await ask(EXPLAINED * low, true)) !== "served") break;
    }
  }

  const [vehicles, failsAt] = [served(), nextAbove("infeasible")];
  if (vehicles >= most) return { status: "no-limit", vehicles, probes };
  const status = failsAt <= (vehicles === 0 ? least : PRECISION * vehicles) ? "limit" : "at-least";
  return { status, vehicles, failsAtVehicles: failsAt < Infinity ? failsAt : undefined, probes };
}

/**
 * What a search of a looser case tells one of the case itself: the sizes that are ruled out, and the likely limit. That
 * lies as far below them as the precision allows, since a schedule is hardest to find at the very edge.
 */
export async function boundFromLooser(
  range: SizeRange,
  prober: Prober,
): Promise<{ ruledOut: Probe[]; failsAt: number; likely: number }> {
  const { status, vehicles, failsAtVehicles = Infinity, probes } = await largestServed(range, prober);
  const hasLimit = status === "limit" && vehicles > 0;
  let [low, failsAt] = [vehicles, failsAtVehicles];
  for (let step = 0; hasLimit && step < EDGE_BISECTIONS && !prober.isStopped(); step++) {
    const middle = rounded((low + failsAt) / 2);
    const verdict = await prober.probe(middle, false);
    probes.push({ vehicles: middle, verdict });
    if (verdict === "infeasible") failsAt = middle;
    else low = middle;
  }
  const ruledOut = probes.filter(({ verdict }) => verdict === "infeasible");
  return { ruledOut, failsAt, likely: hasLimit ? Math.min(low, (1 + 1e-3) * (failsAt / PRECISION)) : vehicles };
}
