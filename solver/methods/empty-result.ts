import { RESULT_FORMAT, RESULT_VERSION, type Result, type Status } from "../case/result.js";
import type { Settings } from "../case/settings.js";

/** A result with no schedule. */
export function emptyResult(settings: Settings, status: Status): Result {
  return {
    format: RESULT_FORMAT,
    version: RESULT_VERSION,
    status,
    cost: undefined,
    lowerBound: undefined,
    gap: undefined,
    method: settings.method,
    engine: settings.engine,
    settings,
    iterations: 0,
    seconds: 0,
    criticalPathSeconds: 0,
    subHorizons: [],
    notes: [],
    causes: [],
    history: [],
    generators: {},
    fleets: {},
    lines: {},
    buses: {},
    scenarios: {},
  };
}
