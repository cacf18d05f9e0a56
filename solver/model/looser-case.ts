import type { Case, Generator } from "../case/schema.js";
import { hasCommitment } from "../case/settings.js";
import { Grid } from "./grid.js";

/** A unit that may give anything that it could on or off. */
function freed(unit: Generator): Generator {
  const limits = { rampUpMw: undefined, rampDownMw: undefined, startMw: undefined, stopMw: undefined };
  return { ...unit, ...limits, committable: false, minMw: Math.min(0, unit.minMw ?? 0), initialMw: undefined };
}

/**
 * The case without what makes it slow to solve: commitment, scenarios and priced N-1. It has a schedule whenever the
 * case has one. Undefined if there is nothing to leave out.
 */
export function looserCase(study: Case): Case | undefined {
  const pricesOverloads = study.security === "n-1" && study.overloadCost !== undefined;
  if (!hasCommitment(study) && !study.scenarios?.length && !pricesOverloads) return undefined;
  return {
    ...study,
    generators: study.generators.map((unit) => (unit.committable ? freed(unit) : unit)),
    scenarios: undefined,
    security: pricesOverloads ? "none" : study.security,
  };
}

export const looserGrid = ({ study, policy }: Grid): Grid => new Grid(looserCase(study) ?? study, policy);
