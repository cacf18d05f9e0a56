import { formatNumber } from "../../../presentation/format.js";
import { type CaseDraft, draftHours } from "../../../solver/case/draft.js";
import { LIMITS } from "../../../solver/case/limits.js";
import { formatList } from "../../../solver/case/wording.js";
import { ProfileEditor } from "./profile-editor.js";
import { beyondHorizonNotes, HOUR_NOUN } from "./profile-table.js";
import { profileUsers } from "./references.js";
import { type CellEdit, type Change, type Column, groupBy, type Table, tidy } from "./table.js";

type DraftLoad = CaseDraft["loads"][number];

export const TOTAL_KEY = "total";

const format = (mw: number): string => formatNumber(mw, 2);

const isSame = (a: unknown, b: unknown): boolean =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a)) : a === b;

/** Hourly demand is a load's MW times its profile. This edits the product, and keeps profiles shared where it can. */
class DemandEditor {
  readonly separated: string[] = [];
  private readonly profiles: ProfileEditor;
  private readonly loads: DraftLoad[];
  private readonly userCounts: Map<unknown, number>;
  private totalProfiles?: Map<string, number>;

  constructor(private readonly draft: CaseDraft) {
    this.profiles = new ProfileEditor(draft);
    this.loads = [...draft.loads];
    const users = groupBy(profileUsers(draft), ({ profile }) => profile);
    this.userCounts = new Map([...users].map(([profile, rows]) => [profile, rows.length]));
  }

  /** In MW, or the unfit text of the profile's cell. */
  demand(index: number, hour: number): unknown {
    const { mw, profile } = this.loads[index];
    const factor = typeof profile === "string" ? this.profiles.get(profile, hour) : 1;
    if (typeof factor !== "number") return factor;
    return typeof mw === "number" ? mw * factor : undefined;
  }

  total(hour: number): number {
    return this.loads.reduce((sum: number, { inService }, index) => {
      const mw = inService === false ? 0 : this.demand(index, hour);
      return typeof mw === "number" ? sum + mw : sum;
    }, 0);
  }

  /** Scales all loads of the hour alike. Returns false if they cannot add up to anything. */
  setTotal(hour: number, mw: number): boolean {
    if (isSame(this.total(hour), mw)) return true;
    this.totalProfiles ??= this.claimLoadProfiles();
    const shares = [...this.totalProfiles].map(([name, peakMw]) => ({
      name,
      peakMw,
      factor: this.profiles.get(name, hour),
    }));
    const weigh = (): number => shares.reduce((sum, { peakMw, factor }) => sum + peakMw * (factor as number), 0);
    if (shares.some(({ factor }) => typeof factor !== "number") || weigh() === 0)
      for (const share of shares) share.factor = 1;
    const ratio = mw / weigh();
    if (!Number.isFinite(ratio)) return false;
    for (const { name, factor } of shares) this.profiles.set(name, hour, tidy((factor as number) * ratio));
    return true;
  }

  setDemand(index: number, hour: number, value: unknown): void {
    if (isSame(this.demand(index, hour), value)) return;
    const { id, mw, profile } = this.loads[index];
    const hasSize = typeof mw === "number" && mw !== 0;
    let name = typeof profile === "string" && this.profiles.has(profile) ? profile : undefined;
    if (name === undefined || !hasSize || this.userCounts.get(name) !== 1) {
      const wanted = `Load ${id ?? index + 1}`;
      this.userCounts.set(profile, (this.userCounts.get(profile) ?? 1) - 1);
      name =
        name !== undefined && hasSize ? this.profiles.copy(name, wanted) : this.profiles.add(wanted, hasSize ? 1 : 0);
      this.userCounts.set(name, 1);
      this.loads[index] = { ...this.loads[index], mw: hasSize ? mw : 1, profile: name };
      this.separated.push(String(id ?? index + 1));
    }
    this.profiles.set(name, hour, typeof value === "number" ? tidy(value / (hasSize ? mw : 1)) : value);
  }

  result(): CaseDraft {
    return { ...this.profiles.result(), loads: this.loads };
  }

  /** Puts every load in service on a profile that no generator follows, and returns the MW on each. */
  private claimLoadProfiles(): Map<string, number> {
    const ofGenerators = new Set(this.draft.generators.map(({ profile }) => profile));
    const counted = [...this.loads.keys()].filter(
      (k) => this.loads[k].inService !== false && typeof this.loads[k].mw === "number",
    );
    const mwByProfile = new Map<string, number>();
    for (const [profile, indexes] of groupBy(counted, (index) => this.loads[index].profile)) {
      let name = typeof profile === "string" ? profile : this.profiles.add("demand");
      if (!this.profiles.has(name)) this.profiles.add(name);
      if (profile !== undefined && ofGenerators.has(profile)) name = this.profiles.copy(name, "demand");
      if (name !== profile) this.userCounts.set(name, indexes.length);
      for (const index of indexes) this.loads[index] = { ...this.loads[index], profile: name };
      mwByProfile.set(
        name,
        indexes.reduce((sum, index) => sum + (this.loads[index].mw as number), 0),
      );
    }
    return mwByProfile;
  }
}

/** The total demand and each load, in MW for each hour. A load's column is keyed by its row in the loads. */
export function hourlyLoadTable(draft: CaseDraft): Table {
  const hours = draftHours(draft) ?? 0;
  const reader = new DemandEditor(draft);
  const totals: number[] = [];
  const shown = (value: unknown): unknown => (typeof value === "number" ? tidy(value) : value);
  const total: Column = {
    key: TOTAL_KEY,
    field: {
      kind: "number",
      label: "Total",
      unit: "MW",
      meaning: "All loads in service. A new total scales them all alike.",
    },
    format,
    value: (hour) => (totals[hour] ??= tidy(reader.total(hour))),
  };
  const columns = draft.loads.map(({ id, bus, inService }, index): Column => {
    const meaning = `Demand at bus ${bus ?? "(none yet)"}${inService === false ? ", not in service" : ""}. Editing it gives the load a profile of its own.`;
    return {
      key: String(index),
      field: { kind: "number", label: String(id ?? `Row ${index + 1}`), unit: "MW", meaning },
      format,
      value: (hour) => shown(reader.demand(index, hour)),
    };
  });

  function write(given: CellEdit[]): Change {
    const edits = given.filter(({ row, value }) => row < hours || (value !== undefined && row < LIMITS.hours));
    const editor = new DemandEditor(draft);
    const notes = new Set(beyondHorizonNotes(draft, edits));
    const namesLoads = edits.some(({ key }) => key !== TOTAL_KEY);
    // Totals go first: loads that were scaled along with them then already agree, and keep sharing their profile.
    for (const { key, row, value } of edits) {
      if (key !== TOTAL_KEY || (namesLoads && typeof value !== "number")) continue;
      if (typeof value !== "number")
        notes.add(
          `A total must be a number in MW${value === undefined ? "" : `, not "${value}"`}, so it stays as it was.`,
        );
      else if (!editor.setTotal(row, value))
        notes.add("Give the loads a demand first, under Loads, for the total to be shared out by.");
    }
    for (const { key, row, value } of edits) if (key !== TOTAL_KEY) editor.setDemand(Number(key), row, value);
    if (editor.separated.length > 0)
      notes.add(
        `${formatList(editor.separated)} now ${editor.separated.length > 1 ? "follow profiles of their" : "follows a profile of its"} own.`,
      );
    return { draft: editor.result(), notes: [...notes].slice(0, 3) };
  }

  const locate: Table["locate"] = ({ table, field, row }) => {
    const index = table === "profiles" ? draft.loads.findIndex(({ profile }) => profile === field) : -1;
    return index < 0 ? undefined : { row, key: String(index) };
  };
  return { noun: HOUR_NOUN, columns: [total, ...columns], rowCount: hours, write, locate };
}
