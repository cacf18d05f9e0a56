import { describe, expect, it } from "vitest";
import { battery, smallCase, solveWith, unit } from "../../support/cases.js";

const near = (values) => values.map((value) => expect.closeTo(value, 1));
const twoBuses = [{ id: "A", reference: true }, { id: "B" }];
const line = (id, from, to, more = {}) => ({ id, from, to, reactance: 0.1, ...more });

describe.each([
  { method: "central" },
  { method: "central", engine: "highs" },
  { method: "schur", subHorizonHours: 1 },
  { method: "app", subHorizonHours: 1 },
  { method: "app", subHorizonHours: 2, start: "apart" },
  { method: "benders", subHorizonHours: 2 },
])("worked out by hand, %j", (settings) => {
  async function optimum(study, cost, more = {}) {
    const result = await solveWith(study, { ...settings, ...more });
    expect(result).toMatchObject({ status: "optimal", cost: expect.closeTo(cost, 1), audit: { passed: true } });
    expect(result.lowerBound).toBeLessThanOrEqual(cost + 1e-4);
    return result;
  }

  it("equalises marginal costs", async () => {
    // 10 + 0.2·60 = 14 + 0.2·40 = 22
    const generators = [unit("G1", 10, { costQuadratic: 0.1, costFixed: 5 }), unit("G2", 14, { costQuadratic: 0.1 })];
    const result = await optimum(smallCase([100], { generators }), 965 + 720);
    expect(result.generators.G1.mw).toEqual(near([60]));
    expect(result.buses.A.price).toEqual(near([22]));
  });

  it("prices a congested loop above its dearest unit", async () => {
    // AC carries (2·G1 + G2)/3 ≤ 50, so G1 = 60 and G2 = 30. One more MW at C takes 2 from G2 and gives 1 back at G1.
    const study = smallCase([90], {
      buses: [...twoBuses, { id: "C" }],
      lines: [line("AB", "A", "B"), line("BC", "B", "C"), line("AC", "A", "C", { limitMw: 50 })],
      generators: [unit("G1", 10), unit("G2", 30, { bus: "B" })],
      loadBus: "C",
    });
    const { buses, lines } = await optimum(study, 1500);
    expect([buses.A, buses.B, buses.C].flatMap(({ price }) => price)).toEqual(near([10, 30, 50]));
    expect([lines.AB, lines.BC, lines.AC].flatMap(({ flowMw }) => flowMw)).toEqual(near([10, 40, 50]));
  });

  it("follows a phase shift, an angle limit and a line outage", async () => {
    // Each line carries 1000 MW per radian. B may lag by 0.03 rad, and the shift takes 0.01 rad off the second line.
    const degrees = (radians) => (radians * 180) / Math.PI;
    const study = smallCase([80, 80, 80], {
      buses: [twoBuses[0], { id: "B", maxAngleDeg: degrees(0.03) }],
      lines: [line("plain", "A", "B"), line("shifted", "A", "B", { shiftDeg: degrees(0.01) })],
      generators: [unit("G1", 10), unit("G2", 30, { bus: "B" })],
      outages: [
        { line: "plain", start: 1, end: 3 },
        { line: "shifted", start: 2, end: 3 },
      ],
      loadBus: "B",
    });
    const { lines } = await optimum(study, 70 * 10 + 170 * 30);
    expect([...lines.plain.flowMw, ...lines.shifted.flowMw]).toEqual(near([30, 0, 0, 20, 20, 0]));
  });

  it("ramps from the initial output, and freely out of an outage", async () => {
    const generators = [unit("G1", 10, { rampUpMw: 20, rampDownMw: 20, initialMw: 10 }), unit("G2", 30)];
    const study = smallCase([80, 80, 80, 80], { generators, outages: [{ generator: "G1", start: 2, end: 3 }] });
    expect((await optimum(study, 160 * 10 + 160 * 30)).generators.G1.mw).toEqual(near([30, 50, 0, 80]));
  });

  it("extends a cost curve, and lets the minimum give way to the wind", async () => {
    const generators = [
      unit("G", 0, {
        costCurve: [
          [20, 300],
          [40, 500],
          [60, 900],
        ],
      }),
      unit("W", 50, { minMw: 30, maxMw: 40, profile: "wind" }),
    ];
    const study = smallCase([20, 110], { generators, profiles: { wind: [0.25, 1] } });
    const { buses } = await optimum(study, 200 + 10 * 50 + 1300 + 30 * 50);
    expect(buses.A.price).toEqual(near([10, 20]));
  });

  describe("a fleet that drives from a cheap island to a dear one", () => {
    const trips = [
      { depart: 2, from: "A", arrive: 3, to: "B", energyMwh: 2, departureSoc: 0.5 },
      { depart: 4, from: "B", arrive: 5, to: "A", energyMwh: 2 },
    ];
    const study = smallCase([30, 30, 30, 30, 30], {
      buses: twoBuses,
      generators: [unit("G1", 10, { costQuadratic: 0.1 }), unit("G2", 50, { bus: "B" })],
      fleets: [battery({ trips, cycleHours: 6, efficiency: 0.8, dischargeCost: 1 })],
      loadBus: "B",
    });
    const withoutFleet = 150 * 50;

    it("carries all it can under v2g", async () => {
      const { fleets } = await optimum(study, withoutFleet - 10 * 49 + 2 * (87.5 + 7.65625));
      expect(fleets.F.dischargeMw).toEqual(near([0, 0, 0, 10, 0]));
      expect(fleets.F.energyMwh).toEqual(near([7, 14, 12, 2, 0]));
    });

    const commuter = { ...study, fleets: [{ ...study.fleets[0], initialMwh: 8 }] };

    it("spreads its charging under smart, and hurries it under immediate", async () => {
      const smart = await optimum(commuter, withoutFleet + 2 * (25 + 0.625), { policy: "smart" });
      const immediate = await optimum(commuter, withoutFleet + 50 + 2.5, { policy: "immediate" });
      expect(smart.fleets.F.chargeMw).toEqual(near([2.5, 2.5, 0, 0, 0]));
      expect(immediate.fleets.F.chargeMw).toEqual(near([5, 0, 0, 0, 0]));
    });
  });

  it("does not burn paid-for wind by charging and discharging at once", async () => {
    // Both at once would burn 5 MW in each hour. In turns, only 10 MW in and 5 MW out are possible.
    const study = smallCase([20, 20], { generators: [unit("W", -10)], fleets: [battery({ efficiency: 0.5 })] });
    expect((await optimum(study, -450)).fleets.F).toMatchObject({ chargeMw: near([10, 0]), dischargeMw: near([0, 5]) });
  });

  it("charges at its least rate or not at all", async () => {
    // Shifting x MW costs 0.2·x² − 1.6·x, which is least at 4, below the least rate.
    const study = (minChargeMw) =>
      smallCase([20, 28], { generators: [unit("G", 0, { costQuadratic: 0.1 })], fleets: [battery({ minChargeMw })] });
    expect((await optimum(study(6), 67.6 + 48.4)).fleets.F.chargeMw).toEqual(near([6, 0]));
    expect((await optimum(study(9), 40 + 78.4)).fleets.F.chargeMw).toEqual(near([0, 0]));
  });

  it("holds reserve up to its limit, and sheds the rest where the demand is", async () => {
    const study = smallCase([50], {
      buses: twoBuses,
      lines: [line("AB", "A", "B")],
      generators: [unit("G", 10, { reserveCost: 2, reserveMaxMw: 15 })],
      scenarios: [{ id: "high", weight: 1, profileFactors: { demand: [1.4] } }],
      loadBus: "B",
    });
    const result = await optimum(study, 0.5 * 500 + 0.5 * (650 + 5 * 1000) + 30);
    expect(result.generators.G.reserveMw).toEqual(near([15]));
    expect(result.scenarios.high.buses).toEqual({ B: { unservedMw: near([5]) } });
    expect(result.buses.B.price).toEqual(near([10]));
  });
});
