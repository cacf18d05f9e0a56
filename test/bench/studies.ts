/**
 * Times a ten-point sweep and a search for hosting capacity, and checks each against separate, audited solves.
 *
 * Usage: npx tsx test/bench/studies.ts [sweep] [hosting] [--case ieee118] [--fleet ID]
 */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { scaledFleet } from "../../solver/case/scaling.js";
import { casePath, readJson } from "./cases.js";
import { hasFailed, runCommand, solve } from "./ours.js";
import { CACHE } from "./pypi.js";
import { fixed, startTable } from "./table.js";

const LIMIT_SECONDS = 300;
const SIZES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { case: { type: "string", default: "ieee118" }, fleet: { type: "string" } },
});
const path = casePath(options.case);
const study = readJson(path);

function solveScaled(factorOf, reference?) {
  const scaledPath = join(CACHE, "scaled.json");
  const fleets = study.fleets.map((fleet) => scaledFleet(fleet, factorOf(fleet)));
  writeFileSync(scaledPath, JSON.stringify({ ...study, fleets }));
  return solve({ path: scaledPath, reference, tolerance: 2e-6 }, [], LIMIT_SECONDS);
}

const STUDIES = {
  async sweep() {
    const run = await runCommand(
      ["sweep", path, "--vary", "evs", "--values", SIZES.join(), "--policies", "v2g"],
      LIMIT_SECONDS,
    );
    if (!run.output) return { ...run, verdict: `FAILED: ${run.ending}` };
    const optimal = run.output.points.filter(({ status }) => status === "optimal");
    if (optimal.length === 0) return { ...run, verdict: "FAILED: no point is optimal" };
    const { value, cost } = optimal.at(-1);
    const alone = await solveScaled(() => value, cost);
    const verdict = `${optimal.length} of ${SIZES.length} optimal; × ${value} alone, against the point's cost: ${alone.verdict}`;
    return { ...run, verdict: alone.cost === undefined ? `FAILED: ${verdict}` : verdict };
  },

  async hosting() {
    const chosen = study.fleets.find(({ id }) => id === (options.fleet ?? id));
    const run = await runCommand(["hosting", path, "--fleet", chosen.id], LIMIT_SECONDS);
    if (!run.output) return { ...run, verdict: `FAILED: ${run.ending}` };
    const { vehicles } = run.output;
    const solveAt = (share) => solveScaled((fleet) => (fleet === chosen ? (share * vehicles) / fleet.vehicles : 1));
    const [at, above] = [await solveAt(1), await solveAt(1.02)];
    const verdict = `${vehicles} vehicles in ${chosen.id}: ${at.verdict}; 2 % more: ${above.verdict}`;
    return { ...run, verdict: at.cost !== undefined && above.status === "infeasible" ? verdict : `FAILED: ${verdict}` };
  },
};

const printRow = startTable(["Case", "Study", "Wall s", "Peak MB", "Verdict"]);
for (const name of positionals.length > 0 ? positionals : Object.keys(STUDIES)) {
  const run = await STUDIES[name]();
  printRow([options.case, name, fixed(run.wallSeconds, 2), fixed(run.megabytes, 0), run.verdict]);
  if (hasFailed(run)) process.exitCode = 1;
}
