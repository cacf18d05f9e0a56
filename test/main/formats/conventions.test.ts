import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { exportBytes } from "../../../main/formats/export/export-file.js";
import { fixture } from "../../support/cases.js";
import { imported, refusal, workbook } from "./support.js";
import { importWithFlags } from "./with-flags.js";

const sixBus = fixture("six-bus");

async function lastRow(table, content, flags = "", into = sixBus) {
  const { draft, error, problems, told } = await importWithFlags(content, into, `--table ${table} ${flags}`.trim());
  expect([error, problems]).toEqual([undefined, []]);
  return { ...draft[table].at(-1), told };
}

describe("other tools' tables", () => {
  it.each([
    ["a unit in the title", "All powers in kW\nid,bus,Capacity,Pmin\nN,1,5000,1000", { maxMw: 5, minMw: 1 }],
    ["a column of units", "id,bus,Capacity,Unit\nM,1,7,MW\nN,1,5000,kW", { id: "N", maxMw: 5 }],
    [
      "percentages",
      "id,bus,Pmax,Min load,Ramp rate (%/min)\nN,1,200,40%,0.5",
      { minMw: 80, rampUpMw: 60, rampDownMw: 60 },
    ],
    [
      "PyPSA's shares",
      "name,bus,carrier,p_nom,ramp_limit_up,committable,start_up_cost,min_up_time\nN,1,coal,200,0.25,True,900,3",
      { kind: "coal", rampUpMw: 50, committable: true, startCost: 900, minUpHours: 3 },
    ],
    [
      "a row of units with hours in it",
      "id,bus,Pmax,Min up time,Cost ($/kWh)\n-,-,kW,h,$\nM,1,500,1,0\nN,1,9000,4,0.04",
      { costLinear: 40, maxMw: 9, minUpHours: 4 },
    ],
    ["an id as macOS and web pages spell it", "id,bus,Pmax\nSu\u0308d\u00a01,1,9", { id: "Süd 1" }],
    ["small units in MW", "id,bus,Pmax,Pmin\nN,1,2,0.5", { minMw: 0.5 }],
    [
      "a heat rate and a fuel price",
      "id,bus,Pmax,Heat rate (Btu/kWh),Fuel price ($/MMBtu),VOM\nN,1,9,7500,4,2.5",
      { costLinear: 32.5 },
    ],
    [
      "emissions and part hours",
      "id,bus,Pmax,CO2 rate (kg/MWh),Min Down Time Hr\nN,1,9,400,4.5",
      { co2TonnesPerMwh: 0.4, minDownHours: 5 },
    ],
    [
      "a start curve",
      'id,bus,Pmax,Start curve,Start limit (MW),Initial state (h)\nN,1,9,"1, 100; 8, 300",4,-3',
      {
        startCurve: [
          [1, 100],
          [8, 300],
        ],
        startMw: 4,
        initialHours: -3,
      },
    ],
    [
      "dates and codes that are no fields",
      "Unit,Bus,Pmax,Commissioned,Status,Price (€/kW)\nN,1,9,2001-05-01 00:00,OP,800",
      { maxMw: 9, told: expect.stringMatching(/"Status" was left out/) },
    ],
    ["machine ids", "Bus,ID,Pmax\n1,1,5\n2,1,6", { id: "G2-1", maxMw: 6 }],
  ])("give generators with %s", async (_, content, wanted) =>
    expect(await lastRow("generators", content)).toMatchObject(wanted),
  );

  it.each([
    ["ohms and a voltage", "id,from,to,X (Ω),kV\nN,1,6,28.88,380", { reactance: 0.02 }],
    ["PyPSA's ohms", "name,bus0,bus1,x,v_nom\nN,1,6,0.484,110", { reactance: 0.004 }],
    [
      "three ratings",
      "id,from,to,x,Rate A,Rate B,Rate C\nN,1,6,0.1,100,110,120",
      { limitMw: 100, emergencyLimitMw: 120 },
    ],
    [
      "a long-term rating",
      "UID,From Bus,To Bus,X,Cont Rating,LTE Rating\nN,1,6,0.1,100,110",
      { emergencyLimitMw: 110 },
    ],
    [
      "an emergency rating in percent",
      "id,from,to,x,Rating,Emergency rating (%),N-1\nN,1,6,0.1,200,115,no",
      { emergencyLimitMw: 230, contingency: false },
    ],
  ])("give lines with %s", async (_, content, wanted) => expect(await lastRow("lines", content)).toMatchObject(wanted));

  it("take rate B where rate C is 0, and no emergency limit where both are", async () => {
    const { draft } = await imported("id,rateB,rateC\nL1,110,0\nL2,0,0", sixBus, { table: "lines" });
    expect(draft.lines.slice(0, 2).map((line) => line.emergencyLimitMw)).toEqual([110, undefined]);
  });

  it("give links", async () =>
    expect(await lastRow("links", "Name,From,To,Capacity (GW),Min flow (MW)\nDC,1,6,0.5,-200")).toEqual({
      id: "DC",
      from: "1",
      to: "6",
      limitMw: 500,
      reverseLimitMw: 200,
      told: "",
    }));

  it("give sessions in hours of the case", async () =>
    expect(
      await lastRow("sessions", "id,bus,Arrival,Departure,Energy (Wh),Charger (kW),count\nA,3,08:30,17.25,12000,11,40"),
    ).toMatchObject({ start: 8.5, end: 17.25, energyKwh: 12, maxChargeKw: 11, count: 40 }));

  const FLEET = "Fleet,Vehicles,Bus,Efficiency,Min SoC,Initial SoC";
  it.each([
    [
      "a vehicle's figures",
      `${FLEET},Capacity (kWh),Max charge (kW),Max discharge (kW)\nN,2000,1,0.9,0,1,60,11,7`,
      { maxMwh: 120, maxChargeMw: 22, maxDischargeMw: 14 },
    ],
    [
      "totals in kW",
      `${FLEET},Capacity (kWh),Max charge (kW),Max discharge (kW)\nN,20,1,0.9,0,1,1200,220,0`,
      { maxMwh: 1.2, maxChargeMw: 0.22 },
    ],
    [
      "a depot's total beside its batteries",
      `${FLEET},Battery (kWh),Max charge (kW),Max discharge (kW),Final SoC\nN,50,1,0.9,0,1,60,350,0,50%`,
      {
        maxChargeMw: 0.35,
        finalMinMwh: 1.5,
        told: expect.stringMatching(/"Max charge \(kW\)" was read as the whole fleet's/),
      },
    ],
  ])("give fleets with %s", async (_, content, wanted) =>
    expect(await lastRow("fleets", content)).toMatchObject(wanted),
  );

  it("give a commute on weekdays only, of which a share plugs in", async () => {
    const header =
      "Fleet,Home,Work,Leave home,Arrive work,Leave work,Arrive home,Trip energy (MWh),Weekdays only,Plugged in";
    const { cycleHours, trips } = await lastRow("fleets", `${header}\nF5,2,3,7,8,17,18,4,yes,70%`);
    expect([cycleHours, trips.map(({ depart }) => depart)]).toEqual([168, [7, 17, 31, 41, 55, 65, 79, 89, 103, 113]]);
    expect(new Set(trips.map(({ pluggedShare }) => pluggedShare))).toEqual(new Set([0.7]));
  });

  it("give way to a mapping, with a warning", async () => {
    expect(await lastRow("generators", "id,bus,Pmax,Min\nN,1,200,0.5", "--map Min=minMw")).toMatchObject({
      minMw: 0.5,
      told: expect.stringMatching(/looks like shares/),
    });
    expect(await lastRow("generators", "id,bus,Pmax,Low\nN,1,200,30", "--map Low=minMw@%")).toMatchObject({
      minMw: 60,
    });
    expect(
      await refusal("id,bus,Size (hp)\nN,1,200", sixBus, { table: "generators", mappings: [{ from: 2, to: "maxMw" }] }),
    ).toMatch(/cannot be given in hp/);
  });

  it("are not taken for series because of a counter or a date", async () => {
    const rows = Array.from({ length: 14 }, (_, k) => `${k + 1},N${k},3,${k},2020-01-01`);
    expect(await lastRow("loads", `No,Load name,Bus,Pd,Date\n${rows.join("\n")}`)).toMatchObject({ id: "N13", mw: 13 });
  });
});

describe("a cost table for the units of a RAW file", () => {
  const unit = (id, bus, name) => ({ id, bus, name, maxMw: 100 });
  const grid = {
    ...sixBus,
    generators: [unit("G1-1", "1", "Alder"), unit("G1-2", "1", "Birch"), unit("G2-1", "2", "Cedar")],
  };
  it.each([
    "id,costLinear\nG1-2,20\nG2-1,30",
    "Bus Number,Id,Marginal cost ($/MWh)\n1,'2 ',20\n2,'1 ',30",
    "Unit,Cost\n1_2,20\n2_1,30",
    "Name,Cost\nbirch,20\nCedar,30",
  ])("merges from %j", async (content) => {
    const { draft } = await imported(content, grid);
    expect(draft.generators).toEqual([
      grid.generators[0],
      { ...grid.generators[1], costLinear: 20 },
      { ...grid.generators[2], costLinear: 30 },
    ]);
  });

  it("goes by the bus alone only where it has one unit", async () => {
    expect(await lastRow("generators", "Bus,c1\n2,30", "", grid)).toMatchObject({ id: "G2-1", costLinear: 30 });
    expect(await refusal("Bus,c1\n1,30", grid, { table: "generators" })).toMatch(/row 2: bus "1" has several units/);
  });
});

it("takes a formula's stored 0 only from a workbook that has been calculated", async () => {
  const sheets = [
    {
      name: "Units",
      rows: [
        ["id", "costLinear"],
        ["G1", "<c><f>1-1</f><v>0</v></c>"],
      ],
    },
  ];
  const { draft } = await imported(workbook(sheets), sixBus, { table: "generators" }, "b.xlsx");
  expect(draft.generators[0].costLinear).toBe(0);
  const uncalculated = workbook(sheets, { properties: '/><calcPr fullCalcOnLoad="1"' });
  expect(await refusal(uncalculated, sixBus, { table: "generators" }, "b.xlsx")).toMatch(/row 2.*never calculated/);
});

describe("an export", () => {
  const [fleet] = sixBus.fleets;
  const planning = {
    ...sixBus,
    co2Price: 40,
    security: "n-1",
    overloadCost: 500,
    spinningReserve: { mw: 0.03, profile: "demand" },
    lines: sixBus.lines.map((line, k) => (k ? line : { ...line, emergencyLimitMw: 0, contingency: false })),
    links: [{ id: "=DC", from: "1", to: "6", limitMw: 30, reverseLimitMw: 0 }],
    generators: [
      {
        ...sixBus.generators[0],
        kind: "Coal",
        co2TonnesPerMwh: 0.9,
        committable: true,
        startCurve: [
          [1, 100],
          [8, 250.5],
        ],
        minUpHours: 4,
        minDownHours: 2,
        startMw: 110,
        stopMw: 120,
        initialHours: -3,
      },
      { ...sixBus.generators[1], startCost: 70 },
    ],
    fleets: [
      { ...fleet, finalMinMwh: fleet.minMwh, trips: fleet.trips.map((trip) => ({ ...trip, pluggedShare: 0.6 })) },
    ],
    sessions: [
      {
        id: "log/1",
        group: "Depot",
        bus: "3",
        start: 1 / 3,
        end: 7.125,
        energyKwh: 12.345,
        maxChargeKw: 11,
        maxDischargeKw: 7,
        efficiency: 0.9,
        maxDrainKwh: 5,
        maxGainKwh: 20,
        dischargeCost: 30,
        count: 2.5,
        inService: false,
      },
    ],
  };
  const exported = (study, format) => exportBytes({ draft: study }, format);

  it.each(["xlsx", "zip"])("with every planning field comes back the same from .%s", async (format) =>
    expect((await imported(await exported(planning, format), undefined, {}, `case.${format}`)).draft).toEqual(planning),
  );

  it("has a sheet of sessions that imports by itself", async () => {
    const files = unzipSync(await exported(planning, "zip"));
    expect((await imported(files["sessions.csv"], sixBus, {}, "sessions.csv")).draft.sessions).toEqual(
      planning.sessions,
    );
  });

  it("shows none of those fields for a case without them", async () => {
    const files = unzipSync(await exported(sixBus, "zip"));
    expect(Object.keys(files).join()).not.toMatch(/links|sessions|spinning/);
    expect(Buffer.concat(Object.values(files)).toString()).not.toMatch(
      /Committable|Emergency|CO₂|Security|Plugged in|Min final|Kind/,
    );
  });
});
