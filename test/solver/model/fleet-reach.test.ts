import fc from "fast-check";
import { expect, it } from "vitest";
import { firstImpasse } from "../../../solver/diagnosis/fleet-cause.js";
import { nearestValidMoves } from "../../../solver/model/fleet-reach.js";

const HOURS = 5;
const whole = (min, max) => fc.integer({ min, max });
const byHour = (value) => fc.array(value, { minLength: HOURS, maxLength: HOURS });

const fleets = fc
  .record({
    drivenMwh: byHour(fc.constantFrom(0, 0, 0, 1, 2)),
    leastMwh: byHour(whole(0, 4)),
    initialMwh: whole(0, 7),
    least: whole(0, 3),
    extra: whole(0, 2),
    feedsBack: whole(0, 1),
  })
  .map(({ drivenMwh, leastMwh, initialMwh, least, extra, feedsBack }) => ({
    bus: drivenMwh.map((mwh) => (mwh ? undefined : "A")),
    drivenMwh,
    pluggedShare: drivenMwh.map((mwh) => Number(!mwh)),
    leastMwh: leastMwh.with(-1, initialMwh),
    mostMwh: Array(HOURS).fill(7).with(-1, initialMwh),
    initialMwh,
    efficiency: 1,
    minChargeMw: least,
    maxChargeMw: least + extra,
    minDischargeMw: feedsBack * least,
    maxDischargeMw: feedsBack * (least + extra),
  }));

/** Tries every schedule in whole MW, the most charging first. With whole limits, no other schedule reaches further. */
function earliestByBruteForce(fleet, hour = 0, storedMwh = fleet.initialMwh) {
  if (hour === HOURS) return [];
  for (let mw = fleet.maxChargeMw; mw >= -fleet.maxDischargeMw; mw--) {
    const nextMwh = storedMwh + mw - fleet.drivenMwh[hour];
    const isAllowed =
      mw === 0 ||
      (fleet.bus[hour] && (mw >= Math.max(1, fleet.minChargeMw) || -mw >= Math.max(1, fleet.minDischargeMw)));
    const rest =
      isAllowed &&
      nextMwh >= fleet.leastMwh[hour] &&
      nextMwh <= fleet.mostMwh[hour] &&
      earliestByBruteForce(fleet, hour + 1, nextMwh);
    if (rest) return [mw + 0, ...rest];
  }
  return undefined;
}

it("finds the earliest charging, or that there is no schedule, as brute force does", () => {
  fc.assert(
    fc.property(fleets, (fleet) => {
      const expected = earliestByBruteForce(fleet);
      expect(nearestValidMoves(fleet, (hour) => fleet.mostMwh[hour])).toEqual(expected);
      expect(firstImpasse(fleet) === undefined).toBe(expected !== undefined);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
