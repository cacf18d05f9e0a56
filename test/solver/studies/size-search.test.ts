import fc from "fast-check";
import { expect, test } from "vitest";
import { largestServed } from "../../../solver/studies/size-search.js";

const range = { given: 1000, least: 1, most: 1e7 };
const search = (verdictAt, { sizes = range, isStopped = () => false } = {}) =>
  largestServed(sizes, { probe: async (vehicles) => verdictAt(vehicles), isStopped });
const between = (least, most) => (vehicles) => (least <= vehicles && vehicles <= most ? "served" : "infeasible");

test("any limit is found to within 1 %, from any size, in few solves", () =>
  fc.assert(
    fc.asyncProperty(
      fc.double({ min: 0.1, max: 6.9, noNaN: true }),
      fc.double({ min: 0, max: 6, noNaN: true }),
      async (limitDigits, givenDigits) => {
        const limit = 10 ** limitDigits;
        const found = await search(between(0, limit), { sizes: { ...range, given: 10 ** givenDigits } });
        expect(found.status).toBe("limit");
        expect(found.vehicles).toBeLessThanOrEqual(limit);
        expect(1.01 * found.vehicles).toBeGreaterThan(limit);
        expect(found.probes.length).toBeLessThan(25);
      },
    ),
    { seed: 3, numRuns: 300 },
  ));

test("a fleet that the grid needs is found although neither its size nor none can be served", async () => {
  for (const [least, most] of [
    [3000, 9000],
    [100, 300],
  ]) {
    const { status, vehicles } = await search(between(least, most));
    expect([status, vehicles <= most && vehicles > most / 1.01]).toEqual(["limit", true]);
  }
});

test("no limit, no room and no feasible size are told apart", async () => {
  expect(await search(between(0, Infinity))).toMatchObject({ status: "no-limit", vehicles: 1e7 });
  expect(await search(between(0, 0))).toMatchObject({ status: "limit", vehicles: 0, failsAtVehicles: 1 });
  expect(await search(() => "infeasible")).toMatchObject({ status: "infeasible", vehicles: 0 });
  expect(await search(() => "undecided")).toMatchObject({ status: "undecided", vehicles: 0 });
});

test("a size that the solver cannot decide never counts as a limit", async () => {
  const found = await search((size) => (size <= 5000 ? "served" : size < 6000 ? "undecided" : "infeasible"));
  expect(found.status).toBe("at-least");
  expect(found.vehicles).toBeGreaterThan(5000 / 1.01);
  expect(found.failsAtVehicles).toBeGreaterThanOrEqual(6000);
  const stopped = await search(between(0, 5000), {
    isStopped: (
      (calls) => () =>
        ++calls > 4
    )(0),
  });
  expect(stopped.status).toBe("at-least");
});

test("a gap in the sizes that can be served, as commitment may leave, does not end the search 2 % too early", async () => {
  const found = await search((size) => (size <= 4000 || (size > 4060 && size <= 4100) ? "served" : "infeasible"));
  expect(found).toMatchObject({ status: "limit" });
  expect(found.vehicles).toBeGreaterThan(4060);
});
