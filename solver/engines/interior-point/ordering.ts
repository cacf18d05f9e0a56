import { type Cluster, LINK_CLUSTERS } from "./clusters.js";
import type { SymbolicFactorisation } from "./symbolic-factorisation.js";

/**
 * An elimination order. Time is cut into windows. In each, the chain rows go before the network blocks that they meet,
 * and the chain rows that enter the window go last. Short windows suit many network rows, and long ones many chains.
 */
export interface Strategy {
  windowHours: number;
  /** Whether the scenarios' network blocks go before the dense columns that tie them together. */
  elasticBlocksFirst: boolean;
}

const WINDOW_HOURS = [1, 2, 4, 8, 24];
/** Where devices couple the hours of the network blocks, short windows gain nothing. The last is the whole horizon. */
const COUPLED_WINDOW_HOURS = [8, 64, 2 ** 16];
/** The turns within a window. Chain rows take those from `chain` on, one for each power of two. */
const STAGE = { local: 0, earlyNetwork: 1, dense: 2, chain: 3, network: 20, enteringChain: 21, count: 22 };

/** Cluster numbers, in the order of their elimination. */
export function orderBy({ windowHours, elasticBlocksFirst }: Strategy, clusters: Cluster[]): number[] {
  const inner = clusters.slice(0, -LINK_CLUSTERS);
  const firstHour = inner.reduce((least, { hour }) => Math.min(least, hour), Infinity);
  const [entry, exit] = clusters.slice(-LINK_CLUSTERS);
  // Link rows fill in along every hour that is eliminated after their own, so the last block works towards its entry.
  const direction = entry.members.length > 0 && exit.members.length === 0 ? -1 : 1;
  const stages = { ...STAGE, elasticNetwork: elasticBlocksFirst ? STAGE.earlyNetwork : STAGE.network };
  const keys = inner.map(({ kind, hour }) => {
    const offset = (hour - firstHour) % windowHours;
    // Nested dissection along a chain: odd hours first, then odd multiples of 2, and so on.
    const dissected = STAGE.chain + Math.log2(offset & -offset);
    const chainStage = offset > 0 ? dissected : hour === firstHour ? STAGE.chain : STAGE.enteringChain;
    const stage = kind === "chain" ? chainStage : stages[kind as keyof typeof stages];
    return (direction * (hour - offset) * STAGE.count + stage) * windowHours + offset;
  });
  return [...[...inner.keys()].sort((a, b) => keys[a] - keys[b] || a - b), inner.length, inner.length + 1];
}

/** Counts the work of each strategy. */
export function cheapestStrategy(clusters: Cluster[], symbolic: SymbolicFactorisation, isCoupled: boolean): Strategy {
  const hasDenseColumns = clusters.some(({ kind }) => kind === "dense");
  const strategies = (hasDenseColumns ? [false, true] : [false]).flatMap((elasticBlocksFirst) =>
    (isCoupled ? COUPLED_WINDOW_HOURS : WINDOW_HOURS).map((windowHours) => ({ windowHours, elasticBlocksFirst })),
  );
  let best = { strategy: strategies[0], work: Infinity };
  for (const strategy of strategies) {
    const work = symbolic.tryOrder(orderBy(strategy, clusters), best.work);
    if (work < best.work) best = { strategy, work };
  }
  return best.strategy;
}
