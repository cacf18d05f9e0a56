import { own } from "./records.js";
import { CASE_FIELDS, type Case, type Scenario } from "./schema.js";

/** Power below this, the tolerance of the audit, is solver noise and counts as none. */
export const NOISE_MW = 0.001;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function inService<Row extends { inService?: boolean }>(rows: readonly Row[]): Row[] {
  return rows.filter((row) => row.inService !== false);
}

/** The hourly factor of a profile in the base case or a scenario: all ones without a profile. */
export function profileFactors(study: Case, profile: string | undefined, scenario?: Scenario): Float64Array {
  const factors = new Float64Array(study.hours).fill(1);
  if (profile === undefined) return factors;
  const [forecast, error] = [own(study.profiles, profile), own(scenario?.profileFactors, profile)];
  for (let hour = 0; hour < study.hours; hour++) factors[hour] = (forecast?.[hour] ?? 1) * (error?.[hour] ?? 1);
  return factors;
}

export function totalDemandMw(study: Case, scenario?: Scenario): number[] {
  const mwByProfile = new Map<string | undefined, number>();
  for (const { profile, mw } of inService(study.loads)) mwByProfile.set(profile, (mwByProfile.get(profile) ?? 0) + mw);
  const total = new Array<number>(study.hours).fill(0);
  for (const [profile, mw] of mwByProfile)
    profileFactors(study, profile, scenario).forEach((factor, hour) => {
      total[hour] += mw * factor;
    });
  return total;
}

/** The probability of the base case, and of each scenario in order. */
export function probabilities({ scenarios = [], baseProbability = CASE_FIELDS.baseProbability.default }: Case): {
  base: number;
  scenarios: number[];
} {
  if (scenarios.length === 0) return { base: 1, scenarios: [] };
  const totalWeight = sum(scenarios.map(({ weight }) => weight));
  return {
    base: baseProbability,
    scenarios: scenarios.map(({ weight }) => ((1 - baseProbability) * weight) / totalWeight),
  };
}
