import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { CaseDraft } from "../../../solver/case/draft.js";
import { InputError } from "../../../solver/case/problem.js";
import { own } from "../../../solver/case/records.js";
import { CASE_FIELDS } from "../../../solver/case/schema.js";
import type { ImportSession } from "../import-session.js";
import type { Row } from "./derived-columns.js";
import { describeMerge } from "./merge-rows.js";

const TABLES = ["buses", "lines", "links", "generators", "loads", "fleets", "sessions"] as const;

/** Takes whole rows of another case, or of a MATPOWER grid, into this one by id, with the profiles that they follow. */
export function importGridTables(other: CaseDraft, into: CaseDraft, source: string, session: ImportSession): CaseDraft {
  const { table, rows: mode, hours = into.hours } = session.options;
  if (table === "trips" || table === "outages")
    throw new InputError(`${source} is a whole case: take its fleets, or all of it, not its ${table}.`);
  const draft = { ...into, hours };
  const profileNames = new Set(table === "profiles" ? Object.keys(other.profiles ?? {}) : []);
  for (const name of TABLES.filter((name) => (table ?? name) === name && other[name]?.length)) {
    const existing: Row[] = into[name] ?? [];
    const incoming: Row[] = (other[name] ?? []).map((row) => (name === "lines" ? onBaseOf(into, other, row) : row));
    const [byId, known] = [new Map(incoming.map((row) => [row.id, row])), new Set(existing.map(({ id }) => id))];
    const added = incoming.filter(({ id }) => !known.has(id));
    draft[name] = mode === "replace" ? incoming : [...existing.map((row) => byId.get(row.id) ?? row), ...added];
    session.changes.push(describeMerge(name, known.size, incoming.length, added.length, mode === "replace"));
    for (const { profile } of incoming) if (typeof profile === "string") profileNames.add(profile);
  }
  if (!table && other.spinningReserve) {
    draft.spinningReserve = other.spinningReserve;
    if (typeof other.spinningReserve.profile === "string") profileNames.add(other.spinningReserve.profile);
  }
  if (!table && (other.outages?.length || other.scenarios?.length))
    session.warn(`The outages and scenarios of ${source} were left out.`);
  if (profileNames.size === 0) return draft;
  const profiles = Object.fromEntries([...profileNames].map((name) => [name, own(other.profiles, name) ?? []]));
  return { ...draft, profiles: { ...into.profiles, ...profiles } };
}

/** A per-unit reactance grows with the base power. */
function onBaseOf(into: CaseDraft, other: CaseDraft, line: Row): Row {
  const ratio =
    Number(into.baseMva ?? CASE_FIELDS.baseMva.default) / Number(other.baseMva ?? CASE_FIELDS.baseMva.default);
  return typeof line.reactance === "number" && ratio > 0 ? { ...line, reactance: scaled(line.reactance, ratio) } : line;
}
