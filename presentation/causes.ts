import type { CaseDraft } from "../solver/case/draft.js";
import type { Fields } from "../solver/case/field.js";
import { hourLabel } from "../solver/case/hour-labels.js";
import type { Place } from "../solver/case/problem.js";
import type { Cause, Result } from "../solver/case/result.js";
import { CASE_FIELDS, type Case, type Scenario, SPINNING_RESERVE_FIELDS, TABLE_FIELDS } from "../solver/case/schema.js";
import { inService, totalDemandMw } from "../solver/case/series.js";
import type { Policy } from "../solver/case/settings.js";
import { UNCERTAINTY_FIELDS } from "../solver/case/uncertainty.js";
import { capitalised } from "../solver/case/wording.js";
import { type Series, seriesChart } from "./charts/series-chart.js";
import type { TimeChart } from "./charts/time-chart.js";
import { evDemandMw } from "./ev-demand.js";
import { stretches } from "./hour-range.js";
import { hourlyTotal } from "./hourly.js";
import { availableMw } from "./units.js";

export const CAUSE_ADVICE: Record<Cause["kind"], { title: string; remedy: string }> = {
  capacity: {
    title: "Not enough generation",
    remedy: "Lower the demand in these hours, add or enlarge a unit, or move an outage.",
  },
  surplus: {
    title: "Too much generation",
    remedy: "Lower the units' minimum outputs, or take a unit out of service in these hours.",
  },
  fleet: {
    title: "A fleet cannot keep to its plan",
    remedy: "Give it more charging power or time, or ask for less departure charge or driving energy.",
  },
  ramp: {
    title: "The units cannot change output fast enough",
    remedy: "Raise the ramp limits, smooth the demand, or check the initial outputs.",
  },
  line: {
    title: "Lines cannot carry the power",
    remedy: "Raise these limits, add a line, or move generation or demand across them.",
  },
  angle: {
    title: "An angle limit is too tight",
    remedy: "Widen the limit at these buses, or check the reactances on the way to them.",
  },
  island: {
    title: "A part of the grid is cut off",
    remedy: "Connect it, give it a unit of its own, or move the outage that cuts it off.",
  },
  reserve: { title: "Not enough reserve", remedy: "Raise the units' maximum reserve, or soften the scenario." },
  modes: { title: "A fleet's minimum rates are in the way", remedy: "Lower its minimum charge or discharge power." },
  session: {
    title: "A charging session cannot get its energy",
    remedy: "Give it a stronger charger or a longer stay, or ask for less energy.",
  },
  commitment: {
    title: "No commitment of the units fits",
    remedy: "Shorten the minimum up and down times, widen the start and stop limits, or check the initial states.",
  },
  spinningReserve: {
    title: "Not enough spinning reserve",
    remedy: "Ask for less reserve in these hours, or add or enlarge a unit without a profile.",
  },
  security: {
    title: "The grid cannot survive the loss of a line",
    remedy: "Raise the emergency limits, add a line, or give overloads a cost.",
  },
  unknown: { title: "The rules conflict", remedy: "Loosen the limits that you changed last, one at a time." },
};

/** A fleet fails in several ways, and its first cell tells which. */
const FLEET_REMEDIES = new Map([
  [
    "initialMwh",
    "Change its initial energy, or give it a min final energy, so that it need not end exactly where it began.",
  ],
  ["finalMinMwh", "Ask for less final energy, or give it more charging power or time."],
  ["energyMwh", "Ask for less driving energy, or give it a larger battery or more charging power."],
]);

/** Names what the cause's cells hold. Where the EVs' own demand is part of the conflict, that includes their number. */
export function remedyOf({ kind, places = [] }: Cause): string {
  const remedy = (kind === "fleet" && FLEET_REMEDIES.get(places[0]?.field ?? "")) || CAUSE_ADVICE[kind].remedy;
  const blamesSize = places.some(
    ({ table, field }) => (table === "fleets" && field === "vehicles") || (table === "sessions" && field === "count"),
  );
  return blamesSize ? `${remedy} Or plan for fewer vehicles.` : remedy;
}

/** Under a policy that forbids feeding back, that may be all that is wrong. */
export function policyHint({ settings, causes }: Result): string | undefined {
  const mayHelp = settings.policy !== "v2g" && causes.some(({ kind }) => kind !== "island" && kind !== "session");
  return mayHelp ? "This run's policy forbids feeding back. The same case may have a schedule under V2G." : undefined;
}

const FIELDS_OF: Partial<Record<Place["table"], Fields>> = {
  ...TABLE_FIELDS,
  case: CASE_FIELDS,
  spinningReserve: SPINNING_RESERVE_FIELDS,
  uncertainty: UNCERTAINTY_FIELDS,
};

/** A cell as the window names it: "Fleets › F3 › Max charge". */
export function placeLabel(study: Case, { table, row, parentRow, id, field }: Place): string {
  const fieldLabel = field === undefined ? undefined : (FIELDS_OF[table]?.[field]?.label ?? field);
  if (table === "profiles")
    return ["Profiles", field, row === undefined ? undefined : hourLabel(study, row, true)].filter(Boolean).join(" › ");
  const rowLabel =
    row === undefined || (id !== undefined && parentRow === undefined)
      ? undefined
      : `${table === "trips" ? "trip" : "row"} ${row + 1}`;
  return [table === "spinningReserve" ? "Case" : capitalised(table), id, rowLabel, fieldLabel]
    .filter(Boolean)
    .join(" › ");
}

/** The case may have been edited since the run, so a row is found again by its id. Undefined if it is gone. */
export function placeInDraft(draft: CaseDraft, place: Place): Place | undefined {
  const { table, id, parentRow } = place;
  if (
    id === undefined ||
    table === "case" ||
    table === "profiles" ||
    table === "uncertainty" ||
    table === "spinningReserve"
  )
    return place;
  if (table === "outages" && parentRow === undefined) return place;
  const owner = table === "trips" ? "fleets" : table === "outages" ? "scenarios" : table;
  const index = draft[owner]?.findIndex((row) => row.id === id) ?? -1;
  if (index < 0) return undefined;
  return owner === table ? { ...place, row: index } : { ...place, parentRow: index };
}

/** A fleet or session that cannot keep its own plan fails whatever the grid does. */
export const concernsTheGrid = (causes: readonly Cause[]): boolean =>
  causes.length === 0 || causes.some(({ kind }) => kind !== "fleet" && kind !== "modes" && kind !== "session");

const CONFLICT_BAR_PX = 4;

/** With no schedule to show, the EVs charge by a rule: that of the policy `immediate`, or else evenly while plugged in. */
function demandWithEvs(study: Case, scenario: Scenario | undefined, policy: Policy | undefined): Series[] {
  const rule = policy === "immediate" ? "immediate" : "even";
  const evMw = evDemandMw(study, rule, scenario);
  if (!evMw.some(Boolean)) return [];
  const label = rule === "immediate" ? "With the EVs' charging" : "With the EVs' charging, spread evenly";
  return [
    {
      label,
      values: hourlyTotal(study.hours, [totalDemandMw(study, scenario), evMw]),
      colour: ({ charging }) => charging,
    },
  ];
}

/** Demand between the least and the most that the units can give, with the hours of the causes marked. */
export function adequacyChart(study: Case, causes: readonly Cause[], policy?: Policy): TimeChart {
  const scenario = study.scenarios?.find(({ id }) => id === causes[0]?.scenario);
  const units = inService(study.generators);
  const conditions = { study, scenario };
  const available = units.map((unit) => availableMw(conditions, unit));
  const least = available.map((series, index) =>
    series.map((mw) => (mw === 0 ? 0 : Math.min(mw, units[index].minMw ?? 0, units[index].committable ? 0 : Infinity))),
  );
  const chart = seriesChart({
    title: "Demand against what the units can give",
    caption: scenario && `In scenario ${scenario.id}.`,
    unit: "MW",
    heightPx: 180,
    fromZero: true,
    series: [
      {
        label: "Least to most output",
        values: hourlyTotal(study.hours, available),
        lows: hourlyTotal(study.hours, least),
        colour: ({ units }) => units[1],
      },
      ...demandWithEvs(study, scenario, policy),
      { label: "Demand", values: totalDemandMw(study, scenario), colour: ({ ink }) => ink },
    ],
  });
  const troubled = new Set(causes.flatMap(({ hours }) => hours));
  if (troubled.size === 0) return chart;
  return {
    ...chart,
    key: [...chart.key, { label: "Hours in conflict", swatch: "bar", colour: ({ alarm }) => alarm }],
    draw: (plot) => {
      const { marks, palette, range, top, bottom, x } = plot;
      for (const { startHour, endHour, value } of stretches(range, (hour) => troubled.has(hour))) {
        if (!value) continue;
        const widthPx = Math.max(2, x(endHour) - x(startHour));
        marks.rect({ fill: palette.alarm }, x(startHour), top, widthPx, CONFLICT_BAR_PX);
        // A wash over most of the chart would point at nothing, and muddy its colours.
        if (troubled.size < study.hours / 2)
          marks.rect({ fill: palette.alarm, opacity: 0.15 }, x(startHour), top, widthPx, bottom - top);
      }
      return chart.draw(plot);
    },
  };
}
