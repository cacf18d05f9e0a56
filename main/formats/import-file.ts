import { formatCount } from "../../presentation/format.js";
import type { ImportTable } from "../../presentation/spreadsheet/column-fields.js";
import { type CaseDraft, emptyDraft, toDraft } from "../../solver/case/draft.js";
import { InputError, isInputError } from "../../solver/case/problem.js";
import { withWeekdaysKept } from "../../solver/case/weekday-trips.js";
import { formatList } from "../../solver/case/wording.js";
import { partNamed } from "./book-layout.js";
import { decodeText } from "./decode-text.js";
import { type GridSource, importGrid } from "./grids/grid-files.js";
import { casePages, importBook } from "./import-book.js";
import { newProblems } from "./import-problems.js";
import { ImportSession } from "./import-session.js";
import { fitOf, guessTable, importSheet, requireContent } from "./import-sheet.js";
import { IMPORT_AMOUNTS, type ImportOptions, type ImportOutcome } from "./import-types.js";
import { parseJson } from "./json-text.js";
import { fileStem, requireSizeWithin } from "./read-file.js";
import { topRows } from "./sheets/body.js";
import { csvPages, isZip, refuseOtherKinds, zipPages } from "./sheets/open-book.js";
import { readCsv } from "./sheets/read-csv.js";
import type { BookPage } from "./sheets/sheet.js";
import type { Archive } from "./sheets/zip.js";
import { importGridTables } from "./tables/grid-tables.js";

/** A file, or a folder of CSV files. */
export type ImportSource = { name: string; bytes: Uint8Array } | { name: string; files: Archive };

function describeCase(draft: CaseDraft): string {
  const { buses, lines, links = [], generators, loads, fleets, sessions = [], scenarios = [], hours } = draft;
  const counts = [
    formatCount(buses.length, "bus", "buses"),
    formatCount(lines.length, "line"),
    ...(links.length > 0 ? [formatCount(links.length, "link")] : []),
    formatCount(generators.length, "generator"),
    formatCount(loads.length, "load"),
    formatCount(fleets.length, "fleet"),
    ...(sessions.length > 0 ? [formatCount(sessions.length, "session")] : []),
    ...(scenarios.length > 0 ? [formatCount(scenarios.length, "scenario")] : []),
  ];
  return `${formatList(counts, 10)}, over ${formatCount(Number(hours), "hour")}.`;
}

class Importer {
  readonly outcome: ImportOutcome = { kind: "sheet", changes: [], warnings: [], problems: [], sheetNames: [] };

  constructor(
    private readonly name: string,
    private readonly into: CaseDraft | undefined,
    private readonly session: ImportSession,
  ) {}

  async read(source: ImportSource): Promise<CaseDraft> {
    const { name, session } = this;
    const { encoding } = session.options;
    if ("files" in source) return this.book(csvPages(source.files, name, session.warn, encoding));
    requireSizeWithin(name, source.bytes.length);
    refuseOtherKinds(source.bytes, name);
    if (isZip(source.bytes)) return this.book(await zipPages(source.bytes, name, session.warn, encoding));
    if (/\.(?:xls[xm]|zip)$/i.test(name))
      throw new InputError(`${name} is ${source.bytes.length > 0 ? "damaged, or not a workbook" : "empty"}.`);
    const text = decodeText(source.bytes, name, session.warn, encoding);
    const grid = await this.grid({ name, text });
    if (grid) return grid;
    const isTable = /\.(?:csv|tsv|tab)$/i.test(name);
    if (/\.json$/i.test(name) || (!isTable && /^\s*\{/.test(text))) {
      this.outcome.kind = "case";
      const read = toDraft(parseJson(text, name), name, fileStem(name));
      if (read.hours === undefined && !session.options.hours) throw new InputError(`${name} does not give its hours.`);
      return this.wholeCase(read);
    }
    const sheet = readCsv(text, name);
    const pages = [{ name: fileStem(name), isHidden: false, read: async () => sheet }];
    return (await this.grid({ name, pages })) ?? this.oneSheet(pages);
  }

  private async grid(source: GridSource): Promise<CaseDraft | undefined> {
    const grid = await importGrid(source, this.into, this.session);
    if (!grid) return undefined;
    Object.assign(this.outcome, { kind: grid.kind, offers: grid.offers });
    return grid.isMerged ? this.withHorizon(grid.draft) : this.wholeCase(grid.draft);
  }

  /** A new case has no horizon until it is complete, so that its first series can set one. */
  private get base(): CaseDraft {
    return this.into ?? { ...emptyDraft(fileStem(this.name)), hours: undefined };
  }

  private withHorizon(draft: CaseDraft): CaseDraft {
    return { ...draft, hours: this.session.options.hours ?? draft.hours ?? emptyDraft("").hours };
  }

  private wholeCase(read: CaseDraft): CaseDraft {
    if (this.into) return importGridTables(read, this.into, this.name, this.session);
    const draft = this.withHorizon(read);
    if (read.hours === undefined && this.session.options.hours === undefined)
      this.session.warn(
        `${this.name} gives no horizon, so it became ${draft.hours} hours. Set another if need be (--hours).`,
      );
    this.session.changes.splice(0, Infinity, describeCase(draft));
    return draft;
  }

  private async book(pages: BookPage[]): Promise<CaseDraft> {
    const grid = await this.grid({ name: this.name, pages });
    if (grid) return grid;
    const { table, sheet } = this.session.options;
    this.outcome.sheetNames = pages.map(({ name }) => name);
    const parts = casePages(pages);
    this.outcome.holdsTables = parts.size >= 2;
    if (table || sheet !== undefined || parts.size < 2) return this.oneSheet(pages);
    this.outcome.kind = "book";
    const draft = await importBook(pages, this.base, this.session);
    return this.into ? this.withHorizon({ ...draft, name: this.into.name }) : this.wholeCase(draft);
  }

  /** The sheet that is asked for, or is named after the table, or has the best header for it, or else comes first. */
  private async choosePage(pages: BookPage[], table?: ImportTable): Promise<BookPage> {
    const { sheet: wanted } = this.session.options;
    if (wanted !== undefined) {
      const page = pages.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
      if (page) return page;
      throw new InputError(
        `${this.name} has no sheet "${wanted}". It has ${formatList(
          pages.map(({ name }) => `"${name}"`),
          20,
        )}.`,
      );
    }
    const visible = pages.filter(({ isHidden }) => !isHidden);
    if (visible.length === 0) throw new InputError(`${this.name} has no visible sheet.`);
    const named = table && visible.find(({ name }) => partNamed(name) === table);
    if (named || visible.length === 1) return named || visible[0];
    const filled: { page: BookPage; fit: number }[] = [];
    for (const page of visible) {
      const sheet = await page.read();
      if (topRows(sheet, 1).length > 0)
        filled.push({ page, fit: fitOf(sheet, table ?? guessTable(sheet, page.name, this.base, this.session)) });
    }
    const [best, ...others] = filled.sort((a, b) => b.fit - a.fit).map(({ page }) => page);
    if (others.length > 0)
      this.session.warn(
        `Only the sheet "${best.name}" was read, and not ${formatList(others.map(({ name }) => `"${name}"`))}. Choose another if you meant it (--sheet).`,
      );
    return best ?? visible[0];
  }

  private async oneSheet(pages: BookPage[]): Promise<CaseDraft> {
    const { session, outcome, base } = this;
    const page = await this.choosePage(pages, session.options.table);
    outcome.sheet = page.name;
    const sheet = await page.read();
    requireContent(sheet);
    outcome.table = session.options.table ?? guessTable(sheet, `${page.name} ${fileStem(this.name)}`, base, session);
    const draft = importSheet(sheet, outcome.table, base, session);
    if (session.preview?.rowCount === 0) throw new InputError(`${sheet.source} has a header, but no rows under it.`);
    return this.withHorizon(draft);
  }
}

/**
 * Reads any file that GridFleet takes, as a new case or into a copy of `into`. A fault in the file comes back as the
 * outcome's `error`, beside the preview of as much as could be read.
 */
export async function importFile(
  source: ImportSource,
  into: CaseDraft | undefined,
  options: ImportOptions,
): Promise<ImportOutcome> {
  const session = new ImportSession(options, fileStem(source.name));
  const importer = new Importer(source.name, into, session);
  const { outcome } = importer;
  try {
    const read = await importer.read(source);
    const draft = into && read.start !== into.start ? withWeekdaysKept(read, into) : read;
    if (session.unusedMappings.length > 0)
      throw new InputError(
        `${source.name} has no column${session.preview?.isLog ? " or station" : " or series"} ${formatList(session.unusedMappings.map((name) => `"${name}"`))} to map.`,
      );
    const forLogs = ["bus", ...Object.keys(IMPORT_AMOUNTS)] as (keyof ImportOptions)[];
    if (!session.preview?.isLog && outcome.kind !== "book" && forLogs.some((name) => options[name] !== undefined))
      session.warn(`${source.name} was not read as a charging log, so the options for logs had no effect.`);
    outcome.problems = newProblems(draft, into, session);
    outcome.draft = draft;
    outcome.changes = session.changes;
  } catch (error) {
    if (!isInputError(error)) throw error;
    outcome.error = error.message;
  }
  return { ...outcome, readings: session.readings, warnings: [...session.warnings], preview: session.preview };
}
