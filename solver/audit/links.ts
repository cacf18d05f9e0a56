import type { Schedule } from "../case/result.js";
import { type Conditions, inService } from "./conditions.js";

export function auditLinks(conditions: Conditions, links: Schedule["links"] = {}): void {
  const { findings, study } = conditions;
  for (const { id, from, to, limitMw, reverseLimitMw = limitMw } of inService(study.links)) {
    const { flowMw } = links[id];
    for (let hour = 0; hour < study.hours; hour++)
      findings.require("the flow on link", id, hour, flowMw[hour], -reverseLimitMw, limitMw);
    conditions.inject(from, -1, flowMw);
    conditions.inject(to, 1, flowMw);
  }
}
