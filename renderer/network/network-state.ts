export const networkHourKey = (caseId: number): string => `network hour of case ${caseId}`;
export const lostLineKey = (runId: number): string => `lost line in run ${runId}`;
