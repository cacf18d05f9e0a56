import { formatNumber } from "../../../presentation/format.js";
import { COLUMN_FIELDS, type COMMUTE_COLUMNS } from "../../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Calendar } from "../../../solver/case/hour-labels.js";
import { FLEET_FIELDS } from "../../../solver/case/schema.js";
import { everyDay, onWeekdays } from "../../../solver/case/weekday-trips.js";
import { formatList } from "../../../solver/case/wording.js";
import type { ColumnSet, FleetFigures } from "./column-sets.js";
import { calendarOf } from "./horizon.js";
import {
  countOf,
  countOfTotals,
  drivingMwh,
  totalsCountColumn,
  VEHICLE_COLUMNS,
  VEHICLE_ENERGY_COLUMNS,
  VEHICLE_RATE_AND_COST_COLUMNS,
  vehicleCountColumn,
} from "./per-vehicle.js";
import { type RowColumn, storedColumns } from "./row-columns.js";
import { rowTable } from "./row-table.js";
import { type CellEdit, type Change, type Table, type Values, withValue } from "./table.js";

/** The field that each column of a commute fills in the trip to work, and in the trip home. */
const COMMUTE_FIELDS: Record<keyof typeof COMMUTE_COLUMNS, [there?: string, back?: string]> = {
  home: ["from", "to"],
  work: ["to", "from"],
  leaveHome: ["depart"],
  arriveWork: ["arrive"],
  leaveWork: [undefined, "depart"],
  arriveHome: [undefined, "arrive"],
  tripMwh: ["energyMwh", "energyMwh"],
  tripMwhPerVehicle: ["energyMwh", "energyMwh"],
  departureSoc: ["departureSoc"],
};

function commuteColumns(calendar: Calendar): RowColumn[] {
  return Object.entries(COMMUTE_FIELDS).map(([key, targets]) => {
    const { usualUnit, ...field } = COLUMN_FIELDS.fleets[key];
    return {
      key,
      field: { ...field, unit: usualUnit ?? field.unit },
      read: () => undefined,
      write: (given, cell) => {
        const daily = everyDay(given, calendar);
        const fleet = daily ?? given;
        const value = usualUnit ? drivingMwh(cell, fleet) : cell;
        const trips = [0, 1].map((k) => ({
          ...(fleet.trips as Values[] | undefined)?.[k],
          ...(targets[k] && { [targets[k]]: value }),
        }));
        return (daily && onWeekdays({ ...fleet, trips }, calendar)) ?? { ...fleet, trips };
      },
    };
  });
}

function weekdaysColumn(calendar: Calendar): RowColumn {
  return {
    key: "weekdaysOnly",
    field: {
      kind: "boolean",
      label: "Weekdays only",
      default: false,
      meaning: "Drives its daily trips from Monday to Friday, and rests where the first one starts at weekends.",
    },
    turn: Number.MAX_VALUE,
    read: (fleet) => (everyDay(fleet, calendar) ? true : undefined),
    write: (fleet, value) =>
      typeof value === "string" ? fleet : ((value ? onWeekdays : everyDay)(fleet, calendar) ?? fleet),
  };
}

/** Written after the switch for weekdays, whose cycle of a week an empty cell beside it must not undo. */
function cycleColumn(stored: RowColumn, calendar: Calendar): RowColumn {
  return {
    ...stored,
    turn: Infinity,
    write: (fleet, value) =>
      value === undefined && everyDay(fleet, calendar) ? fleet : withValue(fleet, stored.key, value),
  };
}

function fleetColumns(calendar: Calendar, figures: FleetFigures): ColumnSet {
  const [id, , bus, ...stored] = storedColumns(FLEET_FIELDS);
  const totals = stored.flatMap((column) => {
    if (column.key === "cycleHours") return [weekdaysColumn(calendar), cycleColumn(column, calendar)];
    return column.key === "maxMwh" ? { ...column, turn: 1 } : column;
  });
  const perVehicle = [...VEHICLE_COLUMNS, ...VEHICLE_RATE_AND_COST_COLUMNS];
  const pastedOnly = [...VEHICLE_ENERGY_COLUMNS, ...commuteColumns(calendar)];
  if (figures === "totals")
    return { columns: [id, totalsCountColumn, bus, ...totals], otherColumns: [...perVehicle, ...pastedOnly] };
  const twinOf = ({ key }: RowColumn, twins: RowColumn[]): RowColumn | undefined =>
    twins.find(({ stores }) => stores === key);
  const rest = totals
    .filter((column) => !twinOf(column, VEHICLE_COLUMNS))
    .map((column) => twinOf(column, perVehicle) ?? column);
  return {
    columns: [id, vehicleCountColumn, ...VEHICLE_COLUMNS, bus, ...rest],
    otherColumns: [...totals.filter((column) => twinOf(column, perVehicle)), ...pastedOnly],
  };
}

/** A new fleet ends at least as full as it starts, and goes on doing so until its final energy is edited. */
function keepFinalEnergyInStep(after: Values, before: Values, cells: CellEdit[]): Values {
  const follows = before.finalMinMwh === before.initialMwh && !cells.some(({ key }) => key.startsWith("finalMin"));
  return follows && after.finalMinMwh !== after.initialMwh ? withValue(after, "finalMinMwh", after.initialMwh) : after;
}

const fleetNames = (fleets: Values[]): string =>
  formatList(
    fleets.map(({ id }) => String(id)),
    3,
  );

/** What a new count did to the totals beside it, since that is more than the planner typed. */
function countRemarks(before: CaseDraft, after: CaseDraft, edits: CellEdit[]): Omit<Change, "draft"> {
  const rows = edits
    .filter(
      ({ key, row, value }) =>
        key === "vehicles" && row < before.fleets.length && value !== before.fleets[row].vehicles,
    )
    .map(({ row }) => row);
  const factorOf = (row: number): number =>
    (countOf(after.fleets[row]) ?? Number.NaN) / (countOfTotals(before.fleets[row]) ?? Number.NaN);
  const scaled = rows.filter((row) => factorOf(row) > 0 && factorOf(row) !== 1);
  const unscaled = rows
    .filter((row) => Number.isNaN(factorOf(row)) && before.fleets[row].maxMwh !== undefined)
    .map((row) => after.fleets[row])
    .filter(({ vehicles }) => typeof vehicles === "number");
  const factors = new Set(scaled.map((row) => formatNumber(factorOf(row), 3).replace(/\.?0+$/, "")));
  const notes = [
    scaled.length > 0 &&
      `Scaled ${fleetNames(scaled.map((row) => after.fleets[row]))} ${factors.size === 1 ? `by ${[...factors]}` : "to the new counts"}: batteries, chargers, driving and wear.`,
    unscaled.length > 0 &&
      `The totals of ${fleetNames(unscaled)} stay as they are: only a change from one count to another scales them.`,
  ].filter((note) => note !== false);
  if (scaled.length === 0) return { notes };
  const withTotalsKept = (): CaseDraft => {
    const isScaled = new Set(scaled);
    const fleets = before.fleets.map((fleet, row) =>
      isScaled.has(row) ? { ...fleet, vehicles: after.fleets[row].vehicles } : fleet,
    );
    return fleetTable({ ...before, fleets }, "totals").write(edits).draft;
  };
  return { notes, instead: { label: "Keep the totals", draft: withTotalsKept } };
}

export function fleetTable(draft: CaseDraft, figures: FleetFigures): Table {
  const calendar = calendarOf(draft);
  const table = rowTable(draft, "fleets", { ...fleetColumns(calendar, figures), settle: keepFinalEnergyInStep });
  function write(edits: CellEdit[]): Change {
    const change = table.write(edits);
    const { notes = [], instead } = figures === "totals" ? countRemarks(draft, change.draft, edits) : {};
    const refused = edits
      .filter(({ key, value }) => key === "weekdaysOnly" && value)
      .map(({ row }) => change.draft.fleets[change.rowAfter?.(row) ?? row])
      .filter((fleet) => !everyDay(fleet, calendar));
    if (refused.length > 0)
      notes.push(
        `Weekdays only takes Yes or No, and needs trips in a 24-hour cycle: ${fleetNames(refused)} did not change.`,
      );
    return { ...change, notes: [...notes, ...(change.notes ?? [])], instead };
  }
  return { ...table, write };
}
