import { formatMoney } from "../../presentation/format.js";
import { auditSchedule } from "../../solver/audit/audit.js";
import { quote } from "../../solver/case/check-fields.js";
import { InputError } from "../../solver/case/problem.js";
import { isRecord, own } from "../../solver/case/records.js";
import { hasSchedule, RESULT_FORMAT, RESULT_VERSION, type Result, type Status } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import { inService, probabilities } from "../../solver/case/series.js";
import { resolveSettings } from "../../solver/case/settings.js";
import { emptyResult } from "../../solver/methods/empty-result.js";
import { readJsonFile } from "./case-file.js";
import type { Warn } from "./decode-text.js";

/** Just under the longest text that Node can hold. */
const MOST_RESULT_BYTES = 530_000_000;
const STATUSES: unknown[] = ["optimal", "feasible", "infeasible", "cancelled", "failed"] satisfies Status[];
const FLEET_SERIES = ["chargeMw", "dischargeMw", "energyMwh"];
const COST_TOLERANCE = 1e-6;

type Values = Record<string, unknown>;

/** Yields what is wrong with a record that should hold these hourly series for each of these rows, and nothing else. */
function* seriesFaults(
  place: string,
  record: unknown,
  rows: { id: string }[],
  series: string[],
  hours: number,
  mayOmit = false,
): Generator<string> {
  const entries = isRecord(record) ? record : {};
  const ids = new Set(rows.map(({ id }) => id));
  for (const id of ids) if (!mayOmit && !Object.hasOwn(entries, id)) yield `its ${place} lack "${id}"`;
  for (const [id, entry] of Object.entries(entries)) {
    if (!ids.has(id)) yield `its ${place} include "${id}", which the case does not have in service`;
    for (const name of series) {
      const values = isRecord(entry) ? entry[name] : undefined;
      if (!Array.isArray(values)) yield `"${id}" of its ${place} has no ${name}`;
      else if (values.length !== hours) yield `it has ${values.length} hours, and the case has ${hours}`;
      else if (!values.every(Number.isFinite)) yield `the ${name} of "${id}" of its ${place} is not all numbers`;
    }
  }
}

function* scheduleFaults(input: Values, study: Case): Generator<string> {
  const { hours, buses, scenarios = [] } = study;
  const [units, fleets] = [inService(study.generators), inService(study.fleets)];
  yield* seriesFaults("generators", input.generators, units, ["mw", "reserveMw"], hours);
  yield* seriesFaults("fleets", input.fleets, fleets, FLEET_SERIES, hours);
  yield* seriesFaults("lines", input.lines, inService(study.lines), ["flowMw"], hours);
  yield* seriesFaults("buses", input.buses, buses, ["price", "angleDeg"], hours);
  yield* seriesFaults("scenarios", input.scenarios, scenarios, [], hours);
  for (const { id } of scenarios) {
    const world = (own(input.scenarios as Values, id) ?? {}) as Values;
    yield* seriesFaults(`generators in scenario ${id}`, world.generators, units, ["mw"], hours);
    yield* seriesFaults(`fleets in scenario ${id}`, world.fleets, fleets, FLEET_SERIES, hours);
    yield* seriesFaults(`buses in scenario ${id}`, world.buses, buses, ["unservedMw"], hours, true);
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
  const result = { ...blank, ...given, settings };
  return hasSchedule(blank) ? result : { ...result, generators, fleets, lines, buses, scenarios };
}

/** Reads a result, and refuses one that is not a valid schedule of this case at the cost that it states. */
export function readResultFile(path: string, study: Case, warn?: Warn): Result {
  const result = requireResultShape(readJsonFile(path, warn, MOST_RESULT_BYTES), path);
  if (!hasSchedule(result)) return result;
  const refuse = (cause: string): never => {
    throw new InputError(`${path} is not a result of this case: ${cause}. Solve the case again.`);
  };
  for (const fault of scheduleFaults({ ...result }, study)) refuse(fault);
  const probability = probabilities(study).scenarios;
  const worlds = (study.scenarios ?? []).map(({ id }) => ({
    id,
    world: { buses: {}, fleets: {}, generators: {}, ...own(result.scenarios, id) },
  }));
  const scenarios = Object.fromEntries(worlds.map(({ id, world }) => [id, world])) as Result["scenarios"];
  const { verdict, cost, costs, baseCosts, scenarioCosts } = auditSchedule(study, { ...result, scenarios });
  if (!verdict.passed) refuse(`it breaks the case's rules (${verdict.faults[0]})`);
  if (!(Math.abs(cost - Number(result.cost)) <= COST_TOLERANCE * Math.max(1, Math.abs(cost))))
    refuse(
      `it states a cost of ${formatMoney(result.cost, 2)}, but in this case its schedule costs ${formatMoney(cost, 2)}`,
    );
  for (const [k, { id, world }] of worlds.entries())
    Object.assign(world, { probability: probability[k], costs: scenarioCosts.get(id) });
  return { ...result, scenarios, costs, baseCosts, audit: verdict };
}
