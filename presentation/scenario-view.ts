import { type ItineraryHour, itinerary } from "../solver/case/itinerary.js";
import { own } from "../solver/case/records.js";
import type { FleetSchedule, Result, ScenarioSchedule, Schedule, SecurityReport } from "../solver/case/result.js";
import type { ReplayReport } from "../solver/case/scenario-reports.js";
import type { Case, Fleet, Generator, Link, Scenario } from "../solver/case/schema.js";
import { inService, NOISE_MW, totalDemandMw } from "../solver/case/series.js";
import { hourly, hourlyTotal } from "./hourly.js";
import { memoize } from "./memoize.js";
import { type SessionTrack, sessionPowerMw, sessionTracks } from "./sessions.js";

export interface Run {
  name: string;
  study: Case;
  result: Result;
  /** Its out-of-sample check, if it has had one. */
  check?: ReplayReport;
  /** How it stands up to N-1, where it was screened and not planned for that. */
  screening?: SecurityReport;
}

export interface UnitTrack {
  unit: Generator;
  mw: number[];
  baseMw: number[];
  reserveMw: number[];
  /** The commitment, 0 or 1, of a committable unit. */
  on?: number[];
}

export interface FleetTrack extends FleetSchedule {
  fleet: Fleet;
  stops: ItineraryHour[];
  /** The scenario's fleet size over the forecast: it scales all of the fleet's limits. */
  sizeRatio: number;
  drivingRatio: number;
}

/** A run's base case or one of its scenarios, with each series joined to its row of the case. */
export interface ScenarioView {
  study: Case;
  result: Result;
  scenario?: Scenario;
  units: UnitTrack[];
  fleets: FleetTrack[];
  sessions: SessionTrack[];
  links: { link: Link; flowMw: number[] }[];
  /** Positive when short, and negative in surplus. */
  unserved: { bus: string; mw: number[] }[];
  /** Of the loads, without the EVs. */
  demandMw: number[];
  /** Of fleets and sessions together. */
  chargeMw: number[];
  dischargeMw: number[];
}

/** A result stores these for the base case only. */
export type Flows = Schedule["lines"];

/** A fleet's itinerary is the same in every scenario. */
export const stopsOf = memoize((study: Case): ((fleet: Fleet) => ItineraryHour[]) =>
  memoize((fleet: Fleet) => itinerary(fleet, study.hours)),
);

function join(study: Case, result: Result, scenario?: Scenario, outcome?: ScenarioSchedule): ScenarioView {
  const { hours } = study;
  const schedule = outcome ?? result;
  const units = inService(study.generators).flatMap((unit): UnitTrack[] => {
    const [base, actual] = [own(result.generators, unit.id), own(schedule.generators, unit.id)];
    if (!base || !actual) return [];
    const on = unit.committable ? base.on : undefined;
    return [{ unit, mw: actual.mw, baseMw: base.mw, reserveMw: base.reserveMw ?? hourly(hours, () => 0), on }];
  });
  const fleets = inService(study.fleets).flatMap((fleet): FleetTrack[] => {
    const series = own(schedule.fleets, fleet.id);
    if (!series) return [];
    const { chargeMw, dischargeMw, energyMwh } = series;
    const { vehicles = 1, energy = 1 } = own(scenario?.fleets, fleet.id) ?? {};
    const stops = stopsOf(study)(fleet);
    return [{ chargeMw, dischargeMw, energyMwh, fleet, stops, sizeRatio: vehicles, drivingRatio: vehicles * energy }];
  });
  const links = inService(study.links ?? []).flatMap((link) => {
    const flowMw = own(schedule.links, link.id)?.flowMw;
    return flowMw ? [{ link, flowMw }] : [];
  });
  const sessions = sessionTracks(study, result);
  const ofSessions = sessionPowerMw(sessions, hours);
  return {
    study,
    result,
    scenario,
    units,
    fleets,
    sessions,
    links,
    unserved: Object.entries(outcome?.buses ?? {})
      .map(([bus, { unservedMw }]) => ({ bus, mw: unservedMw }))
      .filter(({ mw }) => mw.some((value) => Math.abs(value) > NOISE_MW)),
    demandMw: totalDemandMw(study, scenario),
    chargeMw: hourlyTotal(hours, [ofSessions.chargeMw, ...fleets.map(({ chargeMw }) => chargeMw)]),
    dischargeMw: hourlyTotal(hours, [ofSessions.dischargeMw, ...fleets.map(({ dischargeMw }) => dischargeMw)]),
  };
}

const knownViews = memoize((_: Result) => memoize((_: Case) => new Map<Scenario | undefined, ScenarioView>()));

/** Without a scenario's id, the base case. It is joined once, so that what is worked out from a view is kept with it. */
export function scenarioView({ study, result }: Pick<Run, "study" | "result">, scenarioId?: string): ScenarioView {
  const outcome = scenarioId === undefined ? undefined : own(result.scenarios, scenarioId);
  const scenario = outcome && study.scenarios?.find(({ id }) => id === scenarioId);
  const known = knownViews(result)(study);
  if (!known.has(scenario)) known.set(scenario, join(study, result, scenario, scenario && outcome));
  return known.get(scenario) as ScenarioView;
}

export const isStochastic = ({ scenarios }: Result): boolean => Object.keys(scenarios).length > 0;

export const hasEvs = ({ fleets, sessions }: ScenarioView): boolean => fleets.length + sessions.length > 0;

/** What the units must cover: demand and charging, less what the EVs feed back. */
export function netDemandMw({ demandMw, chargeMw, dischargeMw }: ScenarioView): number[] {
  return demandMw.map((mw, hour) => mw + chargeMw[hour] - dischargeMw[hour]);
}
