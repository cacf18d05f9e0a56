import { IMPORT_TABLES, type ImportTable, type RowTable } from "../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { LIMITS } from "../../solver/case/limits.js";
import { GRID_CHOICES, type GridOffers } from "./grids/grid-options.js";

/** Corrects what a column, or one series of an hourly file, is taken for. */
export interface Mapping {
  /** A header, a series' name, or a column's index from 0. */
  from: string | number;
  /** A field, a time column's role, a series' target such as `area:1`, or `ignore`. */
  to?: string;
  unit?: string;
}

export const IMPORT_CHOICES = {
  table: IMPORT_TABLES,
  /** Whether rows that the file does not name stay in the table. */
  rows: ["merge", "replace"],
  /** What becomes of a series that is shorter than the horizon. */
  short: ["refuse", "repeat"],
  values: ["mw", "factors"],
  dates: ["day-first", "month-first"],
  decimal: ["point", "comma"],
  /** Which end of its period a time marks. */
  stamps: ["start", "end"],
  /** Whether a unit may give less than its series. */
  dispatch: ["curtailable", "must-take"],
  ...GRID_CHOICES,
} as const;

/** The ranges of the options that are whole numbers. */
export const IMPORT_NUMBERS = {
  hours: { min: 1, max: LIMITS.hours },
  /** From 1, or 0 for none. */
  headerRow: { min: 0, max: 1_000_000 },
  /** The length of a numbered period. */
  stepMinutes: { min: 1, max: 60 },
} as const;

/** The ranges of the options that may have fractions. All are for charging logs. */
export const IMPORT_AMOUNTS = {
  chargerKw: { min: 0.1, max: 10_000 },
  /** How many vehicles each logged session stands for. */
  scale: { min: 0.001, max: 1e7 },
  /** The share of the vehicles that may feed back. */
  v2gShare: { min: 0, max: 1 },
  /** How far such a vehicle's battery may fall below its energy on arrival. */
  drainKwh: { min: 0, max: 10_000 },
  /** In $ for each MWh fed back. */
  wearCost: { min: 0, max: 100_000 },
} as const;

/** The options that are free text. `start` is a date, or the number of hours to pass over. */
export const IMPORT_TEXTS = ["sheet", "start", "zone", "encoding", "bus"] as const;

/** Each of these is worked out from the file when it is absent. */
export type ImportOptions = {
  -readonly [Name in keyof typeof IMPORT_CHOICES]?: (typeof IMPORT_CHOICES)[Name][number];
} & {
  [Name in keyof typeof IMPORT_NUMBERS | keyof typeof IMPORT_AMOUNTS]?: number;
} & {
  [Name in (typeof IMPORT_TEXTS)[number]]?: string;
} & { mappings?: Mapping[] };

export interface Choice {
  value: string;
  label: string;
}

export interface ColumnPreview {
  header: string;
  /** One of the preview's `choices`. */
  to: string;
  unit: string;
  /** The units that the column could be in. */
  units: string[];
}

export interface SeriesPreview {
  /** The first hour of the file, where it has dates. */
  firstDate?: string;
  fileHours: number;
  /** Hours from the start of the file to the part that was picked. */
  offsetHours: number;
  hours: number;
  /** The mean of each day of the file, summed over the series. */
  dailyMeans: (number | null)[];
  series: { name: string; to: string; values?: number[]; note?: string }[];
  targets: Choice[];
}

/** What the import made of a sheet, as far as it got. */
export interface SheetPreview {
  table: ImportTable | RowTable;
  isHourly: boolean;
  /** A charging log. Its `hourly` has sessions per day for daily means, and stations for series. */
  isLog?: boolean;
  headerRow: number;
  columns: ColumnPreview[];
  choices: Choice[];
  rows: { number: number; cells: string[] }[];
  rowCount: number;
  hourly?: SeriesPreview;
}

export interface ImportOutcome {
  kind: "matpower" | "grid" | "case" | "book" | "sheet";
  /** The options of a whole grid that matter to this file. */
  offers?: GridOffers;
  /** The case after the import. It is absent when there is an error. */
  draft?: CaseDraft;
  error?: string;
  /** What the import changes, a sentence each. */
  changes: string[];
  /** What each column or series was taken for, for where there is no preview. */
  readings?: string[];
  warnings: string[];
  /** What the import has made wrong with the case, by the row of the file where there is one. */
  problems: string[];
  sheetNames: string[];
  /** Several sheets are named after tables, so the book can be read as a whole. */
  holdsTables?: boolean;
  sheet?: string;
  table?: ImportTable;
  preview?: SheetPreview;
}
