import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeCaseFile } from "../main/formats/case-file.js";
import { WEEK_HOURS } from "../solver/case/hour-labels.js";
import { rtsGrid, withCommuters, withoutCommitment, withSpinningReserve } from "./rts-cases.js";

const USAGE = `Usage: npx tsx scripts/build-rts-cases.ts RTS_FOLDER OUT_FOLDER

Writes a week of each season, the two weeks of the PLEXOS solution, and the year without commitment.
RTS_FOLDER holds RTS-GMLC's bus.csv, branch.csv, dc_branch.csv, gen.csv and DAY_AHEAD series.`;

const SEASONS = { winter: "2020-01-13", spring: "2020-04-13", summer: "2020-07-13", autumn: "2020-10-12" };
const LEAP_YEAR_HOURS = 8784;

const [folder, out] = process.argv.slice(2);
if (out === undefined) {
  console.error(USAGE);
  process.exit(2);
}
mkdirSync(out, { recursive: true });
for (const [season, start] of Object.entries(SEASONS)) {
  const week = withSpinningReserve(await rtsGrid(folder, start, WEEK_HOURS));
  writeCaseFile(join(out, `rts-${season}.json`), await withCommuters(week));
}
writeCaseFile(join(out, "rts-plexos.json"), withSpinningReserve(await rtsGrid(folder, "2020-07-05", 2 * WEEK_HOURS)));
const year = withoutCommitment(await rtsGrid(folder, "2020-01-01", LEAP_YEAR_HOURS));
writeCaseFile(join(out, "rts-year.json"), await withCommuters(year));
