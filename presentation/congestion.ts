import { own } from "../solver/case/records.js";
import type { Result, SecurityReport } from "../solver/case/result.js";
import { sum } from "../solver/case/series.js";
import { formatMoney } from "./format.js";
import { highest, rankBy } from "./hourly.js";
import { type LineTrack, lineTracks, linkTracks, loadingOf, mostCongestedFirst } from "./line-loading.js";
import { memoize } from "./memoize.js";
import { isStochastic, type ScenarioView, scenarioView } from "./scenario-view.js";
import { type DataTable, dataTable } from "./table.js";

/** In $: Σ flow · (price at the far end − price at the near end). A line that carries power to a cheaper bus has a negative rent. */
function rentOf({ buses }: Result, { from, to }: { from: string; to: string }, flowMw: number[]): number {
  const [near, far] = [own(buses, from)?.price, own(buses, to)?.price];
  return near && far ? flowMw.reduce((total, mw, hour) => total + mw * (far[hour] - near[hour]), 0) : 0;
}

/** Over all lines and links in the base case. It is what loads and EVs pay less what units and EVs earn. */
export const congestionRent = memoize((view: ScenarioView): number => {
  const { study, result } = view;
  return sum([
    ...lineTracks(result.lines, study).map(({ line, flowMw }) => rentOf(result, line, flowMw)),
    ...scenarioView(view).links.map(({ link, flowMw }) => rentOf(result, link, flowMw)),
  ]);
});

/** By line, in how many hours the loss of another would take it to its emergency limit or beyond. */
const hoursAfterLoss = memoize(({ pairs }: SecurityReport): Map<string, number> => {
  const byLine = new Map<string, number>();
  for (const { line, hours } of pairs) byLine.set(line, (byLine.get(line) ?? 0) + hours.length);
  return byLine;
});

/** The lines that limit the base case in some hour: now, or with N-1 security after a loss. */
export function congestedLineCount({ study, result }: ScenarioView): number {
  const afterLoss = result.security && hoursAfterLoss(result.security);
  return lineTracks(result.lines, study).filter(
    ({ line, congestedHours }) => congestedHours > 0 || afterLoss?.has(line.id),
  ).length;
}

/** The lines and links of the base case that are full or have a shadow price in some hour, the dearest first. */
function bindingBranches(view: ScenarioView): LineTrack[] {
  const tracks = [...lineTracks(view.result.lines, view.study), ...linkTracks(scenarioView(view))];
  const binding = tracks.filter(
    (track) => track.congestedHours > 0 || shadowPricesOf(view.result, track)?.some(Boolean),
  );
  return rankBy(mostCongestedFirst(binding), (track) => sum(shadowPricesOf(view.result, track) ?? []));
}

/** A link's flow is chosen freely, so while it is full its shadow price is the difference in price between its ends. */
function shadowPricesOf({ buses }: Result, { line, isLink, flowMw, shadowPrice }: LineTrack): number[] | undefined {
  if (!isLink) return shadowPrice;
  const [near, far] = [own(buses, line.from)?.price ?? [], own(buses, line.to)?.price ?? []];
  return flowMw.map((mw, hour) => (loadingOf(line, mw) >= 1 ? Math.abs(far[hour] - near[hour]) : 0));
}

export function congestionTable(view: ScenarioView, tracks = bindingBranches(view)): DataTable {
  const { result } = view;
  const shadow = (track: LineTrack, of: (prices: number[]) => number): number | undefined => {
    const prices = shadowPricesOf(result, track);
    return prices && of(prices);
  };
  return dataTable(
    {
      title: "Congestion",
      caption: `A shadow price is what one more MW of ${result.security ? "normal and emergency limit" : "limit"} would save in an hour. Rent is flow times the difference in price: ${formatMoney(congestionRent(view))} over all lines and links${isStochastic(result) ? " in the base case" : ""}, since those that are not full earn or lose some too.`,
    },
    tracks,
    [
      { label: "Line", of: ({ line, isLink }) => (isLink ? `${line.id} (DC link)` : line.id) },
      { label: "From bus", of: ({ line }) => line.from },
      { label: "To bus", of: ({ line }) => line.to },
      { label: "Limit", unit: "MW", decimals: 1, of: ({ line }) => line.limitMw },
      { label: "Peak flow", unit: "MW", decimals: 1, of: ({ peakMw }) => peakMw },
      { label: "Hours at limit", decimals: 0, of: ({ congestedHours }) => congestedHours },
      {
        label: "Hours at limit after a loss",
        decimals: 0,
        of: ({ line, isLink }) =>
          result.security && !isLink ? (hoursAfterLoss(result.security).get(line.id) ?? 0) : undefined,
      },
      { label: "Highest shadow price", unit: "$/MWh", decimals: 2, of: (track) => shadow(track, highest) },
      { label: "Saving from 1 MW more", unit: "$", decimals: 0, of: (track) => shadow(track, sum) },
      { label: "Congestion rent", unit: "$", decimals: 0, of: ({ line, flowMw }) => rentOf(result, line, flowMw) },
    ],
  );
}
