import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Line, Link } from "../../../solver/case/schema.js";
import { emergencyLimit, tieReactance } from "../grids/branch-rules.js";
import type { GridOptions } from "../grids/grid-options.js";
import type { TableRow } from "./table-row.js";
import { finiteLimits } from "./unit.js";

const FULL_TURN_DEG = 360;

type Limits = Pick<Line, "limitMw" | "reverseLimitMw">;

/** The rating, narrowed by the limits on the angle across the branch: flow = base · (angle − shift) / reactance. */
function flowLimits(row: TableRow, reactance: number, shiftDeg: number, baseMva: number): Limits {
  const ratingMw = Math.abs(row.limit("RATE_A")) || Infinity;
  const [minDeg, maxDeg] = [row.limit("ANGMIN"), row.limit("ANGMAX")];
  const isFree = (minDeg === 0 && maxDeg === 0) || (minDeg <= -FULL_TURN_DEG && maxDeg >= FULL_TURN_DEG);
  if (isFree || reactance === 0) return ratingMw === Infinity ? {} : { limitMw: ratingMw };
  const flowsMw = [Math.max(minDeg, -FULL_TURN_DEG), Math.min(maxDeg, FULL_TURN_DEG)].map((angleDeg) =>
    scaled(angleDeg - shiftDeg, (baseMva * Math.PI) / 180 / reactance),
  );
  const [leastMw, mostMw] = reactance > 0 ? flowsMw : flowsMw.reverse();
  const [limitMw, reverseLimitMw] = [Math.min(ratingMw, mostMw), Math.min(ratingMw, 0 - leastMw)];
  return limitMw === reverseLimitMw ? { limitMw } : { limitMw, reverseLimitMw };
}

/** MATPOWER's DC model divides a branch's susceptance by its tap ratio, in which 0 stands for 1. */
export function readBranch(
  row: TableRow,
  ends: Pick<Line, "id" | "from" | "to">,
  inService: boolean,
  baseMva: number,
  options: GridOptions,
): Line[] {
  const { findings } = row;
  const given = scaled(row.finite("BR_X"), row.finite("TAP") || 1);
  const shiftDeg = row.finite("SHIFT");
  if (ends.from === ends.to) {
    findings.remark("Branches that start and end at one bus were left out", ends.id);
    return [];
  }
  const reactance = given || tieReactance(ends.id, baseMva, findings);
  const limits = flowLimits(row, given, shiftDeg, baseMva);
  const { limitMw = Infinity, reverseLimitMw = limitMw } = limits;
  if (limitMw >= -reverseLimitMw) {
    const ratingsMw = ["RATE_A", "RATE_B", "RATE_C"].map((column) => Math.abs(row.limit(column)));
    const emergency = emergencyLimit(ends.id, ratingsMw, options, findings);
    const rest = { ...(shiftDeg !== 0 && { shiftDeg }), ...(!inService && { inService }) };
    return [{ ...ends, reactance, ...limits, ...emergency, ...rest }];
  }
  const cause = "angle limits that allow no flow within the rating";
  if (inService) row.fault(`the branch from bus ${ends.from} to bus ${ends.to} has ${cause}`);
  else findings.remark(`Out-of-service branches were left out for ${cause}`, ends.id);
  return [];
}

/** PMIN and PMAX bound the flow at the first bus. */
export function readDcLine(
  row: TableRow,
  ends: Pick<Link, "id" | "from" | "to">,
  inService: boolean,
  unlimitedMw: number,
): Link {
  const [leastMw, limitMw] = finiteLimits(row, ends.id, unlimitedMw);
  if (leastMw > limitMw) row.fault(`PMIN ${leastMw} is above PMAX ${limitMw}`);
  if (row.limit("LOSS0") !== 0 || row.limit("LOSS1") !== 0)
    row.findings.remark("The losses of DC lines were left out", ends.id);
  const reverseLimitMw = 0 - leastMw;
  return { ...ends, limitMw, ...(reverseLimitMw !== limitMw && { reverseLimitMw }), ...(!inService && { inService }) };
}
