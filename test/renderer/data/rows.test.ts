import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rowSheetTable } from "../../../renderer/data/sheets.js";
import { childTable } from "../../../renderer/data/tables/child-table.js";
import { clearEdits, fillDownEdits } from "../../../renderer/data/tables/range-edits.js";
import { mapReferences } from "../../../renderer/data/tables/references.js";
import { rowTable } from "../../../renderer/data/tables/row-table.js";
import { scenarioTable } from "../../../renderer/scenarios/scenario-table.js";
import { emptyDraft, toDraft } from "../../../solver/case/draft.js";
import { example, problemsOf, valuesOf } from "./support.js";

const wind = example("six-bus-wind", { outages: [{ line: "L1", start: 0, end: 5 }] });
const withIds = (name, ids) => rowTable(wind, name).write(ids.map((value, row) => ({ row, key: "id", value })));

describe("renaming", () => {
  it.each(["buses", "lines", "generators", "fleets"])("follows %s everywhere, and back again", (name) => {
    const names = ["__proto__", "<img onerror=x>", "=1+1", "constructor", "e", "f", "g"].slice(0, wind[name].length);
    const { draft } = withIds(name, names);
    expect([draft[name].map(({ id }) => id), problemsOf(draft)]).toEqual([names, []]);
    const back = rowTable(draft, name).write(wind[name].map(({ id }, row) => ({ row, key: "id", value: id })));
    expect(back.draft).toEqual(wind);
  });

  it("follows a profile into loads, units and scenarios", () => {
    const draft = mapReferences(wind, "profiles", (name) => `${name}!`);
    expect([draft.loads[0].profile, problemsOf(draft)]).toEqual(["demand!", []]);
    expect(draft.scenarios[0].profileFactors["wind!"]).toBe(wind.scenarios[0].profileFactors.wind);
  });

  it("follows buses that are numbered anew, but not ids that only change places", () => {
    expect(withIds("buses", [..."234567"]).draft.lines[0]).toMatchObject({ from: "2", to: "3" });
    expect(withIds("buses", [..."654321"]).draft.lines).toEqual(wind.lines);
  });

  it.each([undefined, "2"])("keeps an id in use that would become %s, and says why", (id) => {
    const { draft, notes } = withIds("buses", [id]);
    expect(draft).toEqual(wind);
    expect(notes[0]).toContain("Other rows refer to bus 1");
  });

  it("never leaves a reference dangling, whatever ids are written", () => {
    const ids = fc.array(fc.constantFrom(..."1234567x", undefined), { minLength: 1, maxLength: 8 });
    fc.assert(
      fc.property(ids, (written) => {
        const dangling = problemsOf(withIds("buses", written).draft).filter(({ message }) =>
          message.includes("unknown"),
        );
        expect(dangling).toEqual([]);
      }),
      { seed: 3, numRuns: 500 },
    );
  });
});

describe("rows", () => {
  it("are added with the next free id, and duplicated with their trips", () => {
    expect(rowTable(emptyDraft("New"), "buses").rows.add().draft.buses).toEqual([{ id: "1" }]);
    const { draft, rowAfter } = rowTable(wind, "fleets").rows.duplicate([3, 0]);
    expect(draft.fleets.slice(5)).toEqual([
      { ...wind.fleets[3], id: "F6" },
      { ...wind.fleets[0], id: "F7" },
    ]);
    expect(rowAfter(0)).toBe(6);
  });

  it("take their outages and scenario figures with them when deleted", () => {
    for (const [name, row] of [
      ["generators", 1],
      ["lines", 0],
      ["fleets", 2],
    ])
      expect(problemsOf(rowTable(wind, name).rows.remove([row]).draft)).toEqual([]);
  });

  it("leave what stood on a deleted bus marked, not deleted", () => {
    const { draft, notes } = rowTable(wind, "buses").rows.remove([0]);
    const lines = rowTable(draft, "lines");
    expect(problemsOf(draft).flatMap((problem) => lines.locate(problem) ?? [])).toEqual([
      { row: 0, key: "from" },
      { row: 1, key: "from" },
    ]);
    expect(notes[0]).toContain("still refer to bus 1");
  });

  it("fill down in the order on screen, counting ids on only when they stand alone", () => {
    const table = rowTable(wind, "fleets");
    const filled = (keys) => table.write(fillDownEdits(table, { rows: [4, 0, 2], keys })).draft.fleets;
    expect(filled(["id", "vehicles"]).map(({ id, vehicles }) => `${id} ${vehicles}`)).toEqual([
      "F1 2000",
      "F2 2000",
      "F3 2000",
      "F4 1600",
      "F5 2000",
    ]);
    expect(filled(["id"]).map(({ id }) => id)).toEqual(["F6", "F2", "F7", "F4", "F5"]);
  });

  it("are found by id when a run's cause names a row that has since moved", () => {
    const { draft } = rowTable(wind, "fleets").rows.remove([0]);
    expect(rowTable(draft, "fleets").locate({ table: "fleets", row: 2, id: "F3", field: "maxChargeMw" })).toEqual({
      row: 1,
      key: "maxChargeMw",
    });
    expect(childTable(draft, "trips").locate({ table: "trips", parentRow: 2, row: 1, id: "F3" }).row).toBe(3);
  });

  it("show a misspelt field of a file, so that it can be cleared", () => {
    const draft = toDraft({ ...wind, loads: [{ ...wind.loads[0], profil: "x" }] });
    const table = rowTable(draft, "loads");
    const { row, key } = table.locate(problemsOf(draft)[0]);
    expect(problemsOf(table.write(clearEdits(table, { rows: [row], keys: [key] })).draft)).toEqual([]);
  });
});

describe("trips", () => {
  const trips = childTable(wind, "trips");

  it("move to the fleet that they name, and say where they went", () => {
    const { draft, rowAfter } = trips.write([{ row: 9, key: "fleet", value: "F1" }]);
    expect(draft.fleets[0].trips.at(-1)).toEqual(wind.fleets[4].trips[1]);
    expect([rowAfter(9), rowAfter(2)]).toEqual([2, 3]);
  });

  it("can be begun before any fleet, and are found by their problems", () => {
    expect(childTable(emptyDraft("New"), "trips").rows.add().draft.fleets).toEqual([{ id: "F1", trips: [{}] }]);
    const { draft } = trips.write([{ row: 5, key: "to", value: "nowhere" }]);
    expect(childTable(draft, "trips").locate(problemsOf(draft)[0])).toEqual({ row: 5, key: "to" });
  });

  it("are duplicated and deleted within their fleet", () => {
    const { draft, rowAfter } = trips.rows.duplicate([0]);
    expect(childTable(draft, "trips").rows.remove([rowAfter(0)]).draft).toEqual(wind);
  });
});

describe("figures per vehicle", () => {
  const write = (draft, row, values) =>
    rowSheetTable(draft, "fleets", "perVehicle").write(
      Object.entries(values).map(([key, value]) => ({ row, key, value })),
    ).draft;

  it("make a whole fleet from a count, a battery and a charger, in any order", () => {
    const expected = { vehicles: 500, maxMwh: 30, minMwh: 6, initialMwh: 24, maxChargeMw: 5.5, maxDischargeMw: 5.5 };
    expect(write(wind, 5, { maxChargeMwPerVehicle: 11, maxMwhPerVehicle: 60, vehicles: 500 }).fleets[5]).toMatchObject(
      expected,
    );
    const countLast = write(write(wind, 5, { maxMwhPerVehicle: 60, maxChargeMwPerVehicle: 11 }), 5, { vehicles: 500 });
    expect(countLast.fleets[5]).toMatchObject(expected);
  });

  it("stay the same when the count changes, driving among them", () => {
    const draft = write(wind, 1, { vehicles: 3000 });
    expect(draft.fleets[1]).toMatchObject({ maxMwh: 82.2, minMwh: 16.44, maxChargeMw: 21.87 });
    expect(valuesOf(rowSheetTable(draft, "trips", "perVehicle"), "energyMwhPerVehicle")).toEqual(Array(10).fill(4.5));
  });

  it.each([undefined, "many", 0])("survive a count that is %s for a moment", (vehicles) => {
    const between = write(wind, 1, { vehicles });
    expect(valuesOf(rowSheetTable(between, "fleets", "perVehicle"), "maxMwhPerVehicle")[1]).toBe(27.4);
    expect(write(between, 1, { vehicles: 2000 })).toEqual(wind);
  });

  it.each([undefined, "big"])("survive a battery that is %s for a moment", (maxMwhPerVehicle) => {
    expect(write(write(wind, 1, { maxMwhPerVehicle }), 1, { maxMwhPerVehicle: 27.4 })).toEqual(wind);
  });
});

describe("scenarios", () => {
  it("can be written by hand from a level and a fleet size", () => {
    const edits = [
      { row: 0, key: "level demand", value: 1.1 },
      { row: 0, key: "vehicles F2", value: 0.5 },
    ];
    const { draft } = scenarioTable(example("six-bus")).write(edits);
    expect(draft.scenarios).toEqual([
      { id: "S1", weight: 1, profileFactors: { demand: Array(168).fill(1.1) }, fleets: { F2: { vehicles: 0.5 } } },
    ]);
    expect(valuesOf(scenarioTable(draft), "probability")).toEqual([50]);
  });

  it.each([
    ["energy F3", -1],
    ["vehicles F2", "x"],
    ["level wind", "x"],
  ])("lead from a problem to %s", (key, value) => {
    const { draft } = scenarioTable(wind).write([{ row: 2, key, value }]);
    expect(scenarioTable(draft).locate(problemsOf(draft)[0])).toEqual({ row: 2, key });
  });
});
