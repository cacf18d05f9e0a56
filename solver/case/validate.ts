import { checkFields, numberFault, quote, soundnessTest } from "./check-fields.js";
import {
  checkFleet,
  checkGenerator,
  checkLine,
  checkOutage,
  checkSession,
  checkTrips,
  type Report,
} from "./check-rows.js";
import { sizeProblems } from "./check-size.js";
import type { Fields } from "./field.js";
import { parseStart } from "./hour-labels.js";
import { LIMITS } from "./limits.js";
import { describeProblem, InputError, type Place, type Problem } from "./problem.js";
import { isRecord } from "./records.js";
import {
  CASE_FIELDS,
  CASE_FORMAT,
  CASE_PARTS,
  CASE_VERSION,
  type Case,
  FLEET_FIELDS,
  FLEET_RATIO_FIELDS,
  SPINNING_RESERVE_FIELDS,
  TABLE_FIELDS,
  type TableName,
} from "./schema.js";
import { UNCERTAINTY_FIELDS } from "./uncertainty.js";
import { listProblems } from "./wording.js";

type Values = Record<string, unknown>;
/** An input that was valid and has not been mutated since, with the case that it gave. */
export type Validated = { input: Values; study: Case };
type RowRule = (row: Values, report: Report, place: () => Place) => void;

const NESTED_PARTS: Partial<Record<TableName, string[]>> = {
  fleets: ["trips"],
  scenarios: ["profileFactors", "fleets", "outages"],
};
/** Beyond this no more rows are checked, so that a wrong column in a million rows is refused at once. */
const MOST_PROBLEMS = 10_000;
const MOST_PROBLEMS_IN_MESSAGE = 200;
const MOST_ROWS: Partial<Record<TableName, number>> = {
  buses: LIMITS.buses,
  scenarios: LIMITS.scenarios,
  sessions: LIMITS.sessions,
};
const SINGULAR = { buses: "bus", profiles: "profile", generators: "generator", lines: "line" } as const;

const ROW_RULES = Object.fromEntries(
  Object.entries<Fields>(TABLE_FIELDS).map(([table, fields]) => {
    const references = Object.entries(fields).flatMap(([name, { refersTo }]) => (refersTo ? [{ name, refersTo }] : []));
    return [table, { isSound: soundnessTest(fields), references }];
  }),
);

/** Walks a case once, gathering every problem and a case that holds only sound values. Sound rows are not copied. */
class CaseChecker {
  readonly problems: Problem[] = [];
  private readonly ids = new Map<string, Set<string>>();
  private hours = 0;

  private earlier?: { input: Values; study: Values };

  check(input: Values, earlier?: Validated): Values {
    // Fleets and sessions depend on nothing else, so those that an edit left alone are still valid.
    if (earlier && earlier.input.hours === input.hours && earlier.input.buses === input.buses) this.earlier = earlier;
    const top = checkFields(CASE_FIELDS, input, { table: "case" }, this.problems, CASE_PARTS);
    this.hours = (top.hours as number | undefined) ?? 0;
    const report = this.reporter({ table: "case" });
    if (top.start && !parseStart(top.start as string))
      report("start", `must be a date such as 2026-07-06, not ${quote(top.start)}`);
    this.ids.set("profiles", new Set(isRecord(top.profiles) ? Object.keys(top.profiles) : []));
    for (const [name, values] of this.entries(top.profiles, { table: "profiles" }))
      this.series(values, (message, hour) =>
        this.problems.push({ table: "profiles", field: name, row: hour, message }),
      );
    if (top.buses === undefined || (Array.isArray(top.buses) && top.buses.length === 0))
      report("buses", "a case needs at least one bus");
    top.buses = this.table({ table: "buses" }, top.buses);
    top.lines = this.table({ table: "lines" }, top.lines, checkLine);
    top.generators = this.table({ table: "generators" }, top.generators, checkGenerator);
    top.loads = this.table({ table: "loads" }, top.loads);
    top.fleets = this.table({ table: "fleets" }, top.fleets, this.fleet);
    if (top.links !== undefined) top.links = this.table({ table: "links" }, top.links, checkLine);
    if (top.sessions !== undefined)
      top.sessions = this.table({ table: "sessions" }, top.sessions, (row, say) => checkSession(row, this.hours, say));
    if (top.spinningReserve !== undefined) top.spinningReserve = this.spinningReserve(top.spinningReserve);
    if (top.outages !== undefined) top.outages = this.table({ table: "outages" }, top.outages, checkOutage);
    if (top.scenarios !== undefined) top.scenarios = this.scenarios(top.scenarios);
    if (top.uncertainty !== undefined)
      top.uncertainty = checkFields(UNCERTAINTY_FIELDS, top.uncertainty, { table: "uncertainty" }, this.problems);
    if (this.hasEnough)
      this.problems.push({ table: "case", message: "there may be more problems: checking stopped here" });
    else this.problems.push(...sizeProblems(top as Case, this.hours));
    return top;
  }

  private get hasEnough(): boolean {
    return this.problems.length >= MOST_PROBLEMS;
  }

  private reporter(place: Place): Report {
    return (field, message) => this.problems.push({ ...place, field, message });
  }

  private entries(value: unknown, place: Place): [string, unknown][] {
    if (isRecord(value)) return Object.entries(value);
    if (value !== undefined)
      this.problems.push({ ...place, message: `must be an object keyed by name, not ${quote(value)}` });
    return [];
  }

  private series(values: unknown, report: (message: string, hour?: number) => void): void {
    if (!Array.isArray(values)) {
      report(`must be a list with one number per hour, not ${quote(values)}`);
      return;
    }
    if (values.length < this.hours) report(`is too short: it has ${values.length} values for ${this.hours} hours`);
    for (let hour = 0; hour < values.length; hour++) {
      const fault = values[hour] === null || values[hour] === undefined ? "is missing" : numberFault(values[hour]);
      if (fault) report(fault, hour);
    }
  }

  private table(where: Place & { table: TableName }, rows: unknown = [], rule?: RowRule): Values[] {
    const { table } = where;
    const most = MOST_ROWS[table] ?? LIMITS.rowsPerTable;
    if (!Array.isArray(rows) || rows.length > most) {
      const message = Array.isArray(rows)
        ? `has ${rows.length} rows, and the limit is ${most}`
        : `must be a list of rows, not ${quote(rows)}`;
      this.problems.push({ ...where, message });
      return [];
    }
    const fields: Fields = TABLE_FIELDS[table];
    const { isSound, references } = ROW_RULES[table];
    const known = references.map(({ refersTo }) => this.ids.get(refersTo));
    const [hasIds, nested] = ["id" in fields, NESTED_PARTS[table]];
    const earlier = table === "sessions" || table === "fleets" ? this.earlier : undefined;
    const [earlierRows, earlierChecked] = [earlier?.input[table], earlier?.study[table]] as (Values[] | undefined)[];
    const ids = new Set<string>();
    let firstRowOf: Map<unknown, number> | undefined;
    // A million sessions pass through here, so a row's place is worked out only when it is needed.
    let [row, id]: [number, string | undefined] = [0, undefined];
    const place = (): Place => Object.assign({}, where, id === undefined ? { row } : { row, id });
    const report: Report = (field, message) => this.problems.push({ ...place(), field, message });
    const checked: Values[] = [];
    for (; row < rows.length && !this.hasEnough; row++) {
      const input = rows[row];
      id = hasIds && isRecord(input) && typeof input.id === "string" && input.id ? input.id : undefined;
      const unchanged = input === earlierRows?.[row] ? earlierChecked?.[row] : undefined;
      const values =
        unchanged ?? (!nested && isSound(input) ? input : checkFields(fields, input, place(), this.problems, nested));
      checked.push(values);
      if (id !== undefined && ids.size === ids.add(id).size) {
        firstRowOf ??= new Map(rows.map((other, k) => [other?.id, k] as const).reverse());
        report("id", `duplicate id: row ${(firstRowOf.get(id) ?? 0) + 1} is also "${id}"`);
      }
      if (unchanged) continue;
      for (let k = 0; k < references.length; k++) {
        const { name, refersTo } = references[k];
        const target = values[name] as string | undefined;
        if (target !== undefined && known[k]?.has(target) === false)
          report(name, `unknown ${SINGULAR[refersTo]} "${target}"`);
      }
      rule?.(values, report, place);
    }
    this.ids.set(table, ids);
    return checked;
  }

  private readonly fleet: RowRule = (fleet, report, place) => {
    const { row, id } = place();
    checkFleet(fleet, report);
    const where = { table: "trips", parentRow: row, id } as const;
    const trips = this.table(where, fleet.trips);
    if (this.hasEnough) return;
    if (fleet.trips !== undefined) fleet.trips = trips;
    if (trips.length === 0 && fleet.bus === undefined)
      report("bus", "give the fleet trips, or a bus if it is a stationary battery");
    if (trips.length > 0 && fleet.bus !== undefined)
      report("bus", "must be empty for a fleet with trips, which say where it is");
    const cycleHours = (fleet.cycleHours as number | undefined) ?? FLEET_FIELDS.cycleHours.default;
    checkTrips(trips, cycleHours, (tripRow) => this.reporter({ ...where, row: tripRow }));
  };

  private spinningReserve(input: unknown): Values {
    const place = { table: "spinningReserve" } as const;
    const reserve = checkFields(SPINNING_RESERVE_FIELDS, input, place, this.problems);
    if (reserve.profile !== undefined && !this.ids.get("profiles")?.has(reserve.profile as string))
      this.reporter(place)("profile", `unknown profile "${reserve.profile}"`);
    return reserve;
  }

  private scenarios(rows: unknown): Values[] {
    const scenarios = this.table({ table: "scenarios" }, rows, this.scenario);
    if (scenarios.length > 0 && scenarios.every(({ weight }) => weight === 0))
      this.problems.push({
        table: "scenarios",
        row: 0,
        field: "weight",
        message: "at least one scenario needs a weight above 0",
      });
    return scenarios;
  }

  private readonly scenario: RowRule = (scenario, report, placeOfRow) => {
    const place = placeOfRow();
    for (const [name, factors] of this.entries(scenario.profileFactors, { ...place, field: "profileFactors" })) {
      if (!this.ids.get("profiles")?.has(name)) report("profileFactors", `unknown profile "${name}"`);
      this.series(factors, (message, hour) =>
        report("profileFactors", `"${name}"${hour === undefined ? "" : ` at hour ${hour}`} ${message}`),
      );
    }
    const fleets = this.entries(scenario.fleets, { ...place, field: "fleets" }).map(([id, ratios]) => {
      if (!this.ids.get("fleets")?.has(id)) report("fleets", `unknown fleet "${id}"`);
      const faults: Problem[] = [];
      const sound = checkFields(FLEET_RATIO_FIELDS, ratios, place, faults);
      for (const { field, message } of faults) report("fleets", `"${id}"${field ? `, ${field}` : ""}: ${message}`);
      return [id, sound];
    });
    if (scenario.fleets !== undefined) scenario.fleets = Object.fromEntries(fleets);
    if (scenario.outages !== undefined)
      scenario.outages = this.table(
        { table: "outages", parentRow: place.row, id: place.id },
        scenario.outages,
        checkOutage,
      );
  };
}

/** A file of another kind or a newer version gets one message, since its fields may mean anything. */
function headerProblem(input: Values): Problem | undefined {
  const { format, version } = input;
  if (format !== CASE_FORMAT)
    return { table: "case", field: "format", message: `must be "${CASE_FORMAT}", not ${quote(format)}` };
  if (version === CASE_VERSION) return undefined;
  const isNewer = typeof version === "number" && version > CASE_VERSION;
  const message = isNewer
    ? `format version ${version} is newer than this GridFleet reads (${CASE_VERSION}): update GridFleet`
    : `must be ${CASE_VERSION}, not ${quote(version)}`;
  return { table: "case", field: "version", message };
}

/** Reports every problem at once. `study` is there only when there are none. `earlier` only saves time. */
export function validateCase(input: unknown, earlier?: Validated): { study?: Case; problems: Problem[] } {
  if (!isRecord(input)) return { problems: [{ table: "case", message: `must be a JSON object, not ${quote(input)}` }] };
  const header = headerProblem(input);
  if (header) return { problems: [header] };
  const checker = new CaseChecker();
  const study = checker.check(input, earlier) as Case;
  return checker.problems.length > 0 ? { problems: checker.problems } : { study, problems: [] };
}

/** Returns the valid case, or throws an `InputError` that lists its problems. */
export function requireValidCase(input: unknown, source = "The case"): Case {
  const { study, problems } = validateCase(input);
  if (study) return study;
  const lines = problems.map((problem) => describeProblem(problem));
  throw new InputError(`${source} has ${listProblems(lines, MOST_PROBLEMS_IN_MESSAGE)}`, problems);
}
