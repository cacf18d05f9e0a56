import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { formatGap } from "../../presentation/format.js";
import { FIGURES, figuresOf, HEADLINE_FIGURES, proofSentence, STATUS_LABELS } from "../../presentation/summary.js";
import { isStochastic, type World } from "../../presentation/world.js";

/** The few figures that a planner looks for first. */
export function Headline({ world, showProof }: { world: World; showProof(): void }): JSX.Element {
  const { result } = world;
  const figures = useMemo(() => figuresOf(world, HEADLINE_FIGURES), [world]);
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
