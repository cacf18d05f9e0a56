import { type Filled, withDefaults } from "../case/field.js";
import { itinerary } from "../case/itinerary.js";
import { hoursOutById } from "../case/outages.js";
import { own } from "../case/records.js";
import {
  CASE_FIELDS,
  type Case,
  FLEET_FIELDS,
  type Fleet,
  GENERATOR_FIELDS,
  type Link,
  type Scenario,
  type Session,
} from "../case/schema.js";
import { inService, probabilities, profileFactors } from "../case/series.js";
import type { Policy } from "../case/settings.js";
import { demandByBus } from "../network/demand.js";
import { Network, type Topology } from "../network/network.js";
import { type FleetLimits, fleetLimits } from "./fleet-limits.js";
import { nearestValidMoves } from "./fleet-reach.js";
import { immediateChargeKw, sessionDemandMw } from "./session-limits.js";

export type Unit = Filled<typeof GENERATOR_FIELDS>;

/** The base case or one scenario, as the model needs it. A method may derive others from it. */
export interface ScenarioData {
  /** The base case has none. */
  id?: string;
  /** The weight of its costs in the objective. */
  weight: number;
  /** The weighted cost of each MWh short or in surplus. Without it, every bus must balance. */
  unservedCost?: number;
  /** Leaves out the network and the recourse devices, for a method that accounts for them elsewhere. */
  lacksRecourse?: boolean;
  /** The scenarios that a base case replaces by a demand curve for reserve. */
  standsFor?: ScenarioData[];
  fleetAt(fleet: number): FleetLimits;
  isOut(unit: number, hour: number): boolean;
  leastMw(unit: number, hour: number): number;
  mostMw(unit: number, hour: number): number;
  /** By bus, as a new array: the loads, and the sessions that have no choice. */
  demandAt(hour: number): Float64Array;
  topologyAt(hour: number): Topology;
}

/** The rows of a case that are in service. Devices are numbered by their place here. */
export class Grid {
  readonly study: Case;
  readonly network: Network;
  readonly units: Unit[];
  readonly fleets: (Fleet & Filled<typeof FLEET_FIELDS>)[];
  /** Without their defaults, since there may be a million. */
  readonly sessions: Session[];
  readonly links: Link[];
  readonly policy: Policy;
  /** What the sessions draw by hour, then bus, where the policy or an earlier run has decided it. */
  readonly fixedSessionMw?: Float64Array;
  private cachedScenarios?: ScenarioData[];

  /** `heldKw` gives one vehicle's net charging in an hour, for sessions that are already scheduled. */
  constructor(study: Case, policy: Policy, heldKw?: (session: Session, hour: number) => number) {
    this.study = study;
    this.policy = policy;
    this.network = new Network(study);
    this.units = inService(study.generators).map((unit) => withDefaults(GENERATOR_FIELDS, unit));
    this.fleets = inService(study.fleets).map((fleet) => withDefaults(FLEET_FIELDS, fleet));
    this.sessions = inService(study.sessions ?? []);
    this.links = inService(study.links ?? []);
    const fixedKw = heldKw ?? (policy === "immediate" ? immediateChargeKw : undefined);
    if (fixedKw && this.sessions.length > 0)
      this.fixedSessionMw = sessionDemandMw(this.sessions, study.hours, this.network, fixedKw);
  }

  /** The base case, then the scenarios. */
  get scenarios(): ScenarioData[] {
    this.cachedScenarios ??= Array.from({ length: 1 + (this.study.scenarios?.length ?? 0) }, (_, index) =>
      this.scenarioAt(index),
    );
    return this.cachedScenarios;
  }

  /** Without the base case there are no ramps, commitment or spinning reserve: a scenario takes those as given. */
  get hasBaseCase(): boolean {
    return this.scenarios[0].id === undefined;
  }

  /** The same devices under other scenarios. */
  withScenarios(scenarios: ScenarioData[]): Grid {
    return Object.assign(Object.create(Grid.prototype), this, { cachedScenarios: scenarios });
  }

  /** The same grid without its fleets and sessions, for the model that shares of them inject into. */
  withoutVehicles(): Grid {
    return Object.assign(Object.create(Grid.prototype), this, { fleets: [], sessions: [] });
  }

  scenarioAt(index: number): ScenarioData {
    const { base, scenarios } = probabilities(this.study);
    return index === 0 ? this.dataOf(base) : this.dataOf(scenarios[index - 1], this.study.scenarios?.[index - 1]);
  }

  dataOf(weight: number, scenario?: Scenario): ScenarioData {
    const { study, network, units, fixedSessionMw } = this;
    const profiles = new Map(
      [...new Set(units.map(({ profile }) => profile))].map((name) => [name, profileFactors(study, name, scenario)]),
    );
    const factors = units.map(({ profile }) => profiles.get(profile) as Float64Array);
    const outages = hoursOutById(study, "generator", scenario);
    const hoursOut = units.map(({ id }) => outages.get(id));
    const loadAt = demandByBus(study, network, scenario);
    const topologies: Topology[] = [];
    const fleets: FleetLimits[] = new Array(this.fleets.length);
    const mostMw = (unit: number, hour: number): number => units[unit].maxMw * factors[unit][hour];
    return {
      id: scenario?.id,
      weight,
      unservedCost: scenario && weight * (study.lostLoadCost ?? CASE_FIELDS.lostLoadCost.default),
      fleetAt: (f) => {
        fleets[f] ??= this.limitsOf(f, scenario);
        return fleets[f];
      },
      isOut: (unit, hour) => hoursOut[unit]?.[hour] === 1,
      leastMw: (unit, hour) => Math.min(units[unit].minMw, mostMw(unit, hour)),
      mostMw,
      demandAt: fixedSessionMw
        ? (hour) => loadAt(hour).map((mw, bus) => mw + fixedSessionMw[hour * network.buses.length + bus])
        : loadAt,
      topologyAt: (hour) => {
        topologies[hour] ??= network.topologyAt(hour, scenario);
        return topologies[hour];
      },
    };
  }

  private limitsOf(f: number, scenario?: Scenario): FleetLimits {
    const fleet = this.fleets[f];
    const limits = fleetLimits(fleet, itinerary(fleet, this.study.hours), this.policy, own(scenario?.fleets, fleet.id));
    if (this.policy !== "immediate") return limits;
    const moves = nearestValidMoves(limits, (hour) => limits.mostMwh[hour]);
    return { ...limits, fixedChargeMw: moves?.map((mwh) => Math.max(0, mwh / limits.efficiency)) };
  }
}
