import { formatList } from "../../../presentation/format.js";
import { readText } from "../../../solver/case/cell-text.js";
import { headerReadings } from "../../../solver/case/column-names.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Field } from "../../../solver/case/field.js";
import { readQuantity } from "../../../solver/case/number-text.js";
import { InputError } from "../../../solver/case/problem.js";
import { own } from "../../../solver/case/records.js";
import { scaled, unitFactor } from "../../../solver/case/units.js";
import type { ImportSession } from "../import-session.js";
import type { Mapping, SeriesPreview } from "../import-types.js";
import { type BodyRow, checkBody, columnName, PREVIEW_COLUMNS, previewRows } from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { columnLetters, isBlank, textOf } from "../sheets/sheet.js";
import { applySeries, type HourlySeries } from "./apply-series.js";
import { type Layout, ROLE_CHOICES } from "./layout.js";
import { type Moment, MomentReader } from "./moments.js";
import { checkSpan, pickSpan, type Span, startText } from "./pick-hours.js";
import { type SeriesUse, type Target, TargetFinder, targetText } from "./targets.js";
import { Timeline } from "./timeline.js";
import { HOUR_MS } from "./timestamp.js";

/** Where the values of one series stand. Series that share their rows share one list of them. */
export interface SeriesSource {
  name: string;
  unit: string;
  rows: BodyRow[];
  column: number;
  /** Set when the series has its column to itself. */
  header?: string;
}

const SERIES_UNITS = ["", "MW", "kW", "GW", "MWh", "kWh", "pu", "%"];
const MOST_PREVIEW_DAYS = 4000;

/** "Load (kW)" is the series "Load" in kW, unless the case knows something by the whole name. */
function nameAndUnit(header: string, draft: CaseDraft): { name: string; unit: string } {
  const whole = readText(header);
  const isKnown = own(draft.profiles, whole) !== undefined && !/[)\]]$/.test(whole);
  const { name, unit } = headerReadings(header).find((reading) => reading.unit !== "") ?? { name: whole, unit: "" };
  const isGlued = name !== "" && /^[a-z]/i.test(whole.slice(name.length)) && !/^[kmg]w/i.test(unit);
  return isGlued ? { name: whole, unit: "" } : { name: isKnown ? whole : name, unit };
}

export function findSeries(
  { body, roles, hoursAcross }: Layout,
  draft: CaseDraft,
  session: ImportSession,
): SeriesSource[] {
  const valueColumns = [...roles.keys()].filter((column) => roles[column] === "values");
  const columns = hoursAcross ? valueColumns.slice(0, 1) : valueColumns;
  const nameColumn = roles.indexOf("name");
  const rowsByName = new Map<string, BodyRow[]>();
  for (const row of body.rows) {
    const name = nameColumn < 0 ? "" : readText(String(row.cells[nameColumn] ?? ""));
    if (!rowsByName.get(name)?.push(row)) rowsByName.set(name, [row]);
  }
  return [...rowsByName].flatMap(([rowName, rows]) =>
    columns.map((column) => {
      const header = nameAndUnit(body.headers[column], draft);
      const columnLabel = hoursAcross || (rowName && columns.length === 1) ? "" : header.name;
      const unnamed = columns.length === 1 ? "series" : `column ${columnLetters(column)}`;
      const name = [rowName, columnLabel].filter(Boolean).join(" ") || unnamed;
      const hasUnit = ({ unit }: Mapping): boolean => unit !== undefined;
      const { unit = header.unit } =
        session.mappingFor(body.headers[column], column, hasUnit) ?? session.mappingFor(name, undefined, hasUnit) ?? {};
      return { name, unit, rows, column, ...(!rowName && { header: body.headers[column] }) };
    }),
  );
}

function valueField(unit: string | undefined): Field {
  return { kind: "number", label: "Value", meaning: "", unit };
}

/** The mean of each hour's values in MW or as factors. Energy per period is summed, which gives the mean power. */
function readValues(
  series: SeriesSource,
  hours: Moment[][],
  reader: CellReader,
  source: string,
): Pick<HourlySeries, "values" | "holds"> {
  const [{ row, column = series.column }] = hours[0];
  const unit = series.unit || (readQuantity(textOf(row.cells[column]), ".").value?.unit ?? "");
  const fieldUnit =
    unit === "" ? undefined : ["MW", "MWh", "ratio"].find((known) => unitFactor(unit, known) !== undefined);
  if (series.unit !== "" && !fieldUnit)
    throw new InputError(`${source}: "${series.name}" is in ${unit}, and must be power, energy or a factor.`);
  const field = valueField(fieldUnit);
  const values = hours.map((moments) => {
    const sum = moments.reduce(
      (total, moment) => total + reader.readNumber(moment.row, moment.column ?? series.column, field, series.unit),
      0,
    );
    return moments.length === 1
      ? sum
      : Number((fieldUnit === "MWh" ? sum : scaled(sum, 1 / moments.length)).toPrecision(15));
  });
  return { values, holds: fieldUnit === undefined ? undefined : fieldUnit === "ratio" ? "factors" : "mw" };
}

/** For picking a week by eye. Cells that cannot be read are passed over. */
function dailyMeans(timeline: Timeline, series: SeriesSource[], reader: CellReader): (number | null)[] {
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

function chooseTargets(
  sources: SeriesSource[],
  finder: TargetFinder,
  use: SeriesUse,
  session: ImportSession,
): Target[] {
  const guesses = finder.guess(
    sources.map(({ name }) => name),
    use,
  );
  const isTarget = ({ to }: Mapping): boolean => to !== undefined && !ROLE_CHOICES.some(({ value }) => value === to);
  const chosen = sources.map(
    ({ name, column, header }) =>
      (
        session.mappingFor(name, undefined, isTarget) ??
        (header === undefined ? undefined : session.mappingFor(header, column, isTarget))
      )?.to,
  );
  const guessed = (test: (name: string, target: Target) => boolean): string[] =>
    sources.flatMap(({ name }, k) => (!chosen[k] && test(name, guesses[k]) ? [`"${name}"`] : []));
  const unknown = guessed((_, { kind }) => kind === "ignore");
  if (unknown.length > 0)
    session.warn(
      `Left out, because the case has no ${use === "loads" ? "load, bus or area" : "generator"} of that name: ${formatList(unknown)}. Say what each is for (--map).`,
    );
  for (const kind of ["bus", "area"]) {
    const doubtful = guessed((name, target) => target.kind === kind && finder.isDoubtful(name));
    if (doubtful.length > 0)
      session.warn(
        `Names that fit both a bus and an area were each taken for the ${kind}: ${formatList(doubtful)}. If not, say so (--map).`,
      );
  }
  return sources.map(({ name }, k) => (chosen[k] ? finder.parse(chosen[k], name) : guesses[k]));
}

function spanPreview(
  timeline: Timeline,
  { startWallMs, hours }: Pick<Span, "startWallMs" | "hours">,
): Omit<SeriesPreview, "series" | "targets" | "dailyMeans"> {
  const { firstWallMs, isDated } = timeline;
  return {
    ...(isDated && { firstDate: startText(firstWallMs), startDate: startText(startWallMs) }),
    fileHours: timeline.hoursFrom(firstWallMs),
    offsetHours: Math.round((startWallMs - firstWallMs) / HOUR_MS),
    hours,
  };
}

/** Reads a sheet of hourly series into a copy of the case. */
export function importSeries(layout: Layout, use: SeriesUse, draft: CaseDraft, session: ImportSession): CaseDraft {
  const { body, roles } = layout;
  const { source } = body.sheet;
  const sources = findSeries(layout, draft, session);
  const finder = new TargetFinder(draft);
  const unitAt = new Map(sources.map(({ column, unit }) => [column, unit]));
  const hourly: SeriesPreview = { fileHours: 0, offsetHours: 0, hours: 0, dailyMeans: [], series: [], targets: [] };
  const columns = body.headers.slice(0, PREVIEW_COLUMNS).map((header, column) => {
    const unit =
      SERIES_UNITS.find((known) => known.toLowerCase() === unitAt.get(column)?.toLowerCase()) ?? unitAt.get(column);
    return {
      header,
      to: roles[column],
      unit: unit ?? "",
      units: unit === undefined ? [] : [...new Set([...SERIES_UNITS, unit])],
    };
  });
  session.preview = { ...previewRows(body), table: use, isHourly: true, choices: ROLE_CHOICES, columns, hourly };
  checkBody(body, session);
  if (sources.length === 0)
    throw new InputError(`${source} has no ${body.rows.length > 0 ? "column of numbers" : "rows of values"}.`);
  const targets = chooseTargets(sources, finder, use, session);
  hourly.targets = finder.choices(use, targets);
  hourly.series = sources.slice(0, PREVIEW_COLUMNS).map(({ name }, k) => ({ name, to: targetText(targets[k]) }));
  const ignored = [...roles.keys()].filter(
    (column) =>
      roles[column] === "ignore" &&
      !session.mappingFor(body.headers[column], column) &&
      body.rows.some(({ cells }) => !isBlank(cells[column])),
  );
  if (ignored.length > 0)
    session.warn(
      `${source}: left out, as neither the time nor a series: ${formatList(ignored.map((column) => columnName(body, column)))}.`,
    );

  const timeHeaders = body.headers.filter((_, column) => roles[column] === "date" || roles[column] === "hour").join();
  const timelines = new Map<BodyRow[], Timeline>();
  const timelineOf = ({ rows }: SeriesSource): Timeline => {
    const timeline =
      timelines.get(rows) ?? new Timeline(new MomentReader(layout, rows, session).read(), timeHeaders, source, session);
    timelines.set(rows, timeline);
    return timeline;
  };
  const used = [...sources.keys()].filter((k) => targets[k].kind !== "ignore");
  const leader = sources[used[0] ?? 0];
  const reader = new CellReader(
    body,
    [...roles.keys()].filter((column) => roles[column] === "values"),
    session,
  );
  hourly.dailyMeans = dailyMeans(
    timelineOf(leader),
    sources.filter(({ rows }) => rows === leader.rows).slice(0, 10),
    reader,
  );
  const { firstWallMs } = timelineOf(leader);
  // The window needs the file's extent even if the start that was asked for lies outside it.
  Object.assign(hourly, spanPreview(timelineOf(leader), { startWallMs: firstWallMs, hours: 0 }));
  const span = pickSpan(timelineOf(leader), draft, source, session);
  Object.assign(hourly, spanPreview(timelineOf(leader), span));
  if (used.length === 0)
    throw new InputError(
      `${source}: none of its series (${formatList(sources.map(({ name }) => name))}) belongs to anything in the case. Say what each is for (--map).`,
    );

  const cuts = new Map<BodyRow[], Moment[][]>();
  const series = used.map((k): HourlySeries => {
    const { name, rows } = sources[k];
    const hours = cuts.get(rows) ?? timelineOf(sources[k]).cut(span.startWallMs, Math.max(1, span.hoursInFile));
    cuts.set(rows, hours);
    const { values, holds } = readValues(sources[k], hours, reader, source);
    return {
      name,
      target: targets[k],
      holds,
      values: Array.from({ length: span.hours }, (_, hour) => values[hour % values.length]),
    };
  });
  reader.finish();
  checkSpan(span, timelineOf(leader), draft, source, session);
  for (const [index, k] of used.entries())
    if (hourly.series[k] && k < 20) hourly.series[k].values = series[index].values;
  const dated = span.start === undefined ? draft : { ...draft, start: span.start };
  return applySeries({ ...dated, hours: span.hours }, series, source, session);
}
