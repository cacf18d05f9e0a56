import { formatCount, formatMw, formatQuantity } from "../../../presentation/format.js";
import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import { own, unusedName } from "../../../solver/case/records.js";
import { formatList } from "../../../solver/case/wording.js";
import type { ImportSession } from "../import-session.js";
import type { Row } from "../tables/derived-columns.js";
import { describeTarget, type Target } from "./targets.js";

export interface HourlySeries {
  name: string;
  target: Target;
  values: number[];
  /** What its unit says it holds, if it has one. */
  holds?: "mw" | "factors";
}

/** Unlabelled values up to this are factors, where the rows that they scale are over twice as large. */
const LARGEST_FACTOR = 2;

const peakOf = (values: readonly unknown[]): number =>
  values.reduce((peak: number, value) => (typeof value === "number" ? Math.max(peak, Math.abs(value)) : peak), 0);

export const holdsMw = (profile: readonly unknown[]): boolean => peakOf(profile) > 5 * LARGEST_FACTOR;

/** Puts hourly series into a copy of a case, as profiles that its loads and units follow. */
class SeriesApplier {
  private readonly loads: Row[];
  private readonly generators: Row[];
  /** The spinning reserve, if there is one. It follows a profile as a row does. */
  private readonly reserves: Row[];
  private readonly profiles: Map<string, unknown[]>;
  /** For each new profile, the one that its rows followed before. */
  private readonly forerunners = new Map<string, string>();
  private readonly seriesOfRow = new Map<Row, string>();
  private readonly seriesOfProfile = new Map<string, string>();
  private readonly remarks = new Map<string, string[]>();

  constructor(
    private readonly draft: CaseDraft,
    private readonly source: string,
    private readonly session: ImportSession,
  ) {
    this.loads = draft.loads.map((load) => ({ ...load }));
    this.generators = draft.generators.map((unit) => ({ ...unit }));
    this.reserves = draft.spinningReserve ? [{ ...draft.spinningReserve }] : [];
    this.profiles = new Map(Object.entries(draft.profiles ?? {}));
  }

  apply(all: HourlySeries[]): CaseDraft {
    const changes = all.map((series) => {
      const { kind } = series.target;
      if (kind === "reserve") return this.reserve(series);
      return kind === "profile"
        ? this.profile(series)
        : kind === "generator"
          ? this.availability(series)
          : this.demand(series);
    });
    this.session.changes.push(
      ...(changes.length > 6 ? [...changes.slice(0, 5), `${changes.length - 5} more series were set.`] : changes),
    );
    for (const [remark, names] of this.remarks) this.session.warn(`${remark}: ${formatList(names)}.`);
    return this.result();
  }

  private remark(text: string, name: string): void {
    if (!this.remarks.get(text)?.push(name)) this.remarks.set(text, [name]);
  }

  private followers(profile: unknown): Row[] {
    return [...this.loads, ...this.generators, ...this.reserves].filter((row) => row.profile === profile);
  }

  private bothSet(other: string, series: string, what: unknown): InputError {
    return new InputError(`${this.source}: "${other}" and "${series}" both set ${what}. Leave one out (--map).`);
  }

  private setProfile(profile: string, values: number[], series: string): void {
    const other = this.seriesOfProfile.get(profile);
    if (other !== undefined) throw this.bothSet(other, series, `the profile ${profile}`);
    this.seriesOfProfile.set(profile, series);
    this.profiles.set(profile, values);
  }

  private profile({ name, target: { id }, values }: HourlySeries): string {
    const [before, after] = [peakOf(this.profiles.get(id) ?? []), peakOf(values)];
    if (this.followers(id).length === 0) this.remark("No load or generator follows these profiles yet", id);
    else if (before > 0 && after > 0 && Math.abs(Math.log10(after / before)) > 1)
      this.session.warn(
        `Profile ${id} peaked at ${formatQuantity(before)} and now at ${formatQuantity(after)}. It multiplies the MW of the rows that follow it: if the file is demand in MW, import it as loads.`,
      );
    this.setProfile(id, values, name);
    const units = this.generators.filter(({ profile }) => profile === id);
    if (this.session.options.dispatch === "must-take" && after > 1 && units.length > 0)
      throw new InputError(`${this.source}: "${name}" rises above 1, so the units that follow it cannot be must-take.`);
    for (const unit of units) this.setDispatch(unit);
    return `Profile ${id} was set, with a peak of ${formatQuantity(after)}.`;
  }

  private reserve(series: HourlySeries): string {
    const { name, values } = series;
    const reserve = this.reserves[0] ?? {};
    const areFactors = Number(reserve.mw) > 0 && this.holdsFactors(series, Number(reserve.mw));
    if (!areFactors) reserve.mw = peakOf(values);
    const factors = areFactors ? values : values.map((mw) => scaled(mw, 1 / (Number(reserve.mw) || 1)));
    this.reserves[0] = reserve;
    this.follow([reserve], factors, "spinning reserve", name);
    return `Spinning reserve: up to ${formatMw(peakOf(factors) * Number(reserve.mw))}.`;
  }

  /** A min output gives way to what is available, so a unit whose min is its max gives exactly its profile. */
  private setDispatch(unit: Row): void {
    const { dispatch } = this.session.options;
    if (dispatch === "curtailable" && unit.minMw === unit.maxMw) delete unit.minMw;
    if (dispatch !== "must-take") return;
    unit.minMw = unit.maxMw;
    const limits = ["committable", "rampUpMw", "rampDownMw"].filter(
      (field) => unit[field] !== undefined && unit[field] !== false,
    );
    if (limits.length > 0) this.remark("Must-take units have lost their ramp limits and commitment", String(unit.id));
    for (const field of limits) delete unit[field];
  }

  private holdsFactors({ name, values, holds }: HourlySeries, sizeMw: number): boolean {
    const said = this.session.options.values ?? holds;
    if (said) return said === "factors";
    const peak = peakOf(values);
    const looksLikeFactors = peak > 0 && peak <= LARGEST_FACTOR && sizeMw > 2 * peak;
    if (looksLikeFactors)
      this.remark("Small values without a unit were read as factors. If they are MW, say so (--values mw)", name);
    return looksLikeFactors;
  }

  /** Keeps the rows' profile if it is theirs alone, so that the scenarios' factors for it still apply. */
  private follow(rows: Row[], factors: number[], newName: string, series: string): void {
    for (const row of rows) {
      const other = this.seriesOfRow.get(row);
      if (other !== undefined) throw this.bothSet(other, series, row.id ?? "the spinning reserve");
      this.seriesOfRow.set(row, series);
    }
    const [{ profile: old }] = rows;
    const isShared = typeof old === "string" && rows.every(({ profile }) => profile === old);
    const name = isShared && this.followers(old).length === rows.length ? old : unusedName(newName, this.profiles);
    if (isShared && name !== old) this.forerunners.set(name, this.forerunners.get(old) ?? old);
    for (const row of rows) row.profile = name;
    this.setProfile(name, factors, series);
  }

  private availability(series: HourlySeries): string {
    const { name, values, target } = series;
    const unit = this.generators.find(({ id }) => id === target.id) as Row;
    if (!(Number(unit.maxMw) > 0)) unit.maxMw = peakOf(values) || 1;
    let maxMw = unit.maxMw as number;
    let factors = this.holdsFactors(series, maxMw) ? values : values.map((mw) => scaled(mw, 1 / maxMw));
    const [peak, isMustTake] = [peakOf(factors), this.session.options.dispatch === "must-take"];
    if (peak > 1.001)
      this.remark(`The series exceeds the unit's max output${isMustTake ? ", which was raised" : ""}`, target.id);
    if (peak > 1 && isMustTake) {
      [maxMw, factors] = [scaled(maxMw, peak), factors.map((factor) => factor / peak)];
      unit.maxMw = maxMw;
    }
    this.setDispatch(unit);
    if (factors.some((factor) => factor < 0))
      this.remark("The series is negative in some hours, in which the unit must draw power", target.id);
    if (unit.inService === false)
      this.remark("Units that were out of service are now in service, since they have a series", target.id);
    if (unit.inService === false) delete unit.inService;
    this.follow([unit], factors, target.id, name);
    return `${describeTarget(target)}: up to ${formatMw(peakOf(factors) * maxMw)}${isMustTake ? ", must-take" : ""}.`;
  }

  private loadsOf({ kind, id }: Target): Row[] {
    if (kind === "load") return this.loads.filter((load) => load.id === id);
    const buses = new Set(
      kind === "area" ? this.draft.buses.filter(({ area }) => area === id).map((bus) => bus.id) : [id],
    );
    const isMeant = (load: Row, index: number): boolean =>
      kind === "total" || (kind === "group" ? this.draft.loads[index]?.profile === id : buses.has(load.bus));
    const loads = this.loads.filter((load, index) => load.inService !== false && isMeant(load, index));
    if (loads.length > 0 || kind !== "bus") return loads;
    const added = { id: unusedName(`D${id}`, new Set(this.loads.map((load) => load.id))), bus: id, mw: 0 };
    this.loads.push(added);
    return [added];
  }

  /** The loads keep their MW, and so their shares: the profile makes them add up to the series. */
  private demand(series: HourlySeries): string {
    const { name, values, target } = series;
    const loads = this.loadsOf(target);
    if (loads.length === 1 && !Number(loads[0].mw)) loads[0].mw = peakOf(values) || 1;
    const baseMw = scaled(
      loads.reduce((sum, { mw }) => sum + Number(mw), 0),
      1,
    );
    if (!(Math.abs(baseMw) > 1e-9))
      throw new InputError(
        `${this.source}: "${name}" cannot be shared out, because the loads that it is for have no demand to go by. Import the loads first.`,
      );
    const oldProfile = own(this.draft.profiles, String(loads[0].profile)) ?? [1];
    const oldPeak = peakOf(oldProfile);
    let factors = values.map((mw) => scaled(mw, 1 / baseMw));
    // Where the loads hold shares and their profile the MW, factors scale that profile's peak.
    if (this.holdsFactors(series, Math.abs(baseMw) * oldPeak))
      factors = values.map((factor) => scaled(factor, holdsMw(oldProfile) ? oldPeak : 1));
    const [beforeMw, afterMw] = [oldPeak, peakOf(factors)].map((peak) => peak * Math.abs(baseMw));
    if (afterMw > 100 * beforeMw && beforeMw > 1)
      this.remark("The demand is over 100 times what it was. If the file is in kW, set its unit", name);
    this.follow(
      loads,
      factors,
      target.kind === "total" ? "demand" : target.kind === "load" ? target.id : `${target.kind} ${target.id}`,
      name,
    );
    return `${describeTarget(target)}: peak ${formatMw(afterMw)}${loads.length > 1 ? `, shared among ${formatCount(loads.length, "load")}` : ""}.`;
  }

  /** A new profile inherits its forerunner's scenario factors, and a profile that has lost its last follower goes. */
  private result(): CaseDraft {
    const { draft, loads, generators, profiles } = this;
    const followed = new Set([...loads, ...generators, ...this.reserves].map(({ profile }) => profile));
    for (const { profile } of [...draft.loads, ...draft.generators])
      if (!followed.has(profile)) profiles.delete(profile as string);
    const scenarios = draft.scenarios?.map((scenario) => {
      if (!scenario.profileFactors) return scenario;
      const factors = [...profiles.keys()].map((name) => [
        name,
        own(scenario.profileFactors, this.forerunners.get(name) ?? name),
      ]);
      return { ...scenario, profileFactors: Object.fromEntries(factors.filter(([, values]) => values)) };
    });
    const [spinningReserve] = this.reserves;
    const optional = { ...(scenarios && { scenarios }), ...(spinningReserve && { spinningReserve }) };
    return { ...draft, loads, generators, profiles: Object.fromEntries(profiles), ...optional };
  }
}

export function applySeries(
  draft: CaseDraft,
  series: HourlySeries[],
  source: string,
  session: ImportSession,
): CaseDraft {
  return new SeriesApplier(draft, source, session).apply(series);
}
