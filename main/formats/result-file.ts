import { formatMoney } from "../../presentation/format.js";
import { type Audit, auditSchedule } from "../../solver/audit/audit.js";
import { quote } from "../../solver/case/check-fields.js";
import { InputError } from "../../solver/case/problem.js";
import { isRecord, own } from "../../solver/case/records.js";
import { hasSchedule, RESULT_FORMAT, RESULT_VERSION, type Result, type Status } from "../../solver/case/result.js";
import type { Case, Session } from "../../solver/case/schema.js";
import { inService, probabilities } from "../../solver/case/series.js";
import { resolveSettings } from "../../solver/case/settings.js";
import { emptyResult } from "../../solver/methods/empty-result.js";
import { screenSecurity } from "../../solver/network/security.js";
import { readJsonFile, warnOnConsole } from "./case-file.js";
import type { Warn } from "./decode-text.js";

/** Just under the longest text that Node can hold. */
const MOST_RESULT_BYTES = 530_000_000;
const STATUSES: unknown[] = ["optimal", "feasible", "infeasible", "cancelled", "failed"] satisfies Status[];
const FLEET_SERIES = ["chargeMw", "dischargeMw", "energyMwh"];
const COST_TOLERANCE = 1e-6;

type Values = Record<string, unknown>;

/** The series that a row of a result must have, and may have, and their length. */
interface Shape {
  required: string[];
  optional?: string[];
  hours: number;
}

/** Yields what is wrong with a record that should hold series of some shape for each of these rows, and nothing else. */
function* seriesFaults<Row extends { id: string }>(
  place: string,
  record: unknown,
  rows: Row[],
  shapeOf: (row: Row) => Shape,
  mayOmit = false,
): Generator<string> {
  const entries = isRecord(record) ? record : {};
  const present = rows.filter(({ id }) => Object.hasOwn(entries, id));
  if (!mayOmit && present.length < rows.length)
    yield `its ${place} lack "${rows.find((row, k) => row !== present[k])?.id}"`;
  const given = Object.keys(entries);
  if (given.length > present.length) {
    const ids = new Set(rows.map(({ id }) => id));
    yield `its ${place} include "${given.find((id) => !ids.has(id))}", which the case does not have in service`;
  }
  for (const row of present) {
    const { required, optional = [], hours } = shapeOf(row);
    const entry = entries[row.id];
    for (const name of [...required, ...optional]) {
      const values = isRecord(entry) ? entry[name] : undefined;
      if (values === undefined && optional.includes(name)) continue;
      if (!Array.isArray(values)) yield `"${row.id}" of its ${place} has no ${name}`;
      else if (values.length !== hours)
        yield `it has ${values.length} hours, and the case has ${hours}, for the ${name} of "${row.id}"`;
      else if (!values.every(Number.isFinite)) yield `the ${name} of "${row.id}" of its ${place} is not all numbers`;
    }
  }
}

const sessionShape = ({ start, end }: Session): Shape => ({
  required: ["chargeKw"],
  optional: ["dischargeKw"],
  hours: Math.ceil(end) - Math.floor(start),
});

function* scheduleFaults(input: Values, study: Case): Generator<string> {
  const { hours, buses, scenarios = [] } = study;
  const [units, fleets, links] = [inService(study.generators), inService(study.fleets), inService(study.links ?? [])];
  const hourly = (required: string[], optional?: string[]) => (): Shape => ({ required, optional, hours });
  yield* seriesFaults("generators", input.generators, units, ({ committable }) => ({
    required: committable ? ["mw", "reserveMw", "on"] : ["mw", "reserveMw"],
    optional: committable ? [] : ["on"],
    hours,
  }));
  yield* seriesFaults("fleets", input.fleets, fleets, hourly(FLEET_SERIES));
  yield* seriesFaults("sessions", input.sessions, inService(study.sessions ?? []), sessionShape);
  yield* seriesFaults("links", input.links, links, hourly(["flowMw"]));
  yield* seriesFaults("lines", input.lines, inService(study.lines), hourly(["flowMw"], ["shadowPrice"]));
  yield* seriesFaults("buses", input.buses, buses, hourly(["price", "angleDeg"]));
  yield* seriesFaults("scenarios", input.scenarios, scenarios, hourly([]));
  for (const { id } of scenarios) {
    const dispatch = (own(input.scenarios as Values, id) ?? {}) as Values;
    yield* seriesFaults(`generators in scenario ${id}`, dispatch.generators, units, hourly(["mw"]));
    yield* seriesFaults(`fleets in scenario ${id}`, dispatch.fleets, fleets, hourly(FLEET_SERIES));
    yield* seriesFaults(`links in scenario ${id}`, dispatch.links, links, hourly(["flowMw"]));
    yield* seriesFaults(`buses in scenario ${id}`, dispatch.buses, buses, hourly(["unservedMw"]), true);
  }
}

const isListOf = (value: unknown, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(isItem);
const isText = (value: unknown): boolean => typeof value === "string";
const hasNumbers =
  (...names: string[]) =>
  (value: unknown): boolean =>
    isRecord(value) && names.every((name) => Number.isFinite(value[name]));
const isCause = (cause: unknown): boolean =>
  isRecord(cause) &&
  isText(cause.kind) &&
  isText(cause.message) &&
  isListOf(cause.ids, isText) &&
  isListOf(cause.hours, Number.isFinite);

/** The parts of a result besides its schedule. Any may be absent. */
const PART_CHECKS: Record<string, (value: unknown) => boolean> = {
  ...Object.fromEntries(
    ["cost", "lowerBound", "gap", "iterations", "seconds", "criticalPathSeconds"].map((name) => [
      name,
      Number.isFinite,
    ]),
  ),
  settings: isRecord,
  notes: (notes) => isListOf(notes, isText),
  causes: (causes) => isListOf(causes, isCause),
  subHorizons: (pieces) => isListOf(pieces, hasNumbers("startHour", "endHour")),
  history: (records) =>
    isListOf(
      records,
      (record) => hasNumbers("iteration")(record) && Array.isArray((record as Values).subHorizonSeconds),
    ),
};

function requireResultShape(input: unknown, path: string): Result {
  if (!isRecord(input) || input.format !== RESULT_FORMAT)
    throw new InputError(`${path} is not a result file: its format must be "${RESULT_FORMAT}".`);
  if (input.version !== RESULT_VERSION)
    throw new InputError(
      `${path} has format version ${quote(input.version)}, and this GridFleet reads ${RESULT_VERSION}.`,
    );
  if (!STATUSES.includes(input.status))
    throw new InputError(`${path}: the status must be one of ${STATUSES.join(", ")}.`);
  const given = Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null));
  for (const [name, isSound] of Object.entries(PART_CHECKS))
    if (name in given && !isSound(given[name]))
      throw new InputError(`${path} is damaged: its ${name} cannot be ${quote(given[name])}.`);
  const settings = resolveSettings((given.settings as Values | undefined) ?? { method: given.method });
  const blank = emptyResult(settings, input.status as Status);
  const { generators, fleets, lines, buses, scenarios } = blank;
  // What the file says of security is not trusted: it follows from the schedule.
  const result: Result = { ...blank, ...given, settings };
  delete result.security;
  if (hasSchedule(blank)) return result;
  const { sessions: _sessions, links: _links, ...rest } = result;
  return { ...rest, generators, fleets, lines, buses, scenarios };
}

/** Release 0.1.0 held every fleet to 0.001 MW or MWh, however small, so its results open with a warning if they need that. */
function auditStored(study: Case, result: Result, path: string, warn: Warn): Audit {
  const audit = auditSchedule(study, result, result.settings.policy);
  if (audit.verdict.passed) return audit;
  const lenient = auditSchedule(study, result, result.settings.policy, { hasFlatSlack: true });
  if (!lenient.verdict.passed) return audit;
  warn(`${path} keeps a small fleet's rules only to within 1 kW or kWh (${audit.verdict.faults[0]}).`);
  return lenient;
}

/** Reads a result, and refuses one that is not a valid schedule of this case at the cost that it states. */
export function readResultFile(path: string, study: Case, warn: Warn = warnOnConsole): Result {
  const result = requireResultShape(readJsonFile(path, warn, MOST_RESULT_BYTES), path);
  if (!hasSchedule(result)) return result;
  const refuse = (cause: string): never => {
    throw new InputError(`${path} is not a result of this case: ${cause}. Solve the case again.`);
  };
  for (const fault of scheduleFaults({ ...result }, study)) refuse(fault);
  const probability = probabilities(study).scenarios;
  const dispatches = (study.scenarios ?? []).map(({ id }) => ({
    id,
    dispatch: { buses: {}, fleets: {}, generators: {}, ...own(result.scenarios, id) },
  }));
  const scenarios = Object.fromEntries(dispatches.map(({ id, dispatch }) => [id, dispatch])) as Result["scenarios"];
  const { verdict, cost, costs, baseCosts, scenarioCosts } = auditStored(study, { ...result, scenarios }, path, warn);
  if (!verdict.passed) refuse(`it breaks the case's rules (${verdict.faults[0]})`);
  if (!(Math.abs(cost - Number(result.cost)) <= COST_TOLERANCE * Math.max(1, Math.abs(cost))))
    refuse(
      `it states a cost of ${formatMoney(result.cost, 2)}, but in this case its schedule costs ${formatMoney(cost, 2)}`,
    );
  for (const [k, { id, dispatch }] of dispatches.entries())
    Object.assign(dispatch, { probability: probability[k], costs: scenarioCosts.get(id) });
  if (study.security === "n-1") result.security = screenSecurity(study, result);
  return { ...result, scenarios, costs, baseCosts, audit: verdict };
}
