import { ShieldCheck } from "lucide";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ScenarioView } from "../../presentation/scenario-view.js";
import { isOverloaded, securityTable, securityText, unratedLines } from "../../presentation/security.js";
import { asText } from "../../presentation/table.js";
import type { SecurityReport } from "../../solver/case/result.js";
import { TableCard } from "../charts/table-card.js";
import { showTrip } from "../network/network-state.js";
import { BackgroundJobs, JobProgress, useJob } from "../scenarios/background-job.js";
import { api } from "../store/client.js";
import { jumpTo } from "../store/navigation.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";

const screenings = new BackgroundJobs<SecurityReport>();
const FIRST_PAIRS = 8;

interface Props {
  view: ScenarioView;
  runId: number;
  caseId: number;
}

function Pairs({ view: { study, result }, runId, caseId, report }: Props & { report: SecurityReport }): JSX.Element {
  const table = useMemo(() => asText(securityTable(study, report)), [study, report]);
  const link = (lostLine: string, row: number): JSX.Element => (
    <button
      type="button"
      class="link"
      title="Show the flows after this line trips"
      onClick={() => showTrip(caseId, runId, lostLine, report.pairs[row].worstHour)}
    >
      {lostLine}
    </button>
  );
  const isInsecure = report.pairs.some(isOverloaded);
  const toSetting = <Button onClick={() => jumpTo({ table: "case", field: "security" })}>Go to the N-1 setting</Button>;
  return (
    <TableCard table={table} rowHeader={link} firstRows={FIRST_PAIRS}>
      <Notice
        tone={isInsecure ? "warning" : unratedLines(study).length > 0 ? "info" : "success"}
        actions={isInsecure && !result.security ? toSetting : undefined}
      >
        {!result.security && "This run was not planned for N-1. "}
        {securityText(study, report)}
      </Notice>
    </TableCard>
  );
}

/** The pairs of a run that was planned for N-1. Any other run can be screened here, without solving again. */
export function SecurityCard(props: Props): JSX.Element {
  const { view, runId } = props;
  const { running, outcome } = useJob(screenings, runId);
  const report = view.result.security ?? outcome;
  if (report) return <Pairs {...props} report={report} />;
  const screen = (): Promise<void> =>
    screenings.start(runId, (options) => api("runs.screenSecurity", { runId }, options));
  const action = running ? (
    <JobProgress job={running} />
  ) : (
    <Button icon={ShieldCheck} onClick={screen}>
      Screen against N-1
    </Button>
  );
  return <Notice actions={action}>This run was not planned for the loss of a line. Would it survive one?</Notice>;
}
