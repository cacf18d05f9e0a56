import { unpack } from "../../../solver/case/packed.js";
import type { Result } from "../../../solver/case/result.js";

/** Spelling out a million numbers takes too long for the main process. */
export async function run(packedResult: Uint8Array): Promise<Uint8Array> {
  return new TextEncoder().encode(`${JSON.stringify(unpack<Result>(packedResult))}\n`);
}
