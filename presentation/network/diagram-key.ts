import { type KeyItem, keyHeightPx } from "../charts/key.js";
import { ACTIVITY_LABELS, type Activity, MOST_SINGLE_FLEETS } from "../fleets.js";
import { formatMoney, formatPercent, formatPrice } from "../format.js";
import { highest, lowest } from "../hourly.js";
import { pricesOf } from "../prices.js";
import type { Viewport } from "./camera.js";
import type { NetworkSource } from "./snapshot.js";

export const HEAVY_LOADING = 0.8;
export const KEY_MARGIN_PX = 12;
const LEAST_PRICE_SPAN = 1;
/** As a share of the highest, so that limits which are known to 1% do not look far apart. */
const LEAST_FIGURE_SPAN = 0.2;

type Span = { low: number; high: number };

/** Shades are stretched over the prices of the hour in view, which shows on which side of a full line each bus lies. */
export function shadeSpanOf({ view, busFigure }: NetworkSource, hour: number): Span {
  if (busFigure) {
    const values = [...busFigure.values.values()].filter(Number.isFinite);
    const high = highest([0, ...values]);
    return { low: lowest([(1 - LEAST_FIGURE_SPAN) * high, ...values]), high };
  }
  const [low, high] = view ? [pricesOf(view).lowest[hour], pricesOf(view).highest[hour]] : [0, 0];
  const padding = Math.max(0, LEAST_PRICE_SPAN - (high - low)) / 2;
  return { low: low - padding, high: high + padding };
}

function evKey({ study: { fleets, sessions = [] }, view }: NetworkSource): KeyItem[] {
  if (fleets.length + sessions.length === 0) return [];
  const hasSingleFleets = fleets.length > 0 && fleets.length <= MOST_SINGLE_FLEETS;
  const subject = hasSingleFleets && sessions.length === 0 ? "Fleet" : "EVs";
  const activities: Activity[] = view ? ["charging", "feeding", "idle"] : ["idle"];
  if (hasSingleFleets) activities.push("driving");
  return activities.map((activity) => ({
    label: `${subject} ${!view && activity === "idle" ? "plugged in" : ACTIVITY_LABELS[activity].toLowerCase()}`,
    swatch: "diamond",
    colour: (palette) => palette[activity],
  }));
}

export function diagramKey(source: NetworkSource, { low, high }: Span): KeyItem[] {
  const { study, view, busFigure, lostLine } = source;
  const shades = { swatch: "scale", scale: ({ priceScale }) => priceScale } satisfies Partial<KeyItem>;
  const items: (KeyItem | false | undefined)[] = [
    { label: "Bus", swatch: "dot", colour: ({ mutedInk }) => mutedInk },
    { label: "Bus with units", swatch: "square", colour: ({ mutedInk }) => mutedInk },
    busFigure
      ? { ...shades, label: busFigure.label, from: busFigure.format(low), to: busFigure.format(high) }
      : view && { ...shades, label: "Price now", from: formatMoney(low, 2), to: formatPrice(high) },
    view && { label: `Line over ${formatPercent(HEAVY_LOADING)}`, swatch: "line", colour: ({ heavy }) => heavy },
    view && {
      label: lostLine === undefined ? "At its limit" : "At or over its emergency limit",
      swatch: "bar",
      colour: ({ alarm }) => alarm,
    },
    Boolean(study.links?.length) && { label: "DC link", swatch: "dashed", colour: ({ mutedInk }) => mutedInk },
    { label: lostLine === undefined ? "Out of service" : "Tripped or out", swatch: "cross", colour: ({ ink }) => ink },
    Boolean(view?.unserved.length) && { label: "Short or in surplus", swatch: "ring", colour: ({ alarm }) => alarm },
    ...(busFigure ? [] : evKey(source)),
  ];
  return items.filter((item) => item !== false && item !== undefined);
}

/** Leaves room for the longest key of any hour, so that the picture holds still as the hours pass. */
export function viewportOf(source: NetworkSource, widthPx: number, heightPx: number): Viewport {
  const { floor = 0, peak = 0 } = source.view ? pricesOf(source.view) : {};
  const longest = -Math.max(-floor, peak) - LEAST_PRICE_SPAN;
  const key = diagramKey(source, source.busFigure ? shadeSpanOf(source, 0) : { low: longest, high: longest });
  return { widthPx, heightPx, topPx: keyHeightPx(key, widthPx - 2 * KEY_MARGIN_PX) + KEY_MARGIN_PX };
}
