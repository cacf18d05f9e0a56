import { own } from "../solver/case/records.js";
import type { Case, Line } from "../solver/case/schema.js";
import { inService } from "../solver/case/series.js";
import { NOISE_MW, rankBy } from "./hourly.js";
import type { Flows } from "./world.js";

export interface LineTrack {
  line: Line;
  flowMw: number[];
  isLimited: boolean;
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

const known = new WeakMap<Flows, LineTrack[]>();

/** The lines in service, in the order of the case. */
export function lineTracks(study: Case, flows: Flows): LineTrack[] {
  const tracks =
    known.get(flows) ??
    inService(study.lines).flatMap((line): LineTrack[] => {
      const flowMw = own(flows, line.id)?.flowMw;
      if (!flowMw) return [];
      let [peakLoading, totalLoading, congestedHours] = [0, 0, 0];
      for (const mw of flowMw) {
        const loading = loadingOf(line, mw);
        peakLoading = Math.max(peakLoading, loading);
        totalLoading += loading;
        if (loading >= 1) congestedHours++;
      }
      const isLimited = (line.limitMw ?? line.reverseLimitMw) !== undefined;
      return [{ line, flowMw, isLimited, peakLoading, meanLoading: totalLoading / study.hours, congestedHours }];
    });
  known.set(flows, tracks);
  return tracks;
}

export function mostCongestedFirst(tracks: readonly LineTrack[]): LineTrack[] {
  return rankBy(
    tracks,
    ({ congestedHours, peakLoading, meanLoading }) => congestedHours + peakLoading + meanLoading / 1000,
  );
}
