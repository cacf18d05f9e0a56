import { own } from "../solver/case/records.js";
import type { Case, Line } from "../solver/case/schema.js";
import { inService, NOISE_MW } from "../solver/case/series.js";
import { rankBy } from "./hourly.js";
import { memoize } from "./memoize.js";
import type { Flows } from "./scenario-view.js";

export interface LineTrack {
  line: Line;
  flowMw: number[];
  isLimited: boolean;
  peakMw: number;
  peakLoading: number;
  meanLoading: number;
  congestedHours: number;
}

/** The limit in the direction of the flow, if there is one. */
export function limitAlong({ limitMw, reverseLimitMw = limitMw }: Line, flowMw: number): number | undefined {
  return flowMw >= 0 ? limitMw : reverseLimitMw;
}

/** Flow as a share of its limit: exactly 1 at a limit, and 0 without one. An angle limit can make a limit negative. */
export function loadingOf(line: Line, flowMw: number): number {
  const { limitMw = Infinity, reverseLimitMw = limitMw } = line;
  const slackMw = Math.min(limitMw - flowMw, reverseLimitMw + flowMw);
  if (slackMw <= 10 * NOISE_MW) return 1;
  return Math.abs(flowMw) / (flowMw >= 0 ? limitMw : reverseLimitMw);
}

/** The lines in service, in the order of the case. */
export const lineTracks = memoize((flows: Flows, study: Case): LineTrack[] =>
  inService(study.lines).flatMap((line): LineTrack[] => {
    const flowMw = own(flows, line.id)?.flowMw;
    if (!flowMw) return [];
    let [peakMw, peakLoading, totalLoading, congestedHours] = [0, 0, 0, 0];
    for (const mw of flowMw) {
      const loading = loadingOf(line, mw);
      peakMw = Math.max(peakMw, Math.abs(mw));
      peakLoading = Math.max(peakLoading, loading);
      totalLoading += loading;
      if (loading >= 1) congestedHours++;
    }
    const isLimited = (line.limitMw ?? line.reverseLimitMw) !== undefined;
    return [{ line, flowMw, isLimited, peakMw, peakLoading, meanLoading: totalLoading / study.hours, congestedHours }];
  }),
);

export function mostCongestedFirst(tracks: readonly LineTrack[]): LineTrack[] {
  return rankBy(
    tracks,
    ({ congestedHours, peakLoading, meanLoading, peakMw }) =>
      congestedHours + peakLoading + meanLoading / 1e3 + peakMw / 1e12,
  );
}
