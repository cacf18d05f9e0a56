import fc from "fast-check";
import { expect, it } from "vitest";
import { itinerary } from "../../../solver/case/itinerary.js";
import { canDrive, DrivingScreen } from "../../../solver/scenarios/drivable.js";
import { createSampler } from "../../../solver/scenarios/sampler.js";
import { commuters, twoBusDay } from "./support.js";

/** With whole-number data, some whole-number schedule works if any does. */
function canDriveByTrial(fleet, route, mayDischarge) {
  const between = (low, high) => Array.from({ length: high - low + 1 }, (_, k) => low + k);
  const discharges = mayDischarge ? between(-fleet.maxDischargeMw, -fleet.minDischargeMw) : [];
  const moves = [0, ...between(fleet.minChargeMw, fleet.maxChargeMw), ...discharges];
  let levels = [fleet.initialMwh];
  route.forEach(({ bus, drivenMwh, departureSoc }, hour) => {
    const least = hour === route.length - 1 ? 0 : Math.max(fleet.minMwh, departureSoc * fleet.maxMwh);
    const next = levels.flatMap((level) => (bus === undefined ? [0] : moves).map((move) => level + move - drivenMwh));
    levels = [...new Set(next)].filter((level) => level >= least && level <= fleet.maxMwh);
  });
  return levels.includes(fleet.initialMwh);
}

it("agrees with trying every schedule, with minimum rates and with or without discharging", () => {
  const small = (min, max) => fc.integer({ min, max });
  const verdicts = new Set();
  fc.assert(
    fc.property(
      fc.tuple(small(2, 12), small(0, 5), small(0, 2), small(0, 5), small(0, 2), small(0, 9), small(2, 9)),
      fc.constantFrom(0, 0.5, 1),
      fc.boolean(),
      (
        [initialMwh, minChargeMw, chargeRange, minDischargeMw, dischargeRange, energyMwh, hours],
        departureSoc,
        mayDischarge,
      ) => {
        const fleet = commuters({
          maxMwh: 12,
          initialMwh,
          minChargeMw,
          maxChargeMw: minChargeMw + chargeRange,
          minDischargeMw,
          maxDischargeMw: minDischargeMw + dischargeRange,
          cycleHours: 4,
          trips: [{ depart: 2, from: "A", arrive: 3, to: "A", energyMwh, departureSoc }],
        });
        const route = itinerary(fleet, hours);
        const expected = canDriveByTrial(fleet, route, mayDischarge);
        verdicts.add(expected);
        expect(canDrive(fleet, route, 1, mayDischarge ? "v2g" : "smart")).toBe(expected);
      },
    ),
    { seed: 4, numRuns: 1500 },
  );
  expect(verdicts.size).toBe(2);
});

it("holds driving to what the battery can carry", () => {
  // 18 MWh lie between empty and full, and a trip takes 15.
  const trips = [{ depart: 7, from: "A", arrive: 8, to: "A", energyMwh: 15 }];
  const screen = new DrivingScreen(commuters({ trips }), 24);
  expect([1.1, 1.2, 1.5].map((ratio) => screen.nearest(ratio))).toEqual([1.1, 1.2, 1.2]);
  expect(screen.moved).toBe(1);
});

it("keeps enough driving for a fleet that leaves full to end at its initial energy without discharging", () => {
  const trips = [{ depart: 7, from: "A", arrive: 8, to: "A", energyMwh: 12.5, departureSoc: 1 }];
  expect(new DrivingScreen(commuters({ trips }), 24).nearest(0.7)).toBe(0.8);
});

it("reports the draws that it moved, and fleets that cannot drive their forecast", () => {
  const trip = (energyMwh) => [{ depart: 7, from: "A", arrive: 8, to: "A", energyMwh }];
  const fleets = [commuters({ id: "Tight", trips: trip(18) }), commuters({ id: "Stuck", trips: trip(30) })];
  const sampler = createSampler(twoBusDay({ fleets }), 1, "plan");
  const draws = Array.from({ length: 200 }, (_, index) => sampler.draw(index).fleets);
  expect(draws.every(({ Tight, Stuck }) => Tight.energy <= 1 && Stuck.energy === 1)).toBe(true);
  expect(sampler.drawNotes().join("\n")).toMatch(/Tight in (9|10|11)\d of 200 draws.*\n.*forecast trips of Stuck/);
});
