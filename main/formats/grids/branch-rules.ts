import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Line } from "../../../solver/case/schema.js";
import type { Findings } from "./findings.js";
import type { GridOptions } from "./grid-options.js";

/** On 100 MVA. 1,000 MW across it turn the angle by 0.006°, and flows still solve to many digits. */
const TIE_REACTANCE = 1e-5;

export const isTie = (reactance: number, baseMva: number): boolean =>
  Math.abs(reactance) < scaled(TIE_REACTANCE, baseMva / 100);

/** A zero-impedance tie stays a line, so that its flow, rating and loss can be studied. */
export function tieReactance(id: string, baseMva: number, findings: Findings): number {
  const reactance = scaled(TIE_REACTANCE, baseMva / 100);
  findings.remark(`Branches with zero reactance, or next to none, became ties of ${reactance} pu`, id);
  return reactance;
}

/** The chosen one of the ratings A, B and C, or the one before it where that is 0 or below A. */
export function emergencyLimit(
  id: string,
  [normalMw, ...othersMw]: number[],
  { emergency = "c" }: GridOptions,
  findings: Findings,
): Pick<Line, "emergencyLimitMw"> {
  const given = othersMw.slice(0, "abc".indexOf(emergency)).filter((mw) => mw > 0 && mw < Infinity);
  const emergencyLimitMw = given.findLast((mw) => mw >= normalMw || normalMw === Infinity);
  if (emergencyLimitMw !== given.at(-1)) findings.remark("Emergency ratings below the normal one were left out", id);
  return emergencyLimitMw === undefined || emergencyLimitMw === normalMw ? {} : { emergencyLimitMw };
}
