import { z } from "zod";
import { formatMoney } from "../../../presentation/format.js";
import { InputError } from "../../../solver/case/problem.js";
import type { Result } from "../../../solver/case/result.js";
import {
  plannedCost,
  REPLAY_FORMAT,
  REPLAY_VERSION,
  type ReplayReport,
} from "../../../solver/case/scenario-reports.js";
import { readJsonFile } from "../case-file.js";

const estimate = z.object({ mean: z.number(), low: z.number(), high: z.number() });
/** What the report and the workbook show of a check. */
const checkSchema = z.looseObject({
  format: z.literal(REPLAY_FORMAT),
  version: z.literal(REPLAY_VERSION),
  draws: z.number(),
  seed: z.number(),
  plannedCost: z.number(),
  expectedCost: estimate,
  lossOfLoadProbability: estimate,
  shortDrawShare: estimate,
  expectedUnservedMwh: estimate,
  expectedSurplusMwh: estimate,
  notes: z.array(z.string()),
});

const COST_TOLERANCE = 1e-6;

/** Reads what `gridfleet replay` wrote, and refuses the check of another run. */
export function readCheckFile(path: string, result: Result): ReplayReport {
  const parsed = checkSchema.safeParse(readJsonFile(path));
  if (!parsed.success)
    throw new InputError(
      `${path} is not an out-of-sample check, as gridfleet replay writes it: see "${parsed.error.issues[0].path.join(".") || "format"}".`,
    );
  const planned = plannedCost(result);
  if (!(Math.abs(parsed.data.plannedCost - planned) <= COST_TOLERANCE * Math.max(1, Math.abs(planned))))
    throw new InputError(
      `${path} is the check of another run: that planned on ${formatMoney(parsed.data.plannedCost, 2)}, and this on ${formatMoney(planned, 2)}.`,
    );
  return parsed.data as unknown as ReplayReport;
}
