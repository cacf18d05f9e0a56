import { COLUMN_FIELDS, type RowTable } from "../../../presentation/spreadsheet/column-fields.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import type { Fields } from "../../../solver/case/field.js";
import { own } from "../../../solver/case/records.js";
import {
  CASE_FIELDS,
  FLEET_FIELDS,
  GENERATOR_FIELDS,
  LINE_FIELDS,
  LINK_FIELDS,
  SPINNING_RESERVE_FIELDS,
  TRIP_FIELDS,
} from "../../../solver/case/schema.js";
import { UNCERTAINTY_FIELDS } from "../../../solver/case/uncertainty.js";
import { CASE_SHEETS, FORMAT_FIELDS } from "../book-layout.js";
import type { Row } from "../tables/derived-columns.js";
import { type OutCell, type OutSheet, withUnit } from "./out-sheet.js";

type Series = Record<string, unknown[]>;

/** Where a table takes more columns than it has fields, those that are written. */
const WRITTEN_COLUMNS: Partial<Record<RowTable, string[]>> = {
  lines: Object.keys(LINE_FIELDS),
  links: Object.keys(LINK_FIELDS),
  generators: Object.keys(GENERATOR_FIELDS),
  fleets: [...Object.keys(FLEET_FIELDS), "tripCount"],
  trips: ["fleet", ...Object.keys(TRIP_FIELDS)],
};

/** Columns and settings that most cases do without. Each group is written only if the case uses it. */
const OPTIONAL_GROUPS = [
  ["kind"],
  ["co2TonnesPerMwh"],
  ["committable", "startCost", "startCurve", "minUpHours", "minDownHours", "startMw", "stopMw", "initialHours"],
  ["emergencyLimitMw", "contingency"],
  ["finalMinMwh"],
  ["pluggedShare"],
  ["co2Price"],
  ["security", "overloadCost"],
];

function keysInUse(keys: string[], rows: Row[]): string[] {
  const unused = OPTIONAL_GROUPS.filter(
    (group) => keys.includes(group[0]) && !rows.some((row) => group.some((key) => row[key] !== undefined)),
  ).flat();
  return keys.filter((key) => !unused.includes(key));
}

/** A case under edit may hold anything in a cell. */
function cellOf(value: unknown): OutCell {
  const isCurve = Array.isArray(value) && value.every((point) => Array.isArray(point));
  return typeof value === "object" && !isCurve
    ? value === null
      ? undefined
      : JSON.stringify(value)
    : (value as OutCell);
}

function settingsSheet(name: string, fields: Fields, values: Row): OutSheet {
  return {
    name,
    headers: ["Setting", "Value", "Unit", "Meaning"],
    keyColumns: 1,
    rows: () =>
      keysInUse(Object.keys(fields), [values]).map((key) => {
        const { label, unit, meaning } = fields[key];
        return [label, cellOf(values[key]), unit, meaning];
      }),
  };
}

function tableSheet(table: RowTable, rows: Row[]): OutSheet {
  const fields = COLUMN_FIELDS[table];
  const columns = keysInUse(WRITTEN_COLUMNS[table] ?? Object.keys(fields), rows);
  return {
    name: CASE_SHEETS[table],
    headers: columns.map((key) => withUnit(fields[key].label, fields[key].unit)),
    keyColumns: 1,
    *rows() {
      for (const row of rows) yield columns.map((key) => cellOf(row[key]));
    },
  };
}

/** An hour on each row and a profile in each column, in blocks that each start with their `keys`. */
function profileSheet(name: string, keyHeaders: string[], blocks: { keys: OutCell[]; series: Series }[]): OutSheet {
  const names = [...new Set(blocks.flatMap(({ series }) => Object.keys(series)))];
  return {
    name,
    headers: [...keyHeaders, "Hour", ...names],
    keyColumns: keyHeaders.length + 1,
    *rows() {
      for (const { keys, series } of blocks) {
        const columns = names.map((profile) => own(series, profile) ?? []);
        for (let hour = 0; columns.some((values) => hour < values.length); hour++)
          yield [...keys, hour, ...columns.map((values) => cellOf(values[hour]))];
      }
    },
  };
}

function scenarioSheets(scenarios: NonNullable<CaseDraft["scenarios"]>): OutSheet[] {
  const counted = scenarios.map((scenario) => {
    const { profileFactors, fleets, outages } = scenario;
    const [profileCount, fleetCount, outageCount] = [profileFactors, fleets, outages].map(
      (part) => part && Object.keys(part).length,
    );
    return { ...scenario, profileCount, fleetCount, outageCount };
  });
  const factors = scenarios.map(({ id, profileFactors = {} }) => ({ keys: [cellOf(id)], series: profileFactors }));
  const ratios = scenarios.flatMap(({ id, fleets = {} }) =>
    Object.entries(fleets).map(([fleet, row]) => ({ ...row, scenario: id, fleet })),
  );
  const outages = scenarios.flatMap(({ id, outages: rows = [] }) => rows.map((row) => ({ ...row, scenario: id })));
  return [
    tableSheet("scenarios", counted),
    profileSheet(CASE_SHEETS.scenarioProfiles, ["Scenario"], factors),
    tableSheet("scenarioFleets", ratios),
    tableSheet("scenarioOutages", outages),
  ];
}

/** Every part of a case. An optional part has a sheet only if the case has the part, so that it comes back the same. */
export function caseSheets(study: CaseDraft): OutSheet[] {
  const { fleets, links, sessions, spinningReserve, profiles, outages, scenarios, uncertainty } = study;
  return [
    settingsSheet(CASE_SHEETS.case, { ...FORMAT_FIELDS, ...CASE_FIELDS }, study),
    ...(["buses", "lines", "generators", "loads"] as const).map((table) => tableSheet(table, study[table])),
    ...(links ? [tableSheet("links", links)] : []),
    ...(spinningReserve ? [settingsSheet(CASE_SHEETS.spinningReserve, SPINNING_RESERVE_FIELDS, spinningReserve)] : []),
    ...(profiles ? [profileSheet(CASE_SHEETS.profiles, [], [{ keys: [], series: profiles }])] : []),
    tableSheet(
      "fleets",
      fleets.map((fleet) => ({ ...fleet, tripCount: fleet.trips?.length })),
    ),
    tableSheet(
      "trips",
      fleets.flatMap(({ id, trips = [] }) => trips.map((trip) => ({ ...trip, fleet: id }))),
    ),
    ...(sessions ? [tableSheet("sessions", sessions)] : []),
    ...(outages ? [tableSheet("outages", outages)] : []),
    ...(scenarios ? scenarioSheets(scenarios) : []),
    ...(uncertainty ? [settingsSheet(CASE_SHEETS.uncertainty, UNCERTAINTY_FIELDS, uncertainty)] : []),
  ];
}
