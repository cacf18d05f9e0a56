import { type CaseDraft, draftHours } from "../../../solver/case/draft.js";
import { own, unusedName } from "../../../solver/case/records.js";

/** Gathers many changes to a draft's profiles, copying each series at most once. */
export class ProfileEditor {
  private readonly series: Map<string, unknown[]>;
  private readonly copied = new Set<string>();
  private readonly originOfCopy = new Map<string, string>();

  constructor(private readonly draft: CaseDraft) {
    this.series = new Map(Object.entries(draft.profiles ?? {}));
  }

  has(name: string): boolean {
    return this.series.has(name);
  }

  get(name: string, hour: number): unknown {
    return this.series.get(name)?.[hour];
  }

  set(name: string, hour: number, value: unknown): void {
    const values = this.copied.has(name) ? (this.series.get(name) ?? []) : [...(this.series.get(name) ?? [])];
    while (values.length < hour) values.push(null);
    values[hour] = value ?? null;
    this.series.set(name, values);
    this.copied.add(name);
  }

  /** Adds a constant profile, and returns the name that was free for it. */
  add(wanted: string, level = 1): string {
    const name = unusedName(wanted, this.series);
    this.series.set(name, new Array(draftHours(this.draft) ?? 1).fill(level));
    return name;
  }

  /** Adds a copy that also varies in the scenarios as its original does. */
  copy(original: string, wanted: string): string {
    const name = unusedName(wanted, this.series);
    this.series.set(name, [...(this.series.get(original) ?? [])]);
    this.originOfCopy.set(name, this.originOfCopy.get(original) ?? original);
    return name;
  }

  result(): CaseDraft {
    const draft = { ...this.draft, profiles: Object.fromEntries(this.series) };
    if (this.originOfCopy.size === 0 || !draft.scenarios) return draft;
    const scenarios = draft.scenarios.map((scenario) => {
      const copies = [...this.originOfCopy].flatMap(([name, origin]) => {
        const factors = own(scenario.profileFactors, origin);
        return factors ? [[name, factors]] : [];
      });
      if (copies.length === 0) return scenario;
      return { ...scenario, profileFactors: { ...scenario.profileFactors, ...Object.fromEntries(copies) } };
    });
    return { ...draft, scenarios };
  }
}
