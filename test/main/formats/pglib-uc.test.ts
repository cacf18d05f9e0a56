import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { hasShared, sharedPath } from "../../support/shared.js";
import { imported, refusal } from "./support.js";

const curve = (...points) => points.map(([mw, cost]) => ({ mw, cost }));
const UNIT = {
  must_run: 0,
  power_output_minimum: 20,
  power_output_maximum: 100,
  ramp_up_limit: 30,
  ramp_down_limit: 40,
  ramp_startup_limit: 25,
  ramp_shutdown_limit: 100,
  time_up_minimum: 3,
  time_down_minimum: 2,
  power_output_t0: 0,
  unit_on_t0: 0,
  time_up_t0: 0,
  time_down_t0: 5,
  startup: [
    { lag: 2, cost: 100 },
    { lag: 6, cost: 300 },
  ],
  piecewise_production: curve([20, 500], [100, 2100]),
};
const ON = { unit_on_t0: 1, power_output_t0: 60, time_up_t0: 7, time_down_t0: 0 };
const file = (unit = {}, renewable_generators = {}, top = {}) =>
  JSON.stringify({
    ...{ time_periods: 3, demand: [50, 100, 80], reserves: [5, 10, 0] },
    ...{ thermal_generators: { A: { ...UNIT, ...unit } }, renewable_generators, ...top },
  });
const read = async (...parts) => (await imported(file(...parts), undefined, {}, "uc.json")).draft;
const hourly = (study, mw, profile) => study.profiles[profile].map((factor) => mw * factor);

it("reads demand, reserve and a unit that starts off", async () => {
  const study = await read();
  expect(hourly(study, study.loads[0].mw, study.loads[0].profile)).toEqual([50, 100, 80]);
  expect(hourly(study, study.spinningReserve.mw, study.spinningReserve.profile)).toEqual([5, 10, 0]);
  expect(study.generators).toEqual([
    {
      ...{ id: "A", bus: "system", kind: "Thermal", minMw: 20, maxMw: 100, rampUpMw: 30, rampDownMw: 40 },
      ...{ committable: true, minUpHours: 3, minDownHours: 2, startMw: 25, initialHours: -5 },
      costCurve: [
        [20, 500],
        [100, 2100],
      ],
      startCurve: [
        [2, 100],
        [6, 300],
      ],
    },
  ]);
});

it.each([
  [ON, { committable: true, initialHours: 7, initialMw: 60 }],
  [
    { ...ON, must_run: 1 },
    { committable: undefined, initialMw: 60 },
  ],
  [{ must_run: 1 }, { committable: undefined, initialMw: 25 - 30 }],
  [
    { power_output_maximum: 20, piecewise_production: curve([20, 500]) },
    { costFixed: 500, costCurve: undefined },
  ],
  [
    { piecewise_production: curve([20, 500], [60, 1300.001], [100, 2100]) },
    {
      costCurve: [
        [20, 500],
        [100, 2100],
      ],
    },
  ],
  [{ startup: [{ lag: 2, cost: 70 }] }, { startCost: 70, startCurve: undefined }],
])("reads the unit %j", async (unit, expected) => {
  const [generator] = (await read(unit)).generators;
  for (const [field, value] of Object.entries(expected)) expect(generator[field], field).toEqual(value);
});

it.each([
  [[0, 0, 0], [8, 0, 4], 1],
  [[8, 0, 4], [8, 0, 4], 1],
  [[5, 0, 4], [8, 0, 4], 1],
  [[1, 0, 3], [8, 0, 4], 2],
  [[0, 0, 0], [0, 0, 0], 1],
])("keeps a renewable between %j and %j", async (least, most, count) => {
  const study = await read({}, { demand: { power_output_minimum: least, power_output_maximum: most } });
  const parts = study.generators.slice(1);
  const total = (cap) =>
    [0, 1, 2].map((t) =>
      parts.reduce((mw, unit) => mw + Math.min(cap(unit), hourly(study, unit.maxMw, unit.profile)[t]), 0),
    );
  expect([total(({ minMw }) => minMw), total(() => Infinity), parts.length]).toEqual([least, most, count]);
  expect(study.profiles[study.loads[0].profile]).toEqual([0.5, 1, 0.8]);
});

it.each([
  [file({ ramp_up_limit: undefined }), /thermal_generators "A": ramp_up_limit is missing/],
  [file({ unit_on_t0: 2 }), /unit_on_t0 must be 0 or 1/],
  [file({ startup: [{ lag: "x" }] }), /lag of startup point 1 must be a number/],
  [file({}, {}, { demand: [1] }), /demand has 1 values for 3 hours/],
  [file({}, {}, { time_periods: 1e9 }), /time_periods/],
  [file({}, { W: { power_output_minimum: [0, 9, 0], power_output_maximum: [1, 1, 1] } }), /"W": the minimum .* hour 1/],
  [file().slice(0, -40), /line 1.*cut off|no closing quote/],
])("names the fault of file %#", async (text, message) => {
  expect(await refusal(text, undefined, {}, "uc.json")).toMatch(message);
});

it.skipIf(!hasShared)("reads the benchmark's files (skipped without the shared folder)", async () => {
  for (const name of readdirSync(sharedPath("pglib-uc")).filter((name) => name.endsWith(".json"))) {
    const text = readFileSync(sharedPath("pglib-uc", name), "utf8");
    const { draft } = await imported(text, undefined, {}, name);
    const free = Object.values(JSON.parse(text).thermal_generators).filter(({ must_run }) => !must_run);
    expect([draft.hours, draft.generators.filter(({ committable }) => committable).length]).toEqual([48, free.length]);
  }
});
