import type { Fields } from "./field.js";
import { WEEK_HOURS } from "./hour-labels.js";
import { LIMITS } from "./limits.js";
import { isRecord } from "./records.js";
import {
  type BUS_FIELDS,
  type CASE_FIELDS,
  CASE_FORMAT,
  CASE_VERSION,
  type FLEET_FIELDS,
  type FLEET_RATIO_FIELDS,
  type GENERATOR_FIELDS,
  type LINE_FIELDS,
  type LINK_FIELDS,
  type LOAD_FIELDS,
  type OUTAGE_FIELDS,
  type SCENARIO_FIELDS,
  type SESSION_FIELDS,
  type SPINNING_RESERVE_FIELDS,
  type TRIP_FIELDS,
} from "./schema.js";
import type { UNCERTAINTY_FIELDS } from "./uncertainty.js";
import { requireValidCase } from "./validate.js";

/** A row under edit. Any cell may be missing, or hold the text that could not be read as its value. */
export type DraftRow<F extends Fields = Fields> = { -readonly [K in keyof F]?: unknown };
export type DraftFleet = DraftRow<typeof FLEET_FIELDS> & { trips?: DraftRow<typeof TRIP_FIELDS>[] };
export type DraftScenario = DraftRow<typeof SCENARIO_FIELDS> & {
  profileFactors?: Record<string, unknown[]>;
  fleets?: Record<string, DraftRow<typeof FLEET_RATIO_FIELDS>>;
  outages?: DraftRow<typeof OUTAGE_FIELDS>[];
};

/**
 * A case under edit: its tables are there, but its cells may be wrong. Every `Case` is one, it
 * survives JSON, and `validateCase` says what stands between it and a solve. Edits never mutate it.
 */
export type CaseDraft = Omit<DraftRow<typeof CASE_FIELDS>, "name"> & {
  format: typeof CASE_FORMAT;
  version: typeof CASE_VERSION;
  name: string;
  buses: DraftRow<typeof BUS_FIELDS>[];
  lines: DraftRow<typeof LINE_FIELDS>[];
  generators: DraftRow<typeof GENERATOR_FIELDS>[];
  loads: DraftRow<typeof LOAD_FIELDS>[];
  fleets: DraftFleet[];
  links?: DraftRow<typeof LINK_FIELDS>[];
  sessions?: DraftRow<typeof SESSION_FIELDS>[];
  spinningReserve?: DraftRow<typeof SPINNING_RESERVE_FIELDS>;
  /** An empty hour is null. */
  profiles?: Record<string, unknown[]>;
  outages?: DraftRow<typeof OUTAGE_FIELDS>[];
  scenarios?: DraftScenario[];
  uncertainty?: DraftRow<typeof UNCERTAINTY_FIELDS>;
};

export function emptyDraft(name: string): CaseDraft {
  const tables = { buses: [], lines: [], generators: [], loads: [], fleets: [] };
  return { format: CASE_FORMAT, version: CASE_VERSION, name, hours: WEEK_HOURS, ...tables };
}

/** The horizon, or undefined while its cell is unfit. */
export function draftHours({ hours }: CaseDraft): number | undefined {
  return typeof hours === "number" && Number.isInteger(hours) && hours >= 1 && hours <= LIMITS.hours
    ? hours
    : undefined;
}

type Values = Record<string, unknown>;

const isAbsent = (value: unknown): boolean => value === undefined || value === null;
const isTable = (rows: unknown, most: number = LIMITS.rowsPerTable, isRow = (_row: Values): boolean => true): boolean =>
  isAbsent(rows) || (Array.isArray(rows) && rows.length <= most && rows.every((row) => isRecord(row) && isRow(row)));
const isKeyed = (record: unknown, isEntry: (value: unknown) => boolean): boolean =>
  isAbsent(record) || (isRecord(record) && Object.values(record).every(isEntry));

function hasDraftShape(input: unknown): input is Values {
  const isScenario = ({ profileFactors, fleets, outages }: Values): boolean =>
    isKeyed(profileFactors, Array.isArray) && isKeyed(fleets, isRecord) && isTable(outages);
  return (
    isRecord(input) &&
    input.format === CASE_FORMAT &&
    input.version === CASE_VERSION &&
    isTable(input.buses, LIMITS.buses) &&
    [input.lines, input.links, input.generators, input.loads, input.outages].every((rows) => isTable(rows)) &&
    isTable(input.sessions, LIMITS.sessions) &&
    isTable(input.fleets, LIMITS.rowsPerTable, ({ trips }) => isTable(trips)) &&
    isTable(input.scenarios, LIMITS.scenarios, isScenario) &&
    isKeyed(input.profiles, Array.isArray) &&
    [input.uncertainty, input.spinningReserve].every((part) => isAbsent(part) || isRecord(part))
  );
}

const withoutNulls = (row: Values): Values =>
  Object.fromEntries(Object.entries(row).filter(([, value]) => !isAbsent(value)));

/**
 * Takes a parsed case file for editing. Wrong cells are kept, for the planner to mend. A file that is
 * no case, or whose tables could not be shown, throws an `InputError` that lists its problems.
 */
export function toDraft(input: unknown, source = "The case", fallbackName = "Untitled case"): CaseDraft {
  if (!hasDraftShape(input)) return requireValidCase(input, source);
  const draft = withoutNulls(input);
  for (const table of ["buses", "lines", "generators", "loads", "fleets"]) draft[table] ??= [];
  for (const table of ["fleets", "scenarios"])
    if (draft[table]) draft[table] = (draft[table] as Values[]).map(withoutNulls);
  if (typeof draft.name !== "string" || draft.name === "") draft.name = fallbackName;
  return draft as CaseDraft;
}
