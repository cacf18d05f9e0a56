import type { AuditVerdict, Costs, ScenarioCost, ScenarioSchedule, Schedule } from "../case/result.js";
import type { Case, Scenario } from "../case/schema.js";
import type { Policy } from "../case/settings.js";
import { type Circuit, periodsOf } from "./circuit.js";
import { auditCommitment } from "./commitment.js";
import { Conditions } from "./conditions.js";
import { Findings } from "./findings.js";
import { auditFleets, type FleetRules } from "./fleets.js";
import { auditFlows } from "./flows.js";
import { auditLinks } from "./links.js";
import { auditLoads } from "./loads.js";
import { auditSecurity } from "./security.js";
import { auditSessions } from "./sessions.js";
import { auditOutputs, auditReserves } from "./units.js";

export interface Audit {
  verdict: AuditVerdict;
  /** (1), worked out from the schedule's own numbers. */
  cost: number;
  costs: Costs;
  baseCosts: ScenarioCost;
  scenarioCosts: Map<string, ScenarioCost>;
}

/** What the base case and each scenario decide for themselves. */
type Dispatch = Pick<ScenarioSchedule, "generators" | "fleets" | "links"> & Partial<Pick<ScenarioSchedule, "buses">>;

function auditDispatch(conditions: Conditions, dispatch: Dispatch, base: Schedule, rules: FleetRules): ScenarioCost {
  auditLinks(conditions, dispatch.links);
  return {
    generation: auditOutputs(conditions, dispatch.generators, base),
    fleetWear: auditFleets(conditions, dispatch.fleets, rules),
    lostLoad: auditLoads(conditions, dispatch.buses),
  };
}

/** The costs of one scenario's dispatch, with the commitment and the sessions of a base schedule held. */
export function dispatchCosts(study: Case, scenario: Scenario, dispatch: Dispatch, base: Schedule): ScenarioCost {
  return auditDispatch(new Conditions(new Findings(), study, scenario), dispatch, base, { policy: "v2g" });
}

/**
 * Checks a schedule against every rule of its case and its charging policy. This folder imports only types, so that a
 * fault in the model, the network or the reading of a case cannot hide in both.
 */
export function auditSchedule(
  study: Case,
  schedule: Schedule,
  policy: Policy,
  { hasFlatSlack }: Pick<FleetRules, "hasFlatSlack"> = {},
): Audit {
  const { scenarios = [], baseProbability = 0.5 } = study;
  const findings = new Findings();
  const circuits = new Map<string, Circuit>();
  const rules = { policy, hasFlatSlack };
  const base = new Conditions(findings, study);
  const sessionWear = auditSessions(base, schedule, policy);
  const sessionMw = scenarios.length > 0 && sessionWear !== undefined ? base.injectionMw.slice() : [];
  const { generators, fleets, links } = schedule;
  const baseCosts = auditDispatch(base, { generators, fleets, links }, schedule, rules);
  const starts = auditCommitment(base, schedule);
  const reserve = auditReserves(base, schedule);
  const periods = periodsOf(base, circuits);
  auditFlows(base, periods, schedule);
  const overload = auditSecurity(base, periods);

  const costs: Costs = { generation: 0, fleetWear: 0, lostLoad: 0, reserve };
  const addWeighted = (parts: ScenarioCost, probability: number): void => {
    for (const part of ["generation", "fleetWear", "lostLoad"] as const) costs[part] += probability * parts[part];
  };
  addWeighted(baseCosts, scenarios.length > 0 ? baseProbability : 1);
  const totalWeight = scenarios.reduce((sum, { weight }) => sum + weight, 0);
  const scenarioCosts = new Map<string, ScenarioCost>();
  for (const scenario of scenarios) {
    const conditions = new Conditions(findings, study, scenario);
    conditions.injectionMw.set(sessionMw);
    const parts = auditDispatch(conditions, schedule.scenarios[scenario.id], schedule, rules);
    auditFlows(conditions, periodsOf(conditions, circuits));
    scenarioCosts.set(scenario.id, parts);
    addWeighted(parts, ((1 - baseProbability) * scenario.weight) / totalWeight);
  }
  if (starts !== undefined) costs.starts = starts;
  if (sessionWear !== undefined) costs.sessionWear = sessionWear;
  if (overload !== undefined) costs.overload = overload;
  const cost = Object.values(costs).reduce((sum, part) => sum + part, 0);
  return { verdict: findings.verdict, cost, costs, baseCosts, scenarioCosts };
}
