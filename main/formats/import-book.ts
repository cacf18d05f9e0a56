import type { CaseDraft } from "../../solver/case/draft.js";
import { InputError } from "../../solver/case/problem.js";
import { CASE_FIELDS, CASE_FORMAT, CASE_VERSION, SPINNING_RESERVE_FIELDS } from "../../solver/case/schema.js";
import { UNCERTAINTY_FIELDS } from "../../solver/case/uncertainty.js";
import { requireValidCase } from "../../solver/case/validate.js";
import { formatList } from "../../solver/case/wording.js";
import { CASE_SHEETS, type CasePart, FORMAT_FIELDS, isResultSheet, partNamed } from "./book-layout.js";
import type { ImportSession } from "./import-session.js";
import { importRows, importSheet } from "./import-sheet.js";
import { topRows } from "./sheets/body.js";
import type { BookPage, Sheet } from "./sheets/sheet.js";
import { readProfileColumns, readSettings } from "./tables/exported-sheets.js";

/** The visible sheets that are named after a part of a case. */
export function casePages(pages: BookPage[]): Map<CasePart, BookPage> {
  const parts = new Map<CasePart, BookPage>();
  for (const page of pages) {
    const part = page.isHidden ? undefined : partNamed(page.name);
    if (part && !parts.has(part)) parts.set(part, page);
  }
  return parts;
}

function readCaseSheet(sheet: Sheet, draft: CaseDraft, session: ImportSession): CaseDraft {
  const {
    format,
    version = CASE_VERSION,
    ...settings
  } = readSettings(sheet, { ...FORMAT_FIELDS, ...CASE_FIELDS }, session);
  if (version !== CASE_VERSION) requireValidCase({ format: CASE_FORMAT, version }, sheet.source);
  session.isExported = String(format).toLowerCase() === CASE_FORMAT;
  if (session.isExported && settings.hours === undefined)
    throw new InputError(`${sheet.source} does not give the horizon.`);
  return { ...draft, ...settings };
}

function readScenarioProfiles(sheet: Sheet, draft: CaseDraft, session: ImportSession): CaseDraft {
  const factors = readProfileColumns(sheet, session, "Scenario");
  const scenarios = draft.scenarios?.map((scenario) => {
    const profileFactors = factors.get(scenario.id as string);
    return factors.delete(scenario.id as string) ? { ...scenario, profileFactors } : scenario;
  });
  if (factors.size > 0)
    throw new InputError(
      `${sheet.source}: unknown scenario ${formatList([...factors.keys()].map((id) => `"${id}"`))}.`,
    );
  return scenarios ? { ...draft, scenarios } : draft;
}

function readPart(part: CasePart, sheet: Sheet, draft: CaseDraft, session: ImportSession): CaseDraft {
  if (part === "case") return readCaseSheet(sheet, draft, session);
  if (part === "uncertainty") return { ...draft, uncertainty: readSettings(sheet, UNCERTAINTY_FIELDS, session) };
  if (part === "spinningReserve")
    return { ...draft, spinningReserve: readSettings(sheet, SPINNING_RESERVE_FIELDS, session) };
  if (part === "scenarioProfiles") return readScenarioProfiles(sheet, draft, session);
  if (part === "profiles" && session.isExported)
    return { ...draft, profiles: { ...draft.profiles, ...readProfileColumns(sheet, session).get("") } };
  if (part === "profiles" || ((part === "loads" || part === "sessions") && !session.isExported))
    return importSheet(sheet, part, draft, session);
  return importRows(sheet, part, draft, session);
}

/** Reads every sheet that is named after a part of a case. */
export async function importBook(pages: BookPage[], into: CaseDraft, session: ImportSession): Promise<CaseDraft> {
  const parts = casePages(pages);
  const readAll = async (draft: CaseDraft, order: CasePart[]): Promise<CaseDraft> => {
    let next = draft;
    for (const part of order) {
      const sheet = await parts.get(part)?.read();
      if (sheet && topRows(sheet, 1).length > 0) next = readPart(part, sheet, next, session);
    }
    return next;
  };
  const settled = await readAll(into, ["case"]);
  const order = (Object.keys(CASE_SHEETS) as CasePart[]).filter((part) => part !== "case");
  // A planner's own profiles may be named after units, which must then be there already.
  if (!session.isExported) order.push(...order.splice(order.indexOf("profiles"), 1));
  const draft = await readAll(settled, order);
  const read = new Set(parts.values());
  const others = pages.filter((page) => !read.has(page) && !isResultSheet(page.name)).map(({ name }) => `"${name}"`);
  if (others.length > 0)
    session.warn(`Sheets that are hidden, or not named after a table, were left out: ${formatList(others)}.`);
  session.preview = undefined;
  return draft;
}
