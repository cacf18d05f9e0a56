import { ArrowRight } from "lucide";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import {
  adequacyChart,
  CAUSE_ADVICE,
  concernsTheGrid,
  placeLabel,
  policyHint,
  remedyOf,
} from "../../presentation/causes.js";
import { hoursLabel } from "../../presentation/hour-range.js";
import type { Cause } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import { useTimeAxis } from "../charts/time-axis.js";
import { TimeChartCard } from "../charts/time-chart-card.js";
import type { ResultsViewProps } from "../shell/view-props.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/notice.js";
import { goToCell } from "./go-to-cell.js";
import { SolverNotes } from "./solver-page.js";

const MOST_PLACES = 8;

function CauseItem({ study, cause }: { study: Case; cause: Cause }): JSX.Element {
  const { kind, message, hours, scenario, places = [] } = cause;
  const { title } = CAUSE_ADVICE[kind];
  const when = [hoursLabel(study, hours), scenario !== undefined && `scenario ${scenario}`].filter(Boolean).join(" · ");
  return (
    <li class="card">
      <h3>
        {title} <span class="muted">{when}</span>
      </h3>
      <p>{message}</p>
      <p class="muted">{remedyOf(cause)}</p>
      {places.length > 0 && (
        <div class="row">
          {places.slice(0, MOST_PLACES).map((place, index) => (
            <Button key={index} icon={ArrowRight} onClick={() => goToCell(place)}>
              <span class="truncated">{placeLabel(study, place)}</span>
            </Button>
          ))}
        </div>
      )}
    </li>
  );
}

/** Why a case has no schedule, with a way to each cell that may mend it. */
export function CausesView({ run: { study, result } }: ResultsViewProps): JSX.Element {
  const { causes, notes } = result;
  const chart = useMemo(() => adequacyChart(study, causes, result.settings.policy), [study, result]);
  const axis = useTimeAxis(study);
  const advice =
    causes.length > 1
      ? "The causes follow, the most telling first. Mending one may mend the rest."
      : causes.length === 1
        ? "Each button below leads to a cell that may mend it."
        : CAUSE_ADVICE.unknown.remedy;
  return (
    <div class="view-page causes-page">
      <Notice tone="danger">
        <h2>No schedule can keep all the rules of this case</h2>
        {[advice, policyHint(result)].filter(Boolean).join(" ")}
      </Notice>
      <ol class="causes">
        {causes.map((cause, index) => (
          <CauseItem key={index} study={study} cause={cause} />
        ))}
      </ol>
      {concernsTheGrid(causes) && <TimeChartCard chart={chart} axis={axis} />}
      <SolverNotes notes={notes} />
    </div>
  );
}
