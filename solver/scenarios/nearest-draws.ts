import { coordinatesOf, distancesBetween } from "./distance.js";
import type { DrawSizes, ScenarioSet, Tell } from "./draw-settings.js";
import { type Direction, reduce } from "./reduction.js";
import type { Sampler } from "./sampler.js";

/** Keeps the whole draws that best stand in for the rest, the most likely first. */
export function keepNearest(
  sampler: Sampler,
  { draws, keep }: DrawSizes,
  direction: Direction,
  tell: Tell,
): ScenarioSet {
  const locate = coordinatesOf(sampler.study);
  // Only the coordinates are held: the few draws that are kept are drawn again.
  const points = Array.from({ length: draws }, (_, index) => {
    tell("Drawing", (0.4 * index) / draws);
    return locate(sampler.draw(index));
  });
  const drawNotes = sampler.drawNotes();
  const distances = distancesBetween(points, (done) => tell("Comparing the draws", 0.4 + 0.5 * done));
  tell("Choosing which to keep", 0.92);
  const { kept, distanceLost } = reduce(distances, keep, direction);
  const scenarios = kept
    .sort((a, b) => b.count - a.count || a.index - b.index)
    .map(({ index, count }, rank) => ({ ...sampler.draw(index), id: `S${rank + 1}`, weight: count / draws }));
  const singleScenarioDistanceMw = reduce(distances, 1, "forward").distanceLost;
  return { scenarios, drawNotes, distanceLostMw: distanceLost, singleScenarioDistanceMw };
}
