import { formatCount } from "../../../presentation/format.js";
import { highest } from "../../../presentation/hourly.js";
import { tidyUnit } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError, isInputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import { firstValues, type ImportSession } from "../import-session.js";
import { type BodyRow, checkBody, columnName, PREVIEW_COLUMNS } from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { isBlank, requireCellsWithin } from "../sheets/sheet.js";
import { applySeries, type HourlySeries } from "./apply-series.js";
import { chooseTargets, type TargetedSeries } from "./choose-targets.js";
import { TIME_ROLES } from "./header-row.js";
import { columnsWith, hasTime, type Layout } from "./layout.js";
import { type Moment, type Moments, readMoments } from "./moments.js";
import { checkSpan, pickSpan } from "./pick-hours.js";
import { dailyMeans, showUnit, spanPreview, startPreview } from "./series-preview.js";
import { findSeries, isEmptyAt } from "./sources.js";
import { isOtherQuantity, type SeriesUse, TargetFinder, targetText } from "./targets.js";
import { Timeline } from "./timeline.js";
import { addedUp, readValues } from "./values.js";

const MOST_SERIES_DRAWN = 20;
const MOST_SERIES_TOLD = 6;

function memoized<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => made.get(key) ?? (made.set(key, make(key)).get(key) as Value);
}

function warnOfUnusedColumns(layout: Layout, session: ImportSession): void {
  const { body } = layout;
  const names = columnsWith(layout, "ignore")
    .filter(
      (column) =>
        !session.mappingFor(body.headers[column], column) && body.rows.some(({ cells }) => !isBlank(cells[column])),
    )
    .map((column) => columnName(body, column));
  if (names.length > 0)
    session.warn(`${body.sheet.source}: left out, as neither the time nor a series: ${formatList(names)}.`);
}

/** Leaves out the series that nobody chose and that are empty or hold another quantity, if others remain. */
function withoutUnusable(used: TargetedSeries[], source: string, session: ImportSession): TargetedSeries[] {
  const isUnusable = ({ isChosen, unit, parts, column }: TargetedSeries): boolean =>
    !isChosen && (isOtherQuantity(unit) || parts.every((rows) => rows.every((row) => isEmptyAt(row, column))));
  const unusable = new Set(used.filter(isUnusable));
  if (unusable.size === 0 || unusable.size === used.length) return used;
  const names = [...unusable].map(({ name, unit }) => `"${name}"${unit && ` in ${unit}`}`);
  session.warn(`${source}: left out, as empty or in a unit that is not power: ${formatList(names)}.`);
  return used.filter((series) => !unusable.has(series));
}

/** Series that were chosen for the same demand or unit are added up, and so are the numbered loads of one bus. */
function combined(all: (HourlySeries & { isChosen: boolean })[], session: ImportSession): HourlySeries[] {
  const groups = new Map<unknown, HourlySeries[]>();
  for (const series of all) {
    const adds =
      series.target.kind !== "profile" && series.holds !== "factors" && (series.isChosen || /#/.test(series.name));
    const key = adds ? targetText(series.target) : series;
    if (!groups.get(key)?.push(series)) groups.set(key, [series]);
  }
  return [...groups.values()].map((group) => {
    if (group.length === 1) return group[0];
    const name = formatList(group.map((series) => series.name));
    if (session.changes.length < MOST_SERIES_TOLD) session.changes.push(`${name} were added up.`);
    return { ...group[0], name, values: addedUp(group.map(({ values }) => values)) };
  });
}

/** Reads a sheet of hourly series into a copy of the case. */
export function importSeries(layout: Layout, use: SeriesUse, draft: CaseDraft, session: ImportSession): CaseDraft {
  const { body } = layout;
  const { source } = body.sheet;
  const finder = new TargetFinder(draft);
  const sources = findSeries(layout, finder, use, session);
  const preview = startPreview(layout, sources, use, session);
  checkBody(body, session, hasTime(layout));
  if (sources.length === 0)
    throw new InputError(`${source} has no ${body.rows.length > 0 ? "column of numbers" : "rows of values"}.`);
  warnOfUnusedColumns(layout, session);

  const all = chooseTargets(sources, body.headers, finder, use, session);
  const used = withoutUnusable(
    all.filter(({ target }) => target.kind !== "ignore"),
    source,
    session,
  );
  preview.targets = finder.choices(
    use,
    all.map(({ target }) => target),
  );
  const shown = new Map(all.slice(0, PREVIEW_COLUMNS).map((series, index) => [series, index]));
  preview.series = [...shown.keys()].map((one) => ({
    name: one.name,
    to: used.includes(one) ? targetText(one.target) : "ignore",
  }));
  if (used.length === 0)
    throw new InputError(
      `${source}: none of its series (${formatList(all.map(({ name }) => name))}) belongs to anything in the case. Say what each is for (--map).`,
    );
  // A series that would only become a new profile, and that nobody chose, may not block those that are for something.
  const isSpare = ({ isChosen, target }: TargetedSeries): boolean =>
    !isChosen && target.kind === "profile" && !finder.hasExactly(target.id);
  const needed = new Set(used.every(isSpare) ? used : used.filter((series) => !isSpare(series)));

  const momentsOf = memoized((rows: BodyRow[]): Moments => readMoments(layout, rows, session));
  const lists = [...new Set([...needed].flatMap(({ parts }) => parts))];
  const late = lists.find((rows) => momentsOf(rows).firstNumber === 1);
  if (late && lists.some((rows) => momentsOf(rows).firstNumber === 0))
    refuseFaults(source, [`row ${late[0].number}: this series lacks hour 0, which others have`]);
  const columns = [...new Set([...needed].map(({ column }) => column))];
  const isEmpty = ({ row, column }: Moment): boolean => columns.every((one) => isEmptyAt(row, column ?? one));
  const timelineOf = memoized((rows: BodyRow[]) => new Timeline(momentsOf(rows), isEmpty, source, session));
  const timeline = timelineOf(lists[0]);
  const reader = new CellReader(body, columnsWith(layout, "values"), session);
  const drawn = [...needed].filter(({ parts }) => parts[0] === lists[0]).slice(0, MOST_SERIES_DRAWN);
  preview.dailyMeans = dailyMeans(timeline, drawn, reader);
  // The window needs the file's extent even if the start that was asked for lies outside it.
  Object.assign(preview, spanPreview(timeline, { startWallMs: timeline.firstWallMs, hours: 0 }));
  const span = pickSpan(timeline, draft, source, session);
  Object.assign(preview, spanPreview(timeline, span));
  requireCellsWithin(source, used.length * span.hours);

  const cutOf = memoized((rows: BodyRow[]) => timelineOf(rows).cut(span.startWallMs, Math.max(1, span.hoursInFile)));
  const read = (one: TargetedSeries) => {
    const { values, ...told } = readValues(one, one.parts.map(cutOf), layout, reader, session);
    return {
      ...one,
      ...told,
      one,
      values: Array.from({ length: span.hours }, (_, hour) => values[hour % values.length]),
    };
  };
  const series = [...needed].map(read);
  reader.finish();
  for (const spare of used.filter((one) => !needed.has(one)))
    try {
      const result = read(spare);
      reader.finish();
      series.push(result);
    } catch (error) {
      if (!isInputError(error)) throw error;
      reader.faults.length = 0;
      Object.assign(preview.series[shown.get(spare) ?? -1] ?? {}, { to: "ignore" });
      session.warn(
        `"${spare.name}" was left out. ${error.message.split("\n").slice(0, 2).join("").replace(/ +/g, " ")}`,
      );
    }
  checkSpan(span, timeline, draft, source, session);

  const times = formatList(columnsWith(layout, ...TIME_ROLES).map((column) => columnName(body, column)));
  const from = [`${formatCount(span.hours, "hour")} from ${timeline.label(span.startWallMs)}`, ...timeline.remarks];
  session.readings.push(`${times || "The order of the rows"} as the time: ${from.join(", ")}`);
  series.forEach(({ one, name, unit, holds, values, parts }, k) => {
    const index = shown.get(one) ?? Infinity;
    if (index < MOST_SERIES_DRAWN) preview.series[index].values = values;
    showUnit(one.column, unit, session);
    const mw = holds === "mw" ? " MW" : "";
    if (parts.length > 1 && k < MOST_SERIES_TOLD)
      session.changes.push(`"${name}" is the sum of ${parts.length} series of the file.`);
    if (k < MOST_SERIES_TOLD)
      session.readings.push(
        `"${name}" ${unit ? `in ${tidyUnit(unit)}` : "without a unit"}: ${firstValues(values)}${mw}, peak ${firstValues([highest(values)])}${mw}`,
      );
  });
  const dated = span.start === undefined ? draft : { ...draft, start: span.start };
  return applySeries({ ...dated, hours: span.hours }, combined(series, session), source, session);
}
