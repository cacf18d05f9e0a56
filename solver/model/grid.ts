import { type Filled, withDefaults } from "../case/field.js";
import { itinerary } from "../case/itinerary.js";
import { own } from "../case/records.js";
import { CASE_FIELDS, type Case, FLEET_FIELDS, GENERATOR_FIELDS, type Scenario } from "../case/schema.js";
import { inService, probabilities, profileFactors } from "../case/series.js";
import type { Policy } from "../case/settings.js";
import { demandByBus } from "../network/demand.js";
import { Network, type Topology } from "../network/network.js";
import { type FleetLimits, fleetLimits } from "./fleet-limits.js";
import { nearestValidMoves } from "./fleet-reach.js";

export type Unit = Filled<typeof GENERATOR_FIELDS>;

/** The base case or one scenario, as the model needs it. A method may derive others from it. */
export interface World {
  scenario?: Scenario;
  /** The weight of its costs in the objective. */
  weight: number;
  /** The weighted cost of each MWh short or in surplus. Without it, every bus must balance. */
  unservedCost?: number;
  /** Leaves out the units and the network, for a method that accounts for them elsewhere. */
  fleetsOnly?: boolean;
  fleets: FleetLimits[];
  isOut(unit: number, hour: number): boolean;
  leastMw(unit: number, hour: number): number;
  mostMw(unit: number, hour: number): number;
  demandAt(hour: number): Float64Array;
  topologyAt(hour: number): Topology;
}

/** The rows of a case that are in service, with their defaults. Devices are numbered by their place here. */
export class Grid {
  readonly study: Case;
  readonly network: Network;
  readonly units: Unit[];
  readonly fleets: Filled<typeof FLEET_FIELDS>[];
  readonly policy: Policy;
  private cachedWorlds?: World[];

  constructor(study: Case, policy: Policy) {
    this.study = study;
    this.policy = policy;
    this.network = new Network(study);
    this.units = inService(study.generators).map((unit) => withDefaults(GENERATOR_FIELDS, unit));
    this.fleets = inService(study.fleets).map((fleet) => withDefaults(FLEET_FIELDS, fleet));
  }

  /** The base case, then the scenarios. */
  get worlds(): World[] {
    this.cachedWorlds ??= Array.from({ length: 1 + (this.study.scenarios?.length ?? 0) }, (_, index) =>
      this.worldAt(index),
    );
    return this.cachedWorlds;
  }

  worldAt(index: number): World {
    const { base, scenarios } = probabilities(this.study);
    return index === 0 ? this.worldOf(base) : this.worldOf(scenarios[index - 1], this.study.scenarios?.[index - 1]);
  }

  worldOf(weight: number, scenario?: Scenario): World {
    const { study, network, units } = this;
    const profiles = new Map(
      [...new Set(units.map(({ profile }) => profile))].map((name) => [name, profileFactors(study, name, scenario)]),
    );
    const factors = units.map(({ profile }) => profiles.get(profile) as Float64Array);
    const hoursOut = this.hoursOutByUnit(scenario);
    const topologies: Topology[] = [];
    const mostMw = (unit: number, hour: number): number => units[unit].maxMw * factors[unit][hour];
    return {
      scenario,
      weight,
      unservedCost: scenario && weight * (study.lostLoadCost ?? CASE_FIELDS.lostLoadCost.default),
      fleets: this.fleets.map((fleet) =>
        this.withPolicy(
          fleetLimits(fleet, itinerary(fleet, study.hours), this.policy, own(scenario?.fleets, fleet.id)),
        ),
      ),
      isOut: (unit, hour) => hoursOut[unit]?.[hour] === 1,
      leastMw: (unit, hour) => Math.min(units[unit].minMw, mostMw(unit, hour)),
      mostMw,
      demandAt: demandByBus(study, network, scenario),
      topologyAt: (hour) => {
        topologies[hour] ??= network.topologyAt(hour, scenario);
        return topologies[hour];
      },
    };
  }

  /** (37): the outages fix the commitment. */
  private hoursOutByUnit(scenario?: Scenario): (Uint8Array | undefined)[] {
    const byId = new Map<string, Uint8Array>();
    for (const { generator, start, end } of [...(this.study.outages ?? []), ...(scenario?.outages ?? [])])
      if (generator !== undefined)
        byId.set(generator, (byId.get(generator) ?? new Uint8Array(this.study.hours)).fill(1, start, end));
    return this.units.map(({ id }) => byId.get(id));
  }

  private withPolicy(fleet: FleetLimits): FleetLimits {
    if (this.policy !== "immediate") return fleet;
    const moves = nearestValidMoves(fleet, (hour) => fleet.mostMwh[hour]);
    return { ...fleet, fixedChargeMw: moves?.map((mwh) => Math.max(0, mwh / fleet.efficiency)) };
  }
}
