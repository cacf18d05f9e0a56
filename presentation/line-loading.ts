import { own } from "../solver/case/records.js";
import type { Case, Line } from "../solver/case/schema.js";
import { inService, NOISE_MW } from "../solver/case/series.js";
import { rankBy } from "./hourly.js";
import { memoize } from "./memoize.js";
import type { Flows, ScenarioView } from "./scenario-view.js";

export interface LineTrack {
  line: Branch;
  isLink: boolean;
  flowMw: number[];
  /** Only of a line that binds in the base case. Results of release 0.1.0 have none. */
  shadowPrice?: number[];
  isLimited: boolean;
  peakMw: number;
  peakLoading: number;
  meanLoading: number;
  congestedHours: number;
}

/** What lines and DC links have in common. */
export type Branch = Pick<Line, "id" | "from" | "to" | "limitMw" | "reverseLimitMw">;

/** Within this of a limit, a flow is at it. */
const AT_LIMIT_MW = 10 * NOISE_MW;

/** The limit in the direction of the flow, if there is one. */
export function limitAlong({ limitMw, reverseLimitMw = limitMw }: Branch, flowMw: number): number | undefined {
  return flowMw >= 0 ? limitMw : reverseLimitMw;
}

/**
 * Flow as a share of its limit: exactly 1 at a limit, 0 without one, and above 1 only after the loss of a line. An angle
 * limit can make a limit negative.
 */
export function loadingOf(line: Branch, flowMw: number): number {
  const { limitMw = Infinity, reverseLimitMw = limitMw } = line;
  const slackMw = Math.min(limitMw - flowMw, reverseLimitMw + flowMw);
  if (Math.abs(slackMw) <= AT_LIMIT_MW) return 1;
  const limit = flowMw >= 0 ? limitMw : reverseLimitMw;
  return slackMw > 0 ? Math.abs(flowMw) / limit : 1 - slackMw / Math.max(AT_LIMIT_MW, Math.abs(limit));
}

/** The line with the limits that hold after another is lost. */
export function withEmergencyLimits(line: Line): Line {
  const { emergencyLimitMw } = line;
  return emergencyLimitMw === undefined
    ? line
    : { ...line, limitMw: emergencyLimitMw, reverseLimitMw: emergencyLimitMw };
}

export const isLimited = ({ limitMw, reverseLimitMw }: Branch): boolean => (limitMw ?? reverseLimitMw) !== undefined;

function trackOf(line: Branch, flowMw: number[], isLink: boolean, shadowPrice?: number[]): LineTrack {
  let [peakMw, peakLoading, totalLoading, congestedHours] = [0, 0, 0, 0];
  for (const mw of flowMw) {
    const loading = loadingOf(line, mw);
    peakMw = Math.max(peakMw, Math.abs(mw));
    peakLoading = Math.max(peakLoading, loading);
    totalLoading += loading;
    if (loading >= 1) congestedHours++;
  }
  const meanLoading = totalLoading / flowMw.length;
  return {
    line,
    isLink,
    flowMw,
    shadowPrice,
    isLimited: isLimited(line),
    peakMw,
    peakLoading,
    meanLoading,
    congestedHours,
  };
}

/** The lines in service, in the order of the case. */
export const lineTracks = memoize((flows: Flows, study: Case): LineTrack[] =>
  inService(study.lines).flatMap((line): LineTrack[] => {
    const series = own(flows, line.id);
    return series ? [trackOf(line, series.flowMw, false, series.shadowPrice)] : [];
  }),
);

/** The DC links in service, measured as lines are. */
export const linkTracks = memoize(({ links }: ScenarioView): LineTrack[] =>
  links.map(({ link, flowMw }) => trackOf(link, flowMw, true)),
);

export function mostCongestedFirst(tracks: readonly LineTrack[]): LineTrack[] {
  return rankBy(
    tracks,
    ({ congestedHours, peakLoading, meanLoading, peakMw }) =>
      congestedHours + peakLoading + meanLoading / 1e3 + peakMw / 1e12,
  );
}
