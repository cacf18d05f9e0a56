import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { convergenceChart } from "../../presentation/charts/convergence.js";
import type { IterationRecord } from "../../solver/case/result.js";
import { Chart } from "./chart.js";

interface Props {
  history: readonly IterationRecord[];
  heightPx?: number;
}

export function ConvergenceChart({ history, heightPx = 220 }: Props): JSX.Element {
  const { draw } = useMemo(() => convergenceChart(history), [history, history.length]);
  return <Chart label="Mismatch and gap to the lower bound, by iteration" draw={draw} heightPx={heightPx} />;
}
