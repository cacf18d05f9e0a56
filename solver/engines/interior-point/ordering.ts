import { type Cluster, LINK_CLUSTERS } from "./clusters.js";
import type { SymbolicFactorisation } from "./symbolic-factorisation.js";

/**
 * An elimination order. Time is cut into windows. In each, the chain rows go before the network blocks that they meet, and
 * the chain rows that enter the window go last. Short windows suit many block rows, and long ones many chains.
 */
export interface Strategy {
  windowHours: number;
  /** Whether the scenarios' network blocks go before the dense columns that tie them together. */
  elasticBlocksFirst: boolean;
}

const WINDOW_HOURS = [1, 2, 4, 8, 24];

/** Cluster numbers, in the order of their elimination. */
export function orderBy({ windowHours, elasticBlocksFirst }: Strategy, clusters: Cluster[]): number[] {
  const inner = clusters.slice(0, -LINK_CLUSTERS);
  const firstHour = inner.reduce((least, { hour }) => Math.min(least, hour), Infinity);
  const [entry, exit] = clusters.slice(-LINK_CLUSTERS);
  // Link rows fill in along every hour that is eliminated after their own, so the last block works towards its entry.
  const direction = entry.members.length > 0 && exit.members.length === 0 ? -1 : 1;
  const stages = { local: 0, elasticNetwork: elasticBlocksFirst ? 1 : 11, dense: 2, network: 11 };
  const keys = inner.map(({ kind, hour }) => {
    const offset = (hour - firstHour) % windowHours;
    // Nested dissection along a chain: odd hours first, then odd multiples of 2, and so on.
    const chainStage = offset === 0 ? 12 : 3 + Math.log2(offset & -offset);
    const stage = kind === "chain" ? chainStage : stages[kind as keyof typeof stages];
    return (direction * (hour - offset) * 16 + stage) * windowHours + offset;
  });
  return [...[...inner.keys()].sort((a, b) => keys[a] - keys[b] || a - b), inner.length, inner.length + 1];
}

/** Counts the work of each strategy. */
export function cheapestStrategy(clusters: Cluster[], symbolic: SymbolicFactorisation): Strategy {
  const hasDenseColumns = clusters.some(({ kind }) => kind === "dense");
  const strategies = (hasDenseColumns ? [false, true] : [false]).flatMap((elasticBlocksFirst) =>
    WINDOW_HOURS.map((windowHours) => ({ windowHours, elasticBlocksFirst })),
  );
  let best = { strategy: strategies[0], work: Infinity };
  for (const strategy of strategies) {
    const work = symbolic.tryOrder(orderBy(strategy, clusters), best.work);
    if (work < best.work) best = { strategy, work };
  }
  return best.strategy;
}
