import { describe, expect, it } from "vitest";
import { rowSheetTable } from "../../../renderer/data/sheets.js";
import { COLUMN_GROUPS } from "../../../renderer/data/tables/column-sets.js";
import { numberedHour, withSessionsCut, withSessionsRepeated } from "../../../renderer/data/tables/horizon.js";
import { hourlyLoadTable } from "../../../renderer/data/tables/hourly-load-table.js";
import { scaleEdits } from "../../../renderer/data/tables/range-edits.js";
import { mapReferences } from "../../../renderer/data/tables/references.js";
import { example, pasteAt, problemsOf, valuesOf } from "./support.js";

const sessions = [
  { id: "S1", bus: "1", start: 8.25, end: 17, energyKwh: 10, maxChargeKw: 7.4 },
  { id: "S2", bus: "2", start: 18, end: 30, energyKwh: 24, maxChargeKw: 11, count: 4 },
];
const draft = example("six-bus", {
  sessions,
  links: [{ id: "DC1", from: "1", to: "5", limitMw: 30 }],
  spinningReserve: { mw: 0.05, profile: "demand" },
});
const sheet = (of, name, requested = []) => rowSheetTable(of, name, "totals", requested);

describe("references", () => {
  it("follow a renamed bus into sessions and links, and are marked when it is deleted", () => {
    const renamed = sheet(draft, "buses").write([{ row: 0, key: "id", value: "North" }]).draft;
    expect([renamed.sessions[0].bus, renamed.links[0].from, problemsOf(renamed)]).toEqual(["North", "North", []]);
    const deleted = sheet(draft, "buses").rows.remove([0]).draft;
    const cellsIn = (name) => problemsOf(deleted).flatMap((problem) => sheet(deleted, name).locate(problem) ?? []);
    expect([cellsIn("sessions"), cellsIn("links")]).toEqual([[{ row: 0, key: "bus" }], [{ row: 0, key: "from" }]]);
  });

  it("follow a renamed profile into the spinning reserve", () => {
    expect(mapReferences(draft, "profiles", () => "load").spinningReserve).toEqual({ mw: 0.05, profile: "load" });
  });

  it("keep the reserve's profile as it is when its only load is edited", () => {
    const oneLoad = { ...draft, loads: draft.loads.slice(0, 1) };
    const table = hourlyLoadTable(oneLoad);
    const edited = table.write([{ row: 0, key: table.columns[1].key, value: 1 }]).draft;
    expect(edited.profiles.demand).toEqual(draft.profiles.demand);
  });
});

describe("sessions", () => {
  it("are cut at a shorter horizon, keeping that share of their energy", () => {
    expect(withSessionsCut(draft, 24).sessions).toEqual([sessions[0], { ...sessions[1], end: 24, energyKwh: 12 }]);
    expect(withSessionsCut(draft, 18).sessions).toEqual([sessions[0]]);
  });

  it("repeat by whole days over a longer one", () => {
    const repeated = withSessionsRepeated(draft, 48, 120).sessions;
    expect(repeated.slice(2).map(({ id, start, end }) => `${id} ${start} ${end}`)).toEqual([
      "S1/2 56.25 65",
      "S2/2 66 78",
      "S1/3 104.25 113",
      "S2/3 114 120",
    ]);
    const many = { sessions: Array(100).fill({ ...sessions[0], start: 0, end: 1 }) };
    expect(() => withSessionsRepeated(many, 1, 17_000)).toThrow("the limit is");
  });

  it("show their times to the minute", () => {
    expect([32.25, 23.999].map((hour) => numberedHour({ hours: 168 }, hour))).toEqual([
      "32.25 · Tue 08:15",
      "24 · Tue 00:00",
    ]);
  });
});

it("scales only numbers, takes an empty cell as its default, and keeps whole numbers whole", () => {
  const scaled = (name, keys) => {
    const table = sheet(draft, name);
    return table.write(scaleEdits(table, { rows: [0, 1], keys }, 1.1)).draft;
  };
  expect(scaled("sessions", ["bus", "maxDischargeKw", "maxGainKwh", "count"]).sessions).toEqual([
    { ...sessions[0], count: 1.1 },
    { ...sessions[1], count: 4.4 },
  ]);
  expect(valuesOf(sheet(scaled("trips", ["depart"]), "trips"), "depart").slice(0, 2)).toEqual([7, 19]);
});

it("shows the columns of commitment once they are asked for or pasted into", () => {
  const hasThem = (table) => table.columns.some(({ key }) => key === "minUpHours");
  const pasted = pasteAt(sheet(draft, "generators"), "Id\tCommittable\nG2\tyes").draft;
  expect(pasted.generators[1].committable).toBe(true);
  const tables = [sheet(draft, "generators"), sheet(draft, "generators", COLUMN_GROUPS), sheet(pasted, "generators")];
  expect(tables.map(hasThem)).toEqual([false, true, true]);
});
