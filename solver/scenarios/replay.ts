import type { Row } from "../case/field.js";
import { InputError } from "../case/problem.js";
import { hasSchedule, type Result } from "../case/result.js";
import {
  type DrawProgress,
  firstStageCost,
  plannedCost,
  REPLAY_FORMAT,
  REPLAY_VERSION,
  type ReplayReport,
  secondStageCost,
} from "../case/scenario-reports.js";
import type { Case } from "../case/schema.js";
import { inService } from "../case/series.js";
import { REPLAY_FIELDS } from "../case/uncertainty.js";
import { resolveDrawSettings } from "./draw-settings.js";
import { estimateMean, estimateShare } from "./estimates.js";
import type { ReplayedShare, ReplayShare } from "./replay-share.js";

export type ReplayOptions = Row<typeof REPLAY_FIELDS>;

/** Where the draws are replayed. The report is the same however many shares they are split into. */
export interface Replayers {
  count: number;
  replayShare(share: ReplayShare, onDraw: () => void): Promise<ReplayedShare>;
}

/** Fewer draws would not repay the start of a process. */
const LEAST_DRAWS_PER_SHARE = 5;

/** Holds a run's base schedule, commitment, reserves and sessions fixed, and finds the cheapest way through each of many fresh draws. */
export async function replay(
  study: Case,
  result: Result,
  options: ReplayOptions,
  replayers: Replayers,
  onProgress: (progress: DrawProgress) => void = () => {},
): Promise<ReplayReport> {
  const { draws, seed } = resolveDrawSettings(REPLAY_FIELDS, options, study.hours);
  if (!hasSchedule(result)) throw new InputError(`The run has no schedule to replay: its status is ${result.status}.`);
  const count = Math.min(replayers.count, Math.ceil(draws / LEAST_DRAWS_PER_SHARE));
  const edge = (share: number): number => Math.round((share * draws) / count);
  // The units and the sessions are all that is held, so the rest need not travel.
  const held = {
    study: { ...study, scenarios: undefined },
    result: { ...result, fleets: {}, lines: {}, buses: {}, scenarios: {} },
  };
  let done = 0;
  const onDraw = (): void => onProgress({ text: `Replayed ${++done} of ${draws} draws`, fraction: done / draws });
  const shares = await Promise.all(
    Array.from({ length: count }, (_, k) =>
      replayers.replayShare({ ...held, seed, draws, first: edge(k), end: edge(k + 1) }, onDraw),
    ),
  );
  const replayed = shares.flatMap((share) => share.outcomes);
  const shortDraws = new Array<number>(study.hours).fill(0);
  for (const { shortAt } of replayed) for (const hour of shortAt) shortDraws[hour]++;
  const outcomes = replayed.map(({ shortAt, ...outcome }) => ({
    cost: secondStageCost(outcome.costs) + firstStageCost(result),
    ...outcome,
    shortHours: shortAt.length,
  }));
  const shortDrawShare = estimateShare(outcomes.filter(({ shortHours }) => shortHours > 0).length, draws);
  const lossOfLoadProbability = estimateMean(
    outcomes.map(({ shortHours }) => shortHours / study.hours),
    0,
    1,
  );
  // Draws that were never short show no spread, yet prove only that short draws are rare.
  if (shortDrawShare.mean === 0) lossOfLoadProbability.high = shortDrawShare.high;
  const notes = shares.flatMap((share) => share.notes);
  if (Object.keys(result.scenarios).length === 0 && inService(study.generators).some(({ reserveCost }) => reserveCost))
    notes.unshift(
      "The run had no scenarios, so it bought no reserve: units with a reserve cost cannot answer a forecast error.",
    );
  return {
    format: REPLAY_FORMAT,
    version: REPLAY_VERSION,
    draws,
    seed,
    expectedCost: estimateMean(outcomes.map(({ cost }) => cost)),
    plannedCost: plannedCost(result),
    lossOfLoadProbability,
    shortDrawShare,
    expectedUnservedMwh: estimateMean(
      outcomes.map(({ unservedMwh }) => unservedMwh),
      0,
    ),
    expectedSurplusMwh: estimateMean(
      outcomes.map(({ surplusMwh }) => surplusMwh),
      0,
    ),
    outcomes,
    hourlyLossOfLoad: shortDraws.map((short) => short / draws),
    notes,
  };
}
