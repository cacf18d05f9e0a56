import type { Case, Scenario } from "../case/schema.js";
import type { Findings } from "./findings.js";

export const inService = <Row extends { inService?: boolean }>(rows: readonly Row[] = []): Row[] =>
  rows.filter((row) => row.inService !== false);

/** An id may be `constructor`, so the prototype must not answer. */
export const entryOf = <T>(record: Record<string, T> | undefined, id: string): T | undefined =>
  record && Object.hasOwn(record, id) ? record[id] : undefined;

/** The base case or one scenario, as the audit reads it from the case, and the net injections of the devices checked so far. */
export class Conditions {
  readonly findings: Findings;
  readonly study: Case;
  readonly scenario?: Scenario;
  readonly busIndex: Map<string, number>;
  /** By bus, then hour. */
  readonly injectionMw: Float64Array;
  private readonly profiles = new Map<string | undefined, Float64Array>();

  constructor(findings: Findings, study: Case, scenario?: Scenario) {
    this.findings = findings;
    this.study = study;
    this.scenario = scenario;
    this.busIndex = new Map(study.buses.map(({ id }, bus) => [id, bus]));
    this.injectionMw = new Float64Array(study.buses.length * study.hours);
    findings.scenarioId = scenario?.id;
  }

  /** Where hour 0 of a bus stands in `injectionMw`. */
  offsetOf(busId: string): number {
    return (this.busIndex.get(busId) as number) * this.study.hours;
  }

  inject(busId: string, scale: number, series: ArrayLike<number>): void {
    const { injectionMw } = this;
    const offset = this.offsetOf(busId);
    for (let hour = 0, { hours } = this.study; hour < hours; hour++) injectionMw[offset + hour] += scale * series[hour];
  }

  /** The hourly factors of a profile, with the scenario's on top. Without a profile they are all 1. */
  profile(name: string | undefined): Float64Array {
    let factors = this.profiles.get(name);
    if (factors) return factors;
    factors = new Float64Array(this.study.hours).fill(1);
    for (const profiles of [this.study.profiles, this.scenario?.profileFactors]) {
      const series = name === undefined ? undefined : entryOf(profiles, name);
      for (let hour = 0; series && hour < factors.length; hour++) factors[hour] *= series[hour];
    }
    this.profiles.set(name, factors);
    return factors;
  }

  /** For each unit or line with an outage, 1 in the hours that it is out. */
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
