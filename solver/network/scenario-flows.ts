import { InputError } from "../case/problem.js";
import { byId, own } from "../case/records.js";
import type { Schedule } from "../case/result.js";
import type { Case } from "../case/schema.js";
import { Network } from "./network.js";
import { powerFlow } from "./power-flow.js";

/** A result stores no flows for its scenarios, since they follow from the schedule. */
export function scenarioFlows(study: Case, result: Schedule, scenarioId: string): Schedule["lines"] {
  const scenario = study.scenarios?.find(({ id }) => id === scenarioId);
  const schedule = own(result.scenarios, scenarioId);
  if (!scenario || !schedule) throw new InputError(`The run has no scenario "${scenarioId}".`);
  const network = new Network(study);
  const { flowMw } = powerFlow(study, network, { ...schedule, sessions: result.sessions }, scenario);
  return byId(network.lines, (_, line) => ({ flowMw: flowMw[line] }));
}
