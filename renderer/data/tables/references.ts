import type { CaseDraft, DraftScenario } from "../../../solver/case/draft.js";
import type { Fields } from "../../../solver/case/field.js";
import { TABLE_FIELDS, type TableName } from "../../../solver/case/schema.js";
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
  const inRows = <Row extends Values>(table: TableName, rows: Row[]): Row[] => {
    const fields: Fields = TABLE_FIELDS[table];
    const keys = Object.keys(fields).filter((key) => fields[key].refersTo === target);
    if (keys.length === 0) return rows;
    return rows.flatMap((row) => {
      let result = row;
      for (const key of keys) {
        const name = row[key];
        const renamed = typeof name === "string" ? rename(name) : name;
        if (renamed === name) continue;
        if (renamed !== undefined) result = { ...result, [key]: renamed };
        else if (table === "outages") return [];
      }
      return [result];
    });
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
  const fleets = draft.fleets.map((fleet) => (fleet.trips ? { ...fleet, trips: inRows("trips", fleet.trips) } : fleet));
  return {
    ...draft,
    lines: inRows("lines", draft.lines),
    generators: inRows("generators", draft.generators),
    loads: inRows("loads", draft.loads),
    fleets: inRows("fleets", fleets),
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

export function namesOf(draft: CaseDraft, target: Exclude<Target, "trips" | "outages">): string[] {
  if (target === "profiles") return Object.keys(draft.profiles ?? {});
  return (draft[target] ?? []).map(({ id }) => id).filter((id) => typeof id === "string");
}
