import type { Totals } from "./scenario-reports.js";
import type { Case, Outage, Scenario } from "./schema.js";
import { inService, profileFactors, totalDemandMw } from "./series.js";

/** Calls `visit` once for each hour that a unit or line is out, however its outages overlap. */
function forEachHourOut(
  outages: Outage[],
  kind: "generator" | "line",
  hours: number,
  visit: (id: string, hour: number) => void,
): void {
  const coveredUntil = new Map<string, number>();
  for (const { [kind]: id, start, end } of outages) {
    if (id === undefined) continue;
    const from = Math.max(start, coveredUntil.get(id) ?? 0);
    for (let hour = from; hour < Math.min(end, hours); hour++) visit(id, hour);
    coveredUntil.set(id, Math.max(from, end));
  }
}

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
    const outages = [...(study.outages ?? []), ...(scenario?.outages ?? [])].sort((a, b) => a.start - b.start);
    forEachHourOut(outages, "generator", hours, (id, hour) => {
      const unit = units.get(id);
      if (unit) availableMw[hour] -= unit.maxMw * (factorsByProfile.get(unit.profile)?.[hour] ?? 1);
    });
    forEachHourOut(outages, "line", hours, (id, hour) => {
      linesOutMw[hour] += lineMw.get(id) ?? 0;
    });
    return { demandMw: totalDemandMw(study, scenario), availableMw, linesOutMw };
  };
}
