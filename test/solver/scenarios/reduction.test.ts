import fc from "fast-check";
import { expect, it } from "vitest";
import { coordinatesOf, distancesBetween } from "../../../solver/scenarios/distance.js";
import { randomStream } from "../../../solver/scenarios/random.js";
import { reduce } from "../../../solver/scenarios/reduction.js";
import { mean, twoBusDay } from "./support.js";

const cloud = (size, seed) => {
  const random = randomStream("cloud")(seed);
  return Array.from({ length: size }, () => Float32Array.of(random(), random(), random()));
};
const apart = (a, b) => Math.hypot(...a.map((x, axis) => x - b[axis]));
const lostWith = (points, kept) => mean(points.map((point) => Math.min(...kept.map((k) => apart(point, points[k])))));
const subsets = (items, size) =>
  size === 0 ? [[]] : items.flatMap((item, k) => subsets(items.slice(k + 1), size - 1).map((rest) => [item, ...rest]));
const leastLost = (points, sets) => Math.min(...sets.map((kept) => lostWith(points, kept)));
const keptBy = (points, keep, way) => reduce(distancesBetween(points), keep, way).kept.map(({ index }) => index);
const forAllClouds = (check) =>
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 9 }), fc.nat(), (size, seed) => check(cloud(size, seed))),
    { seed: 7, numRuns: 60 },
  );

it("matches brute force where one step decides: forward keeping one, and backward dropping one", () => {
  forAllClouds((points) => {
    for (const [way, keep] of [
      ["forward", 1],
      ["backward", points.length - 1],
    ])
      expect(reduce(distancesBetween(points), keep, way).distanceLost).toBeCloseTo(
        leastLost(points, subsets([...points.keys()], keep)),
        5,
      );
  });
});

it("takes the best step each time", () => {
  forAllClouds((points) => {
    for (let keep = 1; keep < points.length; keep++) {
      const fewer = keptBy(points, keep, "forward");
      const additions = [...points.keys()].map((index) => [...fewer, index]);
      expect(lostWith(points, keptBy(points, keep + 1, "forward"))).toBeCloseTo(leastLost(points, additions), 5);
      const removals = subsets(keptBy(points, keep + 1, "backward"), keep);
      expect(lostWith(points, keptBy(points, keep, "backward"))).toBeCloseTo(leastLost(points, removals), 5);
    }
  });
});

it.each(["forward", "backward"])("%s moves all weight to the nearest kept point, and reports the distance", (way) => {
  forAllClouds((points) => {
    const { kept, distanceLost } = reduce(distancesBetween(points), 2, way);
    const [first, second] = kept.map(({ index }) => points[index]);
    const nearerFirst = points.filter((point) => apart(point, first) < apart(point, second)).length;
    expect(kept.map(({ count }) => count)).toEqual([nearerFirst, points.length - nearerFirst]);
    expect(distanceLost).toBeCloseTo(
      lostWith(
        points,
        kept.map(({ index }) => index),
      ),
      5,
    );
  });
});

it.each(["forward", "backward"])("%s gives every kept point weight, even among equal points", (way) => {
  const { kept, distanceLost } = reduce(distancesBetween(Array(5).fill(Float32Array.of(1))), 3, way);
  expect([kept.map(({ count }) => count).sort(), distanceLost]).toEqual([[1, 1, 3], 0]);
});

it("measures in MW, so that outages count beside forecast errors", () => {
  const locate = coordinatesOf(twoBusDay({ outages: [{ generator: "G", start: 0, end: 2 }] }));
  const fromForecast = (scenario) => apart(locate(scenario), locate({}));
  expect(fromForecast({ profileFactors: { demand: Array(24).fill(1.05) } })).toBeCloseTo(5);
  expect(fromForecast({ profileFactors: { wind: Array(24).fill(0.5) } })).toBeCloseTo(10);
  // Six hours beyond the planned outage are a quarter of the day.
  expect(fromForecast({ outages: [{ generator: "G", start: 1, end: 8 }] })).toBeCloseTo(100);
  expect(fromForecast({ outages: [{ line: "L", start: 0, end: 99 }] })).toBeCloseTo(150);
  expect(fromForecast({ fleets: { F: { energy: 2 } } })).toBeCloseTo(3 * Math.sqrt(2 / 24));
});
