import type { Case } from "../case/schema.js";
import { Grid } from "../model/grid.js";
import { firstImpasse } from "./fleet-cause.js";

export interface RaisedFleet {
  id: string;
  fromMwh: number;
  toMwh: number;
}

/**
 * A fleet that comes home from its last trip with more than its initial energy can end there only by feeding back.
 * To compare policies fairly, this gives each such fleet the least initial energy that it can return to without.
 */
export function fitForEveryPolicy(study: Case): { study: Case; raised: RaisedFleet[] } {
  const { fleets, scenarios } = new Grid(study, "smart");
  const raised = fleets.flatMap(({ id, initialMwh, maxMwh, finalMinMwh }, f): RaisedFleet[] => {
    if (finalMinMwh !== undefined) return [];
    const leftShares = scenarios.map(({ fleetAt }) => {
      const impasse = firstImpasse(fleetAt(f));
      return impasse?.hour === study.hours - 1 ? impasse.reachable[0][0] / Math.max(...fleetAt(f).mostMwh) : 0;
    });
    // A hundredth of the battery to spare keeps the last charge clear of the least charging rate.
    const neededMwh = Math.max(...leftShares) * maxMwh;
    const toMwh = Math.min(maxMwh, Math.round(1000 * (neededMwh + maxMwh / 100)) / 1000);
    return neededMwh > initialMwh ? [{ id, fromMwh: initialMwh, toMwh }] : [];
  });
  const toMwhOf = new Map(raised.map(({ id, toMwh }) => [id, toMwh]));
  return {
    study: {
      ...study,
      fleets: study.fleets.map((fleet) => ({ ...fleet, initialMwh: toMwhOf.get(fleet.id) ?? fleet.initialMwh })),
    },
    raised,
  };
}
