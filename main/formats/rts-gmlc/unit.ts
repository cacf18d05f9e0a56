import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { CostCurve } from "../../../solver/case/field.js";
import type { Generator } from "../../../solver/case/schema.js";
import { hasOffState } from "../grids/commitment.js";
import { convexCost, type UnitCost } from "../grids/cost-curve.js";
import type { SourceCells } from "./source-table.js";

const TONNES_PER_POUND = 0.00045359237;
/** The start time of a unit that is never meant to stop. */
const NEVER_HOURS = 9999;
const FUEL_PRICE = "Fuel Price $/MMBTU";

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** Points of `[MW, MMBtu/h]`: an average heat rate up to the first, and incremental ones after it, in Btu/kWh. */
function heatCurve({ has, number }: SourceCells, maxMw: number): CostCurve {
  const points: CostCurve = [];
  for (let k = 0; has(`Output_pct_${k}`) && (k === 0 || number(`Output_pct_${k}`) > 0); k++) {
    const [lastMw, lastHeat] = points.at(-1) ?? [0, 0];
    const mw = rounded(number(`Output_pct_${k}`) * maxMw, 6);
    points.push([mw, lastHeat + ((mw - lastMw) * number(k === 0 ? "HR_avg_0" : `HR_incr_${k}`)) / 1000]);
  }
  return points;
}

function runningCost(cells: SourceCells, heat: CostCurve): UnitCost {
  const [fuelPrice, otherCost] = [cells.number(FUEL_PRICE), cells.number("VOM", 0)];
  if (fuelPrice === 0) return { costLinear: otherCost || undefined };
  if (heat.length === 0) cells.fault("Output_pct_0", "a unit that buys fuel needs a heat rate curve");
  const points = heat.map(([mw, mmbtu]): [number, number] => [mw, rounded(mmbtu * fuelPrice + mw * otherCost, 6)]);
  if (points.flat().some(Number.isNaN)) return {};
  // One point is an average heat rate at any output.
  const convex = convexCost(points.length === 1 ? [[0, 0], ...points] : points);
  if (typeof convex !== "string" && !convex.concavity) return convex.cost;
  cells.fault("HR_incr_1", typeof convex === "string" ? convex : `${convex.concavity}, and must be convex`);
  return {};
}

/** A start is hot, warm or cold by how long the unit was off, as in PGLib-UC. Otherwise the cold start holds. */
function startCosts({ number }: SourceCells, minDownHours: number): Pick<Generator, "startCost" | "startCurve"> {
  const steps = ["Hot", "Warm", "Cold"].map((state): [number, number] => [
    state === "Hot" ? minDownHours : Math.max(minDownHours, Math.ceil(number(`Start Time ${state} Hr`, 0))),
    rounded(number(`Start Heat ${state} MBTU`, 0) * number(FUEL_PRICE) + number("Non Fuel Start Cost $", 0), 2),
  ]);
  const startCurve = steps.filter(([hours, cost], k) =>
    steps.slice(k + 1).every(([laterHours, laterCost]) => hours < laterHours && cost <= laterCost),
  );
  return startCurve.length > 1 ? { startCurve } : { startCost: startCurve[0][1] };
}

/** A unit starts at its minimum output and stops from it, as in PGLib-UC. */
function commitmentOf(cells: SourceCells, minMw: number): Partial<Generator> {
  const [minUpHours, minDownHours] = ["Up", "Down"].map((way) =>
    Math.max(1, Math.ceil(cells.number(`Min ${way} Time Hr`, 1))),
  );
  const edges = minMw > 0 && { startMw: minMw, stopMw: minMw };
  return { committable: true, ...startCosts(cells, minDownHours), minUpHours, minDownHours, ...edges };
}

/** Fields that are undefined are cleared in a unit that the case already has. */
export function readUnit(cells: SourceCells, takesCommitment: boolean): Generator {
  const { text, number } = cells;
  const [minMw, maxMw] = [number("PMin MW", 0), number("PMax MW")];
  const burnsFuel = number(FUEL_PRICE) !== 0;
  const heat = burnsFuel ? heatCurve(cells, maxMw) : [];
  const [fullMw, fullHeat] = heat.at(-1) ?? [0, 0];
  const co2Tonnes = fullHeat && fullHeat * number("Emissions CO2 Lbs/MMBTU", 0) * TONNES_PER_POUND;
  const rampMw = (burnsFuel && scaled(number("Ramp Rate MW/Min", 0), 60)) || undefined;
  const [forcedOutageRate, repairHours] = [number("FOR", 0), number("MTTR Hr", 0)];
  const unit: Generator = {
    id: text("GEN UID"),
    bus: text("Bus ID"),
    kind: text("Category") || text("Fuel") || undefined,
    ...{ minMw: minMw || undefined, maxMw, rampUpMw: rampMw, rampDownMw: rampMw },
    ...{ costQuadratic: undefined, costLinear: undefined, costFixed: undefined, costCurve: undefined },
    ...runningCost(cells, heat),
    co2TonnesPerMwh: rounded(co2Tonnes / fullMw, 4) || undefined,
    ...{ committable: undefined, startCost: undefined, startCurve: undefined },
    ...(forcedOutageRate > 0 && { forcedOutageRate, repairHours: Math.max(1, repairHours) }),
  };
  const canStop = takesCommitment && burnsFuel && hasOffState(unit) && number("Start Time Hot Hr", 0) < NEVER_HOURS;
  return canStop ? { ...unit, ...commitmentOf(cells, minMw) } : unit;
}
