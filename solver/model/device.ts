import type { ScenarioSchedule, Schedule } from "../case/result.js";
import type { BlockProgram } from "../engines/interior-point/block.js";
import type { Solution, Switched } from "../engines/program.js";
import type { Grid } from "./grid.js";
import type { NetworkRows } from "./network-rows.js";
import type { Plan, ScenarioPlan } from "./plan.js";
import type { Layout, Part } from "./series.js";
import type { Span } from "./span.js";

/** A kind's integer choices: for each scenario that has any, a code by device and hour. 0 leaves a choice relaxed. */
export type ChoiceTables = Uint8Array[];

export const RELAXED = 0;

/** What a kind adds to a result. Entries for one id, from several kinds, are merged. */
export type ReportedSeries = {
  [Table in keyof Schedule | keyof ScenarioSchedule]?: Record<string, Record<string, number[]>>;
};

/** Turns `count` values from `first` on into a result's series. A device far below a MW asks for more `digits`. */
export type Rounder = (values: Float64Array, first: number, count: number, digits?: number) => number[];

/** The integer side of a kind of device, on plans of the whole horizon. */
export interface ChoiceRules {
  /** What the choices are called, in a message. */
  label: string;
  /** Whether the case leaves any. */
  exist(grid: Grid): boolean;
  areKeptBy(grid: Grid, plan: Plan): boolean;
  /** Its series in one scenario of a finished run. */
  seriesIn(
    grid: Grid,
    schedule: Pick<ScenarioSchedule, "fleets"> & Pick<Schedule, "generators">,
  ): ScenarioPlan["series"];
  /** A guess at its relaxed series in the base case, made without a solve, from a plan if there is one, and what that misses by hour. */
  estimate?(grid: Grid, plan?: Plan, missesMw?: Map<number, number>): ScenarioPlan["series"];
  /** Choices that keep each device's own rules and stay near a plan. A higher `caution`, up to 1, runs more units. */
  nearest(grid: Grid, plan: Plan, caution: number): ChoiceTables | undefined;
}

/** One kind of device, or one family of constraints on devices. Methods know devices only through this. */
export interface DeviceKind {
  name: string;
  /** The names of its series in a plan. */
  series: readonly string[];
  /** Whether a scenario decides it hour by hour. The other kinds tie hours together, and stay in a Benders master. */
  isRecourse: boolean;
  isIn(grid: Grid): boolean;
  layout(grid: Grid, part: Part): Layout;
  /** The ids of the buses at which it may inject. */
  buses?(grid: Grid): Iterable<string>;
  /** Adds its columns, rows, injections and states. A kind that asks for the network comes after all that inject. */
  add(span: Span, network: () => NetworkRows): DeviceModel;
  choices?: ChoiceRules;
  report?(grid: Grid, plan: Plan, scenario: number, round: Rounder): ReportedSeries;
}

/** What a kind has built in one span, and can go on adding to. */
export interface DeviceModel extends Partial<Omit<BlockProgram, "program">> {
  /** Narrows the columns' bounds to some choices, or widens them again. */
  fixChoices?(tables: ChoiceTables | undefined): void;
  /** Columns that must be 0 or 1, as rows of a device's hours. */
  binaries?(): number[][];
  /** Sets of columns of which at most one is above 0. */
  exclusions?(): Switched[][];
  /** Rows that every valid schedule keeps, and that only an integer search is worth burdening with. */
  addValidInequalities?(): void;
  /** Adds every column that pricing has left out. */
  addOmittedColumns?(): void;
  /** Puts into a plan what is not a series. */
  read?(solution: Solution, plan: Plan): void;
}
