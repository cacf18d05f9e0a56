import { compactName, headerWords } from "../../../presentation/spreadsheet/column-names.js";
import { isPowerOrEnergy, unitFactor, unitsIn, unknownUnitsIn } from "../../../presentation/spreadsheet/units.js";
import { InputError } from "../../../solver/case/problem.js";
import { formatList } from "../../../solver/case/wording.js";
import type { Warn } from "../decode-text.js";
import { type Body, columnName, isTellingUnit, surroundingTexts } from "./body.js";
import { filledCells, textOf } from "./sheet.js";

/**
 * What the title and the notes say of a column, as `find` picks it out of a clause. The clauses that name the column
 * ("wind in kW") come first, then the cell above its header, and then the clauses that name no other.
 */
export function saidOf<T>(body: Body, column: number, find: (clause: string) => T[]): T[] {
  const { sheet, headerRow, headers } = body;
  const clauses = surroundingTexts(body).flatMap((text) => text.split(/[,;] |","|\. /));
  if (clauses.length === 0) return [];
  const names = (clause: string, header: string): boolean => {
    const [subject] = clause.split(/ in |[([]/).map((part) => headerWords(part.replace(/.*: /, "")));
    return (compactName(header).length > 1 && subject === headerWords(header)) || clause.startsWith(`${header}: `);
  };
  const isGeneral = (clause: string): boolean =>
    find(clause).length > 0 && !headers.some((header) => names(clause, header));
  const above = sheet.rows[headerRow - 2] ?? [];
  const groups = [
    clauses.filter((clause) => names(clause, headers[column])),
    filledCells(above).length > 1 ? [textOf(above[column])].filter(isGeneral) : [],
    clauses.filter(isGeneral),
  ];
  return groups.map((group) => group.flatMap(find)).find((found) => found.length > 0) ?? [];
}

/** The unit that the text around a table gives a column, of those that convert to one of `fieldUnits`. */
export function titleUnit(body: Body, column: number, fieldUnits: string[], warn: Warn): string {
  const { source } = body.sheet;
  const factorOf = (unit: string): number | undefined =>
    fieldUnits.map((fieldUnit) => unitFactor(unit, fieldUnit)).find((factor) => factor !== undefined);
  const units = saidOf(body, column, (clause) => unitsIn(clause).filter((unit) => factorOf(unit) !== undefined));
  if (new Set(units.map(factorOf)).size > 1)
    throw new InputError(
      `${source}: the title mentions ${formatList([...new Set(units)])}, and ${columnName(body, column)} does not say which it is in. Set its unit (--map '#${column + 1}=@${units[0]}').`,
    );
  const [unit = ""] = units;
  const [other] = saidOf(body, column, unitsIn).filter((said) => isPowerOrEnergy(said) && !/^m/i.test(said));
  if (factorOf(unit) !== 1)
    warn(`${source}: columns that give no unit were read in ${unit}, as the text around them says.`);
  else if (unit === "" && other && isPowerOrEnergy(fieldUnits[0]))
    warn(`${source}: the title mentions ${other}, but ${columnName(body, column)} was read in ${fieldUnits[0]}.`);
  const [unknown] = unit === "" && isPowerOrEnergy(fieldUnits[0]) ? saidOf(body, column, unknownUnitsIn) : [];
  if (unknown)
    warn(`${source}: the title gives "${unknown}", which is not a known unit. Set each column's unit (--map).`);
  return unit;
}

/** Whether a column holds the unit of each row's figures. */
export function holdsUnits({ rows }: Body, column: number): boolean {
  const cells = filledCells(rows.slice(0, 100).map((row) => row.cells[column] ?? ""));
  return cells.filter(isTellingUnit).length > cells.length / 2;
}

/** Of the columns that say something about their neighbours, the next to the right, or else the nearest to the left. */
export const companionOf = (column: number, companions: number[]): number | undefined =>
  companions.find((other) => other > column) ?? companions.at(-1);
