import { type ItineraryHour, itinerary } from "../case/itinerary.js";
import type { Fleet } from "../case/schema.js";

type Span = [low: number, high: number];

const SLACK_MWH = 1e-9;
/** Fixed-rate chargers reach ever more separate levels. Forgetting some can only refuse a draw, never pass one. */
const MOST_SPANS = 128;
/** Driving ratios are drawn on this grid, so that each is checked once. */
const STEPS_PER_UNIT = 1000;

function joined(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && span[0] <= last[1] + SLACK_MWH) last[1] = Math.max(last[1], span[1]);
    else result.push(span);
  }
  const stride = Math.ceil(result.length / MOST_SPANS);
  return stride > 1 ? result.filter((_, k) => k % stride === 0 || k === result.length - 1) : result;
}

/**
 * Follows every level of stored energy that a fleet can reach, hour by hour, when it drives `drivingRatio`
 * times its forecast. Minimum rates leave gaps between the levels. The fleet's size scales all alike, so plays no part.
 */
export function canDrive(fleet: Fleet, route: ItineraryHour[], drivingRatio: number, mayDischarge: boolean): boolean {
  const { minMwh, maxMwh, initialMwh, efficiency, minChargeMw = 0, minDischargeMw = 0 } = fleet;
  const idle: Span = [0, 0];
  const charge: Span = [efficiency * minChargeMw, efficiency * fleet.maxChargeMw];
  const discharge: Span = [-fleet.maxDischargeMw, -minDischargeMw];
  const pluggedIn = mayDischarge ? [discharge, idle, charge] : [idle, charge];
  let reachable: Span[] = [[initialMwh, initialMwh]];
  for (const [hour, { bus, drivenMwh, departureSoc }] of route.entries()) {
    const isLast = hour === route.length - 1;
    const least = isLast ? initialMwh : Math.max(minMwh, departureSoc * maxMwh);
    const most = isLast ? initialMwh : maxMwh;
    const next: Span[] = [];
    for (const move of bus === undefined ? [idle] : pluggedIn)
      for (const span of reachable) {
        const low = Math.max(least, span[0] + move[0] - drivingRatio * drivenMwh);
        const high = Math.min(most, span[1] + move[1] - drivingRatio * drivenMwh);
        if (low <= high + SLACK_MWH) next.push([Math.min(low, high), high]);
      }
    if (next.length === 0) return false;
    reachable = joined(next);
  }
  return true;
}

/** Keeps one fleet's draws of driving energy possible under every policy that its forecast is possible under. */
export class DrivingScreen {
  readonly forecastIsDrivable: boolean;
  /** How many draws had to be moved. */
  moved = 0;
  private readonly verdicts = new Map<number, boolean>();
  private readonly route: ItineraryHour[];
  private readonly mayDischarge: boolean;

  constructor(
    readonly fleet: Fleet,
    hours: number,
  ) {
    this.route = itinerary(fleet, hours);
    this.mayDischarge = !canDrive(fleet, this.route, 1, false);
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
    const verdict =
      this.verdicts.get(steps) ?? canDrive(this.fleet, this.route, steps / STEPS_PER_UNIT, this.mayDischarge);
    this.verdicts.set(steps, verdict);
    return verdict;
  }
}
