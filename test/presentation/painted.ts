import { drawTimeChart, PLOT_MARGIN } from "../../presentation/charts/time-chart.js";
import { PALETTES } from "../../presentation/palette.js";

export const palette = PALETTES.light;
const HOUR_PX = 100;

/** What a chart paints in its plot: rectangles as [first hour, end hour, fill, any opacity], and texts. */
export function painted(chart, hours = 6, leastHours = 1) {
  const timeView = { calendar: { hours }, range: { startHour: 0, endHour: hours }, firstRow: 0, rowsInView: 1 };
  const widthPx = PLOT_MARGIN.leftPx + hours * HOUR_PX + PLOT_MARGIN.rightPx;
  const { graphic } = drawTimeChart(chart, timeView)({ widthPx, heightPx: 200, palette });
  const cells = [];
  const hourAt = (x) => (x - PLOT_MARGIN.leftPx) / HOUR_PX;
  for (const { shape, style } of graphic) {
    const rect = (x, _y, width) =>
      width >= leastHours * HOUR_PX &&
      cells.push([hourAt(x), hourAt(x + width), style.fill, ...(style.opacity ? [style.opacity] : [])]);
    shape?.outline.trace({ rect, moveTo() {}, lineTo() {} });
  }
  return { cells: cells.sort((a, b) => a[0] - b[0]), texts: graphic.flatMap(({ style }) => style.text ?? []) };
}

export const described = (chart, hour) =>
  Object.fromEntries(chart.describe(hour, 0, palette).rows.map(({ label, value }) => [label, value]));
