import type { Warn } from "../decode-text.js";
import { type Body, columnName } from "../sheets/body.js";
import { saidOf } from "../sheets/stated-units.js";
import { type Zone, zoneIn } from "./zone.js";

const ABOUT_TIMES = /\b(?:time ?(?:s|zone|stamps?)?|hours?|zeit\w*|heures?|tz)\b/i;
const ABBREVIATION = /(?<=[([]|\bin |zone:? )[A-Z]{1,3}T\b/;
const NAMED = /(?<=time ?zone[:,] )(?!local)\S.*/i;
const PLACE =
  /(?<=[([])(?!Local|Hour|Time|Date|Start|End|Begin|Period|Interval|Day|Year|Month|Min|Uhr|Orts)[A-Z][a-z]{3}[^)\]]*/;

/** The zone that a time column's header or the title gives it. One that is named but not known is warned of. */
export function statedZone(body: Body, column: number, warn: Warn): Zone | undefined {
  const header = body.headers[column];
  // A line such as "Made at 10:15 UTC" says nothing of the rows, and "West" is more often a place.
  const isTelling = (clause: string): boolean =>
    ABOUT_TIMES.test(clause.replaceAll("_", " ")) && !/\d:\d\d(?::\d\d)? ?[A-Z]/.test(clause);
  const inTitle = (): string[] =>
    saidOf(body, column, (clause) => (isTelling(clause) ? [clause.replace(/\b(?:[Ww]est|[Ww]et|[Ee]st)\b/g, "")] : []));
  const texts = zoneIn(header) || ABBREVIATION.test(header) || /local/i.test(header) ? [header] : inTitle();
  const zone = texts.map(zoneIn).find(Boolean);
  const [unknown] = texts
    .flatMap((text) => ABBREVIATION.exec(text) ?? (text === header ? [] : NAMED.exec(text)) ?? [])
    .concat(PLACE.exec(header) ?? []);
  if (!zone && unknown) warnOfUnknownZone(body, column, unknown, warn);
  return zone;
}

function warnOfUnknownZone(body: Body, column: number, name: string, warn: Warn): void {
  warn(
    `${body.sheet.source}: the time zone "${name.slice(0, 40)}" of ${columnName(body, column)} is not known, so its times were not converted. Write it as UTC+5:30 or Asia/Kolkata is written.`,
  );
}

/** Reads a column that names each row's zone or offset. */
export function zoneReader(body: Body, column: number, warn: Warn): (text: string) => Zone | undefined {
  const known = new Map<string, Zone | undefined>([["", undefined]]);
  return (text) => {
    if (!known.has(text)) {
      const zone = zoneIn(text.replace(/^(?=\d\d?(?::\d\d)?$)/, "+").replace(/^Z$/, "UTC"));
      if (!zone && known.size < 5) warnOfUnknownZone(body, column, text, warn);
      known.set(text, zone);
    }
    return known.get(text);
  };
}

export const UTC_WARNING =
  "the times are in UTC, and so is hour 0 of the case. To count from local midnight, set the time zone (--zone).";
