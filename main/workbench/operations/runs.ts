import { z } from "zod";
import type { RunRequest, RunSource } from "../../../db/runs.js";
import { unpack } from "../../../solver/case/packed.js";
import type { Result } from "../../../solver/case/result.js";
import type { Case } from "../../../solver/case/schema.js";
import { resolveSettings, SETTING_CHOICES, SETTING_FIELDS, type Settings } from "../../../solver/case/settings.js";
import { requireValidCase } from "../../../solver/case/validate.js";
import type { RaisedFleet } from "../../../solver/diagnosis/policy-fit.js";
import { fileNameFor } from "../file-name.js";
import { type Context, idSchema, operation } from "../operation.js";
import type { FileData, RunSummary } from "../protocol.js";
import { uniqueName } from "../unique-name.js";
import { addCase } from "./cases.js";

const byRun = z.strictObject({ runId: idSchema });
export const nameSchema = z.string().trim().min(1).max(200);
const settingNames = Object.keys({ ...SETTING_CHOICES, ...SETTING_FIELDS }) as (keyof Settings)[];
export const settingsSchema = z.partialRecord(z.enum(settingNames), z.union([z.string(), z.number()]).optional());

export const notesSchema = z.string().max(100_000).optional();
const requestSchema = z.strictObject({ name: nameSchema, notes: notesSchema, settings: settingsSchema });

async function loadStudy({ queue }: Context, runId: number): Promise<Case> {
  return unpack<Case>(await queue.packedInputs(runId));
}

export async function loadRun(context: Context, runId: number): Promise<{ name: string; study: Case; result: Result }> {
  const { name } = await context.storage.runs.get(runId);
  return {
    name,
    study: await loadStudy(context, runId),
    result: unpack<Result>(await context.queue.packedResult(runId)),
  };
}

/** "Six-bus week - Run 1", to name a file. */
export async function withCaseName({ cases }: Context["storage"], caseId: number, name: string): Promise<string> {
  const caseName = (await cases.list()).find(({ id }) => id === caseId)?.name;
  return caseName === undefined || name.includes(caseName) ? name : `${caseName} - ${name}`;
}

async function enqueue(
  { storage, queue }: Context,
  source: RunSource,
  study: Case | Uint8Array,
  requests: RunRequest[],
): Promise<RunSummary[]> {
  const siblings = (await storage.runs.list()).filter(({ caseId }) => caseId === source.caseId);
  const named: RunRequest[] = [];
  for (const request of requests) named.push({ ...request, name: uniqueName(request.name, [...siblings, ...named]) });
  return queue.add(await storage.runs.create(source, study, named));
}

export const runOperations = {
  /** Queues runs of the case as it was last saved, but for any initial energies that are given. */
  "runs.start": operation(
    z.strictObject({
      caseId: idSchema,
      runs: z.array(requestSchema).min(1).max(100),
      initialEnergies: z.array(z.strictObject({ id: z.string(), initialMwh: z.number() })).default([]),
    }),
    async ({ caseId, runs, initialEnergies }, context) => {
      // A wrong setting is told before a large case is read.
      for (const { settings } of runs) resolveSettings(settings);
      const { summary, draft } = await context.storage.cases.get(caseId);
      const changes = new Map<unknown, object>(initialEnergies.map((change) => [change.id, change]));
      const fleets = draft.fleets.map((fleet) => ({ ...fleet, ...changes.get(fleet.id) }));
      const study = requireValidCase({ ...draft, fleets }, draft.name);
      const requests = runs.map((run) => ({ ...run, settings: resolveSettings(run.settings, study) }));
      return enqueue(context, { caseId, fingerprint: summary.fingerprint }, study, requests);
    },
  ),

  /** The fleets whose initial energy is too low to return to without feeding back, with what would do. */
  "runs.fitFleets": operation(
    z.strictObject({ caseId: idSchema }),
    async ({ caseId }, { storage, solvers, signal }) => {
      const { draft } = await storage.cases.get(caseId);
      return solvers.runJob<RaisedFleet[]>("fit-fleets", draft, { signal });
    },
  ),

  /** Queues a new run with the inputs and settings of an earlier one. */
  "runs.repeat": operation(byRun, async ({ runId }, context) => {
    const run = await context.storage.runs.get(runId);
    return enqueue(context, run, await context.queue.packedInputs(runId), [run]);
  }),

  "runs.cancel": operation(byRun, ({ runId }, { queue }) => queue.cancel([runId])),

  "runs.keepBest": operation(byRun, async ({ runId }, { queue }) => queue.keepBest(runId)),

  "runs.describe": operation(
    z.strictObject({ runId: idSchema, name: nameSchema.optional(), notes: notesSchema }),
    async ({ runId, ...description }, { storage, queue }) => {
      await storage.runs.describe(runId, description);
      queue.update(await storage.runs.get(runId));
    },
  ),

  /** The inputs and the result, both packed. */
  "runs.contents": operation(byRun, async ({ runId }, { queue }) => ({
    study: await queue.packedInputs(runId),
    result: await queue.packedResult(runId),
  })),

  /** For a run whose inputs the window has already. */
  "runs.result": operation(byRun, ({ runId }, { queue }) => queue.packedResult(runId)),

  "runs.log": operation(byRun, ({ runId }, { queue }) => queue.log(runId)),

  "runs.restoreInputs": operation(byRun, async ({ runId }, context) => {
    const [run, study] = [await context.storage.runs.get(runId), await loadStudy(context, runId)];
    return addCase(context, { ...study, name: `${study.name}, as in ${run.name}` });
  }),

  "runs.toFile": operation(byRun, async ({ runId }, { storage, queue, solvers, signal }): Promise<FileData> => {
    const { name, caseId } = await storage.runs.get(runId);
    const bytes = await solvers.runJob<Uint8Array>("write-result", await queue.packedResult(runId), { signal });
    return { name: fileNameFor(await withCaseName(storage, caseId, name), "result.json"), bytes };
  }),
};
