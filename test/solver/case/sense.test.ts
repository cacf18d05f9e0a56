import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { toDraft } from "../../../solver/case/draft.js";
import { describeProblem } from "../../../solver/case/problem.js";
import { senseWarnings } from "../../../solver/case/sense.js";
import { fixture } from "../../support/cases.js";
import { hasShared, sharedPath } from "../../support/shared.js";

const warningsOf = (draft) => senseWarnings(draft).map(describeProblem);
const casesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".json"))
    .map((name) => toDraft(JSON.parse(readFileSync(resolve(folder, name), "utf8"))));

function afterEdit(edit) {
  const draft = fixture("six-bus");
  edit(draft);
  return warningsOf(draft);
}

const session = { id: "S", bus: "1", start: 1, end: 9, energyKwh: 12, maxChargeKw: 7.4 };

describe("senseWarnings", () => {
  it("is quiet on the examples", () => {
    expect(casesIn(resolve(import.meta.dirname, "../../../examples")).flatMap(warningsOf)).toEqual([]);
  });

  it.skipIf(!hasShared)("is quiet on the reference cases in ../shared", () => {
    expect(casesIn(sharedPath("cases")).flatMap(warningsOf)).toEqual([]);
  });

  it.each([
    [1000, /^loads: demand peaks at 256,000 MW, 742 times the generators' 345 MW/],
    [0.001, /^loads: demand peaks at 0.256 MW, only 0.0742 % of the generators' 345 MW/],
  ])("finds demand that is %d times too large", (factor, message) => {
    const warnings = afterEdit(({ loads }) => {
      for (const load of loads) load.mw *= factor;
    });
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  it("finds a figure per vehicle that was given as the fleet's total", () => {
    const warnings = afterEdit(({ fleets }) => {
      fleets[1].maxChargeMw = 0.011;
      fleets[2].trips[1].energyMwh = 0.006;
      fleets[3].maxMwh = 43_840;
    });
    expect(warnings).toEqual([
      expect.stringContaining("fleets row 4 (F4), maxMwh: comes to a battery of 27,400 kWh per vehicle"),
      expect.stringContaining("fleets row 2 (F2), maxChargeMw: comes to a charger of 0.0055 kW per vehicle"),
      expect.stringContaining("trips of fleet F3 row 2, energyMwh: comes to a trip of 0.006 kWh per vehicle"),
    ]);
  });

  it("lets a stationary battery be large, and passes over rows out of service and cells that are no numbers", () => {
    const warnings = afterEdit(({ fleets, lines }) => {
      Object.assign(fleets[0], { vehicles: 1, bus: "1", trips: [] });
      Object.assign(fleets[1], { vehicles: 1, inService: false });
      fleets[2].vehicles = "many";
      lines[0].reactance = "30 Ω";
    });
    expect(warnings).toEqual([]);
  });

  it("reports reactances in ohms once, and not those of a weak feeder", () => {
    const warnings = afterEdit(({ lines }) => {
      Object.assign(lines[0], { reactance: 20, limitMw: 0.4 });
      lines[2].reactance = 3.7;
      Object.assign(lines[3], { reactance: 28, limitMw: undefined });
    });
    expect(warnings).toEqual([
      expect.stringMatching(/^lines row 3 \(L3\), reactance: 3.7 looks like ohms.*1 more row/),
    ]);
  });

  it("finds a grid without costs", () => {
    const warnings = afterEdit((draft) => {
      draft.generators = draft.generators.map(({ id, bus, maxMw }) => ({ id, bus, maxMw }));
    });
    expect(warnings).toEqual([expect.stringContaining("no generator has a cost")]);
  });

  it.each([
    [[session, { ...session, energyKwh: 0.002 }], undefined],
    [[session, { ...session, energyKwh: 12_000 }], "sessions row 2 (S), energyKwh: no vehicle has a charge of 12,000"],
    [[{ ...session, maxChargeKw: 0.0074 }], "maxChargeKw: no vehicle has a charger of 0.0074 kW"],
    [[{ ...session, energyKwh: 0.012 }], "not in MWh"],
  ])("checks the units of sessions, case %#", (sessions, message) => {
    const warnings = warningsOf({ ...fixture("six-bus"), sessions });
    expect(warnings).toEqual(message ? [expect.stringContaining(message)] : []);
  });
});
