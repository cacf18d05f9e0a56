import type { Result, ScenarioCost } from "../case/result.js";
import type { Case } from "../case/schema.js";
import { NOISE_MW } from "../case/series.js";
import { redispatch } from "../methods/redispatch.js";
import { createSampler } from "./sampler.js";

/** The draws from `first` up to `end`, out of `draws` in all. */
export interface ReplayShare {
  study: Case;
  result: Result;
  seed: number;
  draws: number;
  first: number;
  end: number;
}

export interface ReplayedShare {
  outcomes: { costs: ScenarioCost; unservedMwh: number; surplusMwh: number; shortAt: number[] }[];
  /** Only the share that holds the last draw has them, and they speak of all the draws. */
  notes: string[];
}

const energyMwh = (hourlyMw: number[]): number => hourlyMw.reduce((mwh, mw) => (mw > NOISE_MW ? mwh + mw : mwh), 0);

export async function replayShare(share: ReplayShare, onDraw: () => void): Promise<ReplayedShare> {
  const { study, result, seed, draws, first, end } = share;
  const sampler = createSampler(study, seed, "check", draws);
  const outcomes: ReplayedShare["outcomes"] = [];
  for (let index = first; index < end; index++) {
    const { costs, shortMw, surplusMw } = await redispatch(sampler.study, sampler.draw(index), result);
    const shortAt = [...shortMw.keys()].filter((hour) => shortMw[hour] > NOISE_MW);
    outcomes.push({ costs, unservedMwh: energyMwh(shortMw), surplusMwh: energyMwh(surplusMw), shortAt });
    onDraw();
  }
  if (end < draws) return { outcomes, notes: [] };
  for (let index = 0; index < first; index++) sampler.draw(index);
  return { outcomes, notes: sampler.drawNotes() };
}
