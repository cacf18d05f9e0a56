import { type Case, FLEET_FIELDS, type Fleet, type Trip } from "../../solver/case/schema.js";
import { inService, NOISE_MW } from "../../solver/case/series.js";
import { type Activity, activityAt, activityOf, MOST_SINGLE_FLEETS } from "../fleets.js";
import { type FleetTrack, type ScenarioView, stopsOf } from "../scenario-view.js";
import { KW_PER_MW, pluggedShareAt } from "../sessions.js";

/** A fleet in one hour, or else the sessions and pooled fleets at one bus. */
export interface EvMarker {
  fleet?: Fleet;
  track?: FleetTrack;
  /** Without a run, what is plugged in counts as idle. */
  activity: Activity;
  /** Bus indices. Both are its bus unless it is driving, when it has come `progress` of the way. */
  from: number;
  to: number;
  progress: number;
  /** The mean number of vehicles that are plugged in. */
  pluggedIn: number;
  chargeMw: number;
  dischargeMw: number;
}

function tripProgress(
  { cycleHours = FLEET_FIELDS.cycleHours.default }: Fleet,
  { depart, arrive }: Trip,
  hour: number,
): number {
  const since = (start: number, end: number): number => (((end - start) % cycleHours) + cycleHours) % cycleHours;
  return (since(depart, hour) + 0.5) / since(depart, arrive);
}

/** Thousands of markers would hide the grid, so sessions, and fleets when they are many, get one for each bus. */
export function evMarkersAt(
  { study, view }: { study: Case; view?: ScenarioView },
  hour: number,
  indexOf: (bus: string) => number,
): EvMarker[] {
  const markers: EvMarker[] = [];
  const pools = new Map<string, EvMarker>();
  const pool = (bus: string, pluggedIn: number, chargeMw: number, dischargeMw: number): void => {
    let marker = pools.get(bus);
    if (!marker) {
      const at = indexOf(bus);
      marker = { activity: "idle", from: at, to: at, progress: 0, pluggedIn: 0, chargeMw: 0, dischargeMw: 0 };
      pools.set(bus, marker);
    }
    marker.pluggedIn += pluggedIn;
    marker.chargeMw += chargeMw;
    marker.dischargeMw += dischargeMw;
  };
  const fleets = inService(study.fleets);
  fleets.forEach((fleet, index) => {
    const track = view?.fleets[index];
    const { bus = "", trip: tripIndex, pluggedShare } = stopsOf(study)(fleet)[hour];
    const trip = tripIndex === undefined ? undefined : fleet.trips?.[tripIndex];
    const pluggedIn = fleet.vehicles * (track?.sizeRatio ?? 1) * pluggedShare;
    const [chargeMw, dischargeMw] = [track?.chargeMw[hour] ?? 0, track?.dischargeMw[hour] ?? 0];
    if (fleets.length <= MOST_SINGLE_FLEETS)
      markers.push({
        fleet,
        track,
        activity: trip ? "driving" : track ? activityAt(track, hour) : "idle",
        from: indexOf(trip?.from ?? bus),
        to: indexOf(trip?.to ?? bus),
        progress: trip ? tripProgress(fleet, trip, hour) : 0,
        pluggedIn,
        chargeMw,
        dischargeMw,
      });
    else if (!trip) pool(bus, pluggedIn, chargeMw, dischargeMw);
  });
  inService(study.sessions ?? []).forEach((session, index) => {
    const [share, track] = [pluggedShareAt(session, hour), view?.sessions[index]];
    if (share === 0) return;
    const { bus, count = 1, start } = session;
    const mwOf = (kw?: number[]): number => (count * (kw?.[hour - Math.floor(start)] ?? 0)) / KW_PER_MW;
    pool(bus, count * share, mwOf(track?.chargeKw), mwOf(track?.dischargeKw));
  });
  for (const marker of pools.values())
    marker.activity = activityOf(marker.chargeMw - marker.dischargeMw, NOISE_MW / KW_PER_MW);
  return [...markers, ...[...pools.values()].sort((a, b) => a.from - b.from)];
}
