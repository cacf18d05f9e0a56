import type { SubHorizon } from "../case/result.js";
import type { BlockProgram, LinkShares, OmittedTerms } from "../engines/interior-point/block.js";
import type { Program, Solution, Switched } from "../engines/program.js";
import type { Choices } from "./choices.js";
import type { DeviceKind, DeviceModel } from "./device.js";
import type { Grid } from "./grid.js";
import { kindsIn } from "./kinds.js";
import { NetworkRows } from "./network-rows.js";
import type { Plan } from "./plan.js";
import type { Part, Range } from "./series.js";
import { deviceBusesOf, SharedNetworkRows, type Sharing } from "./shares.js";
import { Span } from "./span.js";
import type { Edges } from "./state.js";

/** What one kind has built, and where that stands in the program. */
export interface BuiltKind {
  kind: DeviceKind;
  model: DeviceModel;
  columns: Range;
  rows: Range;
  constantCost: number;
}

const NO_LINKS: LinkShares = { least: new Float64Array(0), most: new Float64Array(0), exit: new Float64Array(0) };

/** The whole model for some hours, with its integer choices relaxed until they are fixed. */
export class SpanModel implements BlockProgram {
  readonly span: Span;
  readonly program: Program;
  readonly kinds: BuiltKind[];
  readonly network: NetworkRows;
  private readonly models: DeviceModel[];

  /** Only the interior-point engine can price columns in, so by default they are all there from the start.
   * With `sharing`, the grid lacks the devices that shares hold. */
  constructor(grid: Grid, part: Part, edges: Edges = "linked", columns: "all" | "priced" = "all", sharing?: Sharing) {
    const kinds = kindsIn(grid);
    const span = new Span(grid, part, edges, sharing?.deviceBuses ?? deviceBusesOf(grid));
    const { program } = span;
    let network: NetworkRows | undefined;
    const networkRows = (): NetworkRows => {
      network ??= sharing ? new SharedNetworkRows(span, sharing) : new NetworkRows(span);
      return network;
    };
    this.span = span;
    this.program = program;
    this.kinds = kinds.map((kind) => {
      const { columnCount, rowCount, constant } = program;
      const model = kind.add(span, networkRows);
      const constantCost = program.constant - constant;
      return {
        kind,
        model,
        columns: [columnCount, program.columnCount],
        rows: [rowCount, program.rowCount],
        constantCost,
      };
    });
    for (const state of span.states) state.close();
    this.network = networkRows();
    this.models = [...this.kinds.map(({ model }) => model), this.network];
    if (columns === "all") this.addOmittedColumns();
  }

  addViolatedRows(x: Float64Array, sharedInjections?: Float64Array): number {
    this.setSharedInjections(sharedInjections);
    return Math.max(0, ...this.models.map((model) => model.addViolatedRows?.(x) ?? 0));
  }

  addPricedColumns(y: Float64Array, mu: number): OmittedTerms {
    return (
      this.models.find((model) => model.addPricedColumns)?.addPricedColumns?.(y, mu) ?? {
        lowerBound: 0,
        farkasValue: 0,
      }
    );
  }

  addOmittedColumns(): void {
    for (const model of this.models) model.addOmittedColumns?.();
  }

  linkShares(x: Float64Array): LinkShares {
    return this.models.find((model) => model.linkShares)?.linkShares?.(x) ?? NO_LINKS;
  }

  addLinks(entry: number[], exit: number[]): void {
    for (const model of this.models) model.addLinks?.(entry, exit);
  }

  fixChoices(choices: Choices): void {
    for (const { kind, model } of this.kinds) model.fixChoices?.(choices[kind.name]);
  }

  binaries(): number[][] {
    return this.models.flatMap((model) => model.binaries?.() ?? []);
  }

  exclusions(): Switched[][] {
    return this.models.flatMap((model) => model.exclusions?.() ?? []);
  }

  addValidInequalities(): void {
    for (const model of this.models) model.addValidInequalities?.();
  }

  planOf(solution: Solution, sharedInjections?: Float64Array): Plan {
    this.setSharedInjections(sharedInjections);
    const { startHour, endHour, hours, grid } = this.span;
    const scenarios = this.span.seriesAt(solution.x).map((series) => ({ series, unserved: [] }));
    const prices = new Float64Array(hours * grid.network.buses.length);
    const plan: Plan = { startHour, endHour, scenarios, prices, shadowPrices: [] };
    for (const model of this.models) model.read?.(solution, plan);
    return plan;
  }

  private setSharedInjections(injectionMw?: Float64Array): void {
    if (this.network instanceof SharedNetworkRows) this.network.sharedMw = injectionMw;
  }
}

export function wholeHorizon({ study }: Grid): SubHorizon {
  return { startHour: 0, endHour: study.hours };
}
