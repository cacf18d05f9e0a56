import { hoursOutById } from "../solver/case/outages.js";
import type { Case, Generator, Scenario } from "../solver/case/schema.js";
import { NOISE_MW, profileFactors, sum } from "../solver/case/series.js";
import { generationCost, startCostAfter } from "../solver/case/unit-costs.js";
import { hourly, hourlyTotal } from "./hourly.js";
import { memoize } from "./memoize.js";
import { netDemandMw, type ScenarioView, type UnitTrack } from "./scenario-view.js";

type Conditions = { study: Case; scenario?: Scenario };

/** By id, 1 in the hours that a unit is out. */
export const unitOutages = memoize(({ study, scenario }: Conditions) => hoursOutById(study, "generator", scenario));

export function availableMw(conditions: Conditions, unit: Generator): number[] {
  const isOut = unitOutages(conditions).get(unit.id);
  return Array.from(profileFactors(conditions.study, unit.profile, conditions.scenario), (factor, hour) =>
    isOut?.[hour] ? 0 : unit.maxMw * factor,
  );
}

export type UnitState = "on" | "off" | "out";

export function unitStateAt(view: ScenarioView, { unit, on }: UnitTrack, hour: number): UnitState {
  return unitOutages(view).get(unit.id)?.[hour] ? "out" : on?.[hour] === 0 ? "off" : "on";
}

export interface Start {
  hour: number;
  pauseHours: number;
  cost: number;
}

/** Without `initialHours`, the state of hour 0 has held for ever. */
export function startsOf({ unit, on }: UnitTrack): Start[] {
  if (!on) return [];
  const { initialHours } = unit;
  const starts: Start[] = [];
  let pauseHours = initialHours ? Math.max(0, -initialHours) : on[0] ? 0 : Infinity;
  on.forEach((isOn, hour) => {
    if (isOn && pauseHours > 0) starts.push({ hour, pauseHours, cost: startCostAfter(unit, pauseHours) });
    pauseHours = isOn ? 0 : pauseHours + 1;
  });
  return starts;
}

/** Wind, sun and the like. A thermal unit's profile only derates it, so what it leaves unused is not curtailed. */
export const isVariableRenewable = ({ profile, committable, co2TonnesPerMwh = 0 }: Generator): boolean =>
  profile !== undefined && !committable && co2TonnesPerMwh <= 0;

export function curtailedMw(view: ScenarioView, { unit, mw }: UnitTrack): number[] {
  return availableMw(view, unit).map((most, hour) => (most - mw[hour] > NOISE_MW ? most - mw[hour] : 0));
}

/** What a unit did over the horizon. */
export interface UnitTotals {
  track: UnitTrack;
  mwh: number;
  hoursOn: number;
  /** With the CO₂ price, and without starts. */
  cost: number;
  starts: number;
  startCost: number;
  co2Tonnes: number;
  /** Only of variable renewables. */
  curtailedMwh?: number;
}

export const unitTotals = memoize((view: ScenarioView): UnitTotals[] =>
  view.units.map((track) => {
    const { unit, mw } = track;
    const running = mw.filter((_, hour) => unitStateAt(view, track, hour) === "on");
    const starts = startsOf(track);
    return {
      track,
      mwh: sum(mw),
      hoursOn: running.length,
      cost: sum(running.map((output) => generationCost(unit, output, view.study.co2Price))),
      starts: starts.length,
      startCost: sum(starts.map(({ cost }) => cost)),
      co2Tonnes: sum(mw) * (unit.co2TonnesPerMwh ?? 0),
      curtailedMwh: isVariableRenewable(unit) ? sum(curtailedMw(view, track)) : undefined,
    };
  }),
);

/** Of all variable renewables, by hour. Undefined without any. */
export const curtailment = memoize((view: ScenarioView): { mw: number[]; share: number } | undefined => {
  const renewables = view.units.filter(({ unit }) => isVariableRenewable(unit));
  if (renewables.length === 0) return undefined;
  const mw = hourlyTotal(
    view.study.hours,
    renewables.map((track) => curtailedMw(view, track)),
  );
  const availableMwh = sum(renewables.map(({ unit }) => sum(availableMw(view, unit))));
  return { mw, share: availableMwh > 0 ? sum(mw) / availableMwh : 0 };
});

/** The net demand that variable renewables leave to the other units. Undefined without any. */
export function residualDemandMw(view: ScenarioView): number[] | undefined {
  const renewables = view.units.filter(({ unit }) => isVariableRenewable(unit)).map(({ mw }) => mw);
  if (renewables.length === 0) return undefined;
  const renewableMw = hourlyTotal(view.study.hours, renewables);
  return netDemandMw(view).map((mw, hour) => mw - renewableMw[hour]);
}

/** In tonnes, by hour. Undefined where no unit states its emissions. */
export function co2Tonnes({ study, units }: ScenarioView): number[] | undefined {
  const emitters = units.filter(({ unit }) => unit.co2TonnesPerMwh);
  if (emitters.length === 0) return undefined;
  return hourlyTotal(
    study.hours,
    emitters.map(({ unit, mw }) => mw.map((output) => output * (unit.co2TonnesPerMwh ?? 0))),
  );
}

export const hasCommitment = ({ units }: ScenarioView): boolean => units.some(({ on }) => on !== undefined);

/** What a running unit could add in each base-case hour, within its maximum, start, stop and ramp-up limits. */
function headroomMw({ unit, baseMw, on }: UnitTrack, isOut: Uint8Array | undefined): number[] {
  const { maxMw, minMw = 0, startMw = Infinity, stopMw = Infinity, rampUpMw = Infinity } = unit;
  const isOn = (hour: number): boolean =>
    !on || (hour < 0 ? (unit.initialHours || on[0]) > 0 : hour >= on.length || on[hour] === 1);
  // A committable unit ramps in its output above the minimum, which counts as 0 while it is off.
  const level = (hour: number): number =>
    isOn(hour) ? (hour < 0 ? (unit.initialMw ?? Number.NaN) : baseMw[hour]) - (on ? minMw : 0) : 0;
  return baseMw.map((mw, hour) => {
    if (isOut?.[hour] || !isOn(hour)) return 0;
    const stops = !isOn(hour + 1) && !isOut?.[hour + 1];
    const most = Math.min(maxMw, isOn(hour - 1) ? Infinity : startMw, stops ? stopMw : Infinity);
    const rise = !on && isOut?.[hour - 1] ? Number.NaN : level(hour) - level(hour - 1);
    return Math.max(0, Math.min(most - mw, Number.isNaN(rise) ? Infinity : rampUpMw - rise));
  });
}

/** By hour of the base case, the room of the running units without a profile. Undefined where the case asks for none. */
export const spinningReserve = memoize(
  ({ study, units }: ScenarioView): { heldMw: number[]; requiredMw: number[] } | undefined => {
    if (!study.spinningReserve || units.length === 0) return undefined;
    const { mw, profile } = study.spinningReserve;
    const outages = hoursOutById(study, "generator");
    const rooms = units
      .filter(({ unit }) => unit.profile === undefined)
      .map((track) => headroomMw(track, outages.get(track.unit.id)));
    const factors = profileFactors(study, profile);
    return { heldMw: hourlyTotal(study.hours, rooms), requiredMw: hourly(study.hours, (hour) => mw * factors[hour]) };
  },
);
