import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Generator } from "../../../solver/case/schema.js";
import type { TableRow } from "./table-row.js";

/** The hourly ramp from the 30-minute column, as MOST takes it, or else the 10-minute or the per-minute one. */
function rampMwPerHour(row: TableRow, id: string): number {
  const [perMinute, per10, per30] = ["RAMP_AGC", "RAMP_10", "RAMP_30"].map((column) => row.limit(column));
  if (perMinute > 0 && perMinute < Infinity && perMinute === per10 && per10 === per30) {
    row.findings.remark("RAMP_AGC, RAMP_10 and RAMP_30 hold the same figure, which was read as MW per minute", id);
    return scaled(perMinute, 60);
  }
  return [scaled(per30, 2), scaled(per10, 6), scaled(perMinute, 60)].find((ramp) => ramp > 0) ?? Infinity;
}

/** PMIN and PMAX. A case has no infinite power, so `unlimitedMw` stands in for it. */
export function finiteLimits(row: TableRow, id: string, unlimitedMw: number): number[] {
  const given = [row.limit("PMIN"), row.limit("PMAX")];
  if (!given.every(Number.isFinite))
    row.findings.remark(`Infinite output limits became ±${unlimitedMw} MW, far beyond the whole system`, id);
  return given.map((mw) => (Number.isFinite(mw) ? mw : Math.sign(mw) * unlimitedMw));
}

export function readOutputLimits(
  row: TableRow,
  id: string,
  inService: boolean,
  unlimitedMw: number,
): Pick<Generator, "minMw" | "maxMw" | "rampUpMw" | "rampDownMw"> {
  let [minMw, maxMw] = finiteLimits(row, id, unlimitedMw);
  if (minMw > maxMw) {
    if (inService) row.fault(`PMIN ${minMw} is above PMAX ${maxMw}`);
    else row.findings.remark("PMIN was above PMAX, and was lowered to it, in out-of-service units", id);
    minMw = maxMw;
  }
  const rampMw = rampMwPerHour(row, id);
  return { ...(minMw !== 0 && { minMw }), maxMw, ...(rampMw < Infinity && { rampUpMw: rampMw, rampDownMw: rampMw }) };
}
