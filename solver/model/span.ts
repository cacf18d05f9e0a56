import type { SubHorizon } from "../case/result.js";
import { Program } from "../engines/program.js";
import type { Grid, World } from "./grid.js";

/**
 * How the hours of a span meet those around them:
 * - `linked`: rows that cross a cut are shared with the neighbour, as entry and exit rows.
 * - `copied`: it has its own copy of the outputs and the stored energy in the hour before it.
 * - `cyclic`: it stands alone, and each fleet ends with the energy that it starts with.
 */
export type Edges = "linked" | "copied" | "cyclic";

export const NO_COLUMN = -1;

/** A program under construction for some hours of some worlds. Each family of constraints adds to it. */
export class Span {
  readonly grid: Grid;
  readonly worlds: World[];
  readonly startHour: number;
  readonly endHour: number;
  readonly hours: number;
  readonly edges: Edges;
  readonly program: Program;
  /** The buses at which a column may inject: first those with a device, which most networkBlocks never go beyond. */
  readonly terminalBuses: number[];
  private readonly terminalOfBus: Int32Array;

  constructor(grid: Grid, worlds: World[], { startHour, endHour }: SubHorizon, edges: Edges) {
    const { network, units } = grid;
    this.grid = grid;
    this.worlds = worlds;
    this.startHour = startHour;
    this.endHour = endHour;
    this.hours = endHour - startHour;
    this.edges = edges;
    const mayShed = worlds.some(({ unservedCost }) => unservedCost !== undefined);
    const deviceBuses = new Set([
      ...units.map(({ bus }) => bus),
      ...worlds[0].fleets.flatMap(({ bus }) => bus.slice(startHour, endHour)),
    ]);
    const busesWhere = (hasDevice: boolean): number[] =>
      [...network.buses.keys()].filter((bus) => deviceBuses.has(network.buses[bus].id) === hasDevice);
    this.terminalBuses = [...busesWhere(true), ...(mayShed ? busesWhere(false) : [])];
    this.terminalOfBus = new Int32Array(network.buses.length);
    for (const [terminal, bus] of this.terminalBuses.entries()) this.terminalOfBus[bus] = terminal;
    this.program = new Program(this.terminalBuses.length);
    for (const { unservedCost } of worlds.filter(({ fleetsOnly }) => !fleetsOnly))
      for (let hour = startHour; hour < endHour; hour++)
        this.program.networkBlocks.push({ hour, isElastic: unservedCost !== undefined, rows: [], factors: [] });
  }

  get hasExit(): boolean {
    return this.edges === "linked" && this.endHour < this.grid.study.hours;
  }

  /** Worlds with only fleets come last, and have no networkBlocks. */
  slotOf(world: number, hour: number, bus: number): number {
    return (world * this.hours + hour - this.startHour) * this.program.terminals + this.terminalOfBus[bus];
  }

  /** Where a device's hour stands in a table. */
  at(device: number, hour: number): number {
    return device * this.hours + hour - this.startHour;
  }

  /** A table of column or row numbers by device and hour. */
  table(devices: number): Int32Array {
    return new Int32Array(devices * this.hours).fill(NO_COLUMN);
  }
}
