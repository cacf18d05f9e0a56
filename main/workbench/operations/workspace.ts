import { stat } from "node:fs/promises";
import { z } from "zod";
import { listBackups } from "../../../db/backups.js";
import { databasePath } from "../../../db/storage.js";
import packageJson from "../../../package.json" with { type: "json" };
import { type Context, idSchema, noInput, operation } from "../operation.js";
import type { CaseSummary, LiveProgress, RunSummary, StorageFault, StoredStudy } from "../protocol.js";
import { settingsSchema } from "./runs.js";

const binKeySchema = z.strictObject({ table: z.enum(["cases", "studies", "runs"]), id: idSchema });

const preferenceSchemas = {
  theme: z.enum(["system", "light", "dark"]),
  sidebarPx: z.number().min(100).max(1000).nullable(),
  settings: settingsSchema,
  /** For cases with committable units, whose defaults differ. */
  commitmentSettings: settingsSchema,
  location: z.object({
    caseId: idSchema.optional(),
    tab: z.enum(["data", "network", "scenarios", "results", "compare"]),
    runId: idSchema.optional(),
    studyId: idSchema.optional(),
    comparedIds: z.array(idSchema),
  }),
};
const preferencesSchema = z.strictObject(preferenceSchemas).partial();
export type Preferences = z.output<typeof preferencesSchema>;

export interface Overview {
  version: string;
  /** With `isOpen`, the database can be read but not written. */
  fault?: { kind: StorageFault; message: string; isOpen: boolean };
  cases: CaseSummary[];
  studies: StoredStudy[];
  runs: RunSummary[];
  progress?: LiveProgress;
  preferences: Preferences;
}

/** A preference that this release does not understand is forgotten, and never stops the start. */
function readPreferences(stored: Record<string, unknown>): Preferences {
  return Object.fromEntries(
    Object.entries(preferenceSchemas).map(([name, schema]) => [name, schema.safeParse(stored[name]).data]),
  );
}

async function overview({ workspace }: Context): Promise<Overview> {
  const reason = workspace.fault ?? workspace.storage.writeFault;
  const fault = reason && { kind: reason.fault, message: reason.message, isOpen: !workspace.fault };
  const { version } = packageJson;
  if (workspace.fault) return { version, fault, cases: [], studies: [], runs: [], preferences: {} };
  const { storage, queue } = workspace;
  const [cases, preferences] = [await storage.cases.list(), readPreferences(await storage.preferences.all())];
  const runs = (await storage.runs.list()).map((run) => queue.summarise(run));
  return { version, fault, cases, studies: await storage.studies.list(), runs, progress: queue.progress, preferences };
}

export const workspaceOperations = {
  "workspace.overview": operation(noInput, (_, context) => overview(context)),

  /** Starts solver processes ahead of the first run. The window asks once its first screen is up. */
  "workspace.warmUp": operation(noInput, async (_, { solvers }) => void solvers.warmUp()),

  "workspace.reopen": operation(noInput, (_, { workspace }) => workspace.open()),

  "preferences.set": operation(preferencesSchema, (values, { storage }) => storage.preferences.set(values)),

  "storage.describe": operation(noInput, async (_, { workspace }) => {
    const path = databasePath(workspace.dataFolder);
    const bytes = (await stat(path).catch(() => undefined))?.size ?? 0;
    return {
      path,
      bytes,
      backups: await listBackups(path),
      deleted: workspace.fault ? [] : await workspace.storage.bin.list(),
    };
  }),

  "storage.backUp": operation(noInput, (_, { storage }) => storage.backUp()),

  "storage.replace": operation(
    z.strictObject({ backup: z.string().optional() }),
    async ({ backup }, { workspace }) => ({
      setAsideAs: await workspace.replace(backup),
    }),
  ),

  "bin.put": operation(binKeySchema, async (key, { storage, queue }) => {
    await storage.bin.put(key);
    const field = ({ cases: "caseId", studies: "studyId", runs: "id" } as const)[key.table];
    await queue.cancel(queue.unfinished.filter((run) => run[field] === key.id).map(({ id }) => id));
  }),

  "bin.restore": operation(binKeySchema, (key, { storage }) => storage.bin.restore(key)),

  "bin.empty": operation(noInput, (_, { storage }) => storage.bin.purge(Date.now())),
};
