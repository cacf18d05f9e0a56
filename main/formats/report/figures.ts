import { init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { finishOption, type Picture } from "../../../presentation/charts/drawing.js";
import { type TimeChart, timePicture } from "../../../presentation/charts/time-chart.js";
import { formatNumber } from "../../../presentation/format.js";
import { type HourRange, rangeLabel } from "../../../presentation/hour-range.js";
import { PALETTES } from "../../../presentation/palette.js";
import type { Calendar } from "../../../solver/case/hour-labels.js";
import { Html, html, section } from "./html.js";

use(SVGRenderer);

/** Scaled to the width of a page, 11 px text comes out at about 7 pt. */
const FIGURE_WIDTH_PX = 860;
const MOST_PLOT_PX = 620;

/** Drops what ECharts adds for interaction, and digits that no printer can show. The page sets the font whose widths ECharts assumes. */
function slim(svg: string): string {
  return svg
    .replace(/<style[^>]*>[\s\S]*?<\/style>/g, "")
    .replace(/<[^>]+>/g, (tag) =>
      tag.replace(/ (?:class|pointer-events|ecmeta_\w+|xmlns(?::xlink)?)="[^"]*"|font-family:[^;"]*;?/g, ""),
    )
    .replace(/ d="[^"<>]*"/g, (path) => path.replace(/(\.\d)\d+/g, "$1"));
}

export function pictureSection({ title, caption, heightPx, draw }: Picture): Html {
  const chart = init(null, undefined, { renderer: "svg", ssr: true, width: FIGURE_WIDTH_PX, height: heightPx });
  try {
    chart.setOption(finishOption(draw, { widthPx: FIGURE_WIDTH_PX, heightPx, palette: PALETTES.light }));
    return section(
      title,
      caption,
      html`<div role="img" aria-label="${title}">${new Html(slim(chart.renderToSVGString()))}</div>`,
    );
  } finally {
    chart.dispose();
  }
}

interface Excerpt {
  /** The whole horizon by default. */
  range?: HourRange;
  mostRows?: number;
  /** What the first rows are, where some are left out. */
  order?: string;
}

/** Paper cannot scroll or zoom, so the caption says which rows and hours are shown. */
export function timeSection(
  chart: TimeChart,
  calendar: Calendar,
  { range, order = "first", mostRows = Math.floor(MOST_PLOT_PX / chart.rowPx) }: Excerpt = {},
): Html {
  const rowsInView = Math.min(chart.rowCount, mostRows);
  const view = { calendar, range: range ?? { startHour: 0, endHour: calendar.hours }, firstRow: 0, rowsInView };
  const caption = [
    chart.caption,
    range && range.endHour - range.startHour < calendar.hours && `Shown: ${rangeLabel(calendar, range)}.`,
    rowsInView < chart.rowCount &&
      `Of ${formatNumber(chart.rowCount)} rows, these are the ${order} ${formatNumber(rowsInView)}.`,
  ];
  return pictureSection({ ...timePicture(chart, view, FIGURE_WIDTH_PX), caption: caption.filter(Boolean).join(" ") });
}
