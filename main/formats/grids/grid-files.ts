import { type CaseDraft, emptyDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import type { ImportSession } from "../import-session.js";
import { readMatpowerGrid } from "../matpower/read-matpower.js";
import { readRaw } from "../psse/read-raw.js";
import { fileStem } from "../read-file.js";
import { importRtsGmlc } from "../rts-gmlc/import-rts.js";
import type { BookPage } from "../sheets/sheet.js";
import type { Grid } from "./grid.js";
import type { GridOffers, GridOptions } from "./grid-options.js";
import { isPglibUc, readPglibUc } from "./pglib-uc.js";

/** A text file, or the sheets of a workbook, a folder or one CSV file. */
export type GridSource = { name: string; text: string } | { name: string; pages: BookPage[] };

export interface GridImport {
  /** A `sheet` is one table of a grid. */
  kind: "matpower" | "grid" | "sheet";
  draft: CaseDraft;
  /** Whether `draft` is `into` with the file's rows, and not the file's own case. */
  isMerged: boolean;
  offers: GridOffers;
}

function readText(text: string, name: string, options: GridOptions): (Grid & Pick<GridImport, "kind">) | undefined {
  if (/\.(?:csv|tsv|tab)$/i.test(name)) return undefined;
  if (isPglibUc(text)) return { kind: "grid", ...readPglibUc(text, name) };
  if (/\.(?:rawx|sav)$/i.test(name))
    throw new InputError(`${name} is a PSS/E file that GridFleet cannot read. Save it as RAW, version 32 to 35.`);
  if (/\.json$/i.test(name) || /^\s*\{/.test(text)) return undefined;
  if (/\.m$/i.test(name) || /\bmpc\.bus\b/.test(text))
    return { kind: "matpower", ...readMatpowerGrid(text, name, options) };
  if (/\.raw$/i.test(name) || /^[ \t]*0[ \t]*\/ ?END OF BUS DATA/im.test(text))
    return { kind: "grid", ...readRaw(text, name, options) };
  return undefined;
}

/** Reads another program's grid. Returns undefined for any other file. */
export async function importGrid(
  source: GridSource,
  into: CaseDraft | undefined,
  session: ImportSession,
): Promise<GridImport | undefined> {
  if ("pages" in source) {
    const base = into ?? { ...emptyDraft(fileStem(source.name)), hours: undefined };
    const read = await importRtsGmlc(source.pages, base, session);
    if (!read) return undefined;
    const { draft, isWhole, offers } = read;
    return { kind: isWhole ? "grid" : "sheet", draft, isMerged: into !== undefined || !isWhole, offers };
  }
  const grid = readText(source.text, source.name, session.options);
  grid?.warnings.forEach(session.warn);
  return grid && { kind: grid.kind, draft: grid.study, isMerged: false, offers: grid.offers };
}
