import { COLUMN_FIELDS } from "../../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { DAY_HOURS, dayLabel, WEEK_HOURS } from "../../../solver/case/hour-labels.js";
import { TABLE_FIELDS, type TableName, TRIP_FIELDS } from "../../../solver/case/schema.js";
import { draftStart } from "../../../solver/case/weekday-trips.js";
import { vehicleDrivingColumn } from "./per-vehicle.js";
import { type RowColumn, storedColumns } from "./row-columns.js";
import { isBlank, type Values } from "./table.js";

export type FleetFigures = "totals" | "perVehicle";

export interface ColumnSet {
  /** In place of one column for each stored field. */
  columns?: RowColumn[];
  /** Not shown, but a pasted header may name them. */
  otherColumns?: RowColumn[];
}

/** Columns that show only once the case uses them, or the planner asks for them. */
export interface ColumnGroup {
  label: string;
  table: TableName;
  keys: string[];
  /** Whether the case has a use for them while all their cells are empty. */
  isNeeded?(draft: CaseDraft): boolean;
}

export const COLUMN_GROUPS: ColumnGroup[] = [
  {
    label: "Commitment",
    table: "generators",
    keys: ["committable", "startCost", "startCurve", "minUpHours", "minDownHours", "startMw", "stopMw", "initialHours"],
  },
  {
    label: "Kind and CO₂",
    table: "generators",
    keys: ["kind", "co2TonnesPerMwh"],
    isNeeded: ({ co2Price }) => Boolean(co2Price),
  },
  {
    label: "N-1 security",
    table: "lines",
    keys: ["emergencyLimitMw", "contingency"],
    isNeeded: ({ security }) => security === "n-1",
  },
];

export function isInUse({ table, keys, isNeeded }: ColumnGroup, draft: CaseDraft): boolean {
  const rows: Values[] = table === "trips" ? [] : (draft[table] ?? []);
  return isNeeded?.(draft) || rows.some((row) => keys.some((key) => !isBlank(row[key])));
}

const rampBothWays: RowColumn = {
  key: "rampMw",
  field: COLUMN_FIELDS.generators.rampMw,
  turn: 0,
  read: () => undefined,
  write: (unit, value) => ({ ...unit, rampUpMw: value, rampDownMw: value }),
};

export function groupedColumns(draft: CaseDraft, table: TableName, requested: readonly ColumnGroup[]): ColumnSet {
  const hiddenKeys = COLUMN_GROUPS.filter(
    (group) => group.table === table && !requested.includes(group) && !isInUse(group, draft),
  ).flatMap(({ keys }) => keys);
  const all = storedColumns(TABLE_FIELDS[table]);
  return {
    columns: all.filter(({ key }) => !hiddenKeys.includes(key)),
    otherColumns: [
      ...all.filter(({ key }) => hiddenKeys.includes(key)),
      ...(table === "generators" ? [rampBothWays] : []),
    ],
  };
}

function dayColumn(draft: CaseDraft): RowColumn {
  const week = { hours: WEEK_HOURS, ...draftStart(draft) };
  return {
    key: "day",
    field: {
      kind: "text",
      label: "Day",
      meaning: "The day of the departure, where the travel cycle is a day or a week.",
    },
    read: ({ depart }, { cycleHours = DAY_HOURS } = {}) => {
      if (cycleHours === DAY_HOURS) return "Daily";
      return cycleHours === WEEK_HOURS && Number.isInteger(depart) && Math.abs(depart as number) < WEEK_HOURS
        ? dayLabel(week, depart as number, true).slice(0, 3)
        : undefined;
    },
  };
}

export function tripColumns(draft: CaseDraft, figures: FleetFigures): ColumnSet {
  const totals = storedColumns(TRIP_FIELDS);
  if (draft.fleets.some(({ cycleHours }) => cycleHours === WEEK_HOURS)) totals.unshift(dayColumn(draft));
  if (figures === "totals") return { columns: totals, otherColumns: [vehicleDrivingColumn] };
  const isDriving = ({ key }: RowColumn): boolean => key === vehicleDrivingColumn.stores;
  return {
    columns: totals.map((column) => (isDriving(column) ? vehicleDrivingColumn : column)),
    otherColumns: totals.filter(isDriving),
  };
}
