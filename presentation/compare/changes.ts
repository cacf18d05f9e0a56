import type { Field, Fields } from "../../solver/case/field.js";
import { own } from "../../solver/case/records.js";
import {
  CASE_FIELDS,
  type Case,
  type Fleet,
  type Outage,
  type Scenario,
  SPINNING_RESERVE_FIELDS,
  TABLE_FIELDS,
  TRIP_FIELDS,
} from "../../solver/case/schema.js";
import { sum } from "../../solver/case/series.js";
import type { Settings } from "../../solver/case/settings.js";
import { capitalised, formatList } from "../../solver/case/wording.js";
import { formatCount, formatNumber, formatQuantity, NO_VALUE } from "../format.js";
import { rangeLabel } from "../hour-range.js";
import { highest } from "../hourly.js";
import { describeSettings } from "../setting-labels.js";

/** Something that is not the same in all runs, with its value in each. */
export interface Change {
  label: string;
  values: string[];
  /** For a cell, its table and field. */
  column?: string;
}

type Values = Readonly<Record<string, unknown>>;

/** These only label things, so runs that differ in nothing else have solved the same problem. */
const LABEL_FIELDS = new Set(["id", "name", "notes", "area", "group"]);
/** The case's start is a label too, but a session's is not. */
const { start: _, ...PROBLEM_FIELDS } = CASE_FIELDS;
const MOST_LISTED_CELLS = 20;
const differ = (values: readonly unknown[]): boolean => values.some((value) => value !== values[0]);
const changeOf = (label: string, values: string[], keys: readonly unknown[] = values): Change[] =>
  differ(keys) ? [{ label, values }] : [];

function cellText(field: Field, given: unknown): string {
  const value = given ?? field.default ?? field.choices?.[0];
  if (value === undefined) return "empty";
  if (typeof value === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.map((point) => point.join(", ")).join("; ") : String(value);
}

function fieldChanges(where: string[], fields: Fields, rows: readonly (Values | undefined)[]): Change[] {
  const present = rows.filter((row) => row !== undefined);
  const changes: Change[] = [];
  // A plain loop, because it runs for every cell of 100,000 sessions.
  for (const name in fields) {
    if (present.every((row) => row[name] === present[0][name]) || LABEL_FIELDS.has(name)) continue;
    const field = fields[name];
    const values = rows.map((row) => (row ? cellText(field, row[name]) : NO_VALUE));
    if (!differ(values.filter((_, run) => rows[run]))) continue;
    const header = field.unit ? `${field.label} (${field.unit})` : field.label;
    const column = where.length > 1 ? `${where[0]} › ${header}` : undefined;
    changes.push({ label: [...where, header].join(" › "), values, column });
  }
  return changes;
}

/** A column that changed in many rows is told once, in the place of its first cell. */
function withLongColumnsJoined(changes: Change[]): Change[] {
  const byColumn = new Map<string | undefined, Change[]>();
  for (const change of changes) {
    if (!byColumn.has(change.column)) byColumn.set(change.column, []);
    byColumn.get(change.column)?.push(change);
  }
  return changes.flatMap((change) => {
    const cells = byColumn.get(change.column) as Change[];
    if (change.column === undefined || cells.length <= MOST_LISTED_CELLS) return [change];
    if (change !== cells[0]) return [];
    const values = change.values.map((first, run) => {
      if (cells.every(({ values }) => values[run] === first)) return first;
      const mean = sum(cells.map(({ values }) => Number(values[run]))) / cells.length;
      return Number.isNaN(mean) ? "various" : `mean ${formatQuantity(mean)}`;
    });
    return [{ label: `${change.column}, in ${formatCount(cells.length, "row")}`, values }];
  });
}

/** Matches rows by id. Those that some run lacks are named in one change, and those in two runs or more are compared. */
function rowChanges<Row>(
  table: string,
  rowsByRun: Map<string, Row>[],
  compare: (id: string, rows: (Row | undefined)[]) => Change[],
): { membership: Change[]; cells: Change[] } {
  const ids = [...new Set(rowsByRun.flatMap((rows) => [...rows.keys()]))];
  const uneven = ids.filter((id) => !rowsByRun.every((rows) => rows.has(id)));
  const describe = (rows: Map<string, Row>): string => {
    const extra = uneven.filter((id) => rows.has(id));
    return rows.size === 0
      ? "none"
      : `${formatNumber(rows.size)}${extra.length > 0 ? `, with ${formatList(extra, 3)}` : ""}`;
  };
  return {
    membership: uneven.length > 0 ? [{ label: capitalised(table), values: rowsByRun.map(describe) }] : [],
    cells: ids.flatMap((id) =>
      compare(
        id,
        rowsByRun.map((rows) => rows.get(id)),
      ),
    ),
  };
}

/** A change in something too large to show: the runs that have it are told apart by `keyOf`, and each gets a summary. */
function summaryChange<Item>(
  label: string,
  items: (Item | undefined)[],
  summarise: (item: Item) => string,
  keyOf: (item: Item) => string = JSON.stringify,
): Change[] {
  const keys = items.map((item) => (item === undefined ? undefined : keyOf(item)));
  const versions = [...new Set(keys.filter((key) => key !== undefined))];
  if (versions.length < 2) return [];
  const texts = items.map((item) => (item === undefined ? NO_VALUE : summarise(item)));
  const hidesChange = new Set(texts.filter((_, run) => items[run] !== undefined)).size < versions.length;
  return [
    {
      label,
      values: texts.map((text, run) =>
        hidesChange && keys[run] ? `${text} (version ${versions.indexOf(keys[run]) + 1})` : text,
      ),
    },
  ];
}

function tripChanges(id: string, fleets: (Fleet | undefined)[]): Change[] {
  const trips = fleets.map((fleet) => fleet && [...(fleet.trips ?? [])].sort((a, b) => a.depart - b.depart));
  const counts = summaryChange(
    `Fleets › ${id} › Trips`,
    trips,
    (list) => formatCount(list.length, "trip"),
    ({ length }) => String(length),
  );
  if (counts.length > 0) return counts;
  return (trips.find(Boolean) ?? []).flatMap((_, trip) =>
    fieldChanges(
      ["Trips", id, `trip ${trip + 1}`],
      TRIP_FIELDS,
      trips.map((list) => list?.[trip]),
    ),
  );
}

const outageKeys = (outages: Outage[] = []): string[] =>
  outages.map(({ generator, line, start, end }) => JSON.stringify([generator, line, start, end])).sort();
const sortedEntries = (record: Values = {}): unknown[] =>
  Object.keys(record)
    .sort()
    .map((key) => [key, own(record, key)]);

function drawChanges(id: string, scenarios: (Scenario | undefined)[]): Change[] {
  const keyOf = ({ profileFactors, fleets, outages }: Scenario): string =>
    JSON.stringify([sortedEntries(profileFactors), sortedEntries(fleets), outageKeys(outages)]);
  return summaryChange(
    `Scenarios › ${id} › Factors and outages`,
    scenarios,
    ({ outages = [] }) => formatCount(outages.length, "outage"),
    keyOf,
  );
}

/** What differs between the cases in anything that the solver reads: added and removed rows first, then cells. */
export function inputChanges(studies: readonly Case[]): Change[] {
  if (!differ(studies)) return [];
  const ofTable = <Row extends Values & { id: string }>(
    table: keyof typeof TABLE_FIELDS,
    rowsOf: (study: Case) => Row[],
    nested?: (id: string, rows: (Row | undefined)[]) => Change[],
  ): ReturnType<typeof rowChanges> =>
    rowChanges(
      table,
      studies.map((study) => new Map(rowsOf(study).map((row) => [row.id, row]))),
      (id, rows) => [
        ...fieldChanges([capitalised(table), id], TABLE_FIELDS[table], rows),
        ...(nested?.(id, rows) ?? []),
      ],
    );
  const profilesOf = ({ profiles = {}, hours }: Case): Map<string, number[]> =>
    new Map(Object.entries(profiles).map(([name, values]) => [name, values.slice(0, hours)]));
  const parts = [
    ofTable("fleets", ({ fleets }) => fleets, tripChanges),
    ofTable("sessions", ({ sessions = [] }) => sessions),
    rowChanges("profiles", studies.map(profilesOf), (name, series) =>
      summaryChange(
        `Profiles › ${name}`,
        series,
        (values) => `peak ${formatQuantity(highest(values))}, mean ${formatQuantity(sum(values) / values.length)}`,
      ),
    ),
    ofTable("generators", ({ generators }) => generators),
    ofTable("loads", ({ loads }) => loads),
    ofTable("lines", ({ lines }) => lines),
    ofTable("links", ({ links = [] }) => links),
    ofTable("buses", ({ buses }) => buses),
    ofTable("scenarios", ({ scenarios = [] }) => scenarios, drawChanges),
  ];
  const describeOutages = (study: Case): string =>
    formatList(
      (study.outages ?? []).map(
        ({ generator, line, start, end }) =>
          `${generator ?? line} ${rangeLabel(study, { startHour: start, endHour: end })}`,
      ),
      3,
    ) || "none";
  return [
    ...fieldChanges([], PROBLEM_FIELDS, studies),
    ...fieldChanges(
      [],
      SPINNING_RESERVE_FIELDS,
      studies.map(({ spinningReserve = { mw: 0 } }) => spinningReserve),
    ),
    ...parts.flatMap(({ membership }) => membership),
    ...summaryChange("Planned outages", [...studies], describeOutages, ({ outages }) => outageKeys(outages).join()),
    ...withLongColumnsJoined(parts.flatMap(({ cells }) => cells)),
  ];
}

export function settingChanges(settings: readonly Settings[]): Change[] {
  const described = settings.map(describeSettings);
  return described[0].flatMap(({ label }, index) => {
    const texts = described.map((all) => all[index]);
    const used = texts.filter(({ applies }) => applies);
    return changeOf(
      label,
      texts.map(({ applies, value }) => (applies ? value : NO_VALUE)),
      used.map(({ value }) => value),
    );
  });
}
