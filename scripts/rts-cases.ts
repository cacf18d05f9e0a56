import { convexCost } from "../main/formats/grids/cost-curve.js";
import { type ImportSource, importFile } from "../main/formats/import-file.js";
import type { ImportOptions } from "../main/formats/import-types.js";
import { readInputFile, readInputFolder } from "../main/formats/read-file.js";
import type { Case, Generator } from "../solver/case/schema.js";
import { requireValidCase } from "../solver/case/validate.js";
import { onWeekdays } from "../solver/case/weekday-trips.js";

const SPINNING_RESERVE_SHARE = 0.03;
const FLEETS_FILE = "examples/rts-gmlc-fleets.csv";

async function imported(source: ImportSource, into: Case | undefined, options: ImportOptions): Promise<Case> {
  const { draft, error } = await importFile(source, into, options);
  if (!draft) throw new Error(error);
  return requireValidCase(draft);
}

/** RTS-GMLC from a folder of its tables and day-ahead series, without its condensers, battery and solar-thermal plant. */
export async function rtsGrid(folder: string, start: string, hours: number): Promise<Case> {
  const files = readInputFolder(folder);
  if (!files) throw new Error(`${folder} is no folder.`);
  const study = await imported({ name: folder, files }, undefined, { start, hours });
  const generators = study.generators.filter(({ inService }) => inService !== false);
  return { ...study, name: `RTS-GMLC, ${hours} hours from ${start}`, generators };
}

export function withSpinningReserve(study: Case): Case {
  const { loads, hours, profiles = {} } = study;
  const demandMw = Array.from({ length: hours }, (_, hour) =>
    loads.reduce((sum, { mw, profile }) => sum + mw * (profile ? profiles[profile][hour] : 1), 0),
  );
  const peakMw = Math.max(...demandMw);
  return {
    ...study,
    spinningReserve: { mw: Number((SPINNING_RESERVE_SHARE * peakMw).toFixed(1)), profile: "reserve" },
    profiles: { ...profiles, reserve: demandMw.map((mw) => Number((mw / peakMw).toFixed(4))) },
  };
}

export async function withCommuters(study: Case): Promise<Case> {
  const source = { name: FLEETS_FILE, bytes: readInputFile(FLEETS_FILE) };
  const { fleets } = await imported(source, study, { table: "fleets" });
  return { ...study, fleets: fleets.map((fleet) => onWeekdays(fleet, study) ?? fleet) };
}

/** A unit that may run at any output from 0, at the convex hull of its cost and of being off. Starts are free. */
function relaxed(unit: Generator): Generator {
  if (!unit.committable || !unit.costCurve) return unit;
  const { id, bus, kind, maxMw, rampUpMw, rampDownMw, co2TonnesPerMwh, forcedOutageRate, repairHours } = unit;
  const convex = convexCost([[0, 0], ...unit.costCurve]);
  if (typeof convex === "string") throw new Error(`${id}: ${convex}`);
  return { id, bus, kind, maxMw, rampUpMw, rampDownMw, ...convex.cost, co2TonnesPerMwh, forcedOutageRate, repairHours };
}

export const withoutCommitment = (study: Case): Case => ({ ...study, generators: study.generators.map(relaxed) });
