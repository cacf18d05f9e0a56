import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import { refuseFaults } from "../faults.js";
import type { ImportSession } from "../import-session.js";
import type { Mapping } from "../import-types.js";
import { type BodyRow, checkBody, columnName, PREVIEW_COLUMNS } from "../sheets/body.js";
import { CellReader } from "../sheets/cell-reader.js";
import { isBlank, requireCellsWithin } from "../sheets/sheet.js";
import { applySeries, type HourlySeries } from "./apply-series.js";
import { columnsWith, type Layout, ROLE_CHOICES } from "./layout.js";
import { type Moment, MomentReader } from "./moments.js";
import { checkSpan, pickSpan } from "./pick-hours.js";
import { dailyMeans, spanPreview, startPreview } from "./series-preview.js";
import { findSeries, readValues, type SeriesSource } from "./sources.js";
import { type SeriesUse, type Target, TargetFinder, targetText } from "./targets.js";
import { Timeline } from "./timeline.js";

const MOST_SERIES_DRAWN = 20;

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

/** The timeline of each list of rows that the series have. */
function readTimelines(layout: Layout, sources: SeriesSource[], session: ImportSession): Map<BodyRow[], Timeline> {
  const { sheet, headers } = layout.body;
  const timeHeaders = columnsWith(layout, "date", "hour")
    .map((column) => headers[column])
    .join();
  const lists = [...new Set(sources.map(({ rows }) => rows))];
  const moments = lists.map((rows) => new MomentReader(layout, rows, session).read());
  const late = moments.findIndex(({ firstNumber }) => firstNumber === 1);
  if (late >= 0 && moments.some(({ firstNumber }) => firstNumber === 0))
    refuseFaults(sheet.source, [`row ${lists[late][0].number}: this series lacks hour 0, which others have`]);
  return new Map(lists.map((rows, k) => [rows, new Timeline(moments[k], timeHeaders, sheet.source, session)]));
}

/** Reads a sheet of hourly series into a copy of the case. */
export function importSeries(layout: Layout, use: SeriesUse, draft: CaseDraft, session: ImportSession): CaseDraft {
  const { body } = layout;
  const { source } = body.sheet;
  const all = findSeries(layout, draft, session);
  const preview = startPreview(layout, all, use, session);
  checkBody(body, session);
  if (all.length === 0)
    throw new InputError(`${source} has no ${body.rows.length > 0 ? "column of numbers" : "rows of values"}.`);
  warnOfUnusedColumns(layout, session);

  const finder = new TargetFinder(draft);
  const targets = chooseTargets(all, finder, use, session);
  preview.targets = finder.choices(use, targets);
  preview.series = all.slice(0, PREVIEW_COLUMNS).map(({ name }, k) => ({ name, to: targetText(targets[k]) }));
  const used = all
    .map((series, index) => ({ ...series, index, target: targets[index] }))
    .filter(({ target }) => target.kind !== "ignore");
  if (used.length === 0)
    throw new InputError(
      `${source}: none of its series (${formatList(all.map(({ name }) => name))}) belongs to anything in the case. Say what each is for (--map).`,
    );

  const timelines = readTimelines(layout, used, session);
  const [[firstRows, timeline]] = timelines;
  const reader = new CellReader(body, columnsWith(layout, "values"), session);
  preview.dailyMeans = dailyMeans(
    timeline,
    used.filter(({ rows }) => rows === firstRows).slice(0, MOST_SERIES_DRAWN),
    reader,
  );
  // The window needs the file's extent even if the start that was asked for lies outside it.
  Object.assign(preview, spanPreview(timeline, { startWallMs: timeline.firstWallMs, hours: 0 }));
  const span = pickSpan(timeline, draft, source, session);
  Object.assign(preview, spanPreview(timeline, span));
  requireCellsWithin(source, used.length * span.hours);

  const cuts = new Map(
    [...timelines].map(([rows, each]) => [rows, each.cut(span.startWallMs, Math.max(1, span.hoursInFile))]),
  );
  const series = used.map((one): HourlySeries => {
    const { values, holds } = readValues(one, cuts.get(one.rows) as Moment[][], reader, source);
    const repeated = Array.from({ length: span.hours }, (_, hour) => values[hour % values.length]);
    return { name: one.name, target: one.target, holds, values: repeated };
  });
  reader.finish();
  checkSpan(span, timeline, draft, source, session);
  for (const [k, { index }] of used.entries())
    if (index < MOST_SERIES_DRAWN) preview.series[index].values = series[k].values;
  const dated = span.start === undefined ? draft : { ...draft, start: span.start };
  return applySeries({ ...dated, hours: span.hours }, series, source, session);
}
