import { ALIASES, SYNONYMS } from "./column-aliases.js";
import { COLUMN_FIELDS, type RowTable } from "./column-fields.js";
import { plainText } from "./number-text.js";
import { isUnit, looksLikeUnit, unitFactor, unitsIn, unknownUnitsIn } from "./units.js";

export interface ColumnMatch {
  /** A key of `COLUMN_FIELDS[table]`, or undefined for a column that is not recognised. */
  field?: string;
  /** As the header gives it, or empty. */
  unit: string;
  /** The header is only another tool's word for the field, which may mean something else. */
  isAlias?: boolean;
}

export interface HeaderReading {
  name: string;
  unit: string;
}

const LONGEST_HEADER = 120;
const REMARK = /^(?:count|#|no\.?|id|text|name|y\/n|yes\/no|true\/false|0\/1|1\/0|optional|required|total|)$/i;
const GLUED_UNIT = /^(.*?)([百千万萬億亿]*[kmg]wh?|%|pct|pu|deg|rad)$/i;
/** Alone at the end of a header, these are more likely part of its name. */
const WEAK_UNIT = /^(?:[a-gi-z]|min|days?|share|factor|ratio|-)$/i;

/** Letters and digits only, in lower case and without accents. */
export function compactName(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** "UTCTransactionStart" and "utc_transaction_start" both give "utc transaction start". */
export function headerWords(header: string): string {
  return header
    .slice(0, LONGEST_HEADER)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[kKMG]Wh?(?![a-z])/g, (unit) => ` ${unit.toLowerCase()} `)
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|[^\p{L}\p{N}]/gu, " ")
    .replace(/ +/g, " ")
    .trim()
    .toLowerCase();
}

const keyOf = (text: string): string => SYNONYMS.reduce((key, [from, to]) => key.replace(from, to), compactName(text));

/** The ways to part a header into a name and a unit: "Load (kW)", "load_kw", "Load in kW", "loadKw". Likeliest first. */
export function headerReadings(header: string): HeaderReading[] {
  const text = plainText(header.slice(0, LONGEST_HEADER).replace(/(?<=10)(?=[²³⁴⁵⁶])/, "^"));
  const [, before, inside, after] = /^(.*)[([]\s*(?:in )?([^()[\]]*?)\s*[)\]](.*)$/.exec(text) ?? [];
  if (inside !== undefined) {
    const [, unit = inside, each = ""] = /^(.*?) ?(?:\/|per )(vehicle|car|ev|veh)$/i.exec(inside) ?? [];
    if (REMARK.test(inside)) return headerReadings(before + after);
    if (isUnit(unit)) return [{ name: `${before.trim()}${after}${each && " per vehicle"}`.trim(), unit }];
  }
  const [, stem, each] = /^(.*?)[ _/]*((?:per[ _]?|\/)(?:vehicle|car|ev))$/i.exec(text) ?? [text, text, ""];
  const readings = [{ name: text, unit: "" }];
  const add = (name: string, unit: string): number =>
    readings.push({ name: name.replace(/(?:[ _]in)?[ _,/-]*$/, "") + (each && " per vehicle"), unit });
  for (const { index } of stem.matchAll(/^|[ _,/]+/g)) {
    const unit = stem
      .slice(index)
      .replace(/^[ _,/]+/, "")
      .replaceAll("_", " ")
      .trim();
    if (isUnit(unit) && !WEAK_UNIT.test(unit)) add(stem.slice(0, index), unit);
  }
  const glued = GLUED_UNIT.exec(stem);
  if (glued) add(glued[1], glued[2]);
  return readings;
}

/**
 * The name and unit of a header whose meaning is settled. What looks like a unit counts as one even if it is unknown,
 * so that it is refused. Other words in brackets come back as the `remark`.
 */
export function statedUnit(header: string): HeaderReading & { remark?: string } {
  const reading = headerReadings(header).find(({ unit }) => unit !== "");
  if (reading) return reading;
  const name = header.trim();
  const brackets = Array.from(
    plainText(name.slice(0, LONGEST_HEADER)).matchAll(/[([]([^()[\]]*)[)\]]/g),
    ([, inside]) => inside.trim(),
  ).filter((inside) => !REMARK.test(inside));
  const [said] = unitsIn(name.replace(/\b(?:[kmg]w)-(?=[a-z]{3})/gi, (unit) => unit.replace("-", " ")));
  const unknown = brackets.find((inside) => looksLikeUnit(inside) && !/^(?!10+ )[\d.]+ ?[kmg]wp?$/i.test(inside));
  const unit =
    said ??
    unknownUnitsIn(name)[0] ??
    unknown ??
    name.split(/[\s_]+/).find((word) => /^[kMG](?:W|VA)(?:[a-z]{1,2}|h?\/.+)$/.test(word) && !isUnit(word));
  return unit === undefined ? { name, unit: "", remark: brackets.at(-1) } : { name, unit };
}

type NameIndex = Map<string, { field: string; rank: number }[]>;
const indexes = new Map<RowTable, NameIndex>();

function indexOf(table: RowTable): NameIndex {
  const index: NameIndex = indexes.get(table) ?? new Map();
  if (index.size > 0) return index;
  for (const [field, { label }] of Object.entries(COLUMN_FIELDS[table])) {
    const withoutUnit = field.replace(/(?:[MK]wh?|^mw|Deg|Hours)(?=$|Per)/, "");
    const aliases = ALIASES[table][field]?.split(", ") ?? [];
    [field, label, withoutUnit, ...aliases].forEach((name, position) => {
      const key = keyOf(name);
      index.set(key, [...(index.get(key) ?? []), { field, rank: Math.max(0, position - 2) }]);
    });
  }
  for (const entries of index.values()) entries.sort((a, b) => a.rank - b.rank);
  indexes.set(table, index);
  return index;
}

function matchHeader(table: RowTable, header: string): ColumnMatch & { rank: number } {
  const fields = COLUMN_FIELDS[table];
  const readings = headerReadings(header);
  const inRoundBrackets = header.replace(/\[(.*)\]$/, "($1)");
  const asExported = Object.keys(fields).find((field) =>
    [field, fields[field].label].some((name) => `${name} (${fields[field].unit})` === inRoundBrackets),
  );
  if (asExported && !fields[asExported].usualUnit) return { field: asExported, unit: "", rank: 0 };
  for (const { name, unit } of readings) {
    const entries = name === "" && unit === "" ? [] : (indexOf(table).get(keyOf(name)) ?? []);
    const best =
      entries.find(({ field }) => unitFactor(unit, fields[field].unit) !== undefined) ??
      (name === "" ? undefined : entries[0]);
    if (!best) continue;
    // In a name such as co2TonnesPerMwh, the MWh is only part of the unit.
    if (unit === "" && keyOf(name).endsWith("permwh")) return { ...best, unit: fields[best.field].unit ?? "" };
    // A key such as maxMw carries its unit, and a vehicle's battery or charger is never given in MWh or MW.
    const total = best.field.replace(/PerVehicle$/, "");
    const isTotal = /^[mg]w/i.test(unit) && !/vehicle/i.test(name) && total in fields;
    const inKey = best.field === total ? "" : /mwh?(?=pervehicle)/.exec(keyOf(name))?.[0];
    return { field: isTotal ? total : best.field, unit: unit || (inKey ?? ""), rank: best.rank };
  }
  return { unit: readings[1]?.unit ?? readings[0].unit, rank: 0 };
}

/** Finds the field and unit that each header names. Two columns share a field only if neither has the better claim. */
export function matchHeaders(table: RowTable, headers: readonly string[]): ColumnMatch[] {
  const matches = headers.map((header) => matchHeader(table, header));
  const bestRank = new Map<string | undefined, number>();
  for (const { field, rank } of matches) bestRank.set(field, Math.min(rank, bestRank.get(field) ?? rank));
  const nameIsId = "id" in COLUMN_FIELDS[table] && !bestRank.has("id");
  return matches.map(({ field, unit, rank }) => {
    if (rank !== bestRank.get(field)) return { unit };
    return { field: field === "name" && nameIsId ? "id" : field, unit, isAlias: rank > 0 };
  });
}
