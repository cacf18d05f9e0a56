import { sum } from "../../solver/case/series.js";
import { formatCount, formatMoney, formatMw, formatNumber } from "../format.js";
import { stretches } from "../hour-range.js";
import { clamp, rankBy } from "../hourly.js";
import type { ScenarioView, UnitTrack } from "../scenario-view.js";
import { groupUnits, hasKinds } from "../unit-groups.js";
import { startsOf, unitOutages, unitStateAt } from "../units.js";
import type { TooltipRow } from "./drawing.js";
import type { Colour, KeyItem } from "./key.js";
import { columnsOf, drawRowLabel, type TimeChart } from "./time-chart.js";

const FEW_UNITS = 12;
const STATE_LABELS = { on: "On", off: "Off", out: "Out of service" };
const PLAIN: Colour = ({ units }) => units[1];

/** The committable units: those that switch most first, and those that never run last. */
export function mostSwitchedFirst({ units }: ScenarioView): UnitTrack[] {
  const switches = (on: number[]): number => on.filter((state, hour) => hour > 0 && state !== on[hour - 1]).length;
  return rankBy(
    units.filter(({ on }) => on),
    ({ on = [] }) => switches(on) + sum(on) / (on.length + 1),
  );
}

/** The committable units, those that run longest first, which reads as the merit order. */
export function longestRunningFirst({ units }: ScenarioView): UnitTrack[] {
  return rankBy(
    units.filter(({ on }) => on),
    ({ on = [] }) => sum(on),
  );
}

function describeUnitHour(view: ScenarioView, track: UnitTrack, hour: number): TooltipRow[] {
  const { unit, mw } = track;
  const state = unitStateAt(view, track, hour);
  const all = stretches({ startHour: 0, endHour: mw.length }, (at) => unitStateAt(view, track, at));
  const { startHour, endHour } = all.find((stretch) => stretch.endHour > hour) ?? all[0];
  const starts = startsOf(track);
  const start = state === "on" ? starts.find((one) => one.hour === startHour) : undefined;
  const rows: (TooltipRow | false | undefined)[] = [
    { label: STATE_LABELS[state], value: `for ${formatCount(endHour - startHour, "hour")}` },
    state === "on" && { label: "Output", value: formatMw(mw[hour]) },
    { label: "Range when on", value: `${formatMw(unit.minMw ?? 0)} to ${formatMw(unit.maxMw)}` },
    start && { label: "Cost of this start", value: formatMoney(start.cost) },
    { label: "Starts in all", value: formatNumber(starts.length) },
  ];
  return rows.filter((row) => row !== false && row !== undefined);
}

/** A row per committable unit, with a bar for each run, filled as high as its output stands to its maximum. */
export function commitmentChart(view: ScenarioView, tracks: readonly UnitTrack[]): TimeChart {
  const rowPx = tracks.length > FEW_UNITS ? 14 : 24;
  const barPx = rowPx - (tracks.length > FEW_UNITS ? 3 : 6);
  const kinds = hasKinds(view.units) ? groupUnits(view.units).filter(({ units }) => units.some(({ on }) => on)) : [];
  const colourOf = (track: UnitTrack): Colour => kinds.find(({ units }) => units.includes(track))?.colour ?? PLAIN;
  const key: KeyItem[] = [
    ...(kinds.length > 0 ? kinds : [{ label: "On", colour: PLAIN }]).map(
      ({ label, colour }): KeyItem => ({ label, swatch: "box", colour }),
    ),
    { label: "Start", swatch: "tick", colour: ({ ink }) => ink },
  ];
  if (unitOutages(view).size > 0) key.push({ label: "Out of service", swatch: "bar", colour: ({ alarm }) => alarm });
  return {
    title: "Commitment",
    caption: "A bar is a run, filled as high as the output.",
    key,
    rowCount: tracks.length,
    rowPx,
    draw: (plot) => {
      const { marks, palette, range, x } = plot;
      for (const { row, y } of plot.rows) {
        const track = tracks[row];
        const [top, fill] = [y + (rowPx - barPx) / 2, colourOf(track)(palette)];
        const stateAt = (hour: number): string => unitStateAt(view, track, hour);
        const outputPx = (hour: number): number =>
          Math.round(barPx * clamp(track.mw[hour] / track.unit.maxMw || 0, 0, 1));
        drawRowLabel(plot, track.unit.id, y + rowPx / 2);
        for (const { x: left, width, look } of columnsOf(plot, (hour) => Number(stateAt(hour) !== "off"), stateAt)) {
          if (look === "on") marks.rect({ fill, opacity: 0.35 }, left, Math.floor(top), width, barPx);
          if (look === "out") marks.rect({ fill: palette.alarm }, left, Math.round(y + rowPx / 2 - 2), width, 3);
        }
        for (const { x: left, width, look: px } of columnsOf(plot, outputPx, outputPx))
          if (px > 0) marks.rect({ fill, layer: 2 }, left, Math.floor(top) + barPx - px, width, px);
        for (const { hour } of startsOf(track))
          if (hour >= range.startHour && hour < range.endHour)
            marks.rect({ fill: palette.ink, layer: 3 }, x(hour), Math.floor(top), plot.hourPx < 2 ? 1 : 2, barPx);
      }
      return {};
    },
    describe: (hour, row) => ({
      subject: [tracks[row].unit.id, tracks[row].unit.kind].filter(Boolean).join(", "),
      rows: describeUnitHour(view, tracks[row], hour),
    }),
  };
}

/** Without the units that never run, whose rows would be empty. */
export function runningUnitsChart(view: ScenarioView, tracks: readonly UnitTrack[]): TimeChart {
  const running = tracks.filter(({ on }) => on?.includes(1));
  if (running.length === 0 || running.length === tracks.length) return commitmentChart(view, tracks);
  const chart = commitmentChart(view, running);
  return { ...chart, caption: `${chart.caption} Never on: ${formatCount(tracks.length - running.length, "unit")}.` };
}
