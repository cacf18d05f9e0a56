import type { Random } from "./random.js";

/** How many hours a state lasts when it ends with this probability each hour. */
function geometricHours(random: Random, probability: number): number {
  return probability > 0 ? 1 + Math.floor(Math.log(random()) / Math.log1p(-probability)) : Infinity;
}

/**
 * Runs a two-state Markov chain from its steady state, in which rate = fail / (fail + repair) and an outage
 * lasts 1 / repair hours. A rate too high for so short a repair time lengthens the outages.
 */
export function drawOutageSpans(
  random: Random,
  hours: number,
  rate: number,
  repairHours: number,
): { start: number; end: number }[] {
  const fail = Math.min(1, rate / (1 - rate) / repairHours);
  const repair = fail < 1 ? 1 / repairHours : Math.min(1, (1 - rate) / rate);
  const spans = [];
  let start = random() < rate ? 0 : geometricHours(random, fail);
  while (start < hours) {
    const end = Math.min(hours, start + geometricHours(random, repair));
    spans.push({ start, end });
    start = end + geometricHours(random, fail);
  }
  return spans;
}
