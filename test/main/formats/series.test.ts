import { describe, expect, it } from "vitest";
import { totalDemandMw } from "../../../solver/case/series.js";
import { fixture } from "../../support/cases.js";
import { GRID, imported, refusal } from "./support.js";

const HOUR_MS = 3_600_000;
const sixBus = { ...fixture("six-bus"), hours: 48 };
const range = (count) => Array.from({ length: count }, (_, k) => k);
const mwAt = (hour) => 200 + ((hour * 7) % 50) + 0.5;
const WEEK = range(48).map(mwAt);
const lines = (header, count, row) => [header, ...range(count).map(row)].join("\n");
const iso = (hour, day = "2026-07-13") => new Date(Date.parse(day) + hour * HOUR_MS).toISOString().slice(0, 16);
const [dayOf, clockOf] = [(hour) => 13 + Math.floor(hour / 24), (hour) => iso(hour).slice(11)];
const rounded = (values) => values.map((value) => +value.toFixed(8));

async function demand(content, options = {}, into = sixBus) {
  const { draft, told } = await imported(content, into, { table: "loads", ...options });
  return { mw: rounded(totalDemandMw(draft)), start: draft.start, told, draft };
}
const refused = (content, options = {}) => refusal(content, sixBus, { table: "loads", ...options });
const byTime = (stamp) => lines("Time,Load", 48, (h) => `${stamp(h)},${mwAt(h)}`);

describe("layouts", () => {
  it.each([
    ["hours from 0", lines("hour,demand", 48, (h) => `${h},${mwAt(h)}`)],
    ["hours from 1, in kW", lines("Hour;Load (kW)", 48, (h) => `${h + 1};${mwAt(h) * 1000}`)],
    ["hours of the day", lines("HE,MW", 48, (h) => `${(h % 24) + 1},${mwAt(h)}`)],
    ["hours in another language", lines("Godzina,Moc", 48, (h) => `${h + 1},${mwAt(h)}`)],
    ["columns parted by spaces", lines("hour  load", 48, (h) => `  ${h}  ${mwAt(h)}`)],
    ["a unit anywhere in the header", lines("hour,kW at the meter", 48, (h) => `${h},${mwAt(h) * 1000}`)],
    ["load beside the weather", lines("hour,Temperature,Load", 48, (h) => `${h},20,${mwAt(h)}`)],
    ["weekdays with times", byTime((h) => `${h < 24 ? "Mon" : "Tue"} ${clockOf(h)}`)],
    ["times without colons", byTime((h) => 100 * ((h % 24) + 1))],
    ["clock times", byTime(clockOf)],
    ["weekdays", lines("Day,Hour,MW", 48, (h) => `${h < 24 ? "Sunday" : "Monday"},${h % 24},${mwAt(h)}`)],
    ["one column", lines("Load", 48, mwAt)],
    ["one column with decimal commas", lines("Load", 48, (h) => String(mwAt(h)).replace(".", ","))],
    ["no header", WEEK.join("\n")],
    ["hours and no header", WEEK.map((mw, h) => `${h},${mw}`).join("\n")],
    [
      "a title and notes",
      `Meter,7\nExported,2026-07-20\n\n${lines("hour,MW,note", 48, (h) => `${h},${mwAt(h)},ok`)}\nTotal,9,`,
    ],
    ["day numbers by 24", lines(`Day,${range(24)}`, 2, (d) => `${d + 1},${WEEK.slice(24 * d, 24 * d + 24)}`)],
    ["a row for each series", `Name,${range(48)}\ndemand,${WEEK}`],
  ])("reads %s", async (_, content) => expect(await demand(content)).toMatchObject({ mw: WEEK, start: undefined }));

  it.each([
    ["ISO timestamps", byTime(iso)],
    ["timestamps with an offset", byTime((h) => `${iso(h)}:00.000-05:00`)],
    ["the newest first", lines("Time,Load", 48, (k) => `${iso(47 - k)},${mwAt(47 - k)}`)],
    ["ends of hours", byTime((h) => iso(h + 1))],
    ["day-first dates", byTime((h) => `${dayOf(h)}/07/2026 ${clockOf(h)}`)],
    ["American dates", byTime((h) => `7/${dayOf(h)}/26 ${h % 12 || 12}:00 ${h % 24 < 12 ? "AM" : "PM"}`)],
    ["names of months", byTime((h) => `${dayOf(h)}-Jul-2026 ${clockOf(h)}`)],
    ["spans", byTime((h) => `${dayOf(h)}.07.2026 ${clockOf(h)} - ${dayOf(h + 1)}.07.2026 ${clockOf(h + 1)}`)],
    ["a spreadsheet's day numbers", byTime((h) => (46216 + h / 24).toFixed(6))],
    ["seconds since 1970", byTime((h) => Date.parse(`${iso(h)}Z`) / 1000)],
    [
      "a date above its hours",
      lines(
        "Date,Time,MW",
        48,
        (h) => `${h % 24 ? "" : iso(h).slice(0, 10)},${clockOf(h)}-${clockOf(h + 1)},${mwAt(h)}`,
      ),
    ],
    [
      "Year, Month, Day and Period",
      lines("Year,Month,Day,Period,MW", 48, (h) => `2026,7,${dayOf(h)},${(h % 24) + 1},${mwAt(h)}`),
    ],
    ["quarter-hours", lines("Time,MW", 192, (q) => `${iso(q / 4)},${mwAt(q >> 2) + [-3, 1, 0, 2][q % 4]}`)],
    ["quarter-hours of energy", lines("Time,Energy (MWh)", 192, (q) => `${iso((q + 1) / 4)},${mwAt(q >> 2) / 4}`)],
    [
      "five-minute periods",
      lines(
        "Year,Month,Day,Period,MW",
        576,
        (p) => `2026,7,${dayOf(p / 12)},${(p % 288) + 1},${mwAt(Math.floor(p / 12))}`,
      ),
    ],
    [
      "days by 24 columns",
      lines(
        `Date,${range(24).map((h) => `H${h + 1}`)},Total`,
        2,
        (d) => `2026-07-${13 + d},${WEEK.slice(24 * d, 24 * d + 24)},1`,
      ),
    ],
    [
      "a row for each bus and hour",
      lines(
        "Time,Bus,MW",
        144,
        (k) => `${iso(Math.floor(k / 3))},${3 + (k % 3)},${mwAt(Math.floor(k / 3)) * [0.5, 0.25, 0.25][k % 3]}`,
      ),
    ],
  ])("reads %s", async (_, content) => expect(await demand(content)).toMatchObject({ mw: WEEK, start: "2026-07-13" }));
});

describe("picking hours", () => {
  const year = lines("Time,Load", 8760, (h) => `${iso(h, "2026-01-01")},${h === 100 ? "n/a" : h}`).replace(
    "\n2026-02-02T02:00,770",
    "",
  );

  it("takes a week out of a year, whatever is wrong with other weeks, and the same week from the next file", async () => {
    const { mw, draft } = await demand(year, { start: "2026-07-06", hours: 168 });
    expect(mw).toEqual(range(168).map((h) => 186 * 24 + h));
    expect((await demand(year, {}, draft)).mw).toEqual(mw);
  });

  it("says when it takes only the start, and gives a one-hour case a horizon", async () => {
    expect((await demand(year)).told).toMatch(/8,760 hours, and only the first 48/);
    expect((await demand(byTime(iso), {}, { ...sixBus, hours: 1 })).mw).toEqual(WEEK);
  });

  it("repeats a day only when asked", async () => {
    const day = lines("hour,MW", 24, (h) => `${h},${mwAt(h)}`);
    expect(await refused(day)).toMatch(/too short: it has 24 hours/);
    expect((await demand(day, { short: "repeat" })).mw).toEqual(range(48).map((h) => mwAt(h % 24)));
  });

  it("starts at local midnight in the zone that it is given", async () => {
    const { mw } = await demand(
      lines("Time,MW", 96, (h) => `${iso(h)}Z,${h + 100}`),
      { zone: "Europe/Berlin", start: "2026-07-14" },
    );
    expect(mw[0]).toBe(122);
  });

  it.each([
    [
      byTime(iso)
        .replace(/\n.*T05:00.*/, "")
        .concat(`\n${iso(48)},1`),
      /row 7: there is a gap before this row, where 2026-07-13 05:00 is missing/,
    ],
    [byTime(iso).replace("T05:00", "T04:00"), /row 7: duplicate time: 2026-07-13 04:00 is also in row 6/],
    [byTime((h) => (h < 9 ? h + 1 : h + 2)), /row 11: .*hour 10 is missing/],
    [byTime(iso).replace("T05:00", "T05:20"), /row 7: .*off the 60-minute steps/],
    [byTime(iso).replace("T05:00", "T05:00Z"), /row 2: this time has no zone/],
    [byTime(iso).replace("07-13T05", "02-30T05"), /row 7, "Time": .*not a date/],
    [byTime(iso).replace(`,${mwAt(5)}`, ","), /row 7, "Load": the value is missing/],
    [byTime((h) => iso(h * 24)), /24 hours apart/],
    [lines("Load", 49, (h) => (h === 5 ? "" : 1)), /row 7: it is empty/],
    [lines("Time,MW", 24, (h) => `01/02/2026 ${clockOf(h)},1`), /row 2: "01\/02\/2026 00:00" is ambiguous/],
    [lines("hour,bus,MW", 200, (k) => `${(k >> 1) + (k % 2)},${3 + (k % 2)},9`), /row 3: this series lacks hour 0/],
    [lines("hour,Bus 99", 48, (h) => `${h},1`), /none of its series \(Bus 99\)/],
  ])("refuses file %#", async (content, message) => expect(await refused(content)).toMatch(message));

  it("settles the order of day and month by which days follow each other, or as it is told", async () => {
    const content = byTime((h) => `0${dayOf(h) - 12}/02/2026 ${clockOf(h)}`);
    expect(await demand(content)).toMatchObject({
      start: "2026-02-01",
      told: expect.stringMatching(/row 2.*read as 2026-02-01/),
    });
    expect(await refused(content, { dates: "month-first" })).toMatch(/gap/);
  });
});

describe("daylight-saving days", () => {
  const local = (zone, firstUtc, withOffset = false) => {
    const format = new Intl.DateTimeFormat("sv-SE", { timeZone: zone, dateStyle: "short", timeStyle: "short" });
    const wall = (h) => format.format(Date.parse(firstUtc) + h * HOUR_MS);
    const offset = (h) => (Date.parse(`${wall(h)}Z`) - Date.parse(firstUtc)) / HOUR_MS - h;
    return lines("Time,Load", 50, (h) => `${wall(h)}${withOffset ? `+0${offset(h)}:00` : ""},${mwAt(h)}`);
  };

  it.each([
    ["Europe/Berlin", "2026-03-28T23:00Z"],
    ["Europe/Berlin", "2026-10-24T22:00Z"],
    ["America/Chicago", "2026-03-08T06:00Z"],
    ["America/Chicago", "2026-11-01T05:00Z"],
  ])("keep every hour once, in %s from %s", async (zone, first) => {
    expect(await demand(local(zone, first))).toMatchObject({
      mw: WEEK,
      told: expect.stringMatching(/row \d+.*daylight-saving/),
    });
    expect(await demand(local(zone, first), { zone })).toMatchObject({
      mw: WEEK,
      told: expect.not.stringMatching(/daylight/),
    });
    expect(await refused(local(zone, first), { zone: "UTC" })).toMatch(/row \d+: (?:duplicate|there is a gap)/);
  });

  it("follow offsets, and days of 25 numbered periods", async () => {
    expect((await demand(local("Europe/Berlin", "2026-10-24T22:00Z", true))).mw).toEqual(WEEK);
    const periods = lines(
      "Date,Period,MW",
      49,
      (h) => `2026-10-${h < 25 ? 25 : 26},${h < 25 ? h + 1 : h - 24},${mwAt(h)}`,
    );
    expect((await demand(periods)).mw).toEqual(WEEK);
  });
});

describe("what a series is for", () => {
  const grid = async () => (await imported(GRID, undefined, { hours: 2 }, "three.m")).draft;

  it("shares an area's demand among its loads, and turns available MW into a unit's profile", async () => {
    const areas = await imported("hour,1,2\n0,190,-5\n1,95,-20\n", await grid());
    expect(areas.draft.profiles).toEqual({ "area 1": [2, 1], "area 2": [0.5, 2] });
    const { draft, told } = await imported("hour,G2\n0,10\n1,50\n", areas.draft);
    expect([draft.profiles.G2, draft.generators[1].profile, draft.generators[1].inService]).toEqual([
      [0.2, 1],
      "G2",
      undefined,
    ]);
    expect(told).toMatch(/now in service.*G2/);
  });

  it("tells factors from MW, and follows a mapping", async () => {
    const factors = await imported("hour,load\n0,0.5\n1,1\n", await grid(), { table: "loads" });
    expect([totalDemandMw(factors.draft), factors.told]).toEqual([
      [42.5, 85],
      expect.stringMatching(/read as factors/),
    ]);
    const { draft } = await imported("hour,a,b\n0,0.5,9\n1,1,9\n", await grid(), {
      table: "loads",
      values: "mw",
      mappings: [{ from: "a", to: "bus:10" }],
    });
    expect(totalDemandMw(draft)).toEqual([85.5, 86]);
  });

  it("takes 24 numbered columns under an hour column for buses", async () => {
    const into = { ...sixBus, hours: 2, buses: range(24).map((k) => ({ id: `${k + 1}` })) };
    expect(
      (
        await demand(
          lines(`Hour,${range(24).map((k) => k + 1)}`, 2, (h) => `${h},${range(24).map(() => 10 + h)}`),
          {},
          into,
        )
      ).mw,
    ).toEqual([240, 264]);
  });

  it("keeps the scenarios' factors when a load gets a profile of its own", async () => {
    const stochastic = fixture("six-bus-stochastic");
    const { draft } = await imported(
      lines("hour,D3", 168, (h) => `${h},40`),
      stochastic,
      { table: "loads" },
    );
    expect(draft.scenarios[0].profileFactors).toEqual({
      demand: stochastic.scenarios[0].profileFactors.demand,
      D3: stochastic.scenarios[0].profileFactors.demand,
    });
  });

  it("sets a profile as it stands", async () => {
    const { draft, told } = await imported(
      lines("hour,demand,sun (%)", 48, (h) => `${h},${mwAt(h)},50`),
      sixBus,
      { table: "profiles" },
    );
    expect(draft.profiles).toEqual({ demand: WEEK, sun: range(48).map(() => 0.5) });
    expect(told).toMatch(/follows these profiles yet: sun/);
  });
});

it("refuses two series for one profile", async () => {
  const table = lines("hour,wind,wind", 48, (hour) => `${hour},0.2,0.7`);
  expect(await refused(table, { table: "profiles" })).toMatch(/both set the profile wind/);
});
