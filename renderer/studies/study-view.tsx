import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { RunSummary } from "../../main/workbench/protocol.js";
import type { StudyTable } from "../../presentation/studies/points.js";
import { studyReport } from "../../presentation/studies/study-report.js";
import { studyCharts } from "../../presentation/studies/sweep-charts.js";
import { PictureCard } from "../charts/card.js";
import { TableCard } from "../charts/table-card.js";
import { Finding } from "../compare/finding.js";
import type { StudyViewProps } from "../shell/view-props.js";
import { showRun } from "../store/navigation.js";
import { HostingMap } from "./hosting-map.js";
import "./studies.css";

const FIRST_ROWS = 30;

function PointTable({ table }: { table: StudyTable }): JSX.Element {
  const link = (text: string, row: number): JSX.Element => (
    <button type="button" class="link" title="Open this run" onClick={() => showRun(table.runs?.[row] as RunSummary)}>
      {text}
    </button>
  );
  return <TableCard table={table} firstRows={FIRST_ROWS} rowHeader={table.runs && link} />;
}

export function StudyView({ study, runs, children }: StudyViewProps): JSX.Element {
  const results = useMemo(() => ({ ...study, runs }), [study, runs]);
  const { title, sentences, tables } = useMemo(() => studyReport(results), [results]);
  const charts = useMemo(() => studyCharts(results), [results]);
  return (
    <div class="view-page study-page">
      {children}
      {sentences.length > 0 && <Finding title={title} sentences={sentences} />}
      {study.notes && <p class="muted study-notes">{study.notes}</p>}
      {study.definition.kind === "busHosting" && <HostingMap study={study} runs={runs} />}
      {charts.length > 0 && (
        <div class="study-charts">
          {charts.map((picture) => (
            <PictureCard key={picture.title} picture={picture} />
          ))}
        </div>
      )}
      {tables.map((table) => (
        <PointTable key={table.title} table={table} />
      ))}
    </div>
  );
}
