import { hoursOutById } from "../../solver/case/outages.js";
import { own } from "../../solver/case/records.js";
import type { Bus, Case, Generator } from "../../solver/case/schema.js";
import { inService, NOISE_MW } from "../../solver/case/series.js";
import { highest } from "../hourly.js";
import { type Branch, lineTracks, linkTracks, loadingOf, withEmergencyLimits } from "../line-loading.js";
import type { Flows, ScenarioView } from "../scenario-view.js";
import { type EvMarker, evMarkersAt } from "./ev-markers.js";

/** A figure that colours some buses in place of their price, such as how many vehicles each can host. */
export interface BusFigure {
  label: string;
  format(value: number): string;
  /** By bus id. */
  values: ReadonlyMap<string, number>;
  notes?: ReadonlyMap<string, string>;
}

/** What the diagram shows: a case by itself, or a run's base case or scenario with its flows. */
export interface NetworkSource {
  study: Case;
  view?: ScenarioView;
  flows?: Flows;
  /** The flows are those after this line is lost, so the emergency limits hold. */
  lostLine?: string;
  /** The hours for which `flows` do not hold, because the loss would split the grid. */
  unknownHours?: readonly number[];
  busFigure?: BusFigure;
}

export interface BusState {
  bus: Bus;
  demandMw: number;
  unservedMw: number;
  price?: number;
  figure?: number;
  units: { unit: Generator; isOut: boolean; isOff: boolean; mw?: number }[];
}

export interface LineState {
  line: Branch;
  isLink: boolean;
  /** Bus indices, as everywhere in a snapshot. */
  from: number;
  to: number;
  isOut: boolean;
  flowMw?: number;
  loading: number;
}

export interface Snapshot {
  source: NetworkSource;
  hour: number;
  buses: BusState[];
  /** The lines, and then the DC links. */
  lines: LineState[];
  fleets: EvMarker[];
}

/** The state of every bus, line and fleet in one hour. */
export function snapshotAt(source: NetworkSource, hour: number): Snapshot {
  const { study, view, lostLine, busFigure } = source;
  const flows = source.unknownHours?.includes(hour) ? undefined : source.flows;
  const indexOf = new Map(study.buses.map(({ id }, index) => [id, index]));
  const at = (id: string): number => indexOf.get(id) as number;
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
      figure: busFigure?.values.get(bus.id),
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
  const tracks = new Map(view?.units.map((track) => [track.unit.id, track]));
  for (const unit of inService(study.generators)) {
    const { mw, on } = tracks.get(unit.id) ?? {};
    buses[at(unit.bus)].units.push({ unit, isOut: isUnitOut(unit.id), isOff: on?.[hour] === 0, mw: mw?.[hour] });
  }
  for (const { bus, mw } of view?.unserved ?? [])
    if (Math.abs(mw[hour]) > NOISE_MW) buses[at(bus)].unservedMw = mw[hour];

  const stateOf = (line: Branch, isLink: boolean, isOut: boolean, series?: number[]): LineState => {
    const flowMw = isOut ? undefined : series?.[hour];
    const loading = flowMw === undefined ? 0 : loadingOf(line, flowMw);
    return { line, isLink, from: at(line.from), to: at(line.to), isOut, flowMw, loading };
  };
  const linkFlows = new Map(view?.links.map(({ link, flowMw }) => [link.id, flowMw]));
  const lines = [
    ...study.lines.map((line) =>
      stateOf(
        lostLine === undefined ? line : withEmergencyLimits(line),
        false,
        line.inService === false || isLineOut(line.id) || line.id === lostLine,
        own(flows, line.id)?.flowMw,
      ),
    ),
    ...(study.links ?? []).map((link) => stateOf(link, true, link.inService === false, linkFlows.get(link.id))),
  ];
  return { source, hour, buses, lines, fleets: busFigure ? [] : evMarkersAt(source, hour, at) };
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
export function widestMw({ study, view, flows }: NetworkSource): number {
  if (!flows) return highest([...study.lines, ...(study.links ?? [])].map(({ limitMw = 0 }) => limitMw));
  return highest([...lineTracks(flows, study), ...(view ? linkTracks(view) : [])].map(({ peakMw }) => peakMw));
}
