import { HOUR_MS } from "../../../solver/case/hour-labels.js";
import { InputError } from "../../../solver/case/problem.js";

const DAY_MS = 24 * HOUR_MS;

const pairs = (list: string): [string, string][] => list.split(", ").map((pair) => pair.split(" ") as [string, string]);

/** Only abbreviations that mean one offset in power systems' data. Others need a zone by name. */
export const ZONE_HOURS = new Map(
  pairs(
    "Z 0, UTC 0, GMT 0, WET 0, BST 1, WEST 1, CET 1, CEST 2, MEZ 1, MESZ 2, EET 2, EEST 3, SAST 2, MSK 3, SGT 8, HKT 8, " +
      "AWST 8, JST 9, KST 9, ACST 9.5, ACDT 10.5, AEST 10, AEDT 11, NZST 12, NZDT 13, BRT -3, EST -5, EDT -4, CST -6, " +
      "CDT -5, MST -7, MDT -6, PST -8, PDT -7, AKST -9, AKDT -8, HST -10",
  ).map(([name, hours]) => [name, Number(hours)]),
);

/** Zones whose clocks change, one for each common rule and offset, and how files name them. */
const PREVAILING: [zone: string, names: RegExp][] = [
  ["Europe/Berlin", /\b(?:CET.?CEST|MEZ.?MESZ|CE\(S\)T|central european time)\b/i],
  ["Europe/London", /\b(?:GMT.?BST|WET.?WEST|UK (?:local |clock )?time)\b/i],
  ["Europe/Helsinki", /\b(?:EET.?EEST|eastern european time)\b/i],
  ["America/New_York", /\b(?:EST.?EDT|EPT|(?<!australian )eastern (?:prevailing )?time)\b|(?:^|\()ET(?:$|\))/i],
  ["Australia/Sydney", /\bAEST.?AEDT\b/i],
  ["Pacific/Auckland", /\b(?:NZST.?NZDT|NZT)\b/i],
  ["America/Chicago", /\b(?:CST.?CDT|CPT|central (?:prevailing )?time)\b|(?:^|\()CT(?:$|\))/i],
  ["America/Denver", /\b(?:MST.?MDT|MPT|mountain (?:prevailing )?time)\b|(?:^|\()MT(?:$|\))/i],
  ["America/Los_Angeles", /\b(?:PST.?PDT|PPT|pacific (?:prevailing )?time)\b|(?:^|\()PT(?:$|\))/i],
];

/** A time zone with its changes of the clocks, or a fixed offset. */
export class Zone {
  private readonly format?: Intl.DateTimeFormat;
  private readonly offsetsAtMidnight = new Map<number, number>();

  constructor(
    readonly name: string,
    readonly fixedOffsetMs?: number,
  ) {
    if (fixedOffsetMs === undefined)
      this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  }

  private lookUp(instantMs: number): number {
    const [, sign = "+", hours = 0, minutes = 0] =
      /([+\-\u2212])(\d\d):(\d\d)/.exec(this.format?.format(instantMs) ?? "") ?? [];
    return (sign === "+" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  }

  private atMidnight(day: number): number {
    let offsetMs = this.offsetsAtMidnight.get(day);
    if (offsetMs === undefined) {
      offsetMs = this.lookUp(day * DAY_MS);
      this.offsetsAtMidnight.set(day, offsetMs);
    }
    return offsetMs;
  }

  /** Look-ups are slow, and the offset holds all day on all but two days of a year. */
  offsetAt(instantMs: number): number {
    if (this.fixedOffsetMs !== undefined) return this.fixedOffsetMs;
    const day = Math.floor(instantMs / DAY_MS);
    const before = this.atMidnight(day);
    return before === this.atMidnight(day + 1) ? before : this.lookUp(instantMs);
  }

  /** Whether the clocks change within a day of this time. */
  changesNear(timeMs: number): boolean {
    return this.offsetAt(timeMs - DAY_MS) !== this.offsetAt(timeMs + DAY_MS);
  }

  /** When the clocks show this time, earliest first: twice as they go back, and never as they go forward. */
  instantsOf(wallMs: number): number[] {
    const [before, after] = [this.offsetAt(wallMs - DAY_MS), this.offsetAt(wallMs + DAY_MS)];
    if (before === after) return [wallMs - before];
    return [wallMs - before, wallMs - after].filter((instantMs) => instantMs + this.offsetAt(instantMs) === wallMs);
  }
}

const zones = new Map<string, Zone | undefined>();

function placeZone(name: string): Zone | undefined {
  if (!zones.has(name))
    try {
      zones.set(name, new Zone(name));
    } catch {
      zones.set(name, undefined);
    }
  return zones.get(name);
}

export const daylightSavingZones = (): Zone[] => PREVAILING.map(([name]) => placeZone(name) as Zone);

/** The zone that a text names: "Europe/London", "UTC+1", "CET/CEST", "Pacific Time" or "EDT". */
export function zoneIn(given: string): Zone | undefined {
  const text = given.slice(0, 300).replaceAll("\u2212", "-");
  const places = text.match(
    /\b(?:Africa|America|Asia|Atlantic|Australia|Canada|Etc|Europe|Indian|Pacific|US)(?:\/[\w+-]+)+/gi,
  );
  const place = places?.map(placeZone).find(Boolean);
  if (place) return place;
  const [offset, sign, hours, minutes = 0] =
    /(?:(?:UTC|GMT) ?|^)([+-]) ?(\d\d?)(?::?(\d\d))?(?![\d.])/i.exec(text) ?? [];
  if (offset) return new Zone(offset, Number(`${sign}1`) * (Number(hours) + Number(minutes) / 60) * HOUR_MS);
  const words = text.replace(/_|(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{3})(?=[A-Z][a-z])/g, " ");
  const [prevailing] = PREVAILING.find(([, names]) => names.test(words)) ?? [];
  if (prevailing) return placeZone(prevailing);
  const name = words
    .replace(/\b(?:(a)ustralian )?([ecmp])(?:astern|entral|ountain|acific) ([sd])(?:tandard|aylight) time/gi, "$1$2$3T")
    .toUpperCase()
    .split(/[^A-Z]+/)
    .find((word) => word.length > 1 && ZONE_HOURS.has(word));
  return name === undefined ? undefined : new Zone(name, Number(ZONE_HOURS.get(name)) * HOUR_MS);
}

/** The zone that the user has named. An abbreviation that is also a place's zone, such as CET, keeps its summer time. */
export function chosenZone(name: string | undefined): Zone | undefined {
  const zone = name ? (placeZone(name) ?? zoneIn(name)) : undefined;
  if (name && !zone)
    throw new InputError(`Unknown time zone "${name}". Use a name such as Europe/Berlin, America/Chicago or UTC.`);
  return zone;
}
