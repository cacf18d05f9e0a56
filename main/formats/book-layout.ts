import { compactName } from "../../presentation/spreadsheet/column-names.js";
import type { Fields } from "../../solver/case/field.js";

/** The sheets of a case's workbook, or the files of its folder, in the order in which they are read. */
export const CASE_SHEETS = {
  case: "Case",
  buses: "Buses",
  profiles: "Profiles",
  lines: "Lines",
  links: "Links",
  generators: "Generators",
  spinningReserve: "Spinning reserve",
  loads: "Loads",
  fleets: "Fleets",
  trips: "Trips",
  sessions: "Sessions",
  outages: "Outages",
  scenarios: "Scenarios",
  scenarioProfiles: "Scenario profiles",
  scenarioFleets: "Scenario fleets",
  scenarioOutages: "Scenario outages",
  uncertainty: "Uncertainty",
} as const;
export type CasePart = keyof typeof CASE_SHEETS;

/** The Case sheet starts with these, which mark a book as one that GridFleet wrote. */
export const FORMAT_FIELDS = {
  format: { kind: "text", label: "Format", meaning: "Marks this as a GridFleet case. Leave it as it is." },
  version: { kind: "integer", label: "Version", meaning: "The version of the format." },
} as const satisfies Fields;

/** Starts the name of each sheet that holds a run's results, which an import passes over. */
export const RESULT_PREFIX = "Run";

const OTHER_NAMES = new Map<string, CasePart>(
  Object.entries({
    bus: "buses",
    nodes: "buses",
    branch: "lines",
    branches: "lines",
    dclines: "links",
    gen: "generators",
    units: "generators",
    demand: "loads",
  } as const),
);

export function partNamed(sheetName: string): CasePart | undefined {
  const name = compactName(sheetName);
  const parts = Object.keys(CASE_SHEETS) as CasePart[];
  return parts.find((part) => [name, `${name}s`].includes(part.toLowerCase())) ?? OTHER_NAMES.get(name);
}

export const isResultSheet = (sheetName: string): boolean => new RegExp(`^${RESULT_PREFIX}[ -]`, "i").test(sheetName);
