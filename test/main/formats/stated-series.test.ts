import { describe, expect, it } from "vitest";
import { toDraft } from "../../../solver/case/draft.js";
import { importWithFlags } from "./with-flags.js";

const GRID = toDraft({
  format: "gridfleet-case",
  version: 1,
  name: "Two areas",
  hours: 4,
  buses: [
    { id: "1", area: "North" },
    { id: "2", area: "South" },
  ],
  lines: [{ id: "L", from: "1", to: "2", reactance: 0.1 }],
  generators: [
    { id: "gas", bus: "1", maxMw: 1000, costLinear: 30 },
    { id: "W1", bus: "2", maxMw: 200, rampUpMw: 5 },
  ],
  loads: [
    { id: "D1", bus: "1", mw: 100 },
    { id: "D2", bus: "2", mw: 100 },
  ],
});
const MW = [100, 110, 120, 130];
const two = (number) => String(number).padStart(2, "0");
const range = (count) => Array.from({ length: count }, (_, k) => k);
const lines = (header, count, row) => [header, ...range(count).flatMap(row)].join("\n");
const at = (hour, day = "2024-04-15") =>
  new Date(Date.parse(day) + hour * 3_600_000).toISOString().slice(0, 16).replace("T", " ");
const mwAt = (hour) => 100 + 10 * hour;
/** Four hours, with the values of MW times `factor`. */
const hourly = (header, factor = 1, after = "") => lines(header, 4, (h) => `${at(h)},${mwAt(h) * factor}${after}`);

async function read(content, flags = "", into = GRID, name = undefined) {
  const outcome = await importWithFlags(
    content,
    into,
    flags.includes("--table") ? flags : `--table loads ${flags}`.trim(),
    name,
  );
  const { draft } = outcome;
  const mwOf = (...ids) =>
    range(draft.hours).map(
      (hour) =>
        +[...draft.loads, ...draft.generators]
          .filter(({ id }) => ids.includes(id))
          .reduce((sum, row) => sum + (row.mw ?? row.maxMw) * (draft.profiles?.[row.profile]?.[hour] ?? 1), 0)
          .toFixed(6),
    );
  const figures = draft && { total: mwOf("D1", "D2"), north: mwOf("D1"), south: mwOf("D2"), wind: mwOf("W1") };
  return {
    error: outcome.error,
    told: outcome.told,
    said: outcome.readings.join("\n"),
    start: draft?.start,
    ...figures,
    outcome,
  };
}
const expectRead = async (reading, wanted) => {
  const { outcome, ...got } = await reading;
  expect(got).toMatchObject({ error: undefined, ...wanted });
};

describe("a unit that is stated anywhere", () => {
  it.each([
    ["in words", hourly("time,Load in gigawatts", 0.001)],
    ["in German", hourly("Zeit,Verbrauch [Kilowattstunden]", 1000)],
    ["in Russian", hourly("time,Нагрузка (кВт)", 1000)],
    ["in Chinese", hourly("time,负荷（万千瓦）", 0.1)],
    ["in thousands", hourly("time,Load (thousand kWh)")],
    ["as a power of ten", hourly("time,Load (10⁴ kW)", 0.1)],
    ["after a times sign", hourly("time,Load x1000 kW")],
    ["as mean MW", hourly("time,Carga (MWmed)")],
    ["in watts", hourly("time,P [W]", 1e6)],
    ["in gigajoules", hourly("time,Energy (GJ)", 3.6)],
    ["in a column", hourly("period,value,value-units", 1000, ",kilowatthours")],
    ["row by row", lines("time,uom,load", 4, (h) => `${at(h)},${h % 2 ? `kW,${mwAt(h) * 1000}` : `MW,${mwAt(h)}`}`)],
    ["in the title", hourly("System load of a 500 MW grid (all values in kW)\n\ntime,load", 1000)],
    ["on a line of its own", hourly("Meter,7\nUnit,kWh\n\ntime,load", 1000)],
    ["in Japanese above the header", hourly("単位[万kW]\ntime,load", 0.1)],
    ["for each column", hourly("# load in GW, sun in kW\ntime,load,sun", 0.001, ",5")],
    ["in a note below", `${hourly("time,load", 1000)}\nNote: figures are in kW`],
    [
      "in a legend, and not in a plant's size",
      `${hourly("Nominal power (kWp): 5\ntime,P", 1e6)}\n\nP: system power (W)\nPVGIS, 2024`,
    ],
    ["in a row of units", hourly("time,load\nCET,kW", 1000)],
  ])("is used: %s", (_, content) => expectRead(read(content), { total: MW }));

  it("is used from the file's name", () =>
    expectRead(read(hourly("time,load", 1000), "", GRID, "feeder_kw.csv"), { total: MW }));

  it.each([
    [hourly("time,Load (ktoe)"), /ktoe.*not a known unit/],
    [hourly("time,Load (100 MW)"), /100 MW.*not a known unit/],
    [hourly("time,Demand in horsepower"), /horsepower.*not a known unit/],
    [hourly("time,Load_kVAh"), /kVAh.*not a known unit/],
    [hourly("time,Load (Mvar)"), /Mvar.*not a known unit/],
    [hourly("time,load,units", 1, ",therms"), /therms.*not a known unit/],
    [hourly("time,load\n,[kW/m]"), /kW\/m.*not a known unit/],
    [hourly("Some in kW and some in MW\ntime,load"), /mentions kW and MW/],
  ])("is refused if it is not understood: %#", async (content, message) =>
    expect((await read(content)).error).toMatch(message),
  );

  it("is asked for where brackets hold something else, and a mapping settles it", async () => {
    expect((await read(hourly("Unit: PS\ntime,Load"))).told).toMatch(/"PS".*not a known unit/);
    expect((await read(hourly("time,Load (PS)"))).told).toMatch(/"PS".*not a known unit/);
    await expectRead(read(hourly("time,Load (100 MW)"), "--map #2=@MW"), { total: MW });
  });

  it("is told with the first values, the peak and the start", async () =>
    expect((await read(hourly("time,Load (kW)", 1000))).said).toMatch(
      /4 hours from 2024-04-15 00:00\n"Load" in kW: 100, 110, 120, 130 MW, peak 130 MW/,
    ));
});

describe("a zone that is stated anywhere", () => {
  /** The four hours from midnight in New York, and those around them, on a clock that is `ahead` of it. */
  const shifted = (header, ahead, after = "") =>
    lines(header, 30, (k) => `${at(k - 10 + ahead)}${after},${mwAt(k - 10) + 0}`);
  it.each([
    ["in brackets", shifted("Time (UTC),MW", 4)],
    ["glued to the header", shifted("DateUTC,MW", 4)],
    ["as an offset", shifted("Time (UTC+2),MW", 6)],
    ["as standard time", shifted("Time (EST),MW", -1)],
    ["in words", shifted("Time (Pacific Time),MW", -3)],
    ["as a place in the title", shifted("Time zone: Europe/Berlin\n\nTime,MW", 6)],
    ["in a sentence", shifted("All times are in GMT\nTime,MW", 4)],
    ["in a row of units", shifted("Time,Load\nUTC,MW", 4)],
    ["in a column", shifted("Time,TZ,MW", -1, ",CDT")],
    ["as a column of offsets", shifted("Time,utc_offset,MW", 5, ",+01:00")],
    ["nowhere but in the time of the export", shifted("Time of export: 2024-05-01 10:15 UTC\nTime,MW", 0)],
  ])("is converted from: %s", (_, content) =>
    expectRead(read(content, "--zone America/New_York --start 2024-04-15"), { total: MW }),
  );

  it("is warned of if it is not known, or is UTC with no zone to convert to", async () => {
    expect((await read(hourly("Time (IST),MW"), "--zone UTC")).told).toMatch(/time zone "IST".*not known/);
    expect((await read(hourly("Time (Beijing),MW"), "--zone UTC")).told).toMatch(/"Beijing".*not known/);
    expect((await read(hourly("Time,MW").replaceAll(":00,", ":00 IST,"))).error).toMatch(/known time zone/);
    expect((await read(hourly("Time (UTC),MW"))).told).toMatch(/times are in UTC/);
  });

  it("gives way to a local column when no zone is set", () =>
    expectRead(read(lines("time_utc,time_local,MW", 4, (h) => `${at(h + 4)},${at(h)},${mwAt(h)}`)), {
      total: MW,
      start: "2024-04-15",
    }));
});

describe("times", () => {
  const day = (header, row, count = 24) => lines(header, count, (h) => `${row(h)},${mwAt(h)}`);
  it.each([
    ["spans of whole hours", day("Date,Hours,MW", (h) => `15-04-2024,${two(h)} - ${two((h + 1) % 24)}`)],
    ["French hours", day("Date,Heure,MW", (h) => `15/04/2024,${h}h00`)],
    ["Japanese dates and spans", day("日付,時間帯,MW", (h) => `2024年4月15日,${h}時～${h + 1}時`)],
    ["Korean hours that end", day("날짜,시간,MW", (h) => `2024-04-15,${h + 1}시`)],
    ["compact dates under any header", day("Jour,H,MW", (h) => `20240415,${h + 1}`)],
    ["SAS timestamps", day("time,MW", (h) => `15APR2024:${two(h)}:00:00`)],
    ["ISO intervals", day("time,MW", (h) => `${at(h).replace(" ", "T")}/${at(h + 1).replace(" ", "T")}`)],
    ["an end before its start", day("period_end,period_start,MW", (h) => `${at(h + 1)},${at(h)}`)],
    ["ends, said in the header", day("intervalEnd,MW", (h) => at(h + 1), 5)],
    ["ends, said in the title", day("Hour ending values\ntime,MW", (h) => at(h + 1), 5)],
    ["a time of publication first", day("publishTime,startTime,MW", (h) => `${at(h + 0.5)},${at(h)}`)],
    [
      "five-minute ends",
      lines("SETTLEMENTDATE,TOTALDEMAND,RRP", 60, (k) => `${at((k + 1) / 12)},${mwAt(Math.floor(k / 12))},9`),
    ],
    ["a footer", `${day("time,MW", at)}\nMaximum,330\nMinimum,100`],
    ["a broken row on another day", day("time,MW", (h) => (h === 20 ? "2024-13-45 99:00" : at(h)))],
    ["records that are marked by kind", `${day("C,Report\nH,Date,HE,MW", (h) => `D,04/15/2024,${h + 1}`)}\nT,24 lines`],
    ["a slipped row on another day", day("time,MW", (h) => `${at(h)}${h === 20 ? ",1" : ""}`)],
    ["a wider table below", `${day("time,MW", at)}\n\n${lines("time,a,b", 90, (k) => `${at(k / 12)},1,2`)}`],
    ["a summary above", `Peak,Time,Reserve,Use\n330,18:00,5,90\n\n${day("time,MW", at)}`],
    [
      "days across, with clock times",
      lines("Time,15.04.2024,16.04.2024", 48, (k) => `${at(k / 2).slice(11)},${mwAt(k >> 1)},1`),
    ],
  ])("are read from %s", (_, content) => expectRead(read(content), { total: MW, start: "2024-04-15" }));

  it("mark ends when the user says so, and starts likewise", async () => {
    await expectRead(
      read(
        day("time,MW", (h) => at(h + 1), 5),
        "--stamps end",
      ),
      { total: MW, start: "2024-04-15" },
    );
    await expectRead(
      read(
        day("time,MW", (h) => at(h + 1)),
        "--stamps start",
      ),
      { total: MW, start: "2024-04-15T01:00" },
    );
  });

  it("may change their period from one day to the next", async () => {
    const content = `${day("time,MW", at)}\n${range(96)
      .map((q) => `${at(24 + q / 4)},${mwAt(24 + (q >> 2)) + [-3, 1, 0, 2][q % 4]}`)
      .join("\n")}`;
    await expectRead(read(content, "--hours 48"), {
      total: range(48).map(mwAt),
      told: expect.stringMatching(/period changes/),
    });
  });

  it.each([
    ["a starred hour", "Date,HE,MW", ["1", "2", "2*", "3"].map((hour) => `2022-11-06,${hour}`)],
    [
      "a flag",
      "Date,HourEnding,DSTFlag,MW",
      ["01:00,N", "02:00,N", "02:00,Y", "03:00,N"].map((hour) => `2022-11-06,${hour}`),
    ],
    ["CET that keeps summer time", "Time (CET),MW", [0, 1, 3, 4].map((h) => at(h, "2024-03-31"))],
    [
      "a zone column",
      "Time,Time Zone,MW",
      ["00:00,EDT", "01:00,EDT", "01:00,EST", "02:00,EST"].map((time) => `2022-11-06 ${time}`),
    ],
    [
      "offsets on two rows",
      "Time,MW",
      ["00:00", "01:00 PDT", "01:00 PST", "02:00"].map((time) => `2022-11-06 ${time}`),
    ],
  ])("cross a change of the clocks with %s", (_, header, times) =>
    expectRead(read(lines(header, 4, (h) => `${times[h]},${mwAt(h)}`)), { total: MW }),
  );

  it("do not excuse a value that is missing now and then", async () => {
    const content = lines("time,MW", 16, (q) => `${at(q / 4)},${q === 5 ? "" : 100}`);
    expect((await read(content)).error).toMatch(/row 7.*missing/);
  });

  it("take a whole year again for a case that starts within it", async () => {
    const into = { ...GRID, start: "2024-04-16", hours: 72 };
    await expectRead(read(day("time,MW", at, 72), "", into), {
      start: "2024-04-15",
      told: expect.stringMatching(/start moves/),
    });
    expect((await read(day("time,MW", at, 80), "", into)).error).toMatch(/Start earlier/);
  });
});

describe("what each series is for", () => {
  const long = (header, rows) => lines(header, 4, (h) => rows(mwAt(h)).map((row) => `${at(h)},${row}`));
  it.each([
    ["the name column that the case knows", long("time,code,region,MW", (mw) => [`a,North,${mw}`, "b,South,7"])],
    [
      "demand among other figures",
      long("time,Name,PTID,Price,Actual load", (mw) => [`North,61,30,${mw}`, "South,62,31,7"]),
    ],
    ["demand beside another total", long("time,BA,Total Interchange,Demand", (mw) => [`North,1,${mw}`, "South,2,7"])],
    ["parts of an area", long("time,feeder,area,MW", (mw) => [`f1,North,${mw - 5}`, "f2,North,5", "f3,South,7"])],
    [
      "a gap in an area that the case lacks",
      `${long("time,zone,MW", (mw) => [`North,${mw}`, "South,7"])}\n${at(1)},East,x`,
    ],
    [
      "numbered loads at a bus",
      lines("time,Bus 1 #1 MW,Bus 1 #2 MW,Bus 1 #1 Mvar,Bus 2 #1 MW", 4, (h) => `${at(h)},${mwAt(h) - 5},5,3,7`),
    ],
  ])("is found from %s", (_, content) => expectRead(read(content), { north: MW, south: [7, 7, 7, 7] }));

  it("is one area where a file of one region names it", () =>
    expectRead(read(long("time,REGION,TOTALDEMAND,RRP", (mw) => [`North,${mw},9`])), {
      north: MW,
      south: [100, 100, 100, 100],
    }));

  it("is the actual demand beside its forecast", () =>
    expectRead(
      read(lines("time,Day-ahead Total Load Forecast [MW],Actual Total Load [MW]", 4, (h) => `${at(h)},1,${mwAt(h)}`)),
      { total: MW },
    ));

  it("is left to the user where actual and forecast rows alternate", async () => {
    const content = long("time,zone,type,MW", (mw) => [
      `North,actual,${mw}`,
      "North,forecast,1",
      "South,actual,7",
      "South,forecast,1",
    ]);
    expect((await read(content)).error).toMatch(/North actual, North forecast/);
    await expectRead(read(content, "--map North actual=area:North"), { north: MW });
  });

  it("follows the mappings, which may add series up and displace a guess", async () => {
    await expectRead(
      read(hourly("time,a,b,Load", 0.5, ",0,x").replace(/,([\d.]+),0,/g, ",$1,$1,"), "--map a=total,b=total"),
      { total: MW },
    );
    await expectRead(read(hourly("time,Year,North", 1, ",3"), "--map Year=area:North"), { north: MW });
    await expectRead(
      read(
        long("time,zone,MW", (mw) => [`A,${mw - 1}`, "B,1"]),
        "--map MW=total",
      ),
      { total: MW },
    );
  });

  it("cannot be blocked by a column that would only become a new profile", () =>
    expectRead(read(hourly("time,W1,Sun", 1, ",3").replace(/3$/, "n/e"), "--table profiles"), {
      wind: MW,
      told: expect.stringMatching(/"Sun" was left out/),
    }));

  it("may be must-take, with the unit's max raised to its peak", async () => {
    const { outcome, wind } = await read(hourly("time,W1", 2), "--table generators --dispatch must-take");
    expect(wind).toEqual(MW.map((mw) => 2 * mw));
    expect(outcome.draft.generators[1]).toEqual({ id: "W1", bus: "2", minMw: 260, maxMw: 260, profile: "W1" });
    const again = await read(hourly("time,W1"), "--table generators --dispatch curtailable", outcome.draft);
    expect(again.outcome.draft.generators[1].minMw).toBeUndefined();
  });

  it("may be the spinning reserve, whose profile outlives a load's", async () => {
    const { draft } = (await read(hourly("time,Spinning reserve (MW)"), "--table profiles")).outcome;
    const { mw, profile } = draft.spinningReserve;
    expect(draft.profiles[profile].map((factor) => Math.round(factor * mw))).toEqual(MW);
    const shared = { ...draft, loads: draft.loads.map((load) => ({ ...load, profile })) };
    expect((await read(hourly("time,Load", 3), "", shared)).outcome.draft.profiles[profile]).toEqual(
      draft.profiles[profile],
    );
  });
});

it("warns when demand is far from the grid's capacity, but not again on the next import", async () => {
  const { told, outcome } = await read(hourly("time,Load", 50));
  expect(told).toMatch(/demand peaks at 6,500 MW/);
  expect((await read("id,limitMw\nL,50", "--table lines", outcome.draft)).told).toBe("");
});
