import type { Case } from "../case/schema.js";
import type { Choices } from "./choices.js";
import type { DeviceKind } from "./device.js";
import { fleets } from "./devices/fleets.js";
import { sessions } from "./devices/sessions.js";
import type { Grid } from "./grid.js";
import { kindsIn } from "./kinds.js";
import { NetworkRows } from "./network-rows.js";
import type { Plan, ScenarioPlan } from "./plan.js";
import { KW_PER_MW } from "./session-limits.js";
import type { Span } from "./span.js";

/** The kinds whose devices meet the rest only by injecting, so that any process can hold some of them. */
export const SHARED_KINDS = [fleets, sessions];

/** What the model of the rest of the grid must know of the devices that shares hold. */
export interface Sharing {
  /** Of all devices, so that every model numbers its terminals alike. */
  deviceBuses: Set<string>;
  /** The shared devices cannot inject or draw more than this together, in any scenario. */
  reachMw: number;
}

export function deviceBusesOf(grid: Grid): Set<string> {
  const buses = new Set<string>();
  for (const kind of kindsIn(grid)) for (const bus of kind.buses?.(grid) ?? []) buses.add(bus);
  return buses;
}

export function sharingOf(grid: Grid): Sharing {
  let [fleetsMw, sessionsKw, mostRatio] = [0, 0, 1];
  for (const { maxChargeMw, maxDischargeMw } of grid.fleets) fleetsMw += Math.max(maxChargeMw, maxDischargeMw);
  for (const { maxChargeKw, maxDischargeKw = 0, count = 1 } of grid.sessions)
    sessionsKw += count * Math.max(maxChargeKw, maxDischargeKw);
  for (const scenario of grid.study.scenarios ?? [])
    for (const { vehicles = 1 } of Object.values(scenario.fleets ?? {})) mostRatio = Math.max(mostRatio, vehicles);
  return { deviceBuses: deviceBusesOf(grid), reachMw: mostRatio * fleetsMw + sessionsKw / KW_PER_MW };
}

/** The network of a model whose fleets and sessions are held elsewhere. */
export class SharedNetworkRows extends NetworkRows {
  /** What they inject, by slot. */
  sharedMw?: Float64Array;
  private readonly terminalBuses: number[];

  constructor(span: Span, { reachMw }: Sharing) {
    super(span);
    this.terminalBuses = span.terminalBuses;
    for (const hour of this.hours) hour.reachMw += reachMw;
  }

  override injections(x: Float64Array): (block: number, netMw: Float64Array) => Float64Array {
    const { sharedMw, terminalBuses } = this;
    const writeOwn = super.injections(x);
    return (block, netMw) => {
      writeOwn(block, netMw);
      for (let k = 0; sharedMw && k < terminalBuses.length; k++)
        netMw[terminalBuses[k]] += sharedMw[block * terminalBuses.length + k];
      return netMw;
    };
  }
}

/** Deals a grid's fleets and sessions out to some shares, and moves tables between the whole and the shares. */
export class Deal {
  private readonly grid: Grid;
  private readonly count: number;
  private readonly shareOf: Map<DeviceKind, Int32Array>;

  /** Fleets go round in turn. So do sessions, unless each is to go to the sub-horizon of this length in which it begins. */
  constructor(grid: Grid, count: number, subHorizonHours?: number) {
    const [ofFleet, ofSession] = [new Int32Array(grid.fleets.length), new Int32Array(grid.sessions.length)];
    for (let f = 0; f < ofFleet.length; f++) ofFleet[f] = f % count;
    for (let k = 0; k < ofSession.length; k++)
      ofSession[k] = subHorizonHours ? Math.floor(grid.sessions[k].start / subHorizonHours) : k % count;
    this.grid = grid;
    this.count = count;
    this.shareOf = new Map([
      [fleets, ofFleet],
      [sessions, ofSession],
    ]);
  }

  /** The case with only one share's fleets and sessions. Sessions that have no choice stay with the demand. */
  caseOf(share: number): Case {
    const { grid } = this;
    const own = <Device>(kind: DeviceKind, devices: Device[]): Device[] => {
      const shareOf = this.shareOf.get(kind) as Int32Array;
      return devices.filter((_, k) => shareOf[k] === share);
    };
    return {
      ...grid.study,
      fleets: own(fleets, grid.fleets),
      sessions: grid.fixedSessionMw ? [] : own(sessions, grid.sessions),
    };
  }

  /** Each share's part of the choices of the whole. */
  choicesOf(choices: Choices): Choices[] {
    const parts = Array.from({ length: this.count }, (): Choices => ({}));
    for (const kind of SHARED_KINDS)
      for (const [s, table] of (choices[kind.name] ?? []).entries()) {
        const tables = parts.map(() => new Uint8Array(table.length));
        this.forEachDevice(kind, (share, inWhole, inShare, hours) =>
          tables[share].set(table.subarray(inWhole, inWhole + hours), inShare),
        );
        parts.forEach((part, share) => {
          part[kind.name] ??= [];
          part[kind.name][s] = tables[share];
        });
      }
    return parts;
  }

  /** Completes the plan of the rest of the grid with each share's series, by scenario. */
  join(plan: Plan, shares: ScenarioPlan["series"][][]): Plan {
    for (const kind of SHARED_KINDS) {
      const { size } = kind.layout(this.grid, plan);
      for (const [s, { series }] of plan.scenarios.entries())
        for (const name of kind.series.filter((name) => shares.some((share) => share[s][name]))) {
          const [joined, parts] = [new Float64Array(size), shares.map((share) => share[s][name])];
          this.forEachDevice(kind, (share, inWhole, inShare, hours) => {
            for (let k = 0; k < hours; k++) joined[inWhole + k] = parts[share][inShare + k];
          });
          series[name] = joined;
        }
    }
    return plan;
  }

  /** Visits each device with where its hours start in the table of the whole, and in that of its share. */
  private forEachDevice(
    kind: DeviceKind,
    visit: (share: number, inWhole: number, inShare: number, hours: number) => void,
  ): void {
    const layout = kind.layout(this.grid, { startHour: 0, endHour: this.grid.study.hours });
    const shareOf = this.shareOf.get(kind) as Int32Array;
    const filled = new Int32Array(this.count);
    layout.forEachDevice((device, startHour, endHour) => {
      visit(shareOf[device], layout.at(device, startHour), filled[shareOf[device]], endHour - startHour);
      filled[shareOf[device]] += endHour - startHour;
    });
  }
}
