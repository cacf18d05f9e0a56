import type { Case } from "../case/schema.js";
import type { Call, Reply } from "./workers.js";

export class ActorHost {
  constructor(readonly study: Case) {}
  async perform(call: Call): Promise<Reply> {
    throw new Error(`No actor of kind ${call.kind}.`);
  }
  reset(): void {}
}
