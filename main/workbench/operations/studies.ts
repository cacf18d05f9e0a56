import { z } from "zod";
import type { StudyRequest } from "../../../db/studies.js";
import { hasSchedule } from "../../../solver/case/result.js";
import {
  MOST_POINTS,
  POLICY_ORDER,
  QUANTITIES,
  type Quantity,
  type StudyDefinition,
} from "../../../solver/case/studies.js";
import { VEHICLE_SPREAD_FIELDS, type VehicleSpread } from "../../../solver/case/vehicle-spread.js";
import { fileNameFor } from "../file-name.js";
import type { ExportStudyJob } from "../jobs/export-study.js";
import type { PlanJob } from "../jobs/plan-study.js";
import { type Context, idSchema, operation } from "../operation.js";
import type { FileData, RunState, RunSummary } from "../protocol.js";
import { uniqueName } from "../unique-name.js";
import { nameSchema, notesSchema, settingsSchema, withCaseName } from "./runs.js";

const spreadNames = Object.keys(VEHICLE_SPREAD_FIELDS) as (keyof VehicleSpread)[];
const policyChoice = { policies: z.array(z.enum(POLICY_ORDER)).min(1), hasFairEnds: z.boolean() };
const kind = <Kind extends StudyDefinition["kind"], Shape extends z.ZodRawShape>(name: Kind, shape: Shape) =>
  z.strictObject({ kind: z.literal(name), ...shape });

const definitionSchema: z.ZodType<StudyDefinition, StudyDefinition> = z.discriminatedUnion("kind", [
  kind("policies", {}),
  kind("methods", {}),
  kind("sweep", {
    quantity: z.enum(Object.keys(QUANTITIES) as Quantity[]),
    values: z.array(z.number()).max(MOST_POINTS),
    ...policyChoice,
  }),
  kind("security", { overloadCost: z.number().min(0).optional() }),
  kind("vehicles", { spread: z.partialRecord(z.enum(spreadNames), z.number().optional()) }),
  kind("hosting", { fleet: z.string(), ...policyChoice }),
  kind("busHosting", { buses: z.array(z.string()).max(MOST_POINTS), fleet: z.string().optional(), ...policyChoice }),
]);

const WITHOUT_ANSWER: RunState[] = ["interrupted", "cancelled", "failed"];

async function runsOf({ storage, queue }: Context, studyId: number): Promise<RunSummary[]> {
  return (await storage.runs.list()).filter((run) => run.studyId === studyId).map((run) => queue.summarise(run));
}

export const studyOperations = {
  /** Stores a study of the case as it was last saved, and queues its runs. */
  "studies.start": operation(
    z.strictObject({ caseId: idSchema, definition: definitionSchema, settings: settingsSchema }),
    async ({ caseId, ...job }, { storage, queue, solvers, signal }) => {
      const { summary, draft } = await storage.cases.get(caseId);
      const request = await solvers.runJob<StudyRequest>("plan-study", { draft, ...job } satisfies PlanJob, { signal });
      const siblings = (await storage.studies.list()).filter((study) => study.caseId === caseId);
      const { study, runs } = await storage.studies.create(
        { caseId, fingerprint: summary.fingerprint },
        { ...request, name: uniqueName(request.name, siblings) },
      );
      return { study, runs: queue.add(runs) };
    },
  ),

  /** Queues again the points that were interrupted, were cancelled or failed. */
  "studies.resume": operation(z.strictObject({ studyId: idSchema }), async ({ studyId }, context) => {
    const runs = await runsOf(context, studyId);
    const open = runs.filter(({ state, saveFault }) => WITHOUT_ANSWER.includes(state) && !saveFault);
    const renewed = await context.storage.studies.renew(studyId, open);
    return context.queue.add(
      renewed,
      runs.filter(({ state }) => hasSchedule({ status: state })),
    );
  }),

  "studies.cancel": operation(z.strictObject({ studyId: idSchema }), ({ studyId }, { queue }) =>
    queue.cancel(queue.unfinished.filter((run) => run.studyId === studyId).map(({ id }) => id)),
  ),

  "studies.describe": operation(
    z.strictObject({ studyId: idSchema, name: nameSchema.optional(), notes: notesSchema }),
    async ({ studyId, ...description }, { storage }) => {
      await storage.studies.describe(studyId, description);
      return storage.studies.get(studyId);
    },
  ),

  "studies.export": operation(
    z.strictObject({ studyId: idSchema, format: z.enum(["xlsx", "zip", "html"]) }),
    async ({ studyId, format }, context): Promise<FileData> => {
      const { storage, solvers, signal } = context;
      const study = await storage.studies.get(studyId);
      const title = await withCaseName(storage, study.caseId, study.name);
      const job: ExportStudyJob = { study: { ...study, runs: await runsOf(context, studyId) }, title, format };
      return {
        name: fileNameFor(title, format),
        bytes: await solvers.runJob<Uint8Array>("export-study", job, { signal }),
      };
    },
  ),
};
