import { ChevronLeft, ChevronRight, ZoomIn, ZoomOut } from "lucide";
import type { JSX } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { rangeLabel } from "../../presentation/hour-range.js";
import { highest, lowest } from "../../presentation/hourly.js";
import { hourOfDay, WEEK_HOURS } from "../../solver/case/hour-labels.js";
import { Button, IconButton } from "../ui/button.js";
import type { TimeAxis } from "./time-axis.js";

const HINT =
  "Drag across a chart to zoom in, and double-click to see all. Ctrl and the wheel zoom; Shift and the wheel move.";

/** The whole horizon in miniature, with the hours in view marked. Dragging moves them. */
function Overview({ axis: { calendar, range, show }, demandMw }: { axis: TimeAxis; demandMw: number[] }): JSX.Element {
  const gripHours = useRef(0);
  const lengthHours = range.endHour - range.startHour;
  const outline = useMemo(() => {
    const [low, high] = [lowest(demandMw), highest(demandMw)];
    return `M0 1${demandMw.map((mw, hour) => `L${hour + 0.5} ${(0.85 - (0.7 * (mw - low)) / (high - low || 1)).toFixed(2)}`).join("")}L${demandMw.length} 1Z`;
  }, [demandMw]);
  const follow = (event: PointerEvent): void => {
    const strip = event.currentTarget as SVGElement;
    const { left, width } = strip.getBoundingClientRect();
    const hour = ((event.clientX - left) / width) * calendar.hours;
    if (event.type === "pointerdown") {
      strip.setPointerCapture(event.pointerId);
      gripHours.current = hour >= range.startHour && hour < range.endHour ? hour - range.startHour : lengthHours / 2;
    }
    if (strip.hasPointerCapture(event.pointerId)) show(hour - gripHours.current, lengthHours);
  };
  return (
    <svg
      class="time-overview"
      viewBox={`0 0 ${calendar.hours} 1`}
      preserveAspectRatio="none"
      aria-hidden="true"
      onPointerDown={follow}
      onPointerMove={follow}
    >
      <path d={outline} />
      <rect x={range.startHour} width={lengthHours} height={1} />
    </svg>
  );
}

/** Zooms and moves all the charts on an axis. Nothing is shown for a horizon too short to zoom. */
export function TimeNavigator({ axis, demandMw }: { axis: TimeAxis; demandMw: number[] }): JSX.Element | null {
  const { calendar, range, show, zoom } = axis;
  if (calendar.hours < 6) return null;
  const lengthHours = range.endHour - range.startHour;
  const dayStart = range.startHour - hourOfDay(calendar, range.startHour);
  const spans = [
    { label: "Day", hours: 24 },
    { label: "Week", hours: WEEK_HOURS },
  ].filter(({ hours }) => hours < calendar.hours);
  return (
    <fieldset class="time-navigator" aria-label="Hours in view" title={HINT}>
      <output class="muted truncated">{rangeLabel(calendar, range)}</output>
      <IconButton
        icon={ChevronLeft}
        label="Earlier"
        disabled={range.startHour === 0}
        onClick={() => show(range.startHour - lengthHours, lengthHours)}
      />
      <Overview axis={axis} demandMw={demandMw} />
      <IconButton
        icon={ChevronRight}
        label="Later"
        disabled={range.endHour === calendar.hours}
        onClick={() => show(range.endHour, lengthHours)}
      />
      {[...spans, { label: "All", hours: calendar.hours }].map(({ label, hours }) => (
        <Button key={label} variant="quiet" aria-pressed={hours === lengthHours} onClick={() => show(dayStart, hours)}>
          {label}
        </Button>
      ))}
      <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom(0.5)} />
      <IconButton icon={ZoomOut} label="Zoom out" disabled={lengthHours === calendar.hours} onClick={() => zoom(2)} />
    </fieldset>
  );
}
