import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { CheckVerdict } from "../../presentation/check-verdict.js";
import { FIGURES, figuresOf, HEADLINE_FIGURES } from "../../presentation/figures.js";
import { formatProvenGap } from "../../presentation/format.js";
import { isStochastic, type ScenarioView } from "../../presentation/scenario-view.js";
import { isGapNotable, proofSentence, verdictLabel } from "../../presentation/summary.js";

const MOST_IN_ONE_ROW = 9;
const VERDICTS = 2;
const CHECK_TONES = { unchecked: "", holds: "tone-success", worse: "tone-warning" };

interface Props {
  view: ScenarioView;
  /** Not there while it is being read. */
  verdict?: CheckVerdict;
  showProof(): void;
  showCheck(): void;
}

/** The few figures that a planner looks for first. */
export function Headline({ view, verdict, showProof, showCheck }: Props): JSX.Element {
  const { result } = view;
  const figures = useMemo(() => figuresOf(view, HEADLINE_FIGURES), [view]);
  const count = figures.length + VERDICTS;
  return (
    <dl
      class={count > MOST_IN_ONE_ROW ? "headline in-two-rows" : "headline"}
      style={{ "--columns": Math.ceil(count / 2) }}
    >
      {figures.map(({ label, meaning, format, value }) => (
        <div key={label} title={meaning}>
          <dt>{label === FIGURES.cost.label && isStochastic(result) ? "Expected cost" : label}</dt>
          <dd>{format(value)}</dd>
        </div>
      ))}
      <div title={proofSentence(result)}>
        <dt>
          {isGapNotable(result) && result.status === "optimal"
            ? "Proven gap"
            : `Proven gap ${formatProvenGap(result.gap)}`}
        </dt>
        <dd>
          <button
            type="button"
            class={`link verdict tone-${result.status === "optimal" ? "success" : "warning"}`}
            onClick={showProof}
          >
            {verdictLabel(result)}
          </button>
        </dd>
      </div>
      <div title={verdict?.text}>
        <dt>Out of sample</dt>
        <dd>
          {verdict && (
            <button type="button" class={`link verdict ${CHECK_TONES[verdict.state]}`} onClick={showCheck}>
              {verdict.label}
            </button>
          )}
        </dd>
      </div>
    </dl>
  );
}
