import { z } from "zod";
import { type CaseDraft, toDraft } from "../../../solver/case/draft.js";
import { type DraftPatch, withPatch } from "../../../solver/case/draft-patch.js";
import { caseFileText } from "../../formats/case-file.js";
import { fileNameFor } from "../file-name.js";
import type { DrawnVehicles } from "../jobs/draw-vehicles.js";
import type { ReadCase } from "../jobs/read-case.js";
import { type Context, draftSchema, fileSchema, idSchema, operation } from "../operation.js";
import type { CaseSummary, FileData } from "../protocol.js";
import { uniqueName } from "../unique-name.js";

export interface StoredCase {
  summary: CaseSummary;
  draft: CaseDraft;
}

/** Stores a new case under a name that no other has. */
export async function addCase({ storage }: Context, given: CaseDraft): Promise<StoredCase> {
  const draft = { ...given, name: uniqueName(given.name, await storage.cases.list()) };
  return { summary: await storage.cases.create(draft), draft };
}

export const caseOperations = {
  "cases.create": operation(z.strictObject({ draft: draftSchema }), ({ draft }, context) => addCase(context, draft)),

  "cases.get": operation(z.strictObject({ caseId: idSchema }), ({ caseId }, { storage }) => storage.cases.get(caseId)),

  "cases.save": operation(z.strictObject({ caseId: idSchema, draft: draftSchema }), ({ caseId, draft }, { storage }) =>
    storage.cases.save(caseId, draft),
  ),

  /** Saves only what changed. Gives nothing if the stored case is not the one with this fingerprint. */
  "cases.patch": operation(
    z.strictObject({ caseId: idSchema, fingerprint: z.string(), patch: z.custom<DraftPatch>(Array.isArray) }),
    ({ caseId, fingerprint, patch }, { storage }) =>
      storage.cases.change(caseId, fingerprint, (draft) => toDraft(withPatch(draft, patch))),
  ),

  "cases.fromFile": operation(z.strictObject({ file: fileSchema }), async ({ file }, context) => {
    const { draft, warnings } = await context.solvers.runJob<ReadCase>("read-case", file, { signal: context.signal });
    return { ...(await addCase(context, draft)), warnings };
  }),

  "cases.drawVehicles": operation(
    z.strictObject({ draft: draftSchema, fleetIds: z.array(z.string()), spread: z.record(z.string(), z.unknown()) }),
    (input, { solvers, signal }) => solvers.runJob<DrawnVehicles>("draw-vehicles", input, { signal }),
  ),

  /** Takes the draft rather than an id, so that edits can be rescued while the database refuses them. */
  "cases.toFile": operation(
    z.strictObject({ draft: draftSchema }),
    async ({ draft }): Promise<FileData> => ({
      name: fileNameFor(draft.name, "json"),
      bytes: new TextEncoder().encode(caseFileText(draft)),
    }),
  ),
};
