import { busLabel } from "../bus-label.js";
import {
  countOf,
  type EvPool,
  type EvRow,
  evRows,
  FEW_EVS,
  isPool,
  nameOf,
  poolSeries,
  usualGrouping,
} from "../ev-rows.js";
import { activityAt, activityOf, noiseMwOf, stateOfCharge } from "../fleets.js";
import { formatCount, formatEnergy } from "../format.js";
import { stretches } from "../hour-range.js";
import { clamp, highest, hourly, lowest } from "../hourly.js";
import { memoize } from "../memoize.js";
import type { FleetTrack, ScenarioView } from "../scenario-view.js";
import { gainedKwh, KW_PER_MW, pluggedShareAt, type SessionTrack } from "../sessions.js";
import type { KeyItem } from "./key.js";
import type { Point } from "./marks.js";
import { drawRowLabel, type Plot, type TimeChart } from "./time-chart.js";
import { type Bars, drawBars, drawBusLabels, drawLevel, type Lane } from "./timeline-lanes.js";
import { describeRowHour } from "./timeline-tooltips.js";

/** Where the parts of a row lie, in pixels from its top. */
interface RowLayout {
  rowPx: number;
  bar: Lane;
  busLabelY?: number;
  level?: Lane;
}

const LAYOUTS = {
  roomy: { rowPx: 62, busLabelY: 10, bar: { top: 16, height: 20 }, level: { top: 38, height: 20 } },
  compact: { rowPx: 42, busLabelY: 8, bar: { top: 14, height: 13 }, level: { top: 28, height: 11 } },
} satisfies Record<string, RowLayout>;
/** Sessions and pools stay where they are, so they need no labels of buses. */
const STATIONARY_LAYOUTS = {
  roomy: { rowPx: 52, bar: { top: 5, height: 20 }, level: { top: 27, height: 20 } },
  compact: { rowPx: 34, bar: { top: 3, height: 16 }, level: { top: 20, height: 11 } },
} satisfies Record<string, RowLayout>;
const OVERVIEW_PX = 420;
const ROOMY_HOUR_PX = 12;
const NAME_PX = 12;
/** The audit's tolerance for a session. */
const SESSION_NOISE_MW = 1e-6;

/** For a fleet or pool, the power that gets the strongest shade. */
export type PeakScale = (row: FleetTrack | EvPool) => number;

export interface TimelineOptions {
  title?: string;
  /** The rows to show, in order. By default each fleet and session while they are few, and otherwise pools. */
  rows?: readonly EvRow[];
  /** An overview has bars only, thin enough to see a hundred rows at once. */
  density?: keyof typeof LAYOUTS | "overview";
  /** Timelines that are compared share it. */
  peakMw?: PeakScale;
}

const ownPeakMw: PeakScale = memoize((row) => {
  const { chargeMw, dischargeMw } = isPool(row) ? poolSeries(row) : row;
  return Math.max(SESSION_NOISE_MW, highest(chargeMw), highest(dischargeMw));
});

const fleetsById = memoize(({ fleets }: ScenarioView) => new Map(fleets.map((track) => [track.fleet.id, track])));

/** A fleet or pool has the same shades in all of these runs. */
export function peakMwByFleet(views: readonly ScenarioView[]): PeakScale {
  const counterpart = (row: FleetTrack | EvPool, view: ScenarioView): FleetTrack | EvPool | undefined =>
    isPool(row)
      ? evRows(view, row.bus === undefined ? "groups" : "buses")
          .filter(isPool)
          .find(({ key }) => key === row.key)
      : fleetsById(view).get(row.fleet.id);
  return memoize((row) => highest([row, ...views.flatMap((view) => counterpart(row, view) ?? [])].map(ownPeakMw)));
}

function overviewLayout(rowCount: number): RowLayout {
  const rowPx = Math.max(3, Math.min(18, Math.floor(OVERVIEW_PX / rowCount)));
  return { rowPx, bar: { top: 0, height: rowPx - (rowPx > 8 ? 3 : 1) } };
}

/** What a row draws: its bars, the line below them as [hour, share], and the words below its name. */
interface RowLook {
  bars: Bars;
  levels(): Point[];
  detail: string;
}

function fleetLook(track: FleetTrack, { range }: Plot, peakMw: number): RowLook {
  const { fleet, chargeMw, dischargeMw, sizeRatio } = track;
  return {
    bars: {
      activityAt: (hour) => activityAt(track, hour),
      netMwAt: (hour) => chargeMw[hour] - dischargeMw[hour],
      peakMw: Math.max(peakMw, noiseMwOf(fleet)),
    },
    levels: () =>
      hourly(range.endHour - range.startHour + 1, (at) => [
        range.startHour + at,
        stateOfCharge(track, range.startHour + at - 1),
      ]),
    detail:
      fleet.trips?.length && fleet.vehicles > 1
        ? formatCount(Math.round(fleet.vehicles * sizeRatio), "EV")
        : formatEnergy(fleet.maxMwh * sizeRatio),
  };
}

/** Of one vehicle, whose shades run up to its charger's power. */
function sessionLook(track: SessionTrack): RowLook {
  const { session, firstHour, chargeKw, dischargeKw } = track;
  const netMwAt = (hour: number): number =>
    ((chargeKw[hour - firstHour] ?? 0) - (dischargeKw?.[hour - firstHour] ?? 0)) / KW_PER_MW;
  const levels = (): Point[] => {
    const gains = [0, ...gainedKwh(track)];
    const [least, most] = [lowest(gains), highest(gains)];
    return gains.map((kwh, k) => [
      clamp(firstHour + k, session.start, session.end),
      (kwh - least) / (most - least || 1),
    ]);
  };
  return {
    bars: {
      activityAt: (hour) =>
        pluggedShareAt(session, hour) > 0 ? activityOf(netMwAt(hour), SESSION_NOISE_MW) : undefined,
      netMwAt,
      peakMw: Math.max(session.maxChargeKw, session.maxDischargeKw ?? 0) / KW_PER_MW,
      stay: session,
    },
    levels,
    detail: busLabel(session.bus),
  };
}

function poolLook(pool: EvPool, { range }: Plot, peakMw: number): RowLook {
  const { chargeMw, dischargeMw, pluggedIn } = poolSeries(pool);
  const netMwAt = (hour: number): number => chargeMw[hour] - dischargeMw[hour];
  const { vehicles, sessions } = countOf(pool);
  const most = highest(pluggedIn) || 1;
  return {
    bars: {
      activityAt: (hour) =>
        pluggedIn[hour] > 0 || netMwAt(hour)
          ? activityOf(netMwAt(hour), Math.max(SESSION_NOISE_MW, peakMw / 1000))
          : undefined,
      netMwAt,
      peakMw,
    },
    levels: () =>
      stretches(range, (hour) => pluggedIn[hour] / most).flatMap(({ startHour, endHour, value }): Point[] => [
        [startHour, value],
        [endHour, value],
      ]),
    detail: formatCount(Math.round(vehicles + sessions), vehicles > 0 ? "EV" : "stay"),
  };
}

interface Contents {
  hasFleets: boolean;
  hasSessions: boolean;
  hasPools: boolean;
}

function keyOf({ hasFleets, hasSessions, hasPools }: Contents, hasLevels: boolean): KeyItem[] {
  const items: (KeyItem | false)[] = [
    { label: "Charging", swatch: "scale", scale: ({ chargingScale }) => chargingScale },
    { label: "Feeding back (V2G)", swatch: "scale", scale: ({ feedingScale }) => feedingScale },
    { label: "Idle", swatch: "box", colour: ({ idle }) => idle },
    hasFleets && { label: "Driving", swatch: "bar", colour: ({ driving }) => driving },
    hasLevels && hasFleets && { label: "State of charge, 0–100%", swatch: "line", colour: ({ stored }) => stored },
    hasLevels && hasSessions && { label: "Energy gained", swatch: "line", colour: ({ stored }) => stored },
    hasLevels && hasPools && { label: "Vehicles plugged in", swatch: "line", colour: ({ plugged }) => plugged },
  ];
  return items.filter((item) => item !== false);
}

export const timelineTitle = ({ sessions }: ScenarioView): string =>
  sessions.length > 0 ? "EV timeline" : "Fleet timeline";

/** A row per fleet, session or pool: what it does each hour, where it is, and how full it is or how many are plugged in. */
export function timelineChart(view: ScenarioView, options: TimelineOptions = {}): TimeChart {
  const { title = timelineTitle(view), rows = evRows(view, usualGrouping(view)), peakMw = ownPeakMw } = options;
  const { density = rows.length > FEW_EVS ? "compact" : "roomy" } = options;
  const contents = {
    hasFleets: rows.some((row) => "fleet" in row),
    hasSessions: rows.some((row) => "session" in row),
    hasPools: rows.some(isPool),
  };
  const layout: RowLayout =
    density === "overview" ? overviewLayout(rows.length) : (contents.hasFleets ? LAYOUTS : STATIONARY_LAYOUTS)[density];
  const drawRow = (plot: Plot, index: number, y: number): void => {
    const row = rows[index];
    const { bars, levels, detail } =
      "session" in row
        ? sessionLook(row)
        : isPool(row)
          ? poolLook(row, plot, peakMw(row))
          : fleetLook(row, plot, peakMw(row));
    const inRow = ({ top, height }: Lane): Lane => ({ top: y + top, height });
    const nameY = y + layout.bar.top + layout.bar.height / 2;
    drawBars(plot, bars, inRow(layout.bar));
    if (index % Math.ceil(NAME_PX / layout.rowPx) === 0)
      drawRowLabel(plot, isPool(row) ? `${row.label} ›` : nameOf(row), nameY);
    if (layout.busLabelY !== undefined && "fleet" in row)
      drawBusLabels(plot, row, y + layout.busLabelY, density === "compact" && plot.hourPx < ROOMY_HOUR_PX);
    if (!layout.level) return;
    drawLevel(plot, levels(), plot.palette[isPool(row) ? "plugged" : "stored"], inRow(layout.level));
    drawRowLabel(plot, detail, nameY + 13, true);
  };
  const shades = contents.hasPools ? "net power" : "power";
  return {
    title,
    caption: `${layout.busLabelY ? "Labels name the bus. " : ""}Stronger shades mean more ${shades}${density === "roomy" && contents.hasFleets ? "; a close view gives it in MW" : ""}.`,
    key: keyOf(contents, layout.level !== undefined),
    rowCount: rows.length,
    rowPx: layout.rowPx,
    cuts: view.result.subHorizons.slice(1).map(({ startHour }) => startHour),
    draw: (whole) => {
      // In a comparison, the axis may run past this run's horizon.
      const plot = { ...whole, range: { ...whole.range, endHour: Math.min(whole.range.endHour, view.study.hours) } };
      if (plot.range.endHour > plot.range.startHour) for (const { row, y } of plot.rows) drawRow(plot, row, y);
      return {};
    },
    describe: (hour, row, palette) => ({
      subject: nameOf(rows[row]),
      rows: hour < view.study.hours ? describeRowHour(view, rows[row], hour, palette) : [],
    }),
  };
}
