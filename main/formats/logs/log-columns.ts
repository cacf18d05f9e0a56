import { compactName, headerWords, statedUnit } from "../../../presentation/spreadsheet/column-names.js";
import { isUnit, unitFactor } from "../../../presentation/spreadsheet/units.js";
import type { ImportSession } from "../import-session.js";
import { isClock, isDateText, isNumber, isWord, mostOf, sampleOf } from "../series/cell-kinds.js";
import { readTimestamp } from "../series/timestamp.js";
import { zoneIn } from "../series/zone.js";
import { type Body, bodyOf, isUnitsRow, topRows } from "../sheets/body.js";
import { type Cell, filledCells, type Sheet, textOf } from "../sheets/sheet.js";

export const LOG_ROLES = {
  start: "Plug-in date or timestamp",
  startTime: "Plug-in time of day",
  end: "Plug-out date or timestamp",
  endTime: "Plug-out time of day",
  zone: "Time zone",
  endZone: "Time zone at plug-out",
  duration: "Time plugged in",
  energy: "Energy",
  meterStart: "Meter at plug-in",
  meterEnd: "Meter at plug-out",
  charger: "Charger power",
  id: "Session id",
  bus: "Bus",
  station: "Station",
  group: "Group",
};
export type LogRole = keyof typeof LOG_ROLES;
export type LogColumns = Partial<Record<LogRole, number>>;

/** The names of the sessions table's fields, which a user may give in place of the roles'. */
const ROLE_OF_FIELD = new Map<string, LogRole>([
  ["energykwh", "energy"],
  ["maxchargekw", "charger"],
]);

const logRoleNamed = (name = ""): LogRole | undefined =>
  (Object.keys(LOG_ROLES) as LogRole[]).find((role) => compactName(role) === compactName(name)) ??
  ROLE_OF_FIELD.get(compactName(name));

const PLUG_IN = /\b(?:plug(?:ged)? ?in|connect(?:ed|ion)?(?:time|date)?|arriv\w*|ankunft\w*|eingesteckt|check ?in)\b/;
const PLUG_OUT = /\b(?:plug(?:ged)? ?out|unplug\w*|disconnect\w*|depart\w*|abfahrt\w*|ausgesteckt|check ?out)\b/;
const START = /start|\b(?:\w*begin\w*|from|created|opened|debut|anfang|von|inicio|inizio|in)\b|開始|开始|시작/;
const END =
  /stop|\b(?:end(?:ed|time|date\w*|zeit\w*|datum)?|\w*ende|eind\w*|finish\w*|closed|to|until|fin|fine|bis|slutt?\w*|out)\b|終了|结束|종료/;
const NOT_ACTUAL = /req|expect|estimat|plan|modif|updat|target|done|full/;
const NOT_DELIVERED =
  /capacit|batter|req|expect|price|cost|fee|tariff|\bper\b|soc|limit|\bmax|saving|discharg|export|\bunit$/;
const DURATION =
  /duration|dauer|duree|duur|duracion|stay|dwell|length|(?:connect\w*|plug\w*(?: in)?|park\w*|session|total|occup\w*) (?:time|hours|minutes)/;
export const CHARGING_ONLY = /charg\w* ?(?:time|duration|hours|minutes)|ladedauer|ladezeit/;
const STATIONS = [
  /station|evse|charge ?point|charging point|^cp ?id|charger|borne|ladepunkt|ladesaule|laadpaal/,
  /garage|site|location|place|standort|address/,
];

/** What a column's header says and its cells show. */
interface Clues {
  column: number;
  header: string;
  words: string;
  cells: Cell[];
}

/** A bare number is a date only under a header that speaks of one. */
const holdsDates = ({ cells, words }: Clues): boolean =>
  mostOf(cells, isDateText) ||
  ([PLUG_IN, PLUG_OUT, START, END, /date/].some((pattern) => pattern.test(words)) &&
    !/meter|wh\b|odo|\bid\b|card|tag/.test(words) &&
    (cells.some(isDateText) || mostOf(cells, (cell) => readTimestamp(textOf(cell)) !== undefined)));

export const holdsTimesOfDay = (cells: Cell[]): boolean =>
  cells.some((cell) => (readTimestamp(textOf(cell))?.clockMs ?? 0) > 0);

/** The unit in a header, also where it is only a word of it: "kWhDelivered", "duration_min". */
export function logUnit(header: string): string {
  const word = /\b(?:[kmg]?wh?|h(?:ou)?rs?|h|min(?:ute)?s?|sec(?:ond)?s?|s|days)\b/.exec(headerWords(header))?.[0];
  return statedUnit(header).unit || (word ?? "");
}

function timeScore({ words, header }: Clues, plug: RegExp, edge: RegExp, isZoneGiven: boolean): number {
  if (!plug.test(words) && !edge.test(words)) return 0;
  const isUtc = zoneIn(header)?.fixedOffsetMs === 0;
  return (
    8 +
    2 * Number(plug.test(words)) -
    Number(/charg/.test(words)) -
    5 * Number(NOT_ACTUAL.test(words)) +
    (isUtc === isZoneGiven ? 0.5 : 0)
  );
}

/** Gives each role the free column that scores highest for it, after the user's own choices. */
export function findLogColumns(body: Body, session: ImportSession): LogColumns {
  const found: LogColumns = {};
  let free: Clues[] = [];
  for (const [column, header] of body.headers.slice(0, 1000).entries()) {
    const mapping = session.mappingFor(header, column, ({ to }) => to === "ignore" || logRoleNamed(to) !== undefined);
    const role = logRoleNamed(mapping?.to);
    const cells = sampleOf(body, column);
    // Date and time may both be mapped to the start, or to the end.
    if ((role === "start" || role === "end") && mostOf(cells, isClock)) found[`${role}Time`] = column;
    else if (role) found[role] = column;
    else if (!mapping && cells.length > 0) free.push({ column, header, words: headerWords(header), cells });
  }
  const pick = (role: LogRole, score: (clues: Clues) => number | boolean): void => {
    if (found[role] !== undefined) return;
    const scores = free.map((clues) => Number(score(clues)));
    const best = Math.max(0, ...scores);
    if (best === 0) return;
    found[role] = free[scores.indexOf(best)].column;
    free = free.filter(({ column }) => column !== found[role]);
  };
  const isZoneGiven = session.options.zone !== undefined;
  const ending = (clues: Clues): number => timeScore(clues, PLUG_OUT, END, isZoneGiven);
  const starting = (clues: Clues): number =>
    PLUG_OUT.test(clues.words) ? 0 : timeScore(clues, PLUG_IN, START, isZoneGiven);
  const isZone = ({ words }: Clues): boolean => /time ?zone|^tz$|zeitzone|utc offset/.test(words);
  pick("endZone", (clues) => isZone(clues) && ending(clues) > 0);
  pick("zone", isZone);

  const dated = new Set(free.filter(holdsDates));
  const hasClocks = ({ cells }: Clues): boolean => mostOf(cells, isClock);
  const lacksTime = (role: LogRole): boolean =>
    found[role] === undefined || !holdsTimesOfDay(sampleOf(body, found[role]));
  const full = (clues: Clues): number => (holdsTimesOfDay(clues.cells) ? 1.25 : 1);
  pick("end", (clues) => dated.has(clues) && ending(clues) > 4 && ending(clues) * full(clues));
  pick("start", (clues) => dated.has(clues) && starting(clues) * full(clues));
  if (found.start === undefined) {
    // In another language, the first of two timestamps is the start.
    pick("start", (clues) => dated.has(clues));
    if (!lacksTime("start"))
      pick("end", (clues) => dated.has(clues) && full(clues) > 1 && !NOT_ACTUAL.test(clues.words));
  }
  const isLength = ({ words }: Clues): boolean => DURATION.test(words) || CHARGING_ONLY.test(words);
  if (lacksTime("end")) pick("endTime", (clues) => hasClocks(clues) && ending(clues));
  if (lacksTime("start")) pick("startTime", (clues) => hasClocks(clues) && (starting(clues) || !isLength(clues)));
  pick("duration", (clues) => isLength(clues) && !dated.has(clues) && (CHARGING_ONLY.test(clues.words) ? 1 : 2));
  if (found.end === undefined && found.endTime === undefined && found.duration === undefined)
    pick("end", (clues) => dated.has(clues) && ending(clues));

  const measures = ({ header }: Clues, unit: string): boolean =>
    logUnit(header) !== "" && unitFactor(logUnit(header), unit) !== undefined;
  const hasNumbers = (clues: Clues): boolean => !dated.has(clues) && clues.cells.some(isNumber);
  const isMeter = (clues: Clues): boolean =>
    hasNumbers(clues) && /meter|zahler/.test(clues.words) && !/odo/.test(clues.words);
  pick("energy", (clues) => {
    const isReading = starting(clues) + ending(clues) > 0 && !/\bin\b/.test(clues.words);
    if (!hasNumbers(clues) || NOT_DELIVERED.test(clues.words) || isReading) return 0;
    const isNamed = /energ|consum|deliver|verbrauch|volume/.test(clues.words);
    return 3 * Number(measures(clues, "kWh")) + 2 * Number(isNamed);
  });
  if (found.energy === undefined) {
    pick("meterEnd", (clues) => isMeter(clues) && ending(clues));
    pick("meterStart", (clues) => isMeter(clues) && starting(clues));
  }
  if (session.options.chargerKw === undefined)
    pick("charger", (clues) => {
      if (!hasNumbers(clues) || /avg|average|mean|\bmin|req|discharg/.test(clues.words)) return 0;
      const isPower =
        measures(clues, "kW") || (/power|leistung|puissance/.test(clues.words) && !isUnit(logUnit(clues.header)));
      return (
        isPower &&
        1 + Number(/max|peak/.test(clues.words)) + 2 * Number(/rat(?:ed|ing)|nominal|charger/.test(clues.words))
      );
    });
  pick(
    "id",
    ({ words }) =>
      2 * Number(/^(?:charging )?(?:session|transaction|event|[cs]dr|record) ?(?:id|no|nr|number)?$/.test(words)) +
      Number(/^(?:id|no|nr)$/.test(words)),
  );
  if (session.options.bus === undefined)
    pick("bus", ({ words }) => /^(?:grid )?(?:bus|node)(?: id| no| number)?$/.test(words));
  pick("group", ({ words }) => words === "group");
  pick("station", ({ words }) =>
    /type|model|power|\bkw|make|vendor/.test(words)
      ? 0
      : 2 * Number(STATIONS[0].test(words)) + Number(STATIONS[1].test(words)),
  );
  return found;
}

/** The header is the last full row of words above the first full row of anything else. */
export function logBodyOf(sheet: Sheet, { options }: ImportSession): Body {
  const top = topRows(sheet);
  const widest = Math.max(...top.map(({ cells }) => filledCells(cells).length));
  const isHeader = (cells: Cell[]): boolean =>
    filledCells(cells).length >= Math.max(2, widest / 2) && filledCells(cells).every(isWord) && !isUnitsRow(cells);
  const firstData = top.findIndex(
    ({ cells }, k) =>
      !isHeader(cells) && filledCells(cells).length >= Math.max(3, widest / 2) && k > 0 && !isUnitsRow(cells),
  );
  const header = top.slice(0, firstData < 0 ? 1 : firstData).findLast(({ cells }) => isHeader(cells));
  const first = top[0]?.cells.some(isDateText) ? 0 : (top[0]?.number ?? 0);
  return bodyOf(sheet, options.headerRow ?? header?.number ?? first, false);
}
