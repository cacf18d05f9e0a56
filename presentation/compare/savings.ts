import type { EvCount } from "../fleets.js";
import { formatCount, formatMoney, formatPercent } from "../format.js";

/** A run's cost, and the proven bound below which its optimum cannot lie. */
export interface Bounds {
  cost?: number;
  lowerBound?: number;
}

/** A difference between two schedules' costs. The difference between their optima lies from `low` to `high`. */
export interface Saving {
  value: number;
  low: number;
  high: number;
  /** What rounding the schedules may add to the difference or take from it. */
  noise: number;
}

const LEAST_NOISE = 0.02;
const RELATIVE_NOISE = 1e-7;

/**
 * What `cheaper` saves against `dearer`, both of which have a schedule. With `isNested`, every schedule that is valid
 * for `dearer` is valid for `cheaper` at no more cost, so the true saving cannot be negative.
 */
export function savingOf(cheaper: Bounds, dearer: Bounds, isNested = false): Saving {
  const [cost, otherCost] = [cheaper.cost as number, dearer.cost as number];
  const floor = isNested ? 0 : -Infinity;
  return {
    value: otherCost - cost,
    low: Math.max(floor, (dearer.lowerBound ?? -Infinity) - cost),
    high: Math.max(floor, otherCost - (cheaper.lowerBound ?? -Infinity)),
    noise: LEAST_NOISE + RELATIVE_NOISE * Math.abs(otherCost),
  };
}

export function differenceOf(first: Saving, second: Saving): Saving {
  const noise = first.noise + second.noise;
  return { value: first.value - second.value, low: first.low - second.high, high: first.high - second.low, noise };
}

export const isToldFromZero = ({ low, high, noise }: Saving): boolean => low > noise || high < -noise;

/** Rounded outwards, so that it claims no more than is proven. */
export function rangeText({ low, high }: Saving): string {
  const decimals = [low, high].some((end) => Number.isFinite(end) && Math.abs(end) >= 1000) ? 0 : 2;
  const scale = 10 ** decimals;
  const from = formatMoney(Math.floor(low * scale + 1e-6) / scale, decimals);
  const to = formatMoney(Math.ceil(high * scale - 1e-6) / scale, decimals);
  if (!Number.isFinite(low)) return Number.isFinite(high) ? `at most ${to}` : "unbounded";
  if (!Number.isFinite(high)) return `at least ${from}`;
  return from === to ? `exactly ${to}` : `${from} to ${to}`;
}

/** The saving for a table, where one that may be nothing must not look like a figure. */
export const savingText = (saving: Saving): string =>
  isToldFromZero(saving) ? formatMoney(saving.value) : "none proven";

/** How many share a saving, and what one of them is called. */
export function sharersOf({
  vehicles,
  sessions,
}: Pick<EvCount, "vehicles" | "sessions">): [number, string] | undefined {
  if (vehicles + sessions === 0) return undefined;
  return [vehicles + sessions, sessions === 0 ? "vehicle" : vehicles === 0 ? "session" : "vehicle or session"];
}

export interface SavingContext {
  /** The cost that the saving is a share of. */
  cost: number;
  hours?: number;
  sharers?: [count: number, name: string];
}

/** `subject` opens the sentence, and `against` stands inside it. */
export function savingSentence(subject: string, against: string, saving: Saving, context: SavingContext): string {
  const { value, low, high, noise } = saving;
  if (!isToldFromZero(saving)) {
    if (high - low <= noise) return `${subject} saves nothing against ${against}.`;
    const advice = high - low > 1 + 10 * noise ? " A smaller tolerance or a longer time limit may narrow it." : "";
    return `${subject} saves nothing against ${against} that can be told from zero (proven: ${rangeText(saving)}).${advice}`;
  }
  const { cost, hours, sharers } = context;
  const horizon = hours === undefined ? "" : ` over ${formatCount(hours, "hour")}`;
  if (value < 0)
    return `${subject} costs ${formatMoney(-value)} more than ${against}${horizon} (proven: ${rangeText({ ...saving, low: -high, high: -low })}).`;
  const share = value / Math.abs(cost);
  const each =
    sharers && value / sharers[0] >= 0.005 ? `, or ${formatMoney(value / sharers[0])} per ${sharers[1]}` : "";
  const ofCost = share < 1e-4 ? "under 0.01%" : formatPercent(share, 2);
  return `${subject} saves ${formatMoney(value)} against ${against}${horizon} (proven: ${rangeText(saving)}): ${ofCost} of the cost${each}.`;
}
