import { scaledFleet } from "../case/scaling.js";
import type { Case, Generator } from "../case/schema.js";
import { inService } from "../case/series.js";
import { hasEvs, type Quantity } from "../case/studies.js";

const WIND_OR_SUN = /wind|sol|sun|pv|csp|renew/i;
const PROPORTIONAL = [
  "minMw",
  "maxMw",
  "rampUpMw",
  "rampDownMw",
  "initialMw",
  "reserveMaxMw",
  "startMw",
  "stopMw",
  "costFixed",
  "startCost",
] as const;

/** Units with a profile that neither emit nor switch. Where their kinds tell wind and sun apart, other kinds such as hydro are left out. */
function windAndSolarUnits({ generators }: Case): Generator[] {
  const units = inService(generators).filter(
    ({ profile, committable, co2TonnesPerMwh = 0 }) => profile !== undefined && !committable && co2TonnesPerMwh <= 0,
  );
  const isTold = units.some(({ kind = "" }) => WIND_OR_SUN.test(kind));
  return units.filter(
    ({ kind }) => kind === undefined || (isTold ? WIND_OR_SUN.test(kind) : !/hydr|water/i.test(kind)),
  );
}

/** As `factor` such units that share their output equally. */
function scaledUnit(unit: Generator, factor: number): Generator {
  const scaled = { ...unit };
  for (const field of PROPORTIONAL) if (unit[field] !== undefined) scaled[field] = factor * unit[field];
  if (unit.startCurve) scaled.startCurve = unit.startCurve.map(([hours, cost]) => [hours, factor * cost]);
  if (factor === 0) return { ...scaled, costCurve: undefined };
  if (unit.costQuadratic) scaled.costQuadratic = unit.costQuadratic / factor;
  if (unit.costCurve) scaled.costCurve = unit.costCurve.map(([mw, cost]) => [factor * mw, factor * cost]);
  return scaled;
}

interface Variation {
  /** What a case must have for the quantity to matter. */
  needs: string;
  isIn(study: Case): boolean;
  at(study: Case, value: number): Partial<Case>;
}

const VARIATIONS: Record<Quantity, Variation> = {
  evs: {
    needs: "fleets or sessions",
    isIn: hasEvs,
    at: ({ fleets, sessions }, factor) => ({
      fleets: fleets.map((fleet) => scaledFleet(fleet, factor)),
      sessions: sessions?.map((session) => ({ ...session, count: factor * (session.count ?? 1) })),
    }),
  },
  demand: {
    needs: "loads",
    isIn: ({ loads }) => inService(loads).length > 0,
    at: ({ loads }, factor) => ({ loads: loads.map((load) => ({ ...load, mw: factor * load.mw })) }),
  },
  renewables: {
    needs: "wind or solar units, which are units with a profile",
    isIn: (study) => windAndSolarUnits(study).length > 0,
    at: (study, factor) => {
      const varied = new Set(windAndSolarUnits(study));
      return { generators: study.generators.map((unit) => (varied.has(unit) ? scaledUnit(unit, factor) : unit)) };
    },
  },
  co2Price: {
    needs: "units that emit CO₂",
    isIn: ({ generators }) => inService(generators).some(({ co2TonnesPerMwh }) => co2TonnesPerMwh),
    at: (_, co2Price) => ({ co2Price }),
  },
  pluggedShare: {
    needs: "fleets with trips",
    isIn: ({ fleets }) => inService(fleets).some(({ trips }) => trips?.length),
    at: ({ fleets }, pluggedShare) => ({
      fleets: fleets.map((fleet) => ({ ...fleet, trips: fleet.trips?.map((trip) => ({ ...trip, pluggedShare })) })),
    }),
  },
  wear: {
    needs: "fleets or sessions",
    isIn: hasEvs,
    at: ({ fleets, sessions }, dischargeCost) => ({
      fleets: fleets.map((fleet) => ({ ...fleet, dischargeCost })),
      sessions: sessions?.map((session) => ({ ...session, dischargeCost })),
    }),
  },
};

/** Says so if the case has nothing that the quantity would change. */
export function idleQuantityNote(study: Case, quantity: Quantity): string | undefined {
  const { isIn, needs } = VARIATIONS[quantity];
  return isIn(study) ? undefined : `The case has no ${needs}, so every value gives the same problem.`;
}

export function withQuantity(study: Case, quantity: Quantity, value: number): Case {
  return { ...study, ...VARIATIONS[quantity].at(study, value) };
}
