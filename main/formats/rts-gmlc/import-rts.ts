import type { CaseDraft } from "../../../solver/case/draft.js";
import { WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { formatList } from "../../../solver/case/wording.js";
import type { GridOffers } from "../grids/grid-options.js";
import { ImportSession } from "../import-session.js";
import { importSheet } from "../import-sheet.js";
import type { ImportOptions } from "../import-types.js";
import type { BookPage } from "../sheets/sheet.js";
import { findSourceTables, importSourceTable, withIdleUnits } from "./tables.js";

/** The day-ahead series by their files' names. RTS-GMLC fixes the output of hydro and rooftop solar units. */
const SERIES: [name: RegExp, options: ImportOptions][] = [
  [/^DAY_AHEAD_regional_Load$/i, { table: "loads" }],
  [/^DAY_AHEAD_(?:wind|pv)$/i, { table: "profiles" }],
  [/^DAY_AHEAD_(?:hydro|rtpv)$/i, { table: "profiles", dispatch: "must-take" }],
];

async function importSeries(
  pages: BookPage[],
  grid: CaseDraft,
  session: ImportSession,
  read: Set<BookPage>,
): Promise<CaseDraft> {
  const hours = session.options.hours ?? Number(grid.hours ?? WEEK_HOURS);
  let [draft, start] = [grid, session.options.start];
  for (const [name, options] of SERIES)
    for (const page of pages.filter((page) => name.test(page.name))) {
      const own = new ImportSession({ ...session.options, ...options, hours, start });
      draft = importSheet(await page.read(), options.table ?? "profiles", draft, own);
      own.warnings.forEach(session.warn);
      session.changes.push(...own.changes);
      start ??= draft.start as string | undefined;
      read.add(page);
    }
  return draft;
}

/**
 * Reads RTS-GMLC's source tables into a copy of the case: one of them, or a folder of them with its day-ahead series.
 * Returns undefined for other sheets, and when the user has said how to read them.
 */
export async function importRtsGmlc(
  allPages: BookPage[],
  into: CaseDraft,
  session: ImportSession,
): Promise<{ draft: CaseDraft; isWhole: boolean; offers: GridOffers } | undefined> {
  const {
    sheet,
    table,
    mappings = [],
    headerRow,
    commitment = "yes",
    links = "yes",
    emergency = "c",
  } = session.options;
  if (mappings.length > 0 || headerRow !== undefined) return undefined;
  const pages = allPages.filter(({ name }) => sheet === undefined || name.toLowerCase() === sheet.toLowerCase());
  const tables = await findSourceTables(pages, table);
  if (tables.length === 0) return undefined;
  const isWhole = pages.length > 1 && table === undefined;
  const read = new Set(tables.map(({ page }) => page));
  let draft = into;
  for (const source of tables) draft = importSourceTable(source, draft, session);
  const unitIds = new Set(draft.generators.filter((unit) => session.origins.has(unit)).map(({ id }) => id));
  if (isWhole) draft = await importSeries(pages, draft, session, read);
  const has = (name: string): boolean => tables.some((source) => source.name === name);
  draft = withIdleUnits(draft, unitIds, session);
  const others = pages.filter((page) => !read.has(page)).map(({ name }) => `"${name}"`);
  if (isWhole && others.length > 0) session.warn(`These files were left out: ${formatList(others)}.`);
  const hasSeries = read.size > tables.length;
  if (!hasSeries && session.options.start !== undefined)
    session.warn("The start was not used, because there is no DAY_AHEAD series among these tables.");
  const offers: GridOffers = {
    ...(has("gen") && { commitment }),
    ...(has("dc_branch") && isWhole && { links }),
    ...(has("branch") && { emergency }),
    ...(hasSeries && { start: draft.start as string | undefined, hours: Number(draft.hours) }),
  };
  return { draft, isWhole, offers };
}
