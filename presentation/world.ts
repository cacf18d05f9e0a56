import { type ItineraryHour, itinerary } from "../solver/case/itinerary.js";
import { own } from "../solver/case/records.js";
import type { FleetSchedule, Result, Schedule } from "../solver/case/result.js";
import type { Case, Fleet, Generator, Scenario } from "../solver/case/schema.js";
import { inService, NOISE_MW, profileFactors, totalDemandMw } from "../solver/case/series.js";
import { hourly, hourlyTotal } from "./hourly.js";

export interface Run {
  name: string;
  study: Case;
  result: Result;
}

export interface UnitTrack {
  unit: Generator;
  mw: number[];
  baseMw: number[];
  reserveMw: number[];
}

export interface FleetTrack extends FleetSchedule {
  fleet: Fleet;
  stops: ItineraryHour[];
  /** The scenario's fleet size over the forecast: it scales all of the fleet's limits. */
  sizeRatio: number;
  drivingRatio: number;
}

/** One way that the horizon may turn out, the base case or a scenario, with each series joined to its row of the case. */
export interface World {
  study: Case;
  result: Result;
  scenario?: Scenario;
  units: UnitTrack[];
  fleets: FleetTrack[];
  /** Positive when short, and negative in surplus. */
  unserved: { bus: string; mw: number[] }[];
  demandMw: number[];
  chargeMw: number[];
  dischargeMw: number[];
}

/** A result stores these for the base case only. */
export type Flows = Schedule["lines"];

/** For a run that has a schedule. Without a scenario's id, the base case. */
export function worldOf({ study, result }: Omit<Run, "name">, scenarioId?: string): World {
  const outcome = scenarioId === undefined ? undefined : own(result.scenarios, scenarioId);
  const scenario = outcome && study.scenarios?.find(({ id }) => id === scenarioId);
  const schedule = outcome ?? result;
  const units = inService(study.generators).flatMap((unit): UnitTrack[] => {
    const [base, actual] = [own(result.generators, unit.id), own(schedule.generators, unit.id)];
    return base && actual
      ? [{ unit, mw: actual.mw, baseMw: base.mw, reserveMw: base.reserveMw ?? hourly(study.hours, () => 0) }]
      : [];
  });
  const fleets = inService(study.fleets).flatMap((fleet): FleetTrack[] => {
    const series = own(schedule.fleets, fleet.id);
    const { vehicles = 1, energy = 1 } = own(scenario?.fleets, fleet.id) ?? {};
    return series
      ? [
          {
            ...series,
            fleet,
            stops: itinerary(fleet, study.hours),
            sizeRatio: vehicles,
            drivingRatio: vehicles * energy,
          },
        ]
      : [];
  });
  return {
    study,
    result,
    scenario,
    units,
    fleets,
    unserved: Object.entries(outcome?.buses ?? {})
      .map(([bus, { unservedMw }]) => ({ bus, mw: unservedMw }))
      .filter(({ mw }) => mw.some((value) => Math.abs(value) > NOISE_MW)),
    demandMw: totalDemandMw(study, scenario),
    chargeMw: hourlyTotal(
      study.hours,
      fleets.map(({ chargeMw }) => chargeMw),
    ),
    dischargeMw: hourlyTotal(
      study.hours,
      fleets.map(({ dischargeMw }) => dischargeMw),
    ),
  };
}

export const isStochastic = ({ scenarios }: Result): boolean => Object.keys(scenarios).length > 0;

/** What the units must cover: demand and charging, less what the fleets feed back. */
export function netDemandMw({ demandMw, chargeMw, dischargeMw }: World): number[] {
  return demandMw.map((mw, hour) => mw + chargeMw[hour] - dischargeMw[hour]);
}

export type Activity = "charging" | "feeding" | "idle" | "driving";
export const ACTIVITY_LABELS: Record<Activity, string> = {
  charging: "Charging",
  feeding: "Feeding back",
  idle: "Idle",
  driving: "Driving",
};

export function activityAt({ stops, chargeMw, dischargeMw }: FleetTrack, hour: number): Activity {
  if (stops[hour].bus === undefined) return "driving";
  const netMw = chargeMw[hour] - dischargeMw[hour];
  return netMw > NOISE_MW ? "charging" : netMw < -NOISE_MW ? "feeding" : "idle";
}

/** From 0 to 1 at the end of an hour. Hour −1 gives the initial state. */
export function stateOfCharge({ fleet, energyMwh, sizeRatio }: FleetTrack, hour: number): number {
  const capacityMwh = fleet.maxMwh * sizeRatio;
  return capacityMwh > 0 ? (hour < 0 ? fleet.initialMwh * sizeRatio : energyMwh[hour]) / capacityMwh : 0;
}

/** Tells whether a unit or line is in a planned outage, or in one of the scenario's. */
export function outageTest(
  kind: "generator" | "line",
  study: Case,
  scenario?: Scenario,
): (id: string, hour: number) => boolean {
  const spans = new Map<string | undefined, { start: number; end: number }[]>();
  for (const outage of [...(study.outages ?? []), ...(scenario?.outages ?? [])])
    spans.set(outage[kind], [...(spans.get(outage[kind]) ?? []), outage]);
  return (id, hour) => spans.get(id)?.some(({ start, end }) => start <= hour && hour < end) ?? false;
}

export function availableMw(study: Case, unit: Generator, scenario?: Scenario): number[] {
  const isOut = outageTest("generator", study, scenario);
  return Array.from(profileFactors(study, unit.profile, scenario), (factor, hour) =>
    isOut(unit.id, hour) ? 0 : unit.maxMw * factor,
  );
}

/** "bus 5", but a name such as "Northgate" or "Bus5" speaks for itself. */
export const busLabel = (id: string): string => (/\p{L}{3}/u.test(id) ? id : `bus ${id}`);
