import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { FIGURES, figuresOf, HEADLINE_FIGURES } from "../../presentation/figures.js";
import { formatGap } from "../../presentation/format.js";
import { isStochastic, type ScenarioView } from "../../presentation/scenario-view.js";
import { proofSentence, STATUS_LABELS } from "../../presentation/summary.js";

/** The few figures that a planner looks for first. */
export function Headline({ view, showProof }: { view: ScenarioView; showProof(): void }): JSX.Element {
  const { result } = view;
  const figures = useMemo(() => figuresOf(view, HEADLINE_FIGURES), [view]);
  return (
    <dl class="headline">
      {figures.map(({ label, meaning, format, value }) => (
        <div key={label} title={meaning}>
          <dt>{label === FIGURES.cost.label && isStochastic(result) ? "Expected cost" : label}</dt>
          <dd>{format(value)}</dd>
        </div>
      ))}
      <div title={proofSentence(result)}>
        <dt>Proven gap {formatGap(result.gap)}</dt>
        <dd>
          <button
            type="button"
            class={`link verdict tone-${result.status === "optimal" ? "success" : "warning"}`}
            onClick={showProof}
          >
            {STATUS_LABELS[result.status]}
          </button>
        </dd>
      </div>
    </dl>
  );
}
