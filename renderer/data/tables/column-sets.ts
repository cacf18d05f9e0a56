import { COLUMN_FIELDS, type COMMUTE_COLUMNS } from "../../../presentation/spreadsheet/column-fields.js";
import { FLEET_FIELDS, TRIP_FIELDS } from "../../../solver/case/schema.js";
import {
  countColumn,
  drivingMwh,
  scalingCountColumn,
  VEHICLE_COLUMNS,
  VEHICLE_ENERGY_COLUMNS,
  vehicleDrivingColumn,
} from "./per-vehicle.js";
import { type RowColumn, storedColumns } from "./row-columns.js";
import type { Values } from "./table.js";

export type FleetFigures = "totals" | "perVehicle";

export interface ColumnSet {
  /** In place of one column for each stored field. */
  columns?: RowColumn[];
  /** Not shown, but a pasted header may name them. */
  otherColumns?: RowColumn[];
}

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

const commuteColumns = Object.entries(COMMUTE_FIELDS).map(([key, targets]): RowColumn => {
  const { usualUnit, ...field } = COLUMN_FIELDS.fleets[key];
  return {
    key,
    field: { ...field, unit: usualUnit ?? field.unit },
    read: () => undefined,
    write: (fleet, given) => {
      const value = usualUnit ? drivingMwh(given, fleet) : given;
      const trips = [0, 1].map((k) => ({
        ...(fleet.trips as Values[] | undefined)?.[k],
        ...(targets[k] && { [targets[k]]: value }),
      }));
      return { ...fleet, trips };
    },
  };
});

const rampBothWays: RowColumn = {
  key: "rampMw",
  field: COLUMN_FIELDS.generators.rampMw,
  turn: 0,
  read: () => undefined,
  write: (unit, value) => ({ ...unit, rampUpMw: value, rampDownMw: value }),
};

const [id, , bus, ...fleetRest] = storedColumns(FLEET_FIELDS).map((column) =>
  column.key === "maxMwh" ? { ...column, turn: 1 } : column,
);
const isPerVehicle = ({ key }: RowColumn): boolean => VEHICLE_COLUMNS.some(({ stores }) => stores === key);
const pastedOnly = [...VEHICLE_ENERGY_COLUMNS, ...commuteColumns];
const tripTotals = storedColumns(TRIP_FIELDS);
const isDriving = ({ key }: RowColumn): boolean => key === vehicleDrivingColumn.stores;

export const FLEET_COLUMNS: Record<FleetFigures, ColumnSet> = {
  totals: { columns: [id, countColumn, bus, ...fleetRest], otherColumns: [...VEHICLE_COLUMNS, ...pastedOnly] },
  perVehicle: {
    columns: [id, scalingCountColumn, ...VEHICLE_COLUMNS, bus, ...fleetRest.filter((column) => !isPerVehicle(column))],
    otherColumns: [...fleetRest.filter(isPerVehicle), ...pastedOnly],
  },
};

export const TRIP_COLUMNS: Record<FleetFigures, ColumnSet> = {
  totals: { otherColumns: [vehicleDrivingColumn] },
  perVehicle: {
    columns: tripTotals.map((column) => (isDriving(column) ? vehicleDrivingColumn : column)),
    otherColumns: tripTotals.filter(isDriving),
  },
};

export const GENERATOR_COLUMNS: ColumnSet = { otherColumns: [rampBothWays] };
