import type { SubHorizon } from "../case/result.js";
import type { BlockProgram, LinkShares, OmittedTerms } from "../engines/interior-point/block.js";
import type { Program } from "../engines/program.js";
import { addFleets, type FleetColumns } from "./fleets.js";
import { addOutputs } from "./generators.js";
import type { Grid, World } from "./grid.js";
import { LostLoad } from "./lost-load.js";
import { NetworkRows } from "./network-rows.js";
import { Ramps } from "./ramps.js";
import { addReserves } from "./reserves.js";
import { type Edges, Span } from "./span.js";

/** The whole model for some hours, with fleet modes relaxed. Each list has an entry per world. */
export class SpanModel implements BlockProgram {
  readonly span: Span;
  readonly program: Program;
  readonly outputs: Int32Array[];
  readonly fleets: FleetColumns[];
  readonly reserves: Int32Array;
  readonly ramps: Ramps;
  readonly network: NetworkRows;
  readonly lostLoad: LostLoad;

  constructor(
    grid: Grid,
    hours: SubHorizon,
    edges: Edges = "linked",
    worlds: World[] = grid.worlds,
    lostLoadColumns: "all" | "priced" = "all",
  ) {
    const span = new Span(grid, worlds, hours, edges);
    this.span = span;
    this.program = span.program;
    this.outputs = worlds.map((_, world) => addOutputs(span, world));
    this.fleets = worlds.map((_, world) => addFleets(span, world));
    this.reserves = addReserves(span, this.outputs);
    this.ramps = new Ramps(span, this.outputs[0]);
    this.network = new NetworkRows(span);
    this.lostLoad = new LostLoad(span, this.network, lostLoadColumns);
  }

  addViolatedRows(x: Float64Array): number {
    return Math.max(this.network.addViolatedRows(x), this.ramps.addViolatedRows(x));
  }

  addPricedColumns(y: Float64Array, mu: number): OmittedTerms {
    return this.lostLoad.addPricedColumns(y, mu);
  }

  linkShares(x: Float64Array): LinkShares {
    return this.ramps.linkShares(x);
  }

  addLinks(entry: number[], exit: number[]): void {
    this.ramps.addLinks(entry, exit);
  }
}

export function wholeHorizon({ study }: Grid): SubHorizon {
  return { startHour: 0, endHour: study.hours };
}
