import { keep } from "../charts/use-kept.js";
import { showTab } from "../store/navigation.js";

export const networkHourKey = (caseId: number): string => `network hour of case ${caseId}`;
export const scenarioKey = (caseId: number): string => `scenario of case ${caseId}`;
export const lostLineKey = (runId: number): string => `lost line in run ${runId}`;

/** Opens the diagram on the base case's flows after a line trips. */
export function showTrip(caseId: number, runId: number, lineId: string, hour: number): void {
  keep(scenarioKey(caseId), undefined);
  keep(networkHourKey(caseId), hour);
  keep(lostLineKey(runId), lineId);
  showTab("network");
}
