import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { convergenceChart, historyTable } from "../../presentation/charts/convergence.js";
import { formatProvenGap } from "../../presentation/format.js";
import { auditSentence, isGapNotable, proofSentence, solveTable } from "../../presentation/summary.js";
import { Card, PictureCard } from "../charts/card.js";
import { TableCard } from "../charts/table-card.js";
import { RunLog, useRunLog } from "../shell/runs/run-log.js";
import type { ResultsViewProps } from "../shell/view-props.js";
import { Notice } from "../ui/notice.js";

export function SolverNotes({ notes }: { notes: string[] }): JSX.Element | null {
  if (notes.length === 0) return null;
  return (
    <Card title="Notes from the solver">
      <ul class="solver-notes">
        {notes.map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </ul>
    </Card>
  );
}

/** Why the result can be trusted, and how the solver got there. */
export function SolverPage({ run: { result, summary } }: ResultsViewProps): JSX.Element {
  const { status, audit, history, notes } = result;
  const convergence = useMemo(() => convergenceChart(history), [history]);
  return (
    <>
      <div class="view-columns verdicts">
        <Notice tone={status === "optimal" ? "success" : "warning"}>
          <h2>
            {status !== "optimal"
              ? "Valid, but not proven optimal"
              : isGapNotable(result)
                ? `Proven within ${formatProvenGap(result.gap)} of the optimum`
                : "Proven optimal"}
          </h2>
          {proofSentence(result)}
        </Notice>
        <Notice tone={audit?.passed ? "success" : "danger"}>
          <h2>{audit?.passed ? "Audit passed" : "Audit not passed"}</h2>
          {[auditSentence(result), ...(audit?.faults ?? [])].join("\n")}
        </Notice>
      </div>
      <SolverNotes notes={notes} />
      <div class="view-columns">
        {history.length > 0 && <PictureCard picture={convergence} />}
        <TableCard table={solveTable(result)} />
      </div>
      {history.length > 0 && <TableCard table={historyTable(history)} />}
      {summary.notes && (
        <Card title="Your notes">
          <p class="run-notes">{summary.notes}</p>
        </Card>
      )}
      <Card title="Log">
        <RunLog lines={useRunLog(summary)} />
      </Card>
    </>
  );
}
