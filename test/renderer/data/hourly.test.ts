import { describe, expect, it } from "vitest";
import { withHorizon } from "../../../renderer/data/tables/horizon.js";
import { hourlyLoadTable } from "../../../renderer/data/tables/hourly-load-table.js";
import { profileTable } from "../../../renderer/data/tables/profile-table.js";
import { repeatEdits, scaleEdits } from "../../../renderer/data/tables/range-edits.js";
import { totalDemandMw } from "../../../solver/case/series.js";
import { example, problemsOf, valuesOf } from "./support.js";

const wind = example("six-bus-wind");
const table = hourlyLoadTable(wind);
const everything = { rows: [...Array(168).keys()], keys: table.columns.map(({ key }) => key) };
const atHour = (draft, hour) => hourlyLoadTable(draft).columns.map(({ value }) => value(hour));

describe("hourly loads", () => {
  it("share a new total out in proportion", () => {
    expect(atHour(wind, 0)).toEqual([175, 35, 70, 70]);
    const { draft } = table.write([{ row: 0, key: "total", value: 200 }]);
    expect([atHour(draft, 0), draft.loads]).toEqual([[200, 40, 80, 80], wind.loads]);
  });

  it("change one load in one hour and nothing else, in the scenarios too", () => {
    const { draft } = table.write([{ row: 0, key: "1", value: 100 }]);
    expect([atHour(draft, 0), atHour(draft, 1), problemsOf(draft)]).toEqual([[205, 35, 100, 70], atHour(wind, 1), []]);
    expect(totalDemandMw(draft, draft.scenarios[0])[5]).toBeCloseTo(totalDemandMw(wind, wind.scenarios[0])[5], 9);
  });

  it("shape constant loads, and leave alone a generator that shared their profile", () => {
    const loads = [
      { id: "A", bus: "1", mw: 10 },
      { id: "B", bus: "1", mw: 0 },
      { id: "C", bus: "1", mw: 20, profile: "wind" },
    ];
    const edits = [
      { row: 3, key: "total", value: 50 },
      { row: 4, key: "1", value: 7 },
    ];
    const { draft } = hourlyLoadTable({ ...wind, loads }).write(edits);
    expect(totalDemandMw(draft)[3]).toBeCloseTo(50, 8);
    expect(valuesOf(hourlyLoadTable(draft), "1").slice(3, 6)).toEqual([0, 7, 0]);
    expect([draft.profiles.wind, problemsOf(draft)]).toEqual([wind.profiles.wind, []]);
  });

  it("keep their one profile when all are scaled", () => {
    const { draft } = table.write(scaleEdits(table, everything, 1.1));
    expect([atHour(draft, 0), Object.keys(draft.profiles)]).toEqual([
      [192.5, 38.5, 77, 77],
      ["demand", "wind"],
    ]);
  });

  it("repeat a day over the week, with a lower weekend", () => {
    const changed = hourlyLoadTable(table.write([{ row: 26, key: "total", value: 300 }]).draft);
    const { draft } = changed.write(repeatEdits(changed, everything.keys, 24, 24, (hour) => (hour >= 120 ? 0.8 : 1)));
    expect([2, 50, 122].map((hour) => atHour(draft, hour)[0])).toEqual([300, 300, 240]);
  });

  it("keep text that is no number as a problem of its hour", () => {
    const { draft } = table.write([{ row: 7, key: "0", value: "lots" }]);
    expect(atHour(draft, 7)[1]).toBe("lots");
    expect(problemsOf(draft).map(profileTable(draft).locate)).toEqual([{ row: 7, key: "Load D3" }]);
    expect(problemsOf(draft).map(hourlyLoadTable(draft).locate)).toEqual([{ row: 7, key: "0" }]);
  });
});

describe("the horizon", () => {
  it("repeats the week when it grows, in the scenarios too", () => {
    const { draft } = withHorizon(wind, 400);
    expect([draft.profiles.wind.slice(336), problemsOf(draft)]).toEqual([wind.profiles.wind.slice(0, 64), []]);
  });

  it("loses nothing when it shrinks or is unfit for a moment", () => {
    for (const hours of [24, "soon", undefined, 1e9])
      expect(withHorizon(withHorizon(wind, hours).draft, 168).draft).toEqual(wind);
  });
});
