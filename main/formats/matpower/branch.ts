import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Line } from "../../../solver/case/schema.js";
import type { TableRow } from "./table-row.js";

const FULL_TURN_DEG = 360;

type Limits = Pick<Line, "limitMw" | "reverseLimitMw">;

/** The rating, narrowed by the limits on the angle across the branch: flow = base · (angle − shift) / reactance. */
function flowLimits(row: TableRow, reactance: number, shiftDeg: number, baseMva: number): Limits {
  const ratingMw = Math.abs(row.limit("RATE_A")) || Infinity;
  const [minDeg, maxDeg] = [row.limit("ANGMIN"), row.limit("ANGMAX")];
  const isFree = (minDeg === 0 && maxDeg === 0) || (minDeg <= -FULL_TURN_DEG && maxDeg >= FULL_TURN_DEG);
  if (isFree) return ratingMw === Infinity ? {} : { limitMw: ratingMw };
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
): Line[] {
  const reactance = scaled(row.finite("BR_X"), row.finite("TAP") || 1);
  const shiftDeg = row.finite("SHIFT");
  if (ends.from === ends.to) {
    row.findings.remark("Branches that start and end at one bus were left out", ends.id);
    return [];
  }
  const limits = reactance === 0 ? {} : flowLimits(row, reactance, shiftDeg, baseMva);
  const { limitMw = Infinity, reverseLimitMw = limitMw } = limits;
  if (reactance !== 0 && limitMw >= -reverseLimitMw)
    return [{ ...ends, reactance, ...limits, ...(shiftDeg !== 0 && { shiftDeg }), ...(!inService && { inService }) }];
  const cause =
    reactance === 0
      ? "zero reactance, for which a DC power flow is not defined"
      : "angle limits that allow no flow within the rating";
  if (inService) row.fault(`the branch from bus ${ends.from} to bus ${ends.to} has ${cause}`);
  else row.findings.remark(`Out-of-service branches were left out for ${cause}`, ends.id);
  return [];
}
