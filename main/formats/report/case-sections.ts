import { adequacyChart } from "../../../presentation/causes.js";
import { evCount } from "../../../presentation/fleets.js";
import { formatCount, formatNumber } from "../../../presentation/format.js";
import { networkPicture } from "../../../presentation/network/diagram.js";
import type { ScenarioView } from "../../../presentation/scenario-view.js";
import type { TextTable } from "../../../presentation/table.js";
import type { Fields } from "../../../solver/case/field.js";
import { type Case, FLEET_FIELDS, TABLE_FIELDS, type TableName } from "../../../solver/case/schema.js";
import { inService } from "../../../solver/case/series.js";
import { capitalised } from "../../../solver/case/wording.js";
import { pictureSection, timeSection } from "./figures.js";
import { type Content, type Html, paragraphs, section, tableSection } from "./html.js";

const MOST_INPUT_ROWS = 60;

/** "168 hours · 6 buses · 7 lines · 3 units · 5 fleets with 10,000 vehicles". */
export function sizeLine(study: Case): string {
  const { hours, start, buses, lines, links = [], generators, fleets, scenarios = [] } = study;
  const { vehicles, sessions } = evCount(study);
  return [
    `${formatCount(hours, "hour")}${start ? ` from ${start}` : ""}`,
    formatCount(buses.length, "bus", "buses"),
    formatCount(inService(lines).length, "line"),
    inService(links).length > 0 && formatCount(inService(links).length, "DC link"),
    formatCount(inService(generators).length, "unit"),
    (sessions === 0 || fleets.length > 0) &&
      `${formatCount(inService(fleets).length, "fleet")}${vehicles > 0 ? ` with ${formatCount(Math.round(vehicles), "vehicle")}` : ""}`,
    sessions > 0 && formatCount(Math.round(sessions), "charging session"),
    scenarios.length > 0 && formatCount(scenarios.length, "scenario"),
    study.security === "n-1" && "N-1 security",
  ]
    .filter(Boolean)
    .join(" · ");
}

export function networkSection(study: Case, view?: ScenarioView): Content {
  const hasBranches = study.lines.length + (study.links?.length ?? 0) > 0;
  return hasBranches && pictureSection(networkPicture({ study, view, flows: view?.result.lines }));
}

function cellText(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return formatCount(value.length, "point");
  if (typeof value !== "number") return String(value ?? "");
  return Number.isInteger(value) ? formatNumber(value) : String(Number(value.toPrecision(5))).replace("-", "−");
}

/** The columns that fit a page, without those that no row fills. */
function inputTable(
  name: TableName,
  rows: readonly Record<string, unknown>[],
  names: string[],
  fields: Fields = TABLE_FIELDS[name],
): TextTable {
  const shown = names.filter((field) => rows.some((row) => row[field] !== undefined));
  return {
    title: capitalised(name),
    columns: shown.map((field) => {
      const { label, unit, kind } = fields[field];
      return {
        label: unit ? `${label} (${unit.replace("-", "‑")})` : label,
        isNumeric: kind === "number" || kind === "integer",
      };
    }),
    // Rows past the last that is printed are only counted.
    rows: rows.map((row, index) =>
      index < MOST_INPUT_ROWS ? shown.map((field) => cellText(row[field] ?? fields[field].default)) : [],
    ),
  };
}

function inputSections(study: Case): Html[] {
  const { fleets, sessions = [], generators, loads, lines, links = [], outages = [], scenarios = [] } = study;
  const committable = generators.filter((unit) => unit.committable);
  const trips = fleets.flatMap(({ id, trips = [] }) => trips.map((trip) => ({ id, ...trip })));
  const tripFields = { id: { ...FLEET_FIELDS.id, label: "Fleet" }, ...TABLE_FIELDS.trips };
  return [
    inputTable("fleets", fleets, [
      "id",
      "bus",
      "vehicles",
      "minMwh",
      "maxMwh",
      "initialMwh",
      "maxChargeMw",
      "maxDischargeMw",
      "efficiency",
      "inService",
    ]),
    inputTable("trips", trips, Object.keys(tripFields), tripFields),
    inputTable("sessions", sessions, [
      "id",
      "group",
      "bus",
      "start",
      "end",
      "energyKwh",
      "maxChargeKw",
      "maxDischargeKw",
      "count",
      "inService",
    ]),
    inputTable("generators", generators, [
      "id",
      "bus",
      "kind",
      "minMw",
      "maxMw",
      "profile",
      "rampUpMw",
      "costQuadratic",
      "costLinear",
      "costFixed",
      "costCurve",
      "inService",
    ]),
    {
      ...inputTable("generators", committable, [
        "id",
        "startCost",
        "startCurve",
        "minUpHours",
        "minDownHours",
        "startMw",
        "stopMw",
        "initialHours",
      ]),
      title: "Committable units",
    },
    inputTable("loads", loads, Object.keys(TABLE_FIELDS.loads)),
    inputTable("lines", lines, [
      "id",
      "from",
      "to",
      "reactance",
      "limitMw",
      "reverseLimitMw",
      "emergencyLimitMw",
      "shiftDeg",
      "inService",
    ]),
    inputTable("links", links, Object.keys(TABLE_FIELDS.links)),
    inputTable("outages", outages, Object.keys(TABLE_FIELDS.outages)),
    inputTable("scenarios", scenarios, Object.keys(TABLE_FIELDS.scenarios)),
  ].flatMap((table) => (table.rows.length > 0 ? [tableSection(table, MOST_INPUT_ROWS)] : []));
}

export const notesSection = ({ notes }: Case): Content =>
  notes && section("About the case", undefined, paragraphs([notes]));

export function caseSections(study: Case): Content {
  return [
    notesSection(study),
    timeSection(adequacyChart(study, []), study),
    networkSection(study),
    inputSections(study),
  ];
}
