import type { CaseDraft } from "../../../solver/case/draft.js";
import { parseCaseDraft } from "../../formats/case-file.js";
import type { FileData } from "../protocol.js";

export interface ReadCase {
  draft: CaseDraft;
  warnings: string[];
}

export async function run({ name, bytes }: FileData): Promise<ReadCase> {
  const warnings: string[] = [];
  return { draft: parseCaseDraft(bytes, name, (warning) => warnings.push(warning)), warnings };
}
