import { own } from "../solver/case/records.js";
import type { Result } from "../solver/case/result.js";
import { sum } from "../solver/case/series.js";
import { lineTracks } from "./line-loading.js";
import { memoize } from "./memoize.js";
import { type ScenarioView, scenarioView } from "./scenario-view.js";

/** In $: Σ flow · (price at the far end − price at the near end). A line that carries power to a cheaper bus has a negative rent. */
export function rentOf({ buses }: Result, { from, to }: { from: string; to: string }, flowMw: number[]): number {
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
