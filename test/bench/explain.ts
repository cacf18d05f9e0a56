/**
 * Makes large cases infeasible in several ways, and times the whole process that explains each.
 *
 * Usage: npx tsx test/bench/explain.ts [--cases goc2000,rts-year] [--faults demand,lines,...]
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { casePath, readJson } from "./cases.js";
import { runCommand } from "./ours.js";
import { CACHE } from "./pypi.js";
import { fixed, startTable } from "./table.js";

const LIMIT_SECONDS = 60;
const scaled = (rows, fields, factor) =>
  rows.map((row) => ({ ...row, ...Object.fromEntries(fields.map((name) => [name, row[name] && factor * row[name]])) }));

/** The bus without a unit or fleet whose lines carry the least. */
function weakestBus({ buses, lines, generators, fleets }) {
  const inletMw = (id) =>
    lines.reduce((mw, { from, to, limitMw = Infinity }) => mw + (from === id || to === id ? limitMw : 0), 0);
  const taken = new Set([...generators, ...fleets.flatMap(({ trips }) => trips)].map((row) => row.bus ?? row.to));
  const free = buses.filter(({ id }) => !taken.has(id)).map(({ id }) => ({ bus: id, inletMw: inletMw(id) }));
  return free.sort((a, b) => a.inletMw - b.inletMw)[0];
}

/** A load at that bus in some hours of the last day but one, a little above what its lines carry. */
function withLocalPeak(study, startHour, hours) {
  const { bus, inletMw } = weakestBus(study);
  const first = study.hours - 48 + startHour;
  const peak = Array.from({ length: study.hours }, (_, hour) => Number(hour >= first && hour < first + hours));
  const load = { id: "Peak", bus, mw: 1.1 * inletMw, profile: "peak" };
  return { loads: [...study.loads, load], profiles: { ...study.profiles, peak } };
}

/** A fleet at that bus that drives more than its lines can bring. No single day shows it, since a day may start full. */
function withLargeFleet(study) {
  const { bus, inletMw } = weakestBus(study);
  const dailyMwh = 24 * inletMw;
  const trips = [{ depart: 8, from: bus, arrive: 17, to: bus, energyMwh: dailyMwh }];
  const battery = { minMwh: 0, maxMwh: 3 * dailyMwh, initialMwh: 2 * dailyMwh, efficiency: 0.9 };
  const fleet = { id: "Depot", vehicles: 1000, ...battery, maxChargeMw: dailyMwh, maxDischargeMw: 0, trips };
  return { fleets: [...study.fleets, fleet] };
}

const FAULTS = {
  demand: ({ loads }) => ({ loads: scaled(loads, ["mw"], 1.6) }),
  lines: ({ lines }) => ({ lines: scaled(lines, ["limitMw"], 0.4) }),
  "few-lines": ({ lines }) => ({ lines: scaled(lines, ["limitMw"], 0.55) }),
  ramps: ({ generators, buses }) => ({
    generators: scaled(generators, ["rampUpMw", "rampDownMw"], buses.length > 1000 ? 0.2 : 0.005),
  }),
  fleet: withLargeFleet,
  hour: (study) => withLocalPeak(study, 18, 1),
  day: (study) => withLocalPeak(study, 0, 24),
  "n-1": ({ lines }) => ({ security: "n-1", lines: lines.map((line) => ({ ...line, emergencyLimitMw: undefined })) }),
};

const { values: options } = parseArgs({
  options: {
    cases: { type: "string", default: "goc2000,rts-year" },
    faults: { type: "string", default: Object.keys(FAULTS).join() },
  },
});
const printRow = startTable(["Case", "Fault", "Wall s", "Peak MB", "Verdict"]);
for (const name of options.cases.split(",")) {
  const study = readJson(casePath(name));
  for (const fault of options.faults.split(",")) {
    const path = join(CACHE, `${name}-${fault}.json`);
    writeFileSync(path, JSON.stringify({ ...study, ...FAULTS[fault](study) }));
    const { output, ending, wallSeconds, megabytes } = await runCommand(["solve", path], LIMIT_SECONDS);
    const [cause] = output?.causes ?? [];
    const isExplained = cause !== undefined && cause.kind !== "unknown";
    const verdict = isExplained ? `${cause.kind}: ${cause.message}` : `FAILED: ${output?.status ?? ending}`;
    printRow([name, fault, fixed(wallSeconds, 1), fixed(megabytes, 0), verdict]);
    if (!isExplained) process.exitCode = 1;
  }
}
