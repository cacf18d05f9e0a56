import { describe, expect, it } from "vitest";
import { joinForPaste } from "../../../presentation/spreadsheet/cell-text.js";
import { copiedText } from "../../../renderer/data/grid/cell-texts.js";
import { rowSheetTable } from "../../../renderer/data/sheets.js";
import { hourlyLoadTable } from "../../../renderer/data/tables/hourly-load-table.js";
import { paste } from "../../../renderer/data/tables/paste.js";
import { profileTable } from "../../../renderer/data/tables/profile-table.js";
import { emptyDraft } from "../../../solver/case/draft.js";
import { example, pasteAt, problemsOf, valuesOf } from "./support.js";

const sixBus = example("six-bus");
const sheet = (name, draft = sixBus) => rowSheetTable(draft, name, "totals");
const lines = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join("\r\n");

describe("without a header", () => {
  it("follows the rows on screen, and grows the table past them", () => {
    const { draft, range } = pasteAt(sheet("loads"), "6\t1,5\n6\t1.234\n\t\n6\t7", { key: "bus", order: [2, 0], y: 1 });
    expect(draft.loads.map(({ id, bus, mw }) => `${id} ${bus} ${mw}`)).toEqual([
      "D3 6 1.5",
      "D4 4 0.4",
      "D5 5 0.4",
      "D6 6 1234",
      "D7 6 7",
    ]);
    expect(range).toEqual({ rows: [0, 3, 4], keys: ["bus", "mw"] });
  });

  it("repeats one cell over a selection", () => {
    const range = { rows: [0, 2], keys: ["rampUpMw", "rampDownMw"] };
    const { draft } = paste(sheet("generators"), [["9"]], { selection: range, onward: range });
    expect(draft.generators.map(({ rampUpMw, rampDownMw }) => rampUpMw + rampDownMw)).toEqual([18, 100, 18]);
  });

  it("keeps unfit text, and tells of it and of columns that did not fit", () => {
    const { draft, notes } = pasteAt(sheet("loads"), "lots\tdemand\tno\textra", { key: "mw" });
    expect(draft.loads[0]).toMatchObject({ mw: "lots", inService: false });
    expect(notes.join(" ")).toMatch(/1 column did not fit.*1 cell could not be read/);
  });

  it("does not mistake names for a header", () => {
    expect(pasteAt(sheet("buses", emptyDraft("New")), "Bus 1\tNorth\nBus 2\tSouth").draft.buses).toHaveLength(2);
    expect(pasteAt(sheet("fleets", emptyDraft("New")), "Bus\t\t\t10\nVan\t5\t\t10").draft.fleets).toHaveLength(2);
    const draft = { ...emptyDraft("New"), buses: [{ id: "Bus 1" }, { id: "Bus 2" }] };
    expect(
      valuesOf(sheet("lines", pasteAt(sheet("lines", draft), "Bus 1\nBus 2", { key: "from" }).draft), "from"),
    ).toEqual(["Bus 1", "Bus 2"]);
  });
});

describe("with a header", () => {
  it("takes columns by name and unit, updates the ids that it names, and adds the others", () => {
    const text = "Our units\t\t\t\nMax output (kW)\tID\tColour\tbus\n50000\tG3\tred\t6\n1500\tNew\tblue\t2";
    const { draft, notes } = pasteAt(sheet("generators"), text);
    expect(draft.generators).toEqual([
      ...sixBus.generators.slice(0, 2),
      { ...sixBus.generators[2], maxMw: 50 },
      { id: "New", bus: "2", maxMw: 1.5 },
    ]);
    expect(notes.join(" ")).toMatch(/Added 1 generator and updated 1.*Colour/);
  });

  it("adds 20 fleets per vehicle and their trips, in either order", () => {
    const fleets = `Fleet\tVehicles\tBattery (kWh)\tCharger (kW)\n${lines(20, (k) => `City ${k}\t${100 + k}\t60\t7,4`)}`;
    const trips = `Fleet\tDepart\tFrom bus\tArrive\tTo bus\tEnergy per vehicle (kWh)\tDeparture charge\n${lines(20, (k) => `City ${k}\t07:00\t4\t08:00\t2\t5\t80%\n\t5 PM\t2\t18\t4\t5\t`)}`;
    const both = (first, second) =>
      pasteAt(sheet(second[0], pasteAt(sheet(first[0]), first[1]).draft), second[1]).draft;
    const draft = both(["fleets", fleets], ["trips", trips]);
    expect([draft.fleets.length, draft.fleets.slice(0, 5), problemsOf(draft)]).toEqual([25, sixBus.fleets, []]);
    expect(draft.fleets[5]).toMatchObject({
      maxMwh: 6,
      maxChargeMw: 0.74,
      trips: [{ depart: 7, energyMwh: 0.5, departureSoc: 0.8 }, { depart: 17 }],
    });
    expect(both(["trips", trips], ["fleets", fleets])).toEqual(draft);
  });

  it("adds fleets with their commute from one block, whichever figures are shown", () => {
    const text =
      "Name\tCars\tMin energy (MWh)\tBattery kWh\tCharger kW\tHome bus\tWork bus\tLeave home\tArrive at work\tLeave work\tArrive home\tTrip per vehicle (kWh)\nVans\t200\t1\t50\t11\t4\t2\t7:00\t8:00\t17:00\t18:00\t6";
    for (const figures of ["totals", "perVehicle"]) {
      const { draft } = pasteAt(rowSheetTable(sixBus, "fleets", figures), text);
      expect([draft.fleets[5].minMwh, draft.fleets[5].maxMwh, problemsOf(draft)]).toEqual([1, 10, []]);
      expect(draft.fleets[5].trips[1]).toEqual({ depart: 17, from: "2", arrive: 18, to: "4", energyMwh: 1.2 });
    }
  });

  it("skips headings that name nothing, and goes by position", () => {
    const { draft } = pasteAt(sheet("loads"), "Xyzzy (kW)\n500\n700", { key: "mw" });
    expect(draft.loads.map(({ mw }) => mw)).toEqual([0.5, 0.7, 0.4]);
  });

  it.each(["buses", "lines", "generators", "loads", "fleets", "trips"])(
    "rebuilds the %s of a case from their copy",
    (name) => {
      const study = example("ieee118");
      const table = sheet(name, study);
      const cells = Array.from({ length: table.rowCount }, (_, row) =>
        table.columns.map(({ value }) => copiedText(value(row))),
      );
      const headings = table.columns.map(({ field: { label, unit } }) => (unit ? `${label} (${unit})` : label));
      for (const block of [cells, [headings, ...cells]]) {
        const empty = sheet(name, emptyDraft("New"));
        const rebuilt = sheet(name, pasteAt(empty, joinForPaste(block)).draft);
        for (const { key } of table.columns) expect(valuesOf(rebuilt, key)).toEqual(valuesOf(table, key));
        expect(pasteAt(table, joinForPaste(block)).draft).toEqual(study);
      }
    },
  );
});

describe("hourly series", () => {
  it("become profiles under their headings, with a day repeated over the week", () => {
    const text = `Hour\tSun (%)\t__proto__\n${lines(24, (hour) => `${hour}\t${hour}\t2`)}`;
    const { profiles } = pasteAt(profileTable(emptyDraft("New")), text).draft;
    expect(Object.keys(profiles)).toEqual(["Sun", "__proto__"]);
    expect([profiles.Sun.length, profiles.Sun[167]]).toEqual([168, 0.23]);
  });

  it("are taken from days by 24 columns", () => {
    const text = lines(7, (day) => Array.from({ length: 24 }, (_, hour) => 100 + 24 * day + hour).join("\t"));
    expect(valuesOf(hourlyLoadTable(pasteAt(hourlyLoadTable(sixBus), text).draft), "total")).toEqual(
      Array.from({ length: 168 }, (_, hour) => 100 + hour),
    );
  });

  it("keep values past the horizon, and say so", () => {
    const { draft, notes } = pasteAt(
      hourlyLoadTable(sixBus),
      `Time\tSystem (GW)\n${lines(200, (hour) => `${hour}\t0.2`)}`,
      { y: 9 },
    );
    expect(draft.profiles.demand).toEqual(Array(200).fill(200));
    expect(notes.join(" ")).toContain("past the horizon");
  });
});
