import type { AuditVerdict } from "../case/result.js";
import type { Case, Scenario } from "../case/schema.js";

/** A rule may be broken by this much, in MW, MWh or degrees. */
export const SLACK = 1e-3;
const MOST_FAULTS = 10;

/** What the audit has found so far. */
export class Findings {
  readonly verdict: AuditVerdict = { passed: true, worstViolation: 0, faults: [] };
  /** The world under audit. */
  scenario?: Scenario;
  readonly study: Case;

  constructor(study: Case) {
    this.study = study;
  }

  require(what: string, id: string, hour: number, value: number, least: number, most: number): void {
    const violation = Math.max(least - value, value - most);
    if (violation <= this.verdict.worstViolation && violation <= SLACK) return;
    if (violation > this.verdict.worstViolation) this.verdict.worstViolation = violation;
    if (violation <= SLACK) return;
    const world = this.scenario ? ` of scenario ${this.scenario.id}` : "";
    this.verdict.passed = false;
    if (this.verdict.faults.length < MOST_FAULTS)
      this.verdict.faults.push(`${what} ${id} in hour ${hour}${world} is ${value}, outside ${least} to ${most}`);
  }

  /** For each unit or line with an outage in this world, 1 in the hours that it is out. */
  hoursOut(kind: "generator" | "line"): Map<string, Uint8Array> {
    const byId = new Map<string, Uint8Array>();
    for (const outage of [...(this.study.outages ?? []), ...(this.scenario?.outages ?? [])]) {
      const id = outage[kind];
      if (id === undefined) continue;
      if (!byId.has(id)) byId.set(id, new Uint8Array(this.study.hours));
      byId.get(id)?.fill(1, outage.start, outage.end);
    }
    return byId;
  }
}
