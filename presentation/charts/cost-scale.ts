/** Where costs stand along an axis. */
export interface CostScale {
  at(cost: number): number;
  costAt(position: number): number;
  /** The positions to label. Given only when the scale is not linear. */
  ticks?: number[];
}

/** The scale bends once the cheaper half of the outcomes would get less than this share of a linear axis. */
const LEAST_SHARE_OF_HALF = 0.1;
const MOST_RATIO = 1000;
const TICK_COUNT = 6;

/**
 * For costs with the cheapest first. Lost load can make one outcome cost many times the rest, which would flatten them
 * into a line. The excess over the cheapest is then drawn as asinh(excess / knee): linear at first, then logarithmic.
 */
export function costScale(costs: readonly number[]): CostScale {
  const [least, span] = [costs[0], costs[costs.length - 1] - costs[0]];
  const middleExcess = costs[Math.floor(costs.length / 2)] - least;
  if (!(span >= MOST_RATIO && middleExcess < LEAST_SHARE_OF_HALF * span))
    return { at: (cost) => cost, costAt: (position) => position };
  const knee = Math.max(middleExcess / 2, span / MOST_RATIO);
  const at = (cost: number): number => Math.asinh((cost - least) / knee);
  const costAt = (position: number): number => least + knee * Math.sinh(position);
  const step = at(least + span) / TICK_COUNT;
  const ticks = Array.from({ length: TICK_COUNT }, (_, index) => {
    const [from, to] = [costAt(index * step), costAt((index + 1) * step)];
    const unit = 10 ** Math.floor(Math.log10((to - from) / 2));
    return at(Math.round(costAt((index + 0.5) * step) / unit) * unit);
  });
  return { at, costAt, ticks };
}
