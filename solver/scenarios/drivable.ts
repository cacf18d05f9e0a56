import { type ItineraryHour, itinerary } from "../case/itinerary.js";
import type { Fleet } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import { firstImpasse } from "../diagnosis/fleet-cause.js";
import { fleetLimits } from "../model/fleet-limits.js";

/** Driving ratios are drawn on this grid, so that each is checked once. */
const STEPS_PER_UNIT = 1000;

/** The solver's own test. The fleet's size scales all its limits alike, so it plays no part. */
export function canDrive(fleet: Fleet, route: ItineraryHour[], drivingRatio: number, policy: Policy): boolean {
  return firstImpasse(fleetLimits(fleet, route, policy, { energy: drivingRatio })) === undefined;
}

/** Keeps one fleet's draws of driving energy possible under every policy that its forecast is possible under. */
export class DrivingScreen {
  readonly forecastIsDrivable: boolean;
  /** How many draws had to be moved. */
  moved = 0;
  private readonly verdicts = new Map<number, boolean>();
  private allowedLow = STEPS_PER_UNIT;
  private allowedHigh = STEPS_PER_UNIT;
  private readonly route: ItineraryHour[];
  private readonly strictestPolicy: Policy;

  constructor(
    readonly fleet: Fleet,
    hours: number,
  ) {
    this.route = itinerary(fleet, hours);
    this.strictestPolicy = canDrive(fleet, this.route, 1, "smart") ? "smart" : "v2g";
    this.forecastIsDrivable = this.allows(STEPS_PER_UNIT);
  }

  /** The ratio itself if the fleet can drive it, and otherwise one on the edge of what it can, towards the forecast. */
  nearest(ratio: number): number {
    if (!this.forecastIsDrivable) return 1;
    let [allowed, wanted] = [STEPS_PER_UNIT, Math.round(ratio * STEPS_PER_UNIT)];
    if (this.allows(wanted)) return wanted / STEPS_PER_UNIT;
    this.moved++;
    while (Math.abs(wanted - allowed) > 1) {
      const middle = Math.round((wanted + allowed) / 2);
      if (this.allows(middle)) allowed = middle;
      else wanted = middle;
    }
    return allowed / STEPS_PER_UNIT;
  }

  private allows(steps: number): boolean {
    if (steps > this.allowedLow && steps < this.allowedHigh) return true;
    const verdict =
      this.verdicts.get(steps) ?? canDrive(this.fleet, this.route, steps / STEPS_PER_UNIT, this.strictestPolicy);
    this.verdicts.set(steps, verdict);
    // Without minimum rates the rules are linear, so whatever lies between two ratios that can be driven can be too.
    if (verdict && !this.fleet.minChargeMw && !this.fleet.minDischargeMw) {
      this.allowedLow = Math.min(this.allowedLow, steps);
      this.allowedHigh = Math.max(this.allowedHigh, steps);
    }
    return verdict;
  }
}
