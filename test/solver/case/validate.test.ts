import { expect, it } from "vitest";
import { describeProblem } from "../../../solver/case/problem.js";
import { validateCase } from "../../../solver/case/validate.js";
import { fixture } from "../../support/cases.js";

const problemsAfter = (...damages) => {
  const study = fixture("six-bus");
  for (const damage of damages) damage(study);
  return validateCase(study).problems.map(describeProblem);
};

const FAULTS = [
  ['loads row 1 (D3), bus: unknown bus "9"', ({ loads }) => Object.assign(loads[0], { bus: "9" })],
  ['lines row 2 (L1), id: duplicate id: row 1 is also "L1"', ({ lines }) => Object.assign(lines[1], { id: "L1" })],
  [
    "generators row 1 (G1), minMw: 300 is above maxMw, 220",
    ({ generators }) => Object.assign(generators[0], { minMw: 300 }),
  ],
  ["lines row 3 (L3), reactance: must not be 0", ({ lines }) => Object.assign(lines[2], { reactance: 0 })],
  [
    "generators row 2 (G2), costQuadratic: is negative, which makes the cost concave",
    ({ generators }) => Object.assign(generators[1], { costQuadratic: -1 }),
  ],
  [
    "generators row 3 (G3), costCurve: the cost is concave: its slope falls from 10 to 5 $/MWh at 10 MW",
    ({ generators }) =>
      Object.assign(generators[2], {
        costCurve: [
          [0, 0],
          [10, 100],
          [20, 150],
        ],
      }),
  ],
  ['profiles, "demand": is too short: it has 167 values for 168 hours', ({ profiles }) => profiles.demand.pop()],
  [
    "trips of fleet F1 row 2, depart: overlaps trip 1, which arrives at hour 8",
    ({ fleets }) => Object.assign(fleets[0].trips[1], { depart: 7 }),
  ],
  [
    'trips of fleet F2 row 2, from: the fleet is at bus "2" after trip 1, not at "6"',
    ({ fleets }) => Object.assign(fleets[1].trips[1], { from: "6" }),
  ],
  [
    'lines row 4 (L4), limitMW: unknown field: did you mean "limitMw"?',
    ({ lines }) => Object.assign(lines[3], { limitMW: 5 }),
  ],
  [
    'fleets row 3 (F3), efficiency: must be a number, not "high"',
    ({ fleets }) => Object.assign(fleets[2], { efficiency: "high" }),
  ],
];

it.each(FAULTS)("says %s", (expected, damage) => expect(problemsAfter(damage)).toEqual([expected]));

it("reports every problem at once", () => {
  expect(problemsAfter(...FAULTS.map(([, damage]) => damage)).sort()).toEqual(
    FAULTS.map(([expected]) => expected).sort(),
  );
});

it("says only that a newer format needs a newer GridFleet", () => {
  expect(problemsAfter((study) => Object.assign(study, { version: 2, novelty: 1 }))).toEqual([
    expect.stringContaining("update GridFleet"),
  ]);
});
