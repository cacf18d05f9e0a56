import { describe, expect, it } from "vitest";
import { copiedText } from "../../../renderer/data/grid/cell-texts.js";
import { rowSheetTable } from "../../../renderer/data/sheets.js";
import { fillDownEdits, scaleEdits } from "../../../renderer/data/tables/range-edits.js";
import { itinerary } from "../../../solver/case/itinerary.js";
import { withWeekdaysKept } from "../../../solver/case/weekday-trips.js";
import { example, pasteAt, problemsOf, valuesOf } from "./support.js";

const plain = example("six-bus");
const sixBus = example("six-bus", {
  start: undefined,
  fleets: plain.fleets.map(({ finalMinMwh: _, ...fleet }) => ({ ...fleet, costFixed: 2 })),
});
const sheet = (draft, figures = "totals") => rowSheetTable(draft, "fleets", figures);
const write = (draft, row, values, figures = "totals") =>
  sheet(draft, figures).write(Object.entries(values).map(([key, value]) => ({ row, key, value })));

describe("a new count", () => {
  const tenfold = { vehicles: 20_000, maxMwh: 548, maxChargeMw: 145.8, costQuadratic: 0.02, costFixed: 20 };
  const expectTenfold = ({ draft }) =>
    expect(draft.fleets[1]).toMatchObject({ ...tenfold, trips: [{ energyMwh: 90 }, { energyMwh: 90 }] });

  it.each(["totals", "perVehicle"])("scales the fleet, its wear included, in the %s view", (figures) => {
    expectTenfold(write(sixBus, 1, { vehicles: 20_000 }, figures));
    for (const vehicles of [undefined, "2oo", 0])
      expectTenfold(write(write(sixBus, 1, { vehicles }, figures).draft, 1, { vehicles: 20_000 }, figures));
  });

  it("scales when it is pasted, filled down or scaled, and says so", () => {
    const pasted = pasteAt(sheet(sixBus), "34000\n20000\n", { key: "vehicles" });
    expectTenfold(pasted);
    expect(pasted.notes).toEqual([expect.stringContaining("Scaled F1 and F2 by 10:")]);
    const first = sheet(write(sixBus, 0, { vehicles: 20_000 }).draft);
    expectTenfold(first.write(fillDownEdits(first, { rows: [0, 1], keys: ["vehicles"] })));
    expectTenfold(sheet(sixBus).write(scaleEdits(sheet(sixBus), { rows: [1], keys: ["vehicles", "maxMwh"] }, 10)));
  });

  it("gives way to totals that come with it, and can be had without scaling", () => {
    const { draft, instead } = write(sixBus, 1, { maxMwh: 600, vehicles: 20_000 });
    expect(draft.fleets[1]).toMatchObject({ maxMwh: 600, maxChargeMw: 145.8 });
    expect(instead.draft().fleets[1]).toEqual({ ...sixBus.fleets[1], vehicles: 20_000, maxMwh: 600 });
  });

  it("leaves the totals of a new fleet alone", () => {
    const { draft, notes } = write(write(sixBus, 5, { maxMwh: 30 }).draft, 5, { vehicles: 500 });
    expect([draft.fleets[5].maxMwh, notes]).toEqual([30, [expect.stringContaining("stay as they are")]]);
  });
});

it("shows wear per vehicle", () => {
  // 2,000 cars at 5 kW each are 10 MW, which cost 0.2 × 10² = $20 an hour, or $0.01 = 0.0004 × 5² each.
  expect(valuesOf(sheet(sixBus, "perVehicle"), "costQuadraticPerVehicle")[1]).toBe(0.0004);
  expect(valuesOf(sheet(sixBus, "perVehicle"), "costFixedPerVehicle")[1]).toBe(0.001);
});

it("takes a copy of the per-vehicle view back under its headers", () => {
  const given = write(sixBus, 1, {
    finalMinMwh: 27.4,
    costFixed: 7,
    costQuadratic: 0.5,
    minChargeMw: 1,
    weekdaysOnly: true,
  }).draft;
  const { columns } = sheet(given, "perVehicle");
  const header = columns.map(({ field: { label, unit } }) => (unit ? `${label} (${unit})` : label));
  const text = [header, columns.map(({ value }) => copiedText(value(1)))].map((line) => line.join("\t")).join("\n");
  expect(pasteAt(sheet(sixBus), text).draft.fleets[1]).toEqual(given.fleets[1]);
});

describe("the final energy", () => {
  it("of a new fleet follows its initial energy, until it is edited", () => {
    let { draft } = write(sixBus, 5, { vehicles: 100, maxMwhPerVehicle: 50 }, "perVehicle");
    expect(draft.fleets[5]).toMatchObject({ initialMwh: 4, finalMinMwh: 4 });
    draft = write(draft, 5, { initialSoc: 0.6 }, "perVehicle").draft;
    expect(draft.fleets[5].finalMinMwh).toBe(3);
    draft = write(write(draft, 5, { finalMinMwh: 2 }).draft, 5, { initialMwh: 5 }).draft;
    expect(draft.fleets[5].finalMinMwh).toBe(2);
  });

  it("of a fleet that ends exactly where it began stays empty", () => {
    expect(write(sixBus, 0, { initialMwh: 30 }).draft.fleets[0]).not.toHaveProperty("finalMinMwh");
  });
});

describe("weekdays only", () => {
  const departures = ({ fleets: [fleet] }) =>
    itinerary(fleet, 168).flatMap(({ trip }, hour, route) =>
      trip !== undefined && route[hour - 1]?.trip !== trip ? hour : [],
    );
  const daysOnRoad = (draft) => [...new Set(departures(draft).map((hour) => Math.floor(hour / 24)))];

  it.each([
    [undefined, [0, 1, 2, 3, 4]],
    ["2026-07-09", [0, 1, 4, 5, 6]],
    ["2026-07-05", [1, 2, 3, 4, 5]],
  ])("rests on Saturday and Sunday of a week from %s, and can be switched off", (start, days) => {
    const { draft } = write({ ...sixBus, start }, 0, { weekdaysOnly: true });
    expect([daysOnRoad(draft), problemsOf(draft)]).toEqual([days, []]);
    expect(valuesOf(sheet(draft), "weekdaysOnly").slice(0, 2)).toEqual([true, undefined]);
    expect(write(draft, 0, { weekdaysOnly: false }).draft.fleets).toEqual(sixBus.fleets);
  });

  it("brings a Friday night shift home on Saturday", () => {
    const night = { weekdaysOnly: true, leaveHome: 23, arriveWork: 1, leaveWork: 7, arriveHome: 8 };
    const { draft } = write(sixBus, 0, night);
    expect([departures(draft).slice(-2), problemsOf(draft)]).toEqual([[4 * 24 + 23, 5 * 24 + 7], []]);
  });

  it("follows a new start date, and a commute that is pasted again", () => {
    const { draft } = write(sixBus, 0, { weekdaysOnly: true });
    expect(daysOnRoad(withWeekdaysKept({ ...draft, start: "2026-07-09" }, draft))).toEqual([0, 1, 4, 5, 6]);
    expect(departures(write(draft, 0, { leaveHome: 5 }).draft).slice(-2)).toEqual([96 + 5, 96 + 17]);
  });

  it("says why a fleet without trips cannot have it", () => {
    expect(write(sixBus, 5, { weekdaysOnly: true }).notes).toEqual([expect.stringContaining("needs trips")]);
  });
});
