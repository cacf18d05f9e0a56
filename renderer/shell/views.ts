import { lazyView } from "./lazy-view.js";
import type {
  CaseAndRunViewProps,
  CaseViewProps,
  CompareViewProps,
  ResultsViewProps,
  StudyViewProps,
} from "./view-props.js";

export const DataSheets = lazyView<CaseViewProps>(async () => (await import("../data/data-view.js")).DataSheets);

export const NetworkView = lazyView<CaseAndRunViewProps>(
  async () => (await import("../network/network-view.js")).NetworkView,
);

export const ScenariosView = lazyView<CaseAndRunViewProps>(
  async () => (await import("../scenarios/scenarios-view.js")).ScenariosView,
);

export const ResultsView = lazyView<ResultsViewProps>(
  async () => (await import("../results/results-view.js")).ResultsView,
);

export const CompareView = lazyView<CompareViewProps>(
  async () => (await import("../compare/compare-view.js")).CompareView,
);

export const StudyView = lazyView<StudyViewProps>(async () => (await import("../studies/study-view.js")).StudyView);

export const ConvergenceChart = lazyView(async () => (await import("../charts/convergence-chart.js")).ConvergenceChart);

/** Fetches the views one by one while the planner reads the first screen. */
export async function preloadViews(): Promise<void> {
  for (const view of [DataSheets, ResultsView, ConvergenceChart, NetworkView, CompareView, StudyView, ScenariosView]) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    await view.preload();
  }
}
