import { hoursOutById } from "./outages.js";
import type { Totals } from "./scenario-reports.js";
import type { Case, Scenario } from "./schema.js";
import { inService, profileFactors, totalDemandMw } from "./series.js";

/**
 * Returns a function from a scenario, or none for the base case, to its hourly totals. A line that is
 * out counts as its limit, but as no more than the largest unit, so that an unrated line cannot drown the rest.
 */
export function totalsOf(study: Case): (scenario?: Scenario) => Totals<number[]> {
  const { hours } = study;
  const units = new Map(inService(study.generators).map((unit) => [unit.id, unit]));
  const capacityByProfile = new Map<string | undefined, number>();
  let largestUnitMw = 0;
  for (const { profile, maxMw } of units.values()) {
    capacityByProfile.set(profile, (capacityByProfile.get(profile) ?? 0) + maxMw);
    largestUnitMw = Math.max(largestUnitMw, maxMw * profileFactors(study, profile).reduce((a, b) => Math.max(a, b)));
  }
  const lineMw = new Map(
    inService(study.lines).map(({ id, limitMw = Infinity }) => [id, Math.min(Math.abs(limitMw), largestUnitMw)]),
  );

  return (scenario) => {
    const availableMw = new Array<number>(hours).fill(0);
    const linesOutMw = new Array<number>(hours).fill(0);
    const factorsByProfile = new Map<string | undefined, Float64Array>();
    for (const [profile, mw] of capacityByProfile) {
      const factors = profileFactors(study, profile, scenario);
      factorsByProfile.set(profile, factors);
      for (let hour = 0; hour < hours; hour++) availableMw[hour] += mw * factors[hour];
    }
    for (const [id, isOut] of hoursOutById(study, "generator", scenario)) {
      const unit = units.get(id);
      const factors = factorsByProfile.get(unit?.profile);
      for (let hour = 0; unit && hour < hours; hour++)
        availableMw[hour] -= isOut[hour] * unit.maxMw * (factors?.[hour] ?? 1);
    }
    for (const [id, isOut] of hoursOutById(study, "line", scenario)) {
      const mw = lineMw.get(id) ?? 0;
      for (let hour = 0; hour < hours; hour++) linesOutMw[hour] += isOut[hour] * mw;
    }
    return { demandMw: totalDemandMw(study, scenario), availableMw, linesOutMw };
  };
}
