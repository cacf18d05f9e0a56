import type { AuditVerdict, ScenarioCost, Schedule } from "../case/result.js";
import { CASE_FIELDS, type Case } from "../case/schema.js";
import { inService, probabilities } from "../case/series.js";
import { Network } from "../network/network.js";
import { powerFlow, type WorldSchedule } from "../network/power-flow.js";
import { Findings } from "./findings.js";
import { auditFleet } from "./fleets.js";
import { auditFlows } from "./flows.js";
import { auditReserves, auditUnits } from "./units.js";

export interface Audit {
  verdict: AuditVerdict;
  /** (1), worked out from the schedule's own numbers. */
  cost: number;
  costs: ScenarioCost & { reserve: number };
  baseCosts: ScenarioCost;
  scenarioCosts: Map<string, ScenarioCost>;
}

/** Checks the units and fleets of the world under audit, and returns its costs. */
export function auditDevices(findings: Findings, world: WorldSchedule, base: Schedule): ScenarioCost {
  const { fleets, lostLoadCost = CASE_FIELDS.lostLoadCost.default } = findings.study;
  const unservedMw = Object.values(world.buses ?? {}).flatMap((bus) => bus.unservedMw);
  return {
    generation: auditUnits(findings, world, base),
    fleetWear: inService(fleets).reduce((cost, fleet) => cost + auditFleet(findings, fleet, world.fleets[fleet.id]), 0),
    lostLoad: lostLoadCost * unservedMw.reduce((mwh, mw) => mwh + Math.abs(mw), 0),
  };
}

/** Checks a schedule against every rule of its case. It shares no code with the model that made the schedule. */
export function auditSchedule(study: Case, schedule: Schedule, network = new Network(study)): Audit {
  const findings = new Findings(study);
  const probability = probabilities(study);
  const costs = { generation: 0, fleetWear: 0, lostLoad: 0, reserve: auditReserves(findings, schedule) };
  const addWorld = (world: WorldSchedule, weight: number): ScenarioCost => {
    const worldCosts = auditDevices(findings, world, schedule);
    for (const part of ["generation", "fleetWear", "lostLoad"] as const) costs[part] += weight * worldCosts[part];
    return worldCosts;
  };
  const base = { generators: schedule.generators, fleets: schedule.fleets };
  const baseCosts = addWorld(base, probability.base);
  auditFlows(findings, network, base, {
    flowMw: network.lines.map(({ id }) => schedule.lines[id].flowMw),
    angleDeg: network.buses.map(({ id }) => schedule.buses[id].angleDeg),
  });
  const scenarioCosts = new Map<string, ScenarioCost>();
  study.scenarios?.forEach((scenario, s) => {
    const world = schedule.scenarios[scenario.id];
    findings.scenario = scenario;
    scenarioCosts.set(scenario.id, addWorld(world, probability.scenarios[s]));
    auditFlows(findings, network, world, powerFlow(study, network, world, scenario));
  });
  const cost = costs.generation + costs.fleetWear + costs.lostLoad + costs.reserve;
  return { verdict: findings.verdict, cost, costs, baseCosts, scenarioCosts };
}
