import { unpack } from "../../../solver/case/packed.js";
import type { Result } from "../../../solver/case/result.js";
import { resultFileParts } from "../../formats/result-json.js";

/** Spelling out a million numbers takes too long for the main process. */
export async function run(packedResult: Uint8Array): Promise<Uint8Array> {
  return Buffer.concat(resultFileParts(unpack<Result>(packedResult)));
}
