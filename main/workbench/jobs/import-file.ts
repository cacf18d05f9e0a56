import type { CaseDraft } from "../../../solver/case/draft.js";
import { pack } from "../../../solver/case/packed.js";
import { importFile } from "../../formats/import-file.js";
import type { ImportOptions } from "../../formats/import-types.js";
import type { FileData } from "../protocol.js";

export interface ImportJob {
  files: FileData[];
  into?: CaseDraft;
  options: ImportOptions;
}

export async function run({ files, into, options }: ImportJob): Promise<Uint8Array> {
  const folder = { name: "CSV files", files: new Map(files.map(({ name, bytes }) => [name, async () => bytes])) };
  return pack(await importFile(files.length > 1 ? folder : files[0], into, options));
}
