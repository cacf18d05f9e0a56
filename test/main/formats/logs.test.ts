import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fixture } from "../../support/cases.js";
import { styled, workbook } from "./support.js";
import { importWithFlags } from "./with-flags.js";

const sixBus = { ...fixture("six-bus"), hours: 48 };
const FLAGS = "--table sessions --start 2024-01-15";
const sum = (values) => values.reduce((a, b) => a + b, 0);

async function read(content, flags = "--bus 3 --charger-kw 11", into = sixBus, name = "log.csv") {
  const outcome = await importWithFlags(content, into, `${FLAGS} ${flags}`.trim(), name);
  expect([outcome.error, outcome.problems]).toEqual([undefined, []]);
  return { ...outcome, sessions: outcome.draft.sessions };
}
const refused = async (content, flags = "") =>
  (await importWithFlags(content, sixBus, `${FLAGS} ${flags}`.trim())).error;
const staysOf = ({ sessions }) => sessions.map(({ start, end, energyKwh }) => [start, end, energyKwh]);

/** Each layout holds these two: 08:30 to 17:00 with 12.5 kWh, and 22:15 to 06:45 with 30 kWh. */
const STAYS = [
  [8.5, 17, 12.5],
  [22.25, 30.75, 30],
];
const PLAIN =
  "station,start,end,kWh\nA,2024-01-15 08:30,2024-01-15 17:00,12.5\nB,2024-01-15 22:15,2024-01-16 06:45,30\n";

describe("a log laid out like that of", () => {
  it.each([
    [
      "ACN-Data, in GMT with the site's zone",
      `_id,connectionTime,disconnectTime,doneChargingTime,kWhDelivered,sessionID,siteID,stationID,timezone,kWhRequested,requestedDeparture
a,"Mon, 15 Jan 2024 16:30:00 GMT","Tue, 16 Jan 2024 01:00:00 GMT","Mon, 15 Jan 2024 19:00:00 GMT",12.5,s1,2,2-39,America/Los_Angeles,50,"Tue, 16 Jan 2024 03:00:00 GMT"
b,"Tue, 16 Jan 2024 06:15:00 GMT","Tue, 16 Jan 2024 14:45:00 GMT",,30,s2,2,2-40,America/Los_Angeles,50,`,
    ],
    [
      "Palo Alto",
      `Station Name,MAC Address,Start Date,Start Time Zone,End Date,End Time Zone,Transaction Date (Pacific Time),Total Duration (hh:mm:ss),Charging Time (hh:mm:ss),Energy (kWh),GHG Savings (kg),Port Type,Ended By,Plug In Event Id
H1,00:0D,1/15/2024 8:30,PST,1/15/2024 17:00,PST,1/15/2024 17:01,8:30:00,2:00:00,12.5,2.6,Level 2,Plug Out,3
H2,00:0E,1/15/2024 22:15,PST,,PST,1/16/2024 6:46,8:30:00,5:00:00,30,9,Level 2,Plug Out,4`,
    ],
    [
      "Boulder",
      `Station_Name,Start_Date___Time,Start_Time_Zone,End_Date___Time,End_Time_Zone,Total_Duration__hh_mm_ss_,Charging_Time__hh_mm_ss_,Energy__kWh_,ObjectID
B1,2024-01-15 08:30:00,MST,1/15/2024 17:00,MST,8:30:00,2:00:00,12.5,1
B2,1/15/2024 22:15,MST,1/16/2024 6:45,MST,8:30:00,2:00:00,30,2`,
    ],
    [
      "Perth, with midnight in its dates",
      "CP ID,Connector,Start Date,Start Time,End Date,End Time,Total kWh,Site,Model\n51,1,2024-01-15T00:00:00,08:30,2024-01-15T00:00:00,17:00,12.5,X,APT 22kW\n52,1,2024-01-15T00:00:00,22:15,2024-01-16T00:00:00,06:45,30,Y,APT 7kW",
    ],
    [
      "Dundee",
      "SDR ID,Site,CP ID,Connector Type,Consum(kWh),Duration,Start,End\n1,X,51,AC,12.5,08:30:00,15/01/2024 08:30,15/01/2024 17:00\n2,Y,52,AC,30,08:30:00,15/01/2024 22:15,16/01/2024 06:45",
    ],
    [
      "the UK's DfT",
      "ChargingEvent,CPID,StartDate,StartTime,EndDate,EndTime,Energy,PluginDuration\n1,AN1,2024-01-15,08:30:00,2024-01-15,17:00:00,12.5,8.5\n2,AN2,2024-01-15,22:15:00,2024-01-16,06:45:00,30,8.5",
    ],
    [
      "a Norwegian garage",
      "session_ID;Garage_ID;Start_plugin;Start_plugin_hour;End_plugout;End_plugout_hour;El_kWh;Duration_hours\n1;A;15.01.2024 08:30;8;15.01.2024 17:00;17;12,5;8,5\n2;A;15.01.2024 22:15;22;16.01.2024 06:45;6;30;8,5",
    ],
    [
      "a workplace study",
      "sessionId,kwhTotal,dollars,created,ended,startTime,endTime,chargeTimeHrs,stationId\n1,12.5,0,0024-01-15 08:30:00,0024-01-15 17:00:00,8,17,8.5,58\n2,30,0,0024-01-15 22:15:00,0024-01-16 06:45:00,22,6,8.5,59",
    ],
    [
      "an OCPP server",
      "transactionId,chargeBoxId,startTimestamp,meterStart,stopTimestamp,meterStop\n1,A,1705307400,1000,1705338000,13500\n2,A,1705356900,13500,1705387500,43500",
    ],
    [
      "a German wallbox",
      "Ladevorgänge Januar\n\nLadepunkt;Startzeit;Ladeende;Energie [Wh]\nA;15.01.24, 08:30;15.01.24, 17:00;12500\nA;15.01.24, 22:15;16.01.24, 06:45;30000\nSumme;;;42500",
    ],
    [
      "a Polish one",
      "Punkt,Początek,Koniec,Pobór [kWh]\nA,2024-01-15 08:30,2024-01-15 17:00,12.5\nA,2024-01-15 22:15,2024-01-16 06:45,30",
    ],
    [
      "a car park, with one date",
      "Date,Arrival,Departure,Energy (kWh)\n15 Jan 2024,8:30 AM,5:00 PM,12.5\n15 Jan 2024,10:15 PM,6:45 AM,30",
    ],
    [
      "one with minutes",
      "start_time,duration_min,energy_wh\n2024-01-15T08:30:00,510,12500\n2024-01-15T22:15:00,510,30000",
    ],
    [
      "one with durations in words",
      "Date,Time,Duration,Energy\n2024-01-15,08:30,8h 30m,12.5 kWh\n2024-01-15,22:15,0 days 08:30:00,30000 Wh",
    ],
  ])("%s is read", async (_, content) => expect(staysOf(await read(content))).toEqual(STAYS));

  it("ElaadNL is converted from UTC, and gives each charger", async () => {
    const outcome = await read(
      "TransactionId,ChargePoint,Connector,UTCTransactionStart,UTCTransactionStop,StartCard,ConnectedTime,ChargeTime,TotalEnergy,MaxPower\n1,e6,1,2024-01-15 07:30:00,2024-01-15 16:00:00,c1,8.5,2,12.5,9.8\n2,e7,2,2024-01-15 21:15:00,2024-01-16 05:45:00,c2,8.5,8,30,3.7",
      "--zone Europe/Amsterdam",
    );
    expect(staysOf(outcome)).toEqual(STAYS);
    expect(outcome.sessions).toMatchObject([{ id: "log/1", group: "e6", maxChargeKw: 9.8 }, { maxChargeKw: 3.7 }]);
    expect(outcome.told).toMatch(/"TotalEnergy" gives no unit, and was read in kWh/);
  });

  it("a workbook is read from its dates and times", async () => {
    const rows = [
      ["Date", "Plug in", "Stay", "Energy (kWh)"],
      ...STAYS.map(([start, end, kwh]) => [
        styled(45306, "date"),
        styled(start / 24, "time"),
        styled((end - start) / 24, "time"),
        kwh,
      ]),
    ];
    expect(staysOf(await read(workbook([{ name: "Log", rows }]), "", sixBus, "log.xlsx"))).toEqual(STAYS);
  });

  it("nobody is read by its mappings", async () =>
    expect(
      staysOf(
        await read(
          "a,b,c,d\n510,12500,08:30,2024-01-15\n510,30000,22:15,2024-01-15",
          "--map a=duration@min,b=energy@Wh,c=start,d=start",
        ),
      ),
    ).toEqual(STAYS));
});

describe("the rules of a log", () => {
  const log = (...rows) => `start,end,kWh\n${rows.join("\n")}`;

  it("cut a row at either edge, and keep that share of its energy", async () =>
    expect(
      staysOf(
        await read(
          log(
            "2024-01-14 21:00,2024-01-15 01:00,8",
            "2024-01-16 23:00,2024-01-17 04:00,10",
            "2024-01-14 20:00,2024-01-15 00:00,5",
            "2024-01-17 00:00,2024-01-17 01:00,x",
          ),
        ),
      ),
    ).toEqual([
      [0, 1, 2],
      [47, 48, 2],
    ]));

  it("leave out and count rows with no end, no duration or no energy", async () => {
    const { sessions, told } = await read(
      log(
        "2024-01-15 01:00,,8",
        "2024-01-15 02:00,2024-01-15 02:00,8",
        "2024-01-15 03:00,2024-01-15 04:00,-1",
        "2024-01-15 03:00,2024-01-15 04:00,",
        "2024-01-15 05:00:10,2024-01-15 05:00:28,0.01",
      ),
    );
    expect(sessions).toHaveLength(1);
    expect(told).toMatch(
      /4 rows left out: 1 with no end \(row 2\), 1 with no duration \(row 3\), 2 with no positive energy/,
    );
  });

  it("raise a charger that is too small, and say when they assume one", async () => {
    const { sessions, told } = await read(
      log("2024-01-15 01:00,2024-01-15 01:30,20", "2024-01-15 01:00,2024-01-15 09:00,20"),
      "",
    );
    expect(sessions.map((session) => session.maxChargeKw)).toEqual([40, 7.4]);
    expect(told).toMatch(/7.4 kW was taken[\s\S]*1 session does not fit.*40.0 kW/);
  });

  it("count real hours across a change of the clocks", async () =>
    expect(
      staysOf(await read(log("2024-03-31 00:30,2024-03-31 06:00,9"), "--zone Europe/Oslo --start 2024-03-31")),
    ).toEqual([[0.5, 5, 9]]));

  it("give sessions that fit, with the energy that lies in the horizon", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.tuple(
            fc.integer({ min: -90_000, max: 200_000 }),
            fc.integer({ min: 1, max: 200_000 }),
            fc.integer({ min: 1, max: 9000 }),
          ),
          { maxLength: 12 },
        ),
        async (drawn) => {
          const rows = [[60, 600, 100], ...drawn];
          const stamp = (seconds) => new Date(Date.UTC(2024, 0, 15, 0, 0, seconds)).toISOString().slice(0, 19);
          const { sessions } = await read(
            log(...rows.map(([from, length, amount]) => `${stamp(from)},${stamp(from + length)},${amount / 100}`)),
          );
          const inside = rows.map(
            ([from, length, amount]) =>
              (amount / 100 / length) * Math.max(0, Math.min(from + length, 48 * 3600) - Math.max(from, 0)),
          );
          expect(sessions.map(({ energyKwh }) => energyKwh)).toEqual(
            inside.filter(Boolean).map((kwh) => expect.closeTo(kwh, 5)),
          );
          for (const { start, end, energyKwh, maxChargeKw } of sessions)
            expect(maxChargeKw * (end - start)).toBeGreaterThanOrEqual(energyKwh - 1e-9);
        },
      ),
      { seed: 12, numRuns: 25 },
    ));

  it.each([
    [PLAIN.replace(",30", ",lots"), "", /row 3, "kWh": must be a number/],
    [PLAIN.replace("2024-01-16 06:45", "soon"), "", /row 3, "end": is not a date/],
    [PLAIN.replace("kWh", "Energy (therms)"), "", /therms.*does not convert/],
    [PLAIN.replace("kWh", "Fee"), "", /no column for the energy/],
    [PLAIN.replaceAll("2024-01", "2023-05"), "", /no session in the 48 hours.*from 2023-05-15 to 2023-05-15/],
    [log("03/04/2024 08:00,03/04/2024 09:00,1"), "", /ambiguous/],
    [PLAIN, "--bus 99", /no bus "99"/],
    [PLAIN, "--map C=bus:3", /no column or station "C"/],
  ])("refuse file %#", async (content, flags, message) => expect(await refused(content, flags)).toMatch(message));
});

describe("a log in a case", () => {
  const many = (count) => `start,end,kWh\n${"2024-01-15 08:00,2024-01-15 18:00,10\n".repeat(count)}`;

  it("puts each station at its bus, and the rest at the one for all", async () => {
    expect((await read(PLAIN, "--bus 3 --map B=bus:5")).sessions.map(({ bus }) => bus)).toEqual(["3", "5"]);
    expect((await read(PLAIN, "--bus 3 --map A=ignore")).sessions.map(({ group }) => group)).toEqual(["B"]);
    expect(
      (await read(PLAIN.replace("station", "Bus").replace("A,", "4,").replace("B,", "6,"), "")).sessions.map(
        ({ bus }) => bus,
      ),
    ).toEqual(["4", "6"]);
  });

  it("is spread over the loads by their demand", async () => {
    const { sessions } = await read(many(500), "");
    for (const [bus, share] of [
      ["3", 0.2],
      ["4", 0.4],
      ["5", 0.4],
    ])
      expect(sessions.filter((session) => session.bus === bus).length / 500).toBeCloseTo(share, 2);
  });

  it("scales up to a city, of which a share feeds back", async () => {
    const { sessions } = await read(
      PLAIN,
      "--bus 3 --charger-kw 11 --scale 1000 --v2g-share 0.3 --drain-kwh 8 --wear-cost 25",
    );
    const first = { group: "A", bus: "3", start: 8.5, end: 17, energyKwh: 12.5, maxChargeKw: 11 };
    expect(sessions.slice(0, 2)).toEqual([
      { ...first, id: "log/row 2", count: 700 },
      { ...first, id: "log/row 2 V2G", count: 300, maxDischargeKw: 11, maxDrainKwh: 8, dischargeCost: 25 },
    ]);
    expect(sum(sessions.map(({ count, energyKwh }) => count * energyKwh))).toBe(42_500);
  });

  it("replaces its own earlier import, and keeps another log's sessions", async () => {
    const once = await read(PLAIN, "--v2g-share 0.5");
    const other = await read(PLAIN, "", once.draft, "other.csv");
    expect((await read(PLAIN, "", other.draft)).sessions.map(({ id }) => id)).toEqual([
      "other/row 2",
      "other/row 3",
      "log/row 2",
      "log/row 3",
    ]);
    expect((await read(PLAIN, "--rows replace", other.draft)).sessions).toHaveLength(2);
  });

  it("keeps the case's own start, and says if the weekdays differ", async () => {
    const { draft, told } = await read(PLAIN, "", { ...sixBus, start: "2020-07-05" });
    expect([draft.start, told]).toEqual(["2020-07-05", expect.stringMatching(/Sunday 00:00 in the case, but Monday/)]);
  });

  it("is told from a series of energy without being named", async () => {
    const tableOf = async (content) => (await importWithFlags(content, sixBus, [])).table;
    expect(await tableOf(PLAIN.replace("08:30", "08:31").replace("22:15", "22:17"))).toBe("sessions");
    expect(
      await tableOf("start,end,Load (kWh)\n2024-01-15 00:00,2024-01-15 01:00,5\n2024-01-15 01:00,2024-01-15 02:00,6"),
    ).toBe("loads");
  });
});
