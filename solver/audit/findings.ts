import type { AuditVerdict } from "../case/result.js";

/** A rule may be broken by this much, in MW, MWh or degrees, and for a charging session in kW or kWh. */
export const SLACK = 1e-3;
const MOST_FAULTS = 10;

/** What the audit has found so far. */
export class Findings {
  readonly verdict: AuditVerdict = { passed: true, worstViolation: 0, faults: [] };
  /** The scenario under audit, or undefined for the base case. */
  scenarioId?: string;

  require(what: string, id: string, hour: number, value: number, least: number, most: number, slack = SLACK): void {
    if (!(value >= least && value <= most)) this.record(what, id, hour, value, least, most, slack, 1);
  }

  /** For a value in kW or kWh. */
  requireKw(what: string, id: string, hour: number, value: number, least: number, most: number): void {
    if (!(value >= least && value <= most)) this.record(what, id, hour, value, least, most, SLACK, 1e-3);
  }

  private record(
    what: string,
    id: string,
    hour: number,
    value: number,
    least: number,
    most: number,
    slack: number,
    mwPerUnit: number,
  ): void {
    const { verdict, scenarioId } = this;
    const violation = Math.max(least - value, value - most);
    if (violation * mwPerUnit > verdict.worstViolation) verdict.worstViolation = violation * mwPerUnit;
    if (violation <= slack) return;
    verdict.passed = false;
    if (verdict.faults.length === MOST_FAULTS) return;
    const scenario = scenarioId === undefined ? "" : ` of scenario ${scenarioId}`;
    verdict.faults.push(`${what} ${id} in hour ${hour}${scenario} is ${value}, outside ${least} to ${most}`);
  }
}
