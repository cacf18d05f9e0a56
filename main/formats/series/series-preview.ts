import { tidyUnit } from "../../../presentation/spreadsheet/units.js";
import { HOUR_MS } from "../../../solver/case/hour-labels.js";
import type { ImportSession } from "../import-session.js";
import type { SeriesPreview } from "../import-types.js";
import { PREVIEW_COLUMNS, previewRows } from "../sheets/body.js";
import type { CellReader } from "../sheets/cell-reader.js";
import { type Layout, ROLE_CHOICES } from "./layout.js";
import { type Span, startText } from "./pick-hours.js";
import type { SeriesSource } from "./sources.js";
import type { SeriesUse } from "./targets.js";
import type { Timeline } from "./timeline.js";

const SERIES_UNITS = ["", "MW", "kW", "GW", "MWh", "kWh", "pu", "%"];
const MOST_PREVIEW_DAYS = 4000;

/** Puts the columns into the session's preview, and returns the part that is filled in as the series are read. */
export function startPreview(
  { body, roles }: Layout,
  sources: SeriesSource[],
  use: SeriesUse,
  session: ImportSession,
): SeriesPreview {
  const columns = body.headers
    .slice(0, PREVIEW_COLUMNS)
    .map((header, column) => ({ header, to: roles[column], unit: "", units: [] }));
  const hourly: SeriesPreview = { fileHours: 0, offsetHours: 0, hours: 0, dailyMeans: [], series: [], targets: [] };
  session.preview = { ...previewRows(body), table: use, isHourly: true, choices: ROLE_CHOICES, columns, hourly };
  for (const [column, unit] of new Map(sources.map((series) => [series.column, series.unit])))
    showUnit(column, unit, session);
  return hourly;
}

export function showUnit(column: number, given: string, { preview }: ImportSession): void {
  const unit = tidyUnit(given);
  Object.assign(preview?.columns[column] ?? {}, { unit, units: [...new Set([...SERIES_UNITS, unit])] });
}

/** For picking a week by eye. Cells that cannot be read are passed over. */
export function dailyMeans(timeline: Timeline, series: SeriesSource[], reader: CellReader): (number | null)[] {
  const [sums, counts]: number[][] = [[], []];
  for (const [day, { row, column }] of timeline.byDay()) {
    if (day >= MOST_PREVIEW_DAYS) break;
    const sum = series.reduce((total, one) => total + reader.peekNumber(row, column ?? one.column), 0);
    if (Number.isNaN(sum)) continue;
    sums[day] = (sums[day] ?? 0) + sum;
    counts[day] = (counts[day] ?? 0) + 1;
  }
  return Array.from(sums, (sum, day) => (sum === undefined ? null : sum / counts[day]));
}

export function spanPreview(
  timeline: Timeline,
  { startWallMs, hours }: Pick<Span, "startWallMs" | "hours">,
): Omit<SeriesPreview, "series" | "targets" | "dailyMeans"> {
  const { firstWallMs, isDated } = timeline;
  return {
    ...(isDated && { firstDate: startText(firstWallMs) }),
    fileHours: timeline.hoursFrom(firstWallMs),
    offsetHours: Math.round((startWallMs - firstWallMs) / HOUR_MS),
    hours,
  };
}
