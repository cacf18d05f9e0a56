import { soundnessTest } from "../../solver/case/check-fields.js";
import { type CaseDraft, draftHours } from "../../solver/case/draft.js";
import type { Field } from "../../solver/case/field.js";
import type { Problem } from "../../solver/case/problem.js";
import { own } from "../../solver/case/records.js";
import { CASE_FIELDS, FLEET_RATIO_FIELDS, SCENARIO_FIELDS } from "../../solver/case/schema.js";
import { type RowColumn, storedColumns } from "../data/tables/row-columns.js";
import { rowTable } from "../data/tables/row-table.js";
import { type Table, tidy, type Values, withValue } from "../data/tables/table.js";

const numberOr = (value: unknown, fallback: number): number => (typeof value === "number" ? value : fallback);

function derivedColumn(key: string, field: Omit<Field, "kind">, read: RowColumn["read"]): RowColumn {
  return { key, field: { kind: "number", ...field }, read };
}

function ratioColumn(fleetId: string, ratio: keyof typeof FLEET_RATIO_FIELDS): RowColumn {
  const field = FLEET_RATIO_FIELDS[ratio];
  const ratiosOf = (scenario: Values): Values => own(scenario.fleets as Record<string, Values>, fleetId) ?? {};
  return {
    key: `${ratio} ${fleetId}`,
    field: { ...field, label: `${fleetId} ${ratio === "vehicles" ? "size" : "driving"}` },
    stores: "fleets",
    read: (scenario) => ratiosOf(scenario)[ratio],
    write: (scenario, value) => {
      const ratios = withValue(ratiosOf(scenario), ratio, value);
      const fleets = withValue(
        (scenario.fleets ?? {}) as Values,
        fleetId,
        Object.keys(ratios).length > 0 ? ratios : undefined,
      );
      return { ...scenario, fleets };
    },
  };
}

/** The mean of a profile's hourly factors. A new mean scales them all, and an empty cell returns to the forecast. */
function levelColumn(profile: string, hours: number): RowColumn {
  const factorsOf = (scenario: Values): unknown[] | undefined =>
    own(scenario.profileFactors as Record<string, unknown[]>, profile);
  const meanOf = (factors: unknown[]): number =>
    factors.slice(0, hours).reduce((sum: number, factor) => sum + numberOr(factor, 1), 0) /
    Math.min(hours, factors.length);
  const shownMean = (factors: unknown[]): number => Number(meanOf(factors).toFixed(4));
  return {
    key: `level ${profile}`,
    field: {
      kind: "number",
      label: `${profile} level`,
      unit: "ratio",
      default: 1,
      meaning: `Mean factor on profile "${profile}". A new value scales all its hours, and an empty cell returns to the forecast.`,
    },
    stores: "profileFactors",
    read: (scenario) => {
      const factors = factorsOf(scenario);
      return factors && (factors.find((factor) => typeof factor !== "number") ?? shownMean(factors));
    },
    write: (scenario, value) => {
      const before = factorsOf(scenario) ?? [];
      // A rounded mean that is pasted back must not scale anything.
      if (before.length >= hours && value === shownMean(before) && before.every(Number.isFinite)) return scenario;
      const scaled = (hour: number): unknown =>
        typeof value === "number" && meanOf(before) > 0
          ? tidy((numberOr(before[hour], 1) * value) / meanOf(before))
          : value;
      const factors = value === undefined ? undefined : Array.from({ length: hours }, (_, hour) => scaled(hour));
      return { ...scenario, profileFactors: withValue((scenario.profileFactors ?? {}) as Values, profile, factors) };
    },
  };
}

const MOST_FLEETS_SHOWN = 200;

/** Thousands of single vehicles would make too many columns. Any fleet whose ratios are a problem has its own. */
function shownFleets({ fleets, scenarios = [] }: CaseDraft): string[] {
  const ids = fleets.map(({ id }) => id).filter((id) => typeof id === "string");
  const isKnown = new Set(ids);
  const isSound = soundnessTest(FLEET_RATIO_FIELDS);
  const faulty = scenarios.flatMap((scenario) =>
    Object.entries(scenario.fleets ?? {}).flatMap(([id, ratios]) => (isKnown.has(id) && isSound(ratios) ? [] : id)),
  );
  return [...new Set([...ids.slice(0, MOST_FLEETS_SHOWN), ...faulty.slice(0, MOST_FLEETS_SHOWN)])];
}

/** A row for each scenario: its weight, the level of each profile, and each fleet's size and driving. */
export function scenarioTable(draft: CaseDraft): Table {
  const scenarios = draft.scenarios ?? [];
  const totalWeight = scenarios.reduce((sum, { weight }) => sum + numberOr(weight, 0), 0);
  const share = 1 - numberOr(draft.baseProbability, CASE_FIELDS.baseProbability.default);
  // Names that only a scenario holds are problems, and need a column to be cleared in.
  const profiles = new Set(
    [draft.profiles, ...scenarios.map(({ profileFactors }) => profileFactors)].flatMap((named) =>
      Object.keys(named ?? {}),
    ),
  );
  const columns = [
    ...storedColumns(SCENARIO_FIELDS),
    derivedColumn(
      "probability",
      { label: "Probability", unit: "%", meaning: "Its weight's share of what the base probability leaves over." },
      ({ weight }) =>
        totalWeight > 0 ? Number(((100 * share * numberOr(weight, 0)) / totalWeight).toFixed(2)) : undefined,
    ),
    derivedColumn(
      "outages",
      { label: "Outages", meaning: "How many it has. Edit them under Outages." },
      ({ outages }) => (outages as unknown[] | undefined)?.length ?? 0,
    ),
    ...[...profiles].map((profile) => levelColumn(profile, draftHours(draft) ?? 1)),
    ...shownFleets(draft).flatMap((id) => [ratioColumn(id, "vehicles"), ratioColumn(id, "energy")]),
  ];
  const table = rowTable(draft, "scenarios", {
    columns,
    newRow: { weight: scenarios.length > 0 ? tidy(totalWeight / scenarios.length) : 1 },
  });
  const keys = new Set(columns.map(({ key }) => key));
  return {
    ...table,
    // A problem of a scenario's factors or fleets quotes the profile or fleet, and names the ratio.
    locate: (place) => {
      const cell = table.locate(place);
      const [, name, ratio = "vehicles"] =
        /"(.*?)"(?:, (vehicles|energy):)?/s.exec((place as Partial<Problem>).message ?? "") ?? [];
      const key = `${place.field === "fleets" ? ratio : "level"} ${name}`;
      return cell && (place.field === "fleets" || place.field === "profileFactors") && keys.has(key)
        ? { ...cell, key }
        : cell;
    },
  };
}
