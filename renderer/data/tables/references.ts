import type { CaseDraft, DraftScenario } from "../../../solver/case/draft.js";
import type { Fields } from "../../../solver/case/field.js";
import { SPINNING_RESERVE_FIELDS, TABLE_FIELDS, type TableName } from "../../../solver/case/schema.js";
import type { Values } from "./table.js";

/** Whatever other rows can name. */
export type Target = TableName | "profiles";
/** Gives the new name for a name in use, or undefined if what it named is gone. */
type Rename = (name: string) => string | undefined;

function mapKeys<T>(record: Record<string, T>, rename: Rename): Record<string, T> {
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) => {
      const renamed = rename(name);
      return renamed === undefined ? [] : [[renamed, value]];
    }),
  );
}

/**
 * Passes every reference to a target through `rename`. Outages and scenario factors go with what they
 * describe. Other rows keep the name of what is gone, and validation marks it for the planner to settle.
 */
export function mapReferences(draft: CaseDraft, target: Target, rename: Rename): CaseDraft {
  const inRow = <Row extends Values>(row: Row, keys: string[], goesWithIt: boolean): Row | undefined => {
    let result = row;
    for (const key of keys) {
      const name = row[key];
      const renamed = typeof name === "string" ? rename(name) : name;
      if (renamed === name) continue;
      if (renamed !== undefined) result = { ...result, [key]: renamed };
      else if (goesWithIt) return undefined;
    }
    return result;
  };
  const keysIn = (fields: Fields): string[] => Object.keys(fields).filter((key) => fields[key].refersTo === target);
  const inRows = <Row extends Values>(table: TableName, rows: Row[]): Row[] => {
    const keys = keysIn(TABLE_FIELDS[table]);
    if (keys.length === 0) return rows;
    const mapped = rows.map((row) => inRow(row, keys, table === "outages"));
    return mapped.every((row, k) => row === rows[k]) ? rows : mapped.filter((row) => row !== undefined);
  };
  const inScenario = (scenario: DraftScenario): DraftScenario => {
    const { outages, fleets, profileFactors } = scenario;
    return {
      ...scenario,
      ...(outages && { outages: inRows("outages", outages) }),
      ...(fleets && target === "fleets" && { fleets: mapKeys(fleets, rename) }),
      ...(profileFactors && target === "profiles" && { profileFactors: mapKeys(profileFactors, rename) }),
    };
  };
  const fleets = draft.fleets.map((fleet) => {
    const trips = fleet.trips && inRows("trips", fleet.trips);
    return trips === fleet.trips ? fleet : { ...fleet, trips };
  });
  return {
    ...draft,
    lines: inRows("lines", draft.lines),
    generators: inRows("generators", draft.generators),
    loads: inRows("loads", draft.loads),
    fleets: inRows("fleets", fleets),
    ...(draft.links && { links: inRows("links", draft.links) }),
    ...(draft.sessions && { sessions: inRows("sessions", draft.sessions) }),
    ...(draft.spinningReserve && {
      spinningReserve: inRow(draft.spinningReserve, keysIn(SPINNING_RESERVE_FIELDS), false),
    }),
    ...(draft.outages && { outages: inRows("outages", draft.outages) }),
    ...(draft.scenarios && { scenarios: draft.scenarios.map(inScenario) }),
    ...(draft.profiles && target === "profiles" && { profiles: mapKeys(draft.profiles, rename) }),
  };
}

export function namesInUse(draft: CaseDraft, target: Target): Set<string> {
  const names = new Set<string>();
  mapReferences({ ...draft, profiles: undefined }, target, (name) => {
    names.add(name);
    return name;
  });
  return names;
}

/** The rows that may follow a profile. */
export function profileUsers({ loads, generators, spinningReserve }: CaseDraft): { profile?: unknown }[] {
  return [...loads, ...generators, ...(spinningReserve ? [spinningReserve] : [])];
}

export function namesOf(draft: CaseDraft, target: Exclude<Target, "trips" | "outages">): string[] {
  if (target === "profiles") return Object.keys(draft.profiles ?? {});
  return (draft[target] ?? []).map(({ id }) => id).filter((id) => typeof id === "string");
}
