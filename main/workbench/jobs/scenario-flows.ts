import { pack, unpack } from "../../../solver/case/packed.js";
import type { Result } from "../../../solver/case/result.js";
import type { Case } from "../../../solver/case/schema.js";
import { scenarioFlows } from "../../../solver/network/scenario-flows.js";

/** Packed on both sides, so that the main process only relays bytes. */
export async function run({
  study,
  result,
  scenarioId,
}: {
  study: Uint8Array;
  result: Uint8Array;
  scenarioId: string;
}): Promise<Uint8Array> {
  return pack(scenarioFlows(unpack<Case>(study), unpack<Result>(result), scenarioId));
}
