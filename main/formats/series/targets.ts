import { compactName } from "../../../presentation/spreadsheet/column-names.js";
import { isPowerOrEnergy, isUnit, unitFactor } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import type { Choice } from "../import-types.js";
import { IdFinder } from "../tables/id-finder.js";

/** What a series gives: the demand of a load, bus, area, profile's loads or the system; a unit's available output; the spinning reserve; or just a profile. */
const KINDS = ["load", "bus", "area", "group", "total", "generator", "reserve", "profile", "ignore"] as const;
export interface Target {
  kind: (typeof KINDS)[number];
  id: string;
}

export type SeriesUse = "loads" | "profiles" | "generators";

export const targetText = ({ kind, id }: Target): string => (id === "" ? kind : `${kind}:${id}`);
export const IGNORE: Target = { kind: "ignore", id: "" };
const TOTAL: Target = { kind: "total", id: "" };
const RESERVE: Target = { kind: "reserve", id: "" };
const MOST_CHOICES = 500;
const PLACE_PREFIX =
  /^(?:(?:load|demand)[ _]?(?:at|of|in)?[ _]?)?(bus|node|area|region|zone)?[ _#.-]*(.+?)(?: ?#\w{1,2})?(?:[ _](?:load|demand))?$/i;

/** Which of several names is plainly the demand, or -1. A forecast counts only if there is nothing else. */
export function demandAmong(names: string[]): number {
  const keys = names.map(compactName);
  const isForecast = (key: string): boolean => /forecast|ahead|progno|previs|predict|予測|予想/.test(key);
  const actual = [...keys.keys()].filter((index) => !isForecast(keys[index]));
  const patterns = [
    /^(?:total|system|gesamt)(?:mw|system)?(?:load|demand|consumption|netzlast.*)?$/,
    /^(?:load|demand|usage|)$/,
    /(?<!residual|net)(?:load|demand|last)$|consum|consomm|verbrauch|需要|负荷/,
    /(?:load|demand)actual|actual(?:load|demand)/,
    /^(?:total|system)(?!.*(?:gen|prod|interchange|port|cost|price))/,
  ];
  for (const among of [actual, [...keys.keys()]])
    for (const pattern of patterns) {
      const [first, second] = among.filter((index) => pattern.test(keys[index]));
      if (first !== undefined && second === undefined) return first;
    }
  return -1;
}

/** Whether a unit is known, and measures something that no series can be. */
export const isOtherQuantity = (unit: string): boolean =>
  isUnit(unit) && !isPowerOrEnergy(unit) && unitFactor(unit, "ratio") === undefined;

/** Works out from their names what the series of a file are for. */
export class TargetFinder {
  private readonly ids: Record<"load" | "bus" | "area" | "group" | "generator" | "profile", string[]>;
  private readonly finders: Record<keyof TargetFinder["ids"], IdFinder>;

  constructor(private readonly draft: CaseDraft) {
    const texts = (values: unknown[]): string[] => [...new Set(values.filter((value) => typeof value === "string"))];
    const { loads, buses, generators, profiles = {} } = draft;
    this.ids = {
      load: texts(loads.map(({ id }) => id)),
      bus: texts(buses.map(({ id }) => id)),
      area: texts(buses.map(({ area }) => area)),
      group: texts(loads.map(({ profile }) => profile)),
      generator: texts(generators.map(({ id }) => id)),
      profile: Object.keys(profiles),
    };
    const { load, area, group, profile } = this.ids;
    this.finders = {
      load: IdFinder.of(load),
      bus: new IdFinder(buses),
      area: IdFinder.of(area),
      group: IdFinder.of(group),
      generator: new IdFinder(generators),
      profile: IdFinder.of(profile),
    };
  }

  private first(name: string, ...kinds: (keyof TargetFinder["ids"])[]): Target | undefined {
    for (const kind of kinds) {
      const id = this.finders[kind].find(name);
      if (id !== undefined) return { kind, id };
    }
    return undefined;
  }

  /** Whether the case has a place, unit or profile of this name, however it is spelt. */
  readonly knows = (name: string): boolean =>
    (this.first(name, "generator", "profile") ?? this.demand(name, ["bus", "area"])) !== undefined;

  hasExactly(name: string): boolean {
    return Object.values(this.finders).some((finder) => finder.find(name) === name);
  }

  /** Keys for what a target sets, so that two targets clash if they share one. */
  reachOf({ kind, id }: Target): string[] {
    const { loads, buses } = this.draft;
    if (kind === "ignore") return [];
    const inArea = new Set(kind === "area" ? buses.filter(({ area }) => area === id).map((bus) => bus.id) : []);
    const isMeant = ({ bus, profile }: CaseDraft["loads"][number]): boolean =>
      kind === "total" || inArea.has(bus) || (kind === "bus" && bus === id) || (kind === "group" && profile === id);
    return [`${kind}:${id}`, ...loads.filter(isMeant).map((load) => `load:${load.id}`)];
  }

  /** Reads a user's choice, such as `area:1`. */
  parse(text: string, seriesName: string): Target {
    const [, kind, id = ""] = /^([a-z]+)(?::(.*))?$/s.exec(text) ?? [];
    if (kind === "ignore" || kind === "total" || kind === "reserve") return { kind, id: "" };
    if (kind === "profile") return { kind, id: id || seriesName };
    if (!Object.hasOwn(this.ids, kind))
      throw new InputError(
        `A series cannot go to "${text}". Use load:ID, bus:ID, area:ID, total, generator:ID, reserve, profile:NAME or ignore.`,
      );
    const target = this.first(id || seriesName, kind as keyof TargetFinder["ids"]);
    if (!target) throw new InputError(`The case has no ${kind} "${id || seriesName}".`);
    return target;
  }

  private demand(name: string, order: ("bus" | "area")[]): Target | undefined {
    const [, place = "", rest = name] = PLACE_PREFIX.exec(name.slice(0, 200)) ?? [];
    const kinds = place === "" ? order : /bus|node/i.test(place) ? (["bus"] as const) : (["area"] as const);
    return (
      this.first(name, "group") ??
      (order[0] === "area" ? this.first(name, "area") : undefined) ??
      this.first(name, "load", ...order) ??
      this.first(rest, ...kinds)
    );
  }

  /** Numbered areas and buses share names. A column for each area means areas, and any other set means buses. */
  private placeOrder(names: string[]): ("bus" | "area")[] {
    const areas = new Set(names.flatMap((name) => this.finders.area.find(name) ?? []));
    const hasOtherBus = names.some((name) => !this.finders.area.find(name) && this.first(name, "bus", "load"));
    return areas.size === this.ids.area.length && !hasOtherBus ? ["area", "bus"] : ["bus", "area"];
  }

  /** Whether a name could be a bus as well as an area. */
  isDoubtful(name: string): boolean {
    return this.first(name, "bus") !== undefined && this.first(name, "area") !== undefined;
  }

  guess(names: string[], use: SeriesUse): Target[] {
    if (use !== "loads")
      return names.map((name) => {
        const [, bus, machine] = /^(?:gen|bus)\w* (\S+) ?#(\w+)$/i.exec(name) ?? [];
        const known =
          (/^spinning.?reserve$/i.test(name) && !this.first(name, "generator") ? RESERVE : undefined) ??
          this.first(name, "generator", "profile") ??
          (bus ? this.first(`G${bus}-${machine}`, "generator") : undefined);
        return known ?? (use === "profiles" ? { kind: "profile", id: name } : IGNORE);
      });
    const order = this.placeOrder(names);
    const targets = names.map((name) => this.demand(name, order));
    if (targets.some(Boolean)) return targets.map((target) => target ?? IGNORE);
    // A lone series is the whole system's demand, unless its name is that of a place which the case lacks.
    const isPlace = /^(?:bus|node|area|region|zone|d)?\d+$/.test(compactName(names[0] ?? ""));
    const total = names.length > 1 ? demandAmong(names) : isPlace ? -1 : 0;
    return names.map((_, index) => (index === total ? TOTAL : IGNORE));
  }

  /** Demand, unless the names are those of units or of profiles that exist. */
  guessUse(names: string[], fileName: string): SeriesUse {
    if (names.some((name) => this.first(name, "generator") && !this.first(name, "bus", "area", "load")))
      return "profiles";
    const isDemand =
      names.some((name) => this.demand(name, ["bus", "area"])) || /load|demand|last/i.test([fileName, ...names].join());
    return isDemand && this.draft.loads.length + this.draft.buses.length > 0 ? "loads" : "profiles";
  }

  /** What the window offers: the `chosen` targets, and the first few hundred of each kind. */
  choices(use: SeriesUse, chosen: Target[]): Choice[] {
    const kinds = use === "loads" ? (["area", "group", "load", "bus"] as const) : (["generator", "profile"] as const);
    const listed = kinds.flatMap((kind) => this.ids[kind].slice(0, MOST_CHOICES).map((id): Target => ({ kind, id })));
    const all = [
      use === "loads" ? TOTAL : ({ kind: "profile", id: "" } as const),
      ...(use === "loads" ? [] : [RESERVE]),
      ...listed,
      ...chosen.filter(({ kind }) => kind !== "ignore"),
    ];
    return [...new Map(all.map((target) => [targetText(target), describeTarget(target)]))].map(([value, label]) => ({
      value,
      label,
    }));
  }
}

export function describeTarget({ kind, id }: Target): string {
  return {
    load: `Demand of load ${id}`,
    bus: `Demand at bus ${id}`,
    area: `Demand of area ${id}`,
    group: `Demand of the loads on profile ${id}`,
    total: "Demand of the whole system",
    generator: `Available output of ${id}`,
    reserve: "Spinning reserve",
    profile: id === "" ? "A profile of the same name" : `Profile ${id}`,
    ignore: "Left out",
  }[kind];
}
