import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { importFile } from "../../../main/formats/import-file.js";
import { readInputFolder } from "../../../main/formats/read-file.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { imported, refusal } from "./support.js";

const day = (value) => Array.from({ length: 24 }, (_, hour) => `2020,1,1,${hour + 1},${value(hour)}\n`).join("");
/** Made-up rows under RTS-GMLC's headers. */
const FILES = {
  "bus.csv": "Bus ID,Bus Name,Bus Type,MW Load,MW Shunt G,Area\n1,Ash,Ref,30,0,1\n2,Elm,PQ,90,0,1\n",
  "branch.csv":
    "UID,From Bus,To Bus,X,Cont Rating,LTE Rating,STE Rating,Perm OutRate,Duration,Tr Ratio\nA1,1,2,0.1,100,110,120,0.5,40,1.05\n",
  "dc_branch.csv": "UID,From Bus,To Bus,Control Mode,MW Load\nDC1,1,2,Power,25\n",
  "gen.csv": `GEN UID,Bus ID,Category,PMax MW,PMin MW,Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,Start Time Cold Hr,Start Time Warm Hr,Start Time Hot Hr,Start Heat Cold MBTU,Start Heat Warm MBTU,Start Heat Hot MBTU,Non Fuel Start Cost $,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,HR_avg_0,HR_incr_1,HR_incr_2,VOM,Emissions CO2 Lbs/MMBTU
C,1,Coal,200,80,3.5,8,1.5,12,6,1,900,500,300,50,2,0.4,1,NA,12000,9000,NA,1,200
Dam,2,Hydro,50,0,0,0,50,0,0,0,0,0,0,0,0,1,0,0,3412,0,0,0,0
Farm,2,Wind,60,0,0,0,60,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0
`,
};
const SERIES = {
  "DAY_AHEAD_regional_Load.csv": `Year,Month,Day,Period,1\n${day((hour) => 100 + hour)}`,
  "DAY_AHEAD_hydro.csv": `Year,Month,Day,Period,Dam\n${day(() => 20)}`,
  "DAY_AHEAD_wind.csv": `Year,Month,Day,Period,Farm\n${day(() => 15)}`,
};
const folder = (files, options = {}) =>
  importFile(
    { name: "rts", files: new Map(Object.entries(files).map(([name, text]) => [name, async () => Buffer.from(text)])) },
    undefined,
    options,
  );

it("keeps a name as it is written", async () => {
  const name = "№ 3 – 50 m² می\u200cرود";
  const { draft } = await folder({ ...FILES, "bus.csv": FILES["bus.csv"].replace("Ash", name) });
  expect(draft.buses[0].name).toBe(name);
});

it("works out costs, starts and emissions from heat and fuel", async () => {
  const { draft, problems, warnings } = await folder(FILES);
  expect(problems).toEqual([]);
  // 960 MMBtu/h at 80 MW and 2,040 at 200 MW, at $2, and $1 for each MWh.
  expect(draft.generators[0]).toEqual({
    ...{ id: "C", bus: "1", kind: "Coal", minMw: 80, maxMw: 200, rampUpMw: 90, rampDownMw: 90 },
    ...{ committable: true, minUpHours: 8, minDownHours: 4, startMw: 80, stopMw: 80, co2TonnesPerMwh: 0.9253 },
    costCurve: [
      [80, 2000],
      [200, 4280],
    ],
    startCurve: [
      [4, 650],
      [6, 1050],
      [12, 1850],
    ],
  });
  expect(draft.lines).toMatchObject([{ reactance: 0.105, limitMw: 100, emergencyLimitMw: 120, repairHours: 40 }]);
  expect(draft.lines[0].forcedOutageRate).toBeCloseTo(20 / 8780, 6);
  expect(draft.links).toEqual([{ id: "DC1", from: "1", to: "2", limitMw: 25 }]);
  expect(draft.generators[2].inService).toBe(false);
  expect(warnings.join("\n")).toMatch(/Hydro.*: Dam\.\n.*out of service until.*: Farm\./);
});

it.each([[[]], [["buses", "lines", "links", "generators"]]])(
  "reads one at a time, as the tables %j",
  async (tables) => {
    let draft: CaseDraft | undefined;
    for (const [k, [name, text]] of Object.entries(FILES).entries())
      ({ draft } = await imported(text, draft, { table: tables[k] }, name));
    expect({ ...draft, name: "rts" }).toEqual((await folder(FILES)).draft);
  },
);

it("takes the folder's series, with hydro as must-take, and keeps them when the units are read again", async () => {
  const { draft, offers } = await folder({ ...FILES, ...SERIES }, { hours: 4, start: "2020-01-01T02:00" });
  const first = ({ mw, maxMw, profile }) => (mw ?? maxMw) * draft.profiles[profile][0];
  expect([...draft.loads, ...draft.generators.slice(1)].map(first)).toEqual(
    [25.5, 76.5, 20, 15].map((mw) => expect.closeTo(mw, 6)),
  );
  expect(draft.generators.slice(1).map(({ minMw = 0, inService = true }) => [minMw, inService])).toEqual([
    [50, true],
    [0, true],
  ]);
  expect(offers).toMatchObject({ hours: 4, commitment: "yes" });
  expect((await imported(FILES["gen.csv"], draft)).draft).toEqual(draft);
});

it("leaves out commitment and links when told to", async () => {
  const { draft } = await folder(FILES, { commitment: "no", links: "no" });
  expect([draft.generators[0].committable, draft.links]).toEqual([undefined, undefined]);
});

it("reads a table that a spreadsheet has dressed up", async () => {
  const { draft } = await folder(FILES);
  const dressed = `Units\n\n${FILES["gen.csv"].replace(",300,50,", ",300,$50,")}Total,,,310\n`;
  expect((await imported(dressed.replaceAll(",", ";").replaceAll(".", ","), draft)).draft).toEqual(draft);
});

it("names the row and column of a fault", async () => {
  const { draft } = await folder(FILES);
  expect(await refusal(FILES["gen.csv"].replace("12000", "lots"), draft)).toMatch(/row 2, "HR_avg_0"/);
  expect(await refusal(FILES["gen.csv"].replace("9000", "NA"), draft)).toMatch(
    /row 2, "HR_incr_1": the value is missing/,
  );
  expect(await refusal(FILES["branch.csv"].replace("A1,1,2", "A1,1,9"), draft)).toMatch(/row 2.*unknown bus "9"/);
});

it("warns of lines that the case has under other ids", async () => {
  const { told } = await imported(FILES["branch.csv"].replace("A1", "B7"), (await folder(FILES)).draft);
  expect(told).toMatch(/B7.*--rows replace/);
});

describe.skipIf(!hasShared)("the published files (skipped without the shared folder)", () => {
  const json = (path) => JSON.parse(readFileSync(sharedPath(path), "utf8"));
  it("agree with the reference week, and with PGLib-UC's start costs", async () => {
    const source = { name: "rts", files: readInputFolder(sharedPath("rts-gmlc")) };
    const { draft } = await importFile(source, undefined, { start: "2020-07-06" });
    const [reference, benchmark] = [json("cases/rts-july.json"), json("pglib-uc/rts_gmlc-2020-07-06.json")];
    const close = (value, digits) =>
      Array.isArray(value) ? value.map((v) => close(v, digits)) : expect.closeTo(value, digits);
    const hourly = (study, { mw, maxMw, profile }) =>
      study.profiles[profile]?.map((factor) => factor * (mw ?? maxMw)) ?? [];
    expect(draft).toMatchObject({ hours: 168, lines: reference.lines, links: reference.links });
    const units = draft.generators.filter(({ inService }) => inService !== false);
    expect(units.map(({ id }) => id).sort()).toEqual(reference.generators.map(({ id }) => id).sort());
    for (const { costCurve = [], startCost, co2TonnesPerMwh = 0, profile, ...plain } of reference.generators) {
      const unit = units.find(({ id }) => id === plain.id);
      expect({ minMw: 0, ...unit }).toMatchObject(plain);
      expect(unit.costCurve ?? []).toEqual(close(costCurve, 1));
      expect(unit.co2TonnesPerMwh ?? 0).toBeCloseTo(co2TonnesPerMwh, 3);
      expect(hourly(draft, unit)).toEqual(close(hourly(reference, { ...plain, profile }), 1));
      if (!plain.committable) continue;
      const starts = benchmark.thermal_generators[plain.id].startup.map(({ lag, cost }) => [lag, cost]);
      expect(unit.startCurve ?? [[unit.minDownHours, unit.startCost]], plain.id).toEqual(close(starts, 1));
    }
    expect(draft.loads.map((load) => hourly(draft, load))).toEqual(
      close(
        reference.loads.map((load) => hourly(reference, load)),
        2,
      ),
    );
  });
});
