import { own } from "../../solver/case/records.js";
import { NOISE_MW } from "../../solver/case/series.js";
import { busLabel } from "../bus-label.js";
import { ACTIVITY_LABELS, activityAt, stateOfCharge } from "../fleets.js";
import { formatCount, formatMw, formatMwh, formatNumber, formatPercent, formatPrice } from "../format.js";
import { stretches } from "../hour-range.js";
import { highest, hourly } from "../hourly.js";
import { type Palette, steppedScale } from "../palette.js";
import type { FleetTrack, ScenarioView } from "../scenario-view.js";
import type { TooltipRow } from "./drawing.js";
import type { KeyItem } from "./key.js";
import { type Point, textWidthPx } from "./marks.js";
import { CUT_LAYER, columnsOf, drawCellFigures, drawRowLabel, type Plot, type TimeChart } from "./time-chart.js";

type Lane = { top: number; height: number };

/** Where the parts of a fleet's row lie, in pixels from its top. */
interface RowLayout {
  rowPx: number;
  bar: Lane;
  busLabelY?: number;
  charge?: Lane;
}

const LAYOUTS = {
  roomy: { rowPx: 62, busLabelY: 10, bar: { top: 16, height: 20 }, charge: { top: 38, height: 20 } },
  compact: { rowPx: 42, busLabelY: 8, bar: { top: 14, height: 13 }, charge: { top: 28, height: 11 } },
} satisfies Record<string, RowLayout>;
const MOST_ROOMY_ROWS = 8;
const OVERVIEW_PX = 420;
const ROOMY_HOUR_PX = 12;
const FIGURE_HOUR_PX = 30;
const NAME_PX = 12;
const SHADES = 10;
const BUS_FONT_PX = 10;

export interface TimelineOptions {
  title?: string;
  /** The fleets to show, in order. All of them by default. */
  fleets?: readonly FleetTrack[];
  /** An overview has bars only, thin enough to see a hundred fleets at once. */
  density?: keyof typeof LAYOUTS | "overview";
  /** By fleet, the power that gets the strongest shade. Timelines that are compared share it. */
  peakMw?: ReadonlyMap<string, number>;
}

export function peakMwByFleet(views: readonly ScenarioView[]): Map<string, number> {
  const peaks = new Map<string, number>();
  for (const { fleet, chargeMw, dischargeMw } of views.flatMap(({ fleets }) => fleets))
    peaks.set(fleet.id, Math.max(peaks.get(fleet.id) ?? NOISE_MW, highest(chargeMw), highest(dischargeMw)));
  return peaks;
}

function overviewLayout(rowCount: number): RowLayout {
  const rowPx = Math.max(3, Math.min(18, Math.floor(OVERVIEW_PX / rowCount)));
  return { rowPx, bar: { top: 0, height: rowPx - (rowPx > 8 ? 3 : 1) } };
}

function drawBars(plot: Plot, track: FleetTrack, { top, height }: Lane, peakMw: number): void {
  const { marks, palette } = plot;
  const shades = {
    charging: steppedScale(palette.chargingScale, SHADES),
    feeding: steppedScale(palette.feedingScale, SHADES),
  };
  const powerAt = (hour: number): number => Math.abs(track.chargeMw[hour] - track.dischargeMw[hour]);
  const fillAt = (hour: number): string => {
    const activity = activityAt(track, hour);
    return activity === "charging" || activity === "feeding"
      ? shades[activity](powerAt(hour) / peakMw)
      : palette[activity];
  };
  const roadPx = Math.max(1, Math.round(height / 4));
  for (const { x, width, look: fill } of columnsOf(plot, powerAt, fillAt)) {
    if (fill === palette.driving) marks.rect({ fill }, x, top + Math.floor((height - roadPx) / 2), width, roadPx);
    else marks.rect({ fill }, x, top, width, height);
  }
  const hasRoom = height >= LAYOUTS.roomy.bar.height && plot.hourPx >= FIGURE_HOUR_PX;
  if (hasRoom)
    drawCellFigures(plot, top + height / 2, fillAt, (hour) =>
      powerAt(hour) >= 0.05 ? formatNumber(powerAt(hour), powerAt(hour) < 100 ? 1 : 0) : undefined,
    );
}

function drawBusLabels({ marks, palette, range, x }: Plot, { stops }: FleetTrack, y: number, isTerse: boolean): void {
  const stays = stretches(range, (hour) => stops[hour].bus).flatMap(({ value, ...stay }) =>
    value === undefined ? [] : [{ bus: value, ...stay }],
  );
  stays.forEach(({ bus, startHour }, index) => {
    const roomPx = x(stays[index + 1]?.startHour ?? range.endHour) - x(startHour) - 5;
    const label =
      [isTerse ? bus : busLabel(bus), bus].find((text) => textWidthPx(text, BUS_FONT_PX) <= roomPx) ??
      (roomPx > 32 ? bus : undefined);
    if (!label || roomPx <= 14) return;
    const widthPx = Math.min(roomPx, textWidthPx(label, BUS_FONT_PX)) + 2;
    marks.rect({ fill: palette.surface, layer: CUT_LAYER + 1 }, x(startHour) + 1, y - 5, widthPx, 10);
    marks.text(label, [x(startHour) + 2, y], { fill: palette.mutedInk, fontSize: BUS_FONT_PX, width: roomPx + 2 });
  });
}

function drawStateOfCharge(
  { marks, palette, range, hourPx, left }: Plot,
  track: FleetTrack,
  { top, height }: Lane,
): void {
  const hours = range.endHour - range.startHour;
  const points = hourly(
    hours + 1,
    (at): Point => [left + at * hourPx, top + height * (1 - stateOfCharge(track, range.startHour + at - 1))],
  );
  // Points on a straight stretch add nothing but size to a report.
  const corners = points.filter(
    ([, y], at) => at === 0 || at === hours || Math.abs(points[at - 1][1] + points[at + 1][1] - 2 * y) > 0.02,
  );
  marks.path({ fill: palette.stored, opacity: 0.13 }, [
    ...corners,
    [points[hours][0], top + height],
    [left, top + height],
  ]);
  marks.path({ stroke: palette.stored, lineWidth: hourPx < 2 ? 0.75 : 1.25, layer: 2 }, corners);
}

export function describeFleetHour(
  { result }: ScenarioView,
  track: FleetTrack,
  hour: number,
  palette: Palette,
): TooltipRow[] {
  const { fleet, stops, chargeMw, dischargeMw, energyMwh } = track;
  const { bus, trip, drivenMwh } = stops[hour];
  const activity = activityAt(track, hour);
  const amounts = {
    charging: formatMw(chargeMw[hour]),
    feeding: formatMw(dischargeMw[hour]),
    idle: formatMw(0),
    driving: formatMwh(drivenMwh * track.drivingRatio),
  };
  const journey = trip === undefined ? undefined : fleet.trips?.[trip];
  const [before, after] = [hour - 1, hour].map((at) => formatPercent(stateOfCharge(track, at)));
  return [
    { label: ACTIVITY_LABELS[activity], value: amounts[activity], colour: palette[activity] },
    journey
      ? { label: "Trip", value: `${busLabel(journey.from)} → ${busLabel(journey.to)}` }
      : { label: "Plugged in at", value: busLabel(bus ?? "") },
    { label: "State of charge", value: before === after ? after : `${before} → ${after}`, colour: palette.stored },
    { label: "Stored at the hour's end", value: formatMwh(energyMwh[hour]) },
    ...(bus === undefined
      ? []
      : [{ label: "Price at the bus", value: formatPrice(own(result.buses, bus)?.price[hour]) }]),
  ];
}

const cutsOf = ({ result }: ScenarioView): number[] => result.subHorizons.slice(1).map(({ startHour }) => startHour);

/** A row per fleet: what it does each hour, where it is, and how full it is. */
export function timelineChart(view: ScenarioView, options: TimelineOptions = {}): TimeChart {
  const { title = "Fleet timeline", fleets = view.fleets, peakMw = peakMwByFleet([view]) } = options;
  const { density = fleets.length > MOST_ROOMY_ROWS ? "compact" : "roomy" } = options;
  const layout: RowLayout = density === "overview" ? overviewLayout(fleets.length) : LAYOUTS[density];
  const key: KeyItem[] = [
    { label: "Charging", swatch: "scale", scale: ({ chargingScale }) => chargingScale },
    { label: "Feeding back (V2G)", swatch: "scale", scale: ({ feedingScale }) => feedingScale },
    { label: "Idle", swatch: "box", colour: ({ idle }) => idle },
    { label: "Driving", swatch: "bar", colour: ({ driving }) => driving },
  ];
  if (layout.charge) key.push({ label: "State of charge, 0–100%", swatch: "line", colour: ({ stored }) => stored });
  return {
    title,
    caption: `${layout.busLabelY ? "Labels name the bus. " : ""}Stronger shades mean more power${density === "roomy" ? "; a close view gives it in MW" : ""}.`,
    key,
    rowCount: fleets.length,
    rowPx: layout.rowPx,
    cuts: cutsOf(view),
    draw: (whole) => {
      // In a comparison, the axis may run past this run's horizon.
      const plot = { ...whole, range: { ...whole.range, endHour: Math.min(whole.range.endHour, view.study.hours) } };
      for (const { row, y } of plot.range.endHour > plot.range.startHour ? plot.rows : []) {
        const track = fleets[row];
        const { id, vehicles, trips } = track.fleet;
        const inRow = ({ top, height }: Lane): Lane => ({ top: y + top, height });
        drawBars(plot, track, inRow(layout.bar), peakMw.get(id) ?? NOISE_MW);
        if (row % Math.ceil(NAME_PX / layout.rowPx) === 0)
          drawRowLabel(plot, id, y + layout.bar.top + layout.bar.height / 2);
        if (layout.busLabelY !== undefined)
          drawBusLabels(plot, track, y + layout.busLabelY, density === "compact" && plot.hourPx < ROOMY_HOUR_PX);
        if (!layout.charge) continue;
        drawStateOfCharge(plot, track, inRow(layout.charge));
        const size = trips?.length
          ? formatCount(Math.round(vehicles * track.sizeRatio), "EV")
          : formatMwh(track.fleet.maxMwh * track.sizeRatio);
        drawRowLabel(plot, size, y + layout.bar.top + layout.bar.height / 2 + 13, true);
      }
      return {};
    },
    describe: (hour, row, palette) => ({
      subject: fleets[row].fleet.id,
      rows: hour < view.study.hours ? describeFleetHour(view, fleets[row], hour, palette) : [],
    }),
  };
}
