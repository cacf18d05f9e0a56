import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { RunSummary } from "../../main/workbench/protocol.js";
import type { StudyTable } from "../../presentation/studies/points.js";
import { studyFindings, studyWarnings } from "../../presentation/studies/study-report.js";
import { studyCharts } from "../../presentation/studies/sweep-charts.js";
import { PictureCard } from "../charts/card.js";
import { TableCard } from "../charts/table-card.js";
import { Finding } from "../compare/finding.js";
import type { StudyViewProps } from "../shell/view-props.js";
import { showRun } from "../store/navigation.js";
import { isActive } from "../store/runs.js";
import { Notice } from "../ui/notice.js";
import { HostingMap } from "./hosting-map.js";
import "./studies.css";

const FIRST_ROWS = 30;
const REDRAW_EVERY_MS = 4000;

/** Drawing every chart for each run that ends would take the cores from the runs. */
function useSampled(runs: RunSummary[]): RunSummary[] {
  const [sample, setSample] = useState(runs);
  const latest = useRef(runs);
  latest.current = runs;
  const isLive = runs.some(isActive);
  useEffect(() => {
    if (!isLive) return undefined;
    setSample(latest.current);
    const timer = setInterval(() => setSample(latest.current), REDRAW_EVERY_MS);
    return () => clearInterval(timer);
  }, [isLive]);
  const shown = isLive ? sample : runs;
  return useMemo(() => shown, [JSON.stringify(shown.map(({ id, name, outcome }) => [id, name, outcome?.status]))]);
}

function PointTable({ table }: { table: StudyTable }): JSX.Element {
  const link = (text: string, row: number): JSX.Element => (
    <button type="button" class="link" title="Open this run" onClick={() => showRun(table.runs?.[row] as RunSummary)}>
      {text}
    </button>
  );
  return <TableCard table={table} firstRows={FIRST_ROWS} rowHeader={table.runs && link} />;
}

export function StudyView({ study, runs: current, children }: StudyViewProps): JSX.Element {
  const runs = useSampled(current);
  const results = useMemo(() => ({ ...study, runs }), [study, runs]);
  const { title, sentences, tables } = useMemo(() => studyFindings(results), [results]);
  const charts = useMemo(() => studyCharts(results), [results]);
  return (
    <div class="view-page study-page">
      {children}
      {sentences.length > 0 && <Finding title={title} sentences={sentences} />}
      {studyWarnings(results).map((text) => (
        <Notice key={text} tone="warning">
          {text}
        </Notice>
      ))}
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
