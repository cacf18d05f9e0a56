import type { Estimate } from "../case/scenario-reports.js";
import { sum } from "../case/series.js";

const NORMAL_975 = 1.959964;
const STUDENT_975 = [12.7062, 4.3027, 3.1824, 2.7764];

/** The 97.5 % point of Student's t: tabled for few degrees of freedom, and by the Cornish-Fisher series beyond. */
function student975(degrees: number): number {
  return (
    STUDENT_975[degrees - 1] ??
    NORMAL_975 + (2.372272 + (2.8225 + (2.5558 + 1.5895 / degrees) / degrees) / degrees) / degrees
  );
}

/** The mean of two or more samples, with its 95 % interval held to what the quantity can be. */
export function estimateMean(samples: number[], least = -Infinity, most = Infinity): Estimate {
  const count = samples.length;
  const mean = sum(samples) / count;
  const variance = sum(samples.map((sample) => (sample - mean) ** 2)) / (count - 1);
  const margin = student975(count - 1) * Math.sqrt(variance / count);
  return { mean, low: Math.max(least, mean - margin), high: Math.min(most, mean + margin) };
}

/** Wilson's 95 % interval, which stays honest when an event was never seen. */
export function estimateShare(events: number, trials: number): Estimate {
  const square = NORMAL_975 ** 2;
  const centre = (events + square / 2) / (trials + square);
  const margin = (NORMAL_975 * Math.sqrt((events * (trials - events)) / trials + square / 4)) / (trials + square);
  return { mean: events / trials, low: Math.max(0, centre - margin), high: Math.min(1, centre + margin) };
}
