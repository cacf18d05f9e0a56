import { itinerary } from "../../solver/case/itinerary.js";
import { hoursOutById } from "../../solver/case/outages.js";
import { own } from "../../solver/case/records.js";
import {
  type Bus,
  type Case,
  FLEET_FIELDS,
  type Fleet,
  type Generator,
  type Line,
  type Trip,
} from "../../solver/case/schema.js";
import { inService, NOISE_MW } from "../../solver/case/series.js";
import { type Activity, activityAt } from "../fleets.js";
import { highest } from "../hourly.js";
import { lineTracks, loadingOf } from "../line-loading.js";
import type { FleetTrack, Flows, ScenarioView } from "../scenario-view.js";

/** What the diagram shows: a case by itself, or a view of a run with its flows. */
export interface NetworkSource {
  study: Case;
  view?: ScenarioView;
  flows?: Flows;
}

export interface BusState {
  bus: Bus;
  demandMw: number;
  unservedMw: number;
  price?: number;
  units: { unit: Generator; isOut: boolean; mw?: number }[];
}

export interface LineState {
  line: Line;
  /** Bus indices, as everywhere in a snapshot. */
  from: number;
  to: number;
  isOut: boolean;
  flowMw?: number;
  loading: number;
}

export interface FleetState {
  fleet: Fleet;
  track?: FleetTrack;
  /** Without a run, a fleet that is plugged in counts as idle. */
  activity: Activity;
  /** Both ends are its bus unless it is driving, when it has come `progress` of the way. */
  from: number;
  to: number;
  progress: number;
}

export interface Snapshot {
  source: NetworkSource;
  hour: number;
  buses: BusState[];
  lines: LineState[];
  fleets: FleetState[];
}

function tripProgress(
  { cycleHours = FLEET_FIELDS.cycleHours.default }: Fleet,
  { depart, arrive }: Trip,
  hour: number,
): number {
  const since = (start: number, end: number): number => (((end - start) % cycleHours) + cycleHours) % cycleHours;
  return (since(depart, hour) + 0.5) / since(depart, arrive);
}

/** The state of every bus, line and fleet in one hour. */
export function snapshotAt(source: NetworkSource, hour: number): Snapshot {
  const { study, view, flows } = source;
  const indexOf = new Map(study.buses.map(({ id }, index) => [id, index]));
  const at = (id: string | undefined): number => indexOf.get(id ?? "") as number;
  const [isUnitOut, isLineOut] = (["generator", "line"] as const).map((kind) => {
    const outages = hoursOutById(study, kind, view?.scenario);
    return (id: string): boolean => outages.get(id)?.[hour] === 1;
  });
  const buses = study.buses.map(
    (bus): BusState => ({
      bus,
      demandMw: 0,
      unservedMw: 0,
      price: own(view?.result.buses, bus.id)?.price[hour],
      units: [],
    }),
  );
  for (const { bus, mw, profile } of inService(study.loads)) {
    const factors =
      profile === undefined
        ? []
        : [study.profiles, view?.scenario?.profileFactors].map((series) => own(series, profile)?.[hour] ?? 1);
    buses[at(bus)].demandMw += factors.reduce((product, factor) => product * factor, mw);
  }
  const outputs = new Map(view?.units.map(({ unit, mw }) => [unit.id, mw[hour]]));
  for (const unit of inService(study.generators))
    buses[at(unit.bus)].units.push({ unit, isOut: isUnitOut(unit.id), mw: outputs.get(unit.id) });
  for (const { bus, mw } of view?.unserved ?? [])
    if (Math.abs(mw[hour]) > NOISE_MW) buses[at(bus)].unservedMw = mw[hour];

  const lines = study.lines.map((line): LineState => {
    const isOut = line.inService === false || isLineOut(line.id);
    const flowMw = isOut ? undefined : own(flows, line.id)?.flowMw[hour];
    return {
      line,
      from: at(line.from),
      to: at(line.to),
      isOut,
      flowMw,
      loading: flowMw === undefined ? 0 : loadingOf(line, flowMw),
    };
  });

  const tracks = new Map(view?.fleets.map((track) => [track.fleet.id, track]));
  const fleets = inService(study.fleets).map((fleet): FleetState => {
    const track = tracks.get(fleet.id);
    const stop = (track?.stops ?? itinerary(fleet, hour + 1))[hour];
    const trip = stop.trip === undefined ? undefined : fleet.trips?.[stop.trip];
    if (trip)
      return {
        fleet,
        track,
        activity: "driving",
        from: at(trip.from),
        to: at(trip.to),
        progress: tripProgress(fleet, trip, hour),
      };
    return {
      fleet,
      track,
      activity: track ? activityAt(track, hour) : "idle",
      from: at(stop.bus),
      to: at(stop.bus),
      progress: 0,
    };
  });
  return { source, hour, buses, lines, fleets };
}

/** The hour to open on: that of the worst shortage, or else of the highest demand. */
export function mostTellingHour(demandMw: readonly number[], view?: ScenarioView): number {
  const shortMw = demandMw.map(
    (_, hour) => view?.unserved.reduce((total, { mw }) => total + Math.max(0, mw[hour]), 0) ?? 0,
  );
  const series = highest(shortMw) > NOISE_MW ? shortMw : demandMw;
  return Math.max(0, series.indexOf(highest(series)));
}

/** The power that gets the widest stroke: the highest flow of the horizon, or without a run the highest limit. */
export function widestMw({ study, flows }: NetworkSource): number {
  if (!flows) return highest(study.lines.map(({ limitMw = 0 }) => limitMw));
  return highest(lineTracks(flows, study).map(({ peakMw }) => peakMw));
}
