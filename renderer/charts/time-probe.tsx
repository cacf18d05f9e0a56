import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Tooltip } from "../../presentation/charts/drawing.js";
import {
  PLOT_MARGIN,
  plotTopPx,
  plotWidthPx,
  type TimeChart,
  type TimeView,
} from "../../presentation/charts/time-chart.js";
import { type HourRange, rangeLabel } from "../../presentation/hour-range.js";
import { clamp } from "../../presentation/hourly.js";
import { FloatingTooltip } from "./floating-tooltip.js";
import { type TimeAxis, useCursorHour } from "./time-axis.js";
import { usePalette } from "./use-palette.js";

const LEAST_DRAG_PX = 6;
const ZOOM_STEP = 1.5;
const ZOOM_PER_WHEEL_PX = 1.003;

interface Props {
  chart: TimeChart;
  axis: TimeAxis;
  view: TimeView;
  widthPx: number;
  onScrollRows(firstRow: number): void;
  onOpenRow?(row: number): void;
}

/** Lies over an hourly chart and takes its pointer and keys: cursor, tooltip, zoom, and scrolling of rows. */
export function TimeProbe({
  chart,
  axis,
  view: { firstRow, rowsInView },
  widthPx,
  onScrollRows,
  onOpenRow,
}: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const [probe, setProbe] = useState<{ rowInView: number; pointer?: { x: number; y: number } }>();
  const [dragFromX, setDragFromX] = useState<number>();
  const [cursorHour, palette] = [useCursorHour(axis), usePalette()];
  const { calendar, range, cursor } = axis;
  const lengthHours = range.endHour - range.startHour;
  const hourPx = plotWidthPx(widthPx) / lengthHours;
  const top = plotTopPx(chart, widthPx);

  const box = (): DOMRect => (element.current as HTMLDivElement).getBoundingClientRect();
  const inRange = (hour: number): number => clamp(hour, range.startHour, range.endHour - 1);
  const hourAt = (x: number): number =>
    inRange(range.startHour + Math.floor((x - box().left - PLOT_MARGIN.leftPx) / hourPx));
  const leftOf = (hour: number): number => PLOT_MARGIN.leftPx + (hour - range.startHour) * hourPx;
  const dragged = (toX: number): HourRange | undefined =>
    dragFromX === undefined || Math.abs(toX - dragFromX) < LEAST_DRAG_PX
      ? undefined
      : { startHour: hourAt(Math.min(dragFromX, toX)), endHour: hourAt(Math.max(dragFromX, toX)) + 1 };

  const leave = (): void => {
    setProbe(undefined);
    cursor.moveTo(undefined);
  };
  const rowInViewAt = (y: number): number => clamp(Math.floor((y - box().top) / chart.rowPx), 0, rowsInView - 1);
  const onPointerMove = ({ clientX: x, clientY: y }: PointerEvent): void => {
    setProbe({ rowInView: rowInViewAt(y), pointer: { x, y } });
    cursor.moveTo(hourAt(x));
  };
  const onPointerDown = ({ button, clientX, pointerId }: PointerEvent): void => {
    const target = element.current as HTMLDivElement;
    if (button !== 0 || clientX - box().left > target.clientWidth) return;
    target.setPointerCapture(pointerId);
    setDragFromX(clientX);
  };
  const onPointerUp = ({ clientX, clientY }: PointerEvent): void => {
    const picked = dragged(clientX);
    setDragFromX(undefined);
    if (picked) axis.show(picked.startHour, picked.endHour - picked.startHour);
    else if (dragFromX !== undefined && chart.rowCount > 0) onOpenRow?.(firstRow + rowInViewAt(clientY));
  };
  const onWheel = (event: WheelEvent): void => {
    const sidewaysPx = event.shiftKey
      ? event.deltaX || event.deltaY
      : Math.abs(event.deltaX) > Math.abs(event.deltaY)
        ? event.deltaX
        : 0;
    if (event.ctrlKey || event.metaKey) axis.zoom(ZOOM_PER_WHEEL_PX ** event.deltaY, hourAt(event.clientX));
    else if (sidewaysPx)
      axis.show(range.startHour + Math.sign(sidewaysPx) * Math.max(1, Math.abs(sidewaysPx) / hourPx), lengthHours);
    else return;
    event.preventDefault();
  };

  const hour = inRange(cursorHour ?? range.startHour);
  const row = Math.min(firstRow + (probe?.rowInView ?? 0), chart.rowCount - 1);
  const goTo = (wantedHour: number, wantedRow: number): void => {
    const [newHour, newRow] = [clamp(wantedHour, 0, calendar.hours - 1), clamp(wantedRow, 0, chart.rowCount - 1)];
    const newFirstRow = clamp(firstRow, newRow - rowsInView + 1, newRow);
    if (newHour !== inRange(newHour)) axis.show(range.startHour + newHour - inRange(newHour), lengthHours);
    element.current?.scrollTo({ top: newFirstRow * chart.rowPx });
    onScrollRows(newFirstRow);
    setProbe({ rowInView: newRow - newFirstRow });
    cursor.moveTo(newHour);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = event.shiftKey ? 24 : 1;
    const rowKeys = { ArrowUp: -1, ArrowDown: 1, PageUp: -rowsInView, PageDown: rowsInView };
    const actions: Record<string, () => void> = {
      ArrowLeft: () => goTo(hour - step, row),
      ArrowRight: () => goTo(hour + step, row),
      Home: () => goTo(0, row),
      End: () => goTo(calendar.hours, row),
      "+": () => axis.zoom(1 / ZOOM_STEP, hour),
      "=": () => axis.zoom(1 / ZOOM_STEP, hour),
      "-": () => axis.zoom(ZOOM_STEP, hour),
      "0": () => axis.show(0, calendar.hours),
      Escape: leave,
      ...(onOpenRow && row >= 0 && { Enter: () => onOpenRow(row) }),
      ...(chart.rowCount > 1 &&
        Object.fromEntries(Object.entries(rowKeys).map(([key, rows]) => [key, () => goTo(hour, row + rows)]))),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  };

  const selection = probe?.pointer && dragged(probe.pointer.x);
  const marked = selection ?? (cursorHour === hour ? { startHour: hour, endHour: hour + 1 } : undefined);
  const { subject, rows = [] } = probe && row >= 0 && !selection ? chart.describe(hour, row, palette) : {};
  const tooltip: Tooltip = {
    title: [subject, rangeLabel(calendar, marked ?? { startHour: hour, endHour: hour + 1 })]
      .filter(Boolean)
      .join(" · "),
    rows,
  };
  const anchor =
    probe &&
    (probe.pointer ?? { x: box().left + leftOf(hour + 1), y: box().top + (probe.rowInView + 0.5) * chart.rowPx });
  const plotStyle = { top: `${top}px`, height: `${rowsInView * chart.rowPx}px` };
  return (
    <>
      {marked && (
        <div
          class="time-cursor"
          style={{
            ...plotStyle,
            left: `${leftOf(marked.startHour)}px`,
            width: `${(marked.endHour - marked.startHour) * hourPx}px`,
          }}
        />
      )}
      {probe && chart.rowCount > 1 && (
        <div
          class="row-cursor"
          style={{ top: `${top + probe.rowInView * chart.rowPx}px`, height: `${chart.rowPx}px` }}
        />
      )}
      <div
        ref={element}
        class="time-probe"
        style={plotStyle}
        role="slider"
        tabIndex={0}
        aria-label={`Cursor of ${chart.title}`}
        aria-valuemin={0}
        aria-valuemax={calendar.hours - 1}
        aria-valuenow={hour}
        aria-valuetext={[tooltip.title, ...rows.map(({ label, value }) => `${label} ${value}`)].join(", ")}
        onScroll={({ currentTarget }) => onScrollRows(Math.round(currentTarget.scrollTop / chart.rowPx))}
        onFocus={({ currentTarget }) => currentTarget.matches(":focus-visible") && goTo(hour, row)}
        onBlur={leave}
        onPointerLeave={leave}
        onPointerCancel={() => setDragFromX(undefined)}
        onDblClick={() => axis.show(0, calendar.hours)}
        {...{ onPointerMove, onPointerDown, onPointerUp, onWheel, onKeyDown }}
      >
        <div style={{ height: `${chart.rowCount * chart.rowPx}px` }} />
      </div>
      {anchor && row >= 0 && <FloatingTooltip tooltip={tooltip} {...anchor} />}
    </>
  );
}
