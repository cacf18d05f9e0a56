import { LIMITS } from "./limits.js";
import type { Problem } from "./problem.js";
import type { Case } from "./schema.js";

/** The limits on what a solve and its result must hold. Rows may still lack the values that were unfit. */
export function sizeProblems(study: Case, hours: number): Problem[] {
  const { buses, lines, generators, fleets, links = [], sessions = [], scenarios = [] } = study;
  let sessionHours = 0;
  for (const { start, end } of sessions)
    if (end > start && end <= hours) sessionHours += Math.ceil(end) - Math.floor(start);
  const deviceHours = (generators.length + fleets.length + links.length) * (1 + scenarios.length) * hours;
  const sizes = [
    ["units and fleets × hours × scenarios", deviceHours, LIMITS.deviceHours],
    ["buses and lines × hours", (buses.length + lines.length) * hours, LIMITS.networkHours],
    ["the hours of all sessions", sessionHours, LIMITS.sessionHours],
  ] as const;
  return sizes
    .filter(([, size, limit]) => size > limit)
    .map(([what, size, limit]) => ({
      table: "case",
      field: "hours",
      message: `${what} come to ${size}, and the limit is ${limit}`,
    }));
}
