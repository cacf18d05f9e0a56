import { describe, expect, it } from "vitest";
import { unitFactor } from "../../../presentation/spreadsheet/units.js";
import type { Field } from "../../../solver/case/field.js";
import { TABLE_FIELDS } from "../../../solver/case/schema.js";
import { fixture } from "../../support/cases.js";
import { attempt, imported, refusal, styled, workbook } from "./support.js";

const sixBus = fixture("six-bus");
const loads = { table: "loads", rows: "replace" };
const EXPECTED = [
  { id: "Süd", bus: "3", mw: 1234.5 },
  { id: "North, old", bus: "4", mw: -7 },
];
const PLAIN = 'id,bus,mw\nSüd,3,1234.5\n"North, old",4,-7\n';
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a table as people save it", () => {
  it.each([
    ["plain", PLAIN],
    ["with a byte-order mark and CRLF", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}`],
    ["with old Mac line ends", PLAIN.replaceAll("\n", "\r")],
    ["in UTF-16", utf16("\ufeffid\tbus\tmw\r\nSüd\t3\t1234.5\r\nNorth, old\t4\t-7\r\n")],
    ["in big-endian UTF-16 without a mark", utf16(PLAIN).swap16()],
    ["in Windows-1252", Buffer.from(PLAIN, "latin1")],
    ["with semicolons and decimal commas", "ID;BUS;MW\nSüd;3;1.234,5\nNorth, old;4;-7\n"],
    ["with a sep line", "sep=|\nid|bus|mw\nSüd|3|1 234,5\nNorth, old|4|(7)\n"],
    ["in kW, in another order", 'Demand [kW], Node, Load name\n"1,234,500", 3.0, Süd\n-7000, 04, "North, old"\n'],
    ["with units in the cells", 'id,bus,p\nSüd,3,1.2345 GW\n"North, old",4,\u22127000 kW\n'],
    ["with a row of units", 'id,bus,demand\n,-,kW\nSüd,3,1234500\n"North, old",4,-7000\n'],
    ["with a header in two rows", 'Load,Bus,Peak\nname,number,demand\nSüd,3,1234.5\n"North, old",4,-7\n'],
    [
      "in a report",
      'Loads, July\n\n,id,bus,mw,\n,---,---,---,\n,Süd,3,1234.5,\n,,,,\n# checked\n,"North, old",4,-7,\n,Total,,1227.5,\nSource: our meters\n',
    ],
  ])("%s", async (_, content) => {
    expect((await imported(content, sixBus, loads)).draft.loads).toEqual(EXPECTED);
  });

  it.each([
    ["windows-1251", "cfeee4f1f2e0edf6e8ff", "Подстанция"],
    ["shift_jis", "95cf93648f8a82a0955c", "変電所あ表"],
    ["euc-kr", "baafc0fcbcd2", "변전소"],
    ["gbk", "b1e4b5e7d5be", "变电站"],
    ["windows-1252", "80209358", "€ “X"],
  ])("recognises %s, and says that it guessed", async (encoding, hex, id) => {
    const { draft, told } = await imported(
      Buffer.concat([Buffer.from("id,bus,mw\n"), Buffer.from(hex, "hex"), Buffer.from(",3,1\n")]),
      sixBus,
      loads,
    );
    expect(draft.loads[0].id).toBe(id);
    expect(told).toContain(`${encoding}: line 2`);
  });

  it("takes the encoding, decimal mark, header row and columns that it is given", async () => {
    const bytes = Buffer.from("id;bus;mw\nA;B;C\n\xa3\xf3d\x9f;3;1.234\n", "latin1");
    const mappings = [
      { from: "a", to: "id" },
      { from: 1, to: "Bus" },
      { from: "C", to: "mw", unit: "kW" },
    ];
    const { draft } = await imported(bytes, sixBus, {
      ...loads,
      encoding: "windows-1250",
      decimal: "comma",
      headerRow: 2,
      mappings,
    });
    expect(draft.loads).toEqual([{ id: "Łódź", bus: "3", mw: 1.234 }]);
  });

  it.each([
    ["id;bus;mw\nA;3;1.234\n", /row 2, "mw": "1.234" may mean 1234 or 1.234/],
    ["id,bus,mw\nA,3,1,5\n", /row 2: it has 4 cells/],
    ['id,bus,mw\nA,3,1\n"B,3,1\n', /row 3: a quote/],
    ["id,bus,mw\nA,3,x\nB,3,#N/A\n", /2 problems:\n.*row 2.*\n.*row 3.*#N\/A/],
    ["id,bus,mw\nA,3,1\n\nA,3,2\n", /row 4: duplicate id: row 2/],
    ["id,bus,mw\nA,3,1\nB,77,2\n", /row 3 \(B\), bus: unknown bus "77"/],
    ["id,bus,Demand (MWh)\nA,3,1\n", /cannot be given in MWh/],
    ["id,bus,mw,MW\nA,3,1,2\n", /both give Demand/],
    ["id,bus,size\nA,3,1\n", /no column for Demand/],
    ["id,mw\nMill,1\n", /no column for Bus .* the case has no "Mill"/],
    ["id,bus,mw\n", /no rows/],
    ["", /empty/],
  ])("refuses %j", async (content, message) => expect(await refusal(content, sixBus, loads)).toMatch(message));

  it("names the columns that it leaves out", async () => {
    expect((await imported("id,bus,mw,Owner\nA,3,1,us\n", sixBus, loads)).told).toContain('"Owner"');
  });
});

describe("into a case", () => {
  it("updates the columns that the file has, adds new rows, and leaves its input alone", async () => {
    const before = structuredClone(sixBus);
    const { draft, table, changes } = await imported("Line,From,To,X (%),Rate A\nl1,1,2,17,\nL8,1,6,5,90\n", sixBus);
    expect([table, changes]).toEqual(["lines", ["1 line added, 1 line updated and 6 lines kept."]]);
    expect([draft.lines[0], draft.lines[7]]).toEqual([
      { id: "L1", from: "1", to: "2", reactance: 0.17 },
      { id: "L8", from: "1", to: "6", reactance: 0.05, limitMw: 90 },
    ]);
    const units = await imported("unit,Pmax,Ramp rate (MW/min)\nG2,120,1\n", sixBus, { table: "generators" });
    expect(units.draft.generators[1]).toEqual({ ...sixBus.generators[1], maxMw: 120, rampUpMw: 60, rampDownMw: 60 });
    expect(sixBus).toEqual(before);
  });

  it("reads cost curves in a comma-separated file", async () => {
    const { draft } = await imported("id,costCurve\nG1,0 0; 100 900\nG2,0 0; 50 700\n", sixBus, {
      table: "generators",
    });
    expect(draft.generators[1].costCurve).toEqual([
      [0, 0],
      [50, 700],
    ]);
  });

  it("takes fleets per vehicle, and then their trips", async () => {
    const fleets = await imported(
      "Fleet,Vehicles,Battery (kWh),charger_kw,Efficiency (%),Min SoC,Initial SoC\n__proto__,200,60,11,85,20%,0.5\n",
      sixBus,
    );
    expect(fleets.told).toMatch(/cannot be solved until.*__proto__/);
    const trips =
      "Fleet,Departure,Origin,Arrival,Destination,Energy (kWh/vehicle),SoC\n__proto__,06:00,1,7 AM,2,5,85%\n__proto__,23:00,2,24:00,1,5,\n";
    const { draft } = await imported(trips, fleets.draft);
    expect(draft.fleets.slice(0, 5)).toEqual(sixBus.fleets);
    expect(draft.fleets[5]).toEqual({
      ...{
        id: "__proto__",
        vehicles: 200,
        maxMwh: 12,
        minMwh: 2.4,
        initialMwh: 6,
        maxChargeMw: 2.2,
        maxDischargeMw: 2.2,
        efficiency: 0.85,
      },
      trips: [
        { depart: 6, from: "1", arrive: 7, to: "2", energyMwh: 1, departureSoc: 0.85 },
        { depart: 23, from: "2", arrive: 24, to: "1", energyMwh: 1 },
      ],
    });
    expect(await refusal(trips.replace("06:00", "06:30"), fleets.draft)).toMatch(
      /row 2.*depart: must be a whole number, not 6.5/,
    );
    expect(await refusal(trips, sixBus)).toMatch(/row 2: unknown fleet "__proto__"/);
  });

  it("takes a commute on the fleet's own row", async () => {
    const { draft } = await imported(
      "Fleet,Home,Work,Leave home,Arrive work,Leave work,Arrive home,Trip energy (MWh)\nF1,2,3,7,8,17,19,4\n",
      sixBus,
      { table: "fleets" },
    );
    expect(draft.fleets[0].trips).toEqual([
      { depart: 7, from: "2", arrive: 8, to: "3", energyMwh: 4 },
      { depart: 17, from: "3", arrive: 19, to: "2", energyMwh: 4 },
    ]);
  });

  it("says when a new value displaces or multiplies what a row had", async () => {
    const parked = await imported("id,bus\nF1,3\n", sixBus, { table: "fleets" });
    expect([parked.draft.fleets[0].trips, parked.told]).toEqual([undefined, expect.stringMatching(/lost their trips/)]);
    const curved = {
      ...sixBus,
      generators: [
        {
          id: "G1",
          bus: "1",
          maxMw: 9,
          costCurve: [
            [0, 0],
            [9, 9],
          ],
        },
      ],
    };
    const priced = await imported("id,Marginal cost\nG1,30\n", curved, { table: "generators" });
    expect(priced.draft.generators).toEqual([{ id: "G1", bus: "1", maxMw: 9, costLinear: 30 }]);
    expect((await imported("id,mw\nD3,50\n", sixBus, { table: "loads" })).told).toMatch(
      /multiplied by the profile "demand"/,
    );
  });

  it("gives the demand at a bus to the load that is there", async () => {
    const { draft } = await imported("bus,mw\n3,0.3\n6,5\n", sixBus, { table: "loads" });
    expect([draft.loads[0], draft.loads[3]]).toEqual([
      { ...sixBus.loads[0], mw: 0.3 },
      { id: "D6", bus: "6", mw: 5 },
    ]);
  });
});

describe("a workbook", () => {
  const header = ["Fleet", "Depart", "From", "Arrive", "To", "Energy (MWh)", "Departure charge (%)"];
  const rows = [
    ["Trips in July"],
    header,
    ['<c t="s"><v>0</v></c>', styled(0.25, "time"), 1, styled(1 / 3, "time"), 2, 1.234, styled(0.85, "percent")],
    ["", 17, 2, "18:00", 1, "<c><f>1+1</f><v>2</v></c>", 50],
  ];
  const strings = "<si><r><t>F</t></r><r><t>&#49;</t></r><rPh><t>efu</t></rPh></si>";
  const trips = { name: "Data", rows, after: '<mergeCells><mergeCell ref="A3:A4"/></mergeCells>' };

  it("gives times, percentages, formulas and merged cells as they are shown, from the sheet that fits", async () => {
    const sheets = [
      { name: "Old", state: "hidden", rows: [header, ["F1", 1, 1, 2, 1, 9, 0]] },
      { name: "Read me", rows: [["Hello"], ["there"]] },
      trips,
    ];
    const { draft, told } = await imported(workbook(sheets, { strings }), sixBus, { table: "trips" }, "book.xlsx");
    expect(draft.fleets[0].trips).toEqual([
      { depart: 6, from: "1", arrive: 8, to: "2", energyMwh: 1.234, departureSoc: 0.85 },
      { depart: 17, from: "2", arrive: 18, to: "1", energyMwh: 2, departureSoc: 0.5 },
    ]);
    expect(told).toMatch(/Only the sheet "Data"/);
  });

  it.each([
    ['<c t="e"><v>#DIV/0!</v></c>', "#DIV/0!"],
    ["<c><f>A1</f></c>", "#UNCALCULATED!"],
    [styled(46000, "date"), "2025-12-09"],
  ])("does not take %s for an empty limit", async (cell, shown) => {
    const book = workbook([
      {
        name: "Lines",
        rows: [
          ["id", "limitMw"],
          ["L1", cell],
        ],
      },
    ]);
    expect(await refusal(book, sixBus, { table: "lines" }, "book.xlsx")).toMatch(
      new RegExp(`sheet "Lines", row 2, "limitMw": .*${shown}`),
    );
  });

  it("makes a whole case from sheets that are named after tables", async () => {
    const stamps = [0, 1, 2].map((hour) => [styled(44747 + hour / 24, "stamp"), 10 * hour]);
    const sheets = [
      { name: "Profiles", rows: [["Time", "Wind"], ...stamps] },
      { name: "Bus", rows: [["Bus"], [1]] },
      {
        name: "Units",
        rows: [
          ["Name", "Bus", "Capacity"],
          ["Wind", 1, 40],
        ],
      },
    ];
    const { draft } = await imported(workbook(sheets, { properties: 'date1904="1"' }), undefined, {}, "book.xlsx");
    expect(draft).toMatchObject({
      hours: 3,
      start: "2026-07-06",
      profiles: { Wind: [0, 0.25, 0.5] },
      generators: [{ id: "Wind", profile: "Wind" }],
    });
  });

  it("keeps its preview when it cannot be read", async () => {
    const { error, draft, preview } = await attempt("Line,X (ohm),Colour\nL1,5,red\n", sixBus, { table: "lines" });
    expect([draft, error]).toEqual([undefined, expect.stringMatching(/ohm/)]);
    expect(preview.columns.map(({ to }) => to)).toEqual(["id", "reactance", "ignore"]);
  });
});

it("says which horizon a workbook gets when it gives none", async () => {
  const book = workbook([
    { name: "Buses", rows: [["id"], ["A"]] },
    {
      name: "Generators",
      rows: [
        ["id", "bus", "maxMw", "cost"],
        ["G", "A", 50, 30],
      ],
    },
  ]);
  const [guessed, given] = [
    await imported(book, undefined, {}, "b.xlsx"),
    await imported(book, undefined, { hours: 6 }, "b.xlsx"),
  ];
  expect([guessed.draft.hours, guessed.told]).toEqual([
    168,
    expect.stringMatching(/no horizon, so it became 168 hours/),
  ]);
  expect([given.draft.hours, given.told]).toEqual([6, ""]);
});

it("reads online and offline as a status", async () => {
  const { draft } = await imported("id,Status\nG1,offline\nG2,Online\n", sixBus, { table: "generators" });
  expect(draft.generators.slice(0, 2).map(({ inService }) => inService)).toEqual([false, true]);
});

it.each([
  ["loads", "bus,size\n3,1\n"],
  ["lines", "id,Grenze\nL1,5\n"],
])("refuses %s of which only the names are understood", async (table, content) => {
  expect(await refusal(content, sixBus, { table })).toMatch(/would change nothing/);
});

it.each(["fleets", "sessions", "generators", "lines", "links", "buses"] as const)(
  "takes every field of %s by its key or its label, in the field's own unit",
  async (table) => {
    const fields = Object.entries<Field>(TABLE_FIELDS[table]);
    const spellings = [
      (key) => key,
      (key) => key.toUpperCase(),
      (key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      (key, { unit }) => (unit ? `${key} (${unit})` : key),
      (_, { label, unit }) => (unit ? `${label} [${unit}]` : label),
    ];
    const misread = [];
    for (const spell of spellings) {
      const headers = fields.map(([key, field]) => `"${spell(key, field)}"`);
      const { columns } = (await attempt(`${headers}\n${fields.map(() => 1)}\n`, sixBus, { table })).preview;
      const isRight = ({ to, unit }, k) => to === fields[k][0] && unitFactor(unit, fields[k][1].unit) === 1;
      misread.push(...columns.flatMap((column, k) => (isRight(column, k) ? [] : column.header)));
    }
    expect(misread).toEqual([]);
  },
);

it("reads a cost per MWh, and does not take one per kWh for it", async () => {
  const { draft } = await imported("id,Cost per MWh\nG1,24.5\n", sixBus, { table: "generators" });
  expect(draft.generators[0].costLinear).toBe(24.5);
  expect(await refusal("id,Cost per kWh\nG1,0.02\n", sixBus, { table: "generators" })).toContain(
    "would change nothing",
  );
});
