import { expect, test } from "vitest";
import { scaledFleet } from "../../../solver/case/scaling.js";
import { fixture, solveWith } from "../../support/cases.js";
import { commandLine } from "../../support/command-line.js";

const { gridfleet, write, json } = commandLine();
const day = { ...fixture("six-bus"), hours: 24 };
write("day.json", day);

test("a sweep's points equal separate solves, and an infeasible one has its causes", async () => {
  const { status, out } = await gridfleet(
    "sweep day.json --vary evs --values 2,0,500 --policies v2g,smart --out sweep.json",
  );
  expect([status, out]).toEqual([0, expect.stringContaining("V2G is infeasible at ×500")]);
  const { points } = json("sweep.json");
  expect(points.map(({ value, policy }) => `${value} ${policy}`)).toEqual([
    "2 v2g",
    "2 smart",
    "0 v2g",
    "0 smart",
    "500 v2g",
    "500 smart",
  ]);
  for (const { value, policy, status, cost, lowerBound, causes } of points) {
    const alone = await solveWith({ ...day, fleets: day.fleets.map((fleet) => scaledFleet(fleet, value)) }, { policy });
    expect([status, causes]).toEqual([alone.status, alone.causes]);
    if (status === "optimal") for (const figure of [cost, lowerBound]) expect(figure / alone.cost).toBeCloseTo(1, 5);
  }
  expect(points[2].saving).toMatchObject({ against: "smart", low: 0, isProven: false });
});

test("hosting writes the limit and what fails above it, and exits with 3 where no size can be served", async () => {
  const { status } = await gridfleet("hosting day.json --fleet F2 --policy immediate --ends fair --out limit.json");
  const { vehicles, failsAtVehicles, causes, ...rest } = json("limit.json");
  expect([status, rest.status, causes.length > 0]).toEqual([0, "limit", true]);
  expect(failsAtVehicles / vehicles).toBeLessThanOrEqual(1.01);
  // Other fleets of this case cannot end without feeding back.
  expect((await gridfleet("hosting day.json --fleet F1 --policy smart --out none.json")).status).toBe(3);
  expect(json("none.json")).toMatchObject({
    status: "infeasible",
    vehicles: 0,
    causes: expect.arrayContaining([expect.objectContaining({ kind: "fleet" })]),
  });
});

test.each([
  ["sweep day.json --vary cars --values 1", "--vary must be one of evs, demand"],
  ["sweep day.json --vary evs --values 1,,2", '"" is not a number'],
  ["sweep day.json --vary evs --values -1", "at least 0"],
  ["sweep day.json --vary evs --values 1 --policies v2g,dumb", 'not "dumb"'],
  ["sweep day.json --vary evs --values 1 --out day.json", "day.json"],
  ["hosting day.json", "--fleet is missing"],
  ["hosting day.json --fleet F9", "Its fleets are F1, F2"],
])("%s is refused", async (line, cause) => {
  expect(await gridfleet(line)).toMatchObject({ status: 2, told: expect.stringContaining(cause) });
});
