import { describe, expect, it } from "vitest";
import { directCauses } from "../../../solver/diagnosis/explain.js";
import { fitForEveryPolicy } from "../../../solver/diagnosis/policy-fit.js";
import { WholeSolver } from "../../../solver/methods/whole-solver.js";
import { Grid } from "../../../solver/model/grid.js";
import { battery, smallCase, solveWith, unit } from "../../support/cases.js";
import { dice } from "../network/support.js";

const twoBuses = [{ id: "A", reference: true }, { id: "B" }];
const line = (id, more) => ({ id, from: "A", to: "B", reactance: 0.1, ...more });
const session = (more) => ({ id: "S", bus: "A", start: 0, end: 2, energyKwh: 10, maxChargeKw: 10, ...more });
const committable = (more) => unit("G", 10, { committable: true, minMw: 10, ...more });
const commuters = (trip, more) =>
  battery({ trips: [{ depart: 2, from: "A", arrive: 3, to: "A", energyMwh: 12, ...trip }], ...more });

/** Each of `cells` is "table.field" or "table.id.field", in the order of the cause's first places. */
async function expectCause(study, expected, words, cells, settings = {}) {
  const { status, causes } = await solveWith(study, settings);
  expect({ status, causes }).toMatchObject({
    status: "infeasible",
    causes: [{ ...expected, message: expect.stringMatching(words) }],
  });
  const places = causes[0].places.map(({ table, id, field }) => [table, id, field].filter(Boolean).join("."));
  expect(places.slice(0, cells.length)).toEqual(cells);
}

describe("sessions", () => {
  const withSessions = (sessions, demandMw = [10, 10]) =>
    smallCase(demandMw, { generators: [unit("G", 10)], sessions });

  it("names one that cannot get its energy", () =>
    expectCause(
      withSessions([session({ id: "fine" }), session({ start: 0.75, energyKwh: 12, efficiency: 0.8 })]),
      {
        kind: "session",
        ids: ["S"],
        hours: [0, 1],
        places: expect.arrayContaining([expect.objectContaining({ row: 1 })]),
      },
      /S can gain only 10.0 of the 12.0 kWh.* 1.25 h, at 10 kW/,
      ["sessions.S.maxChargeKw", "sessions.S.end", "sessions.S.energyKwh"],
    ));

  it("accepts one that needs its whole stay, as rounded figures give it", async () => {
    const study = withSessions([session({ end: 1.33333, energyKwh: 13.3335 })]);
    expect((await solveWith(study)).status).toBe("optimal");
  });

  it("caps the list", async () => {
    const { causes } = await solveWith(
      withSessions(Array.from({ length: 1500 }, (_, k) => session({ id: `S${k}`, energyKwh: 30 }))),
    );
    expect(causes).toHaveLength(10);
    expect(causes[9].message).toMatch(/^1,491 more sessions cannot get their energy: S9, /);
    expect(causes[9].ids).toHaveLength(100);
  });

  it.each([
    ["immediate", [95, 10], { hours: [0] }, /105.0 MW, with 10.0 MW of EV charging.* 5.0 MW short/],
    ["smart", [97, 97], { hours: [0, 1], ids: ["S"] }, /4.0 MWh in all.* EVs then need 5.0 MW.* session S/],
  ])("counts their demand under %s", (policy, demandMw, expected, words) =>
    expectCause(
      withSessions([session({ count: 1000 })], demandMw),
      { kind: "capacity", ...expected },
      words,
      ["sessions.S.count"],
      { policy },
    ),
  );
});

describe("fleets", () => {
  const withFleet = (fleet, demandMw = [10, 10, 10]) =>
    smallCase(demandMw, { generators: [unit("G", 10)], fleets: [fleet] });

  it("names a final energy that is out of reach", () =>
    expectCause(
      withFleet(commuters({}, { finalMinMwh: 9 })),
      { kind: "fleet" },
      /only 8.0 of the 9.0 MWh with which it must end/,
      ["fleets.F.finalMinMwh"],
    ));

  it("names the share that is plugged in", () =>
    expectCause(
      withFleet(commuters({ pluggedShare: 0.4, departureSoc: 0.6 })),
      { kind: "fleet", hours: [1] },
      /only 8.0 of the 12.0 MWh.* 4 MW at most, since only 40 % of it plugs in/,
      ["trips.F.pluggedShare"],
    ));

  it.each(["v2g", "smart", "immediate"])("leads from an overloaded grid to the fleet's size, under %s", (policy) =>
    expectCause(withFleet(commuters(), [96, 96, 50]), { kind: "capacity" }, /EV/, ["fleets.F.vehicles"], { policy }),
  );

  it("leads from an overloaded line to its limit in that direction, and to the fleet behind it only", () => {
    const lines = [line("L", { limitMw: 50, reverseLimitMw: 15 })];
    const other = commuters({ from: "B", to: "B" }, { id: "other" });
    return expectCause(
      smallCase([10, 10, 10], {
        buses: twoBuses,
        lines,
        generators: [unit("G", 10, { bus: "B" })],
        fleets: [other, commuters()],
      }),
      { kind: "line", ids: ["L"], hours: [0, 1] },
      /2.0 MWh in all.* EVs then need [56].\d MW where power is short, most of all fleet F\./,
      ["lines.L.reverseLimitMw", "fleets.F.vehicles", "profiles.demand"],
    );
  });

  it("does not name a fleet whose charging is slight beside what is missing", async () => {
    const parts = { buses: twoBuses, lines: [line("L", { limitMw: 15 })], generators: [unit("G", 10, { bus: "B" })] };
    const fleets = [commuters({ energyMwh: 0.5 }, { maxDischargeMw: 0 })];
    const { causes } = await solveWith(smallCase([40, 40, 10], { ...parts, fleets }));
    expect(causes).toMatchObject([{ ids: ["L"], message: expect.not.stringContaining("EVs") }]);
    expect(causes[0].places.map(({ table }) => table)).not.toContain("fleets");
  });

  it("does not raise the initial energy of one that may end fuller", () =>
    expect(fitForEveryPolicy(withFleet(commuters({}, { finalMinMwh: 9 }))).raised).toEqual([]));
});

describe("links", () => {
  const joined = (demandMw, more) =>
    smallCase(demandMw, {
      buses: twoBuses,
      links: [{ id: "DC", from: "A", to: "B", limitMw: 30 }],
      generators: [unit("G", 10)],
      loadBus: "B",
      ...more,
    });

  it("names one that is too weak for its island", () =>
    expectCause(
      joined([20, 35]),
      { kind: "line", ids: ["DC"], hours: [1] },
      /bus B, joined to the rest only by link DC.* 5.0 MW short/,
      ["links.DC.limitMw"],
    ));

  it("counts joined islands as one", () =>
    expectCause(
      joined([25], { generators: [unit("G", 10, { maxMw: 20 })] }),
      { kind: "capacity" },
      /5.0 MW short/,
      [],
    ));

  it("names one beside a full line", () =>
    expectCause(
      joined([45], { lines: [line("L", { limitMw: 10 })] }),
      { kind: "line", ids: ["DC", "L"] },
      /Line L and link DC cannot/,
      ["links.DC.limitMw", "lines.L.limitMw"],
    ));
});

describe("commitment", () => {
  const withUnit = (demandMw, more) => smallCase(demandMw, { generators: [committable(more)] });
  const blamed = (hours) => ({ kind: "commitment", ids: ["G"], hours });

  it("counts no minimum for a unit that may be off", () =>
    expectCause(withUnit([0, 120]), { kind: "capacity", hours: [1] }, /20.0 MW short/, []));

  it.each([
    ["start", [50, 50, 50], { initialHours: -1, minDownHours: 3 }, "minDownHours"],
    ["stop", [0, 0, 0], { initialHours: 1, initialMw: 10, minUpHours: 3 }, "minUpHours"],
  ])("names an initial state that is too young to %s", (verb, demandMw, more, field) =>
    expectCause(withUnit(demandMw, more), blamed([0, 1]), new RegExp(`G cannot ${verb} so soon`), [
      "generators.G.initialHours",
      `generators.G.${field}`,
    ]),
  );

  it("names an initial output from which a unit can neither run nor stop", () =>
    expectCause(
      withUnit([50], { initialHours: 5, initialMw: 150, rampDownMw: 20 }),
      { kind: "ramp", ids: ["G"] },
      /not let it stop/,
      ["generators.G.initialMw"],
    ));

  it("names a start limit", () =>
    expectCause(withUnit([50], { initialHours: -1, startMw: 30 }), blamed([0]), /20.0 MW is missing/, [
      "generators.G.startMw",
    ]));

  it("names a minimum time that only whole starts and stops break", () =>
    expectCause(withUnit([50, 0, 50], { minDownHours: 2 }), blamed([1]), /10.0 MW is left over/, [
      "generators.G.minDownHours",
    ]));

  it("names a demand below the minimum output", () =>
    expectCause(withUnit([50, 3]), blamed([1]), /3.0 MW is missing/, ["generators.G.minMw"]));
});

describe("spinning reserve", () => {
  const withReserve = (demandMw, more) =>
    smallCase(demandMw, { generators: [unit("G", 10, more)], spinningReserve: { mw: 20 } });

  it("names the hour whose demand leaves no room", () =>
    expectCause(
      withReserve([50, 85]),
      { kind: "spinningReserve", hours: [1] },
      /room for 15.0 MW at most: 5.0 MW too little/,
      ["spinningReserve.mw"],
    ));

  it("names the hour whose ramp leaves none", () =>
    expectCause(
      withReserve([50, 65], { rampUpMw: 30 }),
      { kind: "spinningReserve", hours: [1] },
      /keep the spinning reserve.* 5.0 M/,
      ["spinningReserve.mw"],
    ));
});

describe("N-1", () => {
  const town = (more, limitMw = 50) =>
    smallCase([40, 80, 70], {
      buses: twoBuses,
      lines: [line("weak", { limitMw, emergencyLimitMw: 60 }), line("strong", { emergencyLimitMw: 100 })],
      generators: [unit("G", 10)],
      loadBus: "B",
      security: "n-1",
      ...more,
    });

  it.each([{ method: "schur" }, { method: "app" }, { method: "benders" }, { engine: "highs" }])(
    "names the lost line, the overloaded line and the hours, by %j",
    (settings) =>
      expectCause(
        town(),
        { kind: "security", ids: ["weak", "strong"], hours: [1, 2] },
        /line weak after the loss of strong: at best, 30.0 MWh in all.* 20.0 MW is missing at bus B/,
        ["lines.weak.emergencyLimitMw", "case.overloadCost"],
        settings,
      ),
  );

  it("does not blame limits that have a price", () =>
    expectCause(town({ overloadCost: 500 }, 38), { kind: "line", ids: ["weak"], hours: [1] }, /4.0 MW is missing/, []));
});

it("finds a direct cause only in cases whose program is infeasible", async () => {
  let found = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const { real, whole, maybe } = dice(seed);
    const bus = () => "AB"[whole(0, 1)];
    const initial = () =>
      maybe(0.5, { initialHours: -1, minDownHours: 2 }) ?? { initialHours: 1, initialMw: 20, minUpHours: 2 };
    const slow = () => ({
      bus: bus(),
      maxMw: real(25, 50),
      minMw: real(0, 15),
      rampUpMw: real(3, 20),
      rampDownMw: real(3, 20),
    });
    const study = smallCase(
      Array.from({ length: 4 }, () => real(15, 65)),
      {
        buses: twoBuses,
        links: [{ id: "DC", from: "A", to: "B", limitMw: real(0, 20), reverseLimitMw: real(20, 60) }],
        generators: [
          unit("G", 1, slow()),
          unit("H", 2, { ...slow(), ...maybe(0.6, { committable: true, ...initial() }) }),
        ],
        fleets: [commuters({ energyMwh: real(0, 8), pluggedShare: real(0.5, 1) }, { finalMinMwh: 0 })],
        sessions: [
          session({
            bus: bus(),
            start: 0.5,
            end: 3,
            energyKwh: real(5, 25),
            maxDischargeKw: 10,
            maxDrainKwh: 9,
            count: 700,
          }),
        ],
        spinningReserve: maybe(0.4, { mw: real(1, 15) }),
        outages: maybe(0.3, [{ generator: "G", start: 2, end: 3 }]),
      },
    );
    const grid = new Grid(study, ["v2g", "smart", "immediate"][seed % 3]);
    if (directCauses(grid).length === 0) continue;
    found++;
    const solver = new WholeSolver(grid, "highs");
    expect((await solver.solve(1e-6)).status, `seed ${seed}`).toBe("infeasible");
    solver.dispose();
  }
  expect(found).toBeGreaterThan(15);
});

describe("a large case", () => {
  const star = (spokes, demandMw, more) => {
    const buses = Array.from({ length: spokes }, (_, k) => ({ id: k ? `B${k}` : "A" }));
    const lines = buses.slice(1).map(({ id }) => line(`L${id}`, { to: id, limitMw: 90 }));
    return smallCase(demandMw, { buses, lines, generators: [unit("G", 10)], loadBus: "B7", ...more });
  };

  it("is told by its overloads, with the EVs behind them", () =>
    expectCause(
      star(400, [85, 85, 10], { fleets: [commuters({ from: "B7", to: "B7" })] }),
      { kind: "line", ids: ["LB7"], hours: [0, 1] },
      /the overloads come to 2.0 MWh.* fleet F/,
      ["lines.LB7.limitMw", "fleets.F.vehicles"],
    ));

  it("is searched no further than its fourteen most suspect days at fault, and says so", async () => {
    const peakMw = (day) => (day % 2 ? 50 : 91 + day / 4);
    const demandMw = Array.from({ length: 24 * 30 }, (_, hour) => (hour % 24 === 12 ? peakMw((hour - 12) / 24) : 50));
    const { causes, notes } = await solveWith(star(80, demandMw));
    expect(causes).toMatchObject([{ ids: ["LB7"], hours: Array.from({ length: 14 }, (_, k) => 60 + 48 * k) }]);
    expect(notes).toEqual([expect.stringContaining("14 most suspect days")]);
  });

  it("is searched only around a late conflict between two days", async () => {
    const demandMw = [...Array(24 * 28 - 1).fill(20), 40, 55, ...Array(47).fill(75)];
    const generators = [unit("slow", 10, { rampUpMw: 10 }), unit("quick", 30, { maxMw: 20 })];
    const { causes, notes } = await solveWith(star(80, demandMw, { generators }));
    expect(causes).toMatchObject([{ kind: "ramp", ids: ["slow"] }]);
    expect(notes).toEqual([expect.stringContaining("hours 552-719")]);
  });

  it("is told by its lines without the commitment, and by the commitment where the lines are sound", async () => {
    const limits = { committable: true, minMw: 1, maxMw: 10, initialHours: -1, startMw: 2 };
    const generators = Array.from({ length: 130 }, (_, g) => unit(`G${g}`, 10 + g, limits));
    const causesOf = async (demandMw, limitMw) => {
      const study = star(9, demandMw, { generators });
      for (const spoke of study.lines) spoke.limitMw = limitMw;
      return (await solveWith(study)).causes;
    };
    // The starts leave hour 0 short too, which only a search with the commitment sees.
    const demandMw = Array(8).fill(300).with(5, 400);
    expect(await causesOf(demandMw, 350)).toMatchObject([{ kind: "line", ids: ["LB7"], hours: [5] }]);
    expect(await causesOf(demandMw, 500)).toMatchObject([{ kind: "commitment", hours: [0] }]);
  });

  it("is told by a slight overload behind many limits that a dispatch can keep", async () => {
    const study = star(400, [91]);
    for (const spoke of study.lines.slice(10, 70)) {
      spoke.limitMw = 1;
      study.generators.push(unit(`G${spoke.to}`, 10, { bus: spoke.to }));
      study.loads.push({ id: `D${spoke.to}`, bus: spoke.to, mw: 90 });
    }
    study.generators[0].maxMw = 10_000;
    expect((await solveWith(study)).causes).toMatchObject([{ kind: "line", ids: ["LB7"] }]);
  });
});
