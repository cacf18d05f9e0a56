import type { Case, Scenario } from "./schema.js";

/** For each unit or line with a planned outage, or one in the scenario: 1 in the hours that it is out. */
export function hoursOutById(
  study: Pick<Case, "hours" | "outages">,
  kind: "generator" | "line",
  scenario?: Pick<Scenario, "outages">,
): Map<string, Uint8Array> {
  const byId = new Map<string, Uint8Array>();
  for (const { [kind]: id, start, end } of [...(study.outages ?? []), ...(scenario?.outages ?? [])])
    if (id !== undefined) byId.set(id, (byId.get(id) ?? new Uint8Array(study.hours)).fill(1, start, end));
  return byId;
}
