import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Flows } from "../../presentation/scenario-view.js";
import { unpack } from "../../solver/case/packed.js";
import { api } from "../store/client.js";
import { messageOf } from "../store/toasts.js";
import { Notice } from "../ui/notice.js";
import { ProgressBar } from "../ui/progress-bar.js";
import type { ScenarioChoice } from "./scenario-picker.js";

export interface FlowState {
  flows?: Flows;
  /** After the loss of a line: the hours in which that would split the grid. */
  skippedHours?: number[];
  error?: string;
}

/**
 * The flows of the scenario in view, or of the base case after a line is lost. Both are worked out on request, and
 * neither they nor an error is there until then.
 */
export function useFlows({ runId, view }: ScenarioChoice, lostLine?: string): FlowState {
  const [fetched, setFetched] = useState<FlowState & { key: string }>();
  const scenarioId = view.scenario?.id;
  const key = JSON.stringify([runId, scenarioId, lostLine]);
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const fetchFlows = async (): Promise<FlowState | undefined> => {
      if (scenarioId !== undefined)
        return { flows: unpack<Flows>(await api("runs.scenarioFlows", { runId, scenarioId }, { signal })) };
      if (lostLine === undefined) return undefined;
      const packed = await api("runs.flowsAfterLoss", { runId, lineId: lostLine }, { signal });
      const { lines, skippedHours } = unpack<{ lines: Flows; skippedHours: number[] }>(packed);
      return { flows: lines, skippedHours };
    };
    fetchFlows().then(
      (state) => state && setFetched({ key, ...state }),
      (error: unknown) => signal.aborted || setFetched({ key, error: messageOf(error) }),
    );
    return () => controller.abort();
  }, [key]);
  if (scenarioId === undefined && lostLine === undefined) return { flows: view.result.lines };
  return fetched?.key === key ? fetched : {};
}

export function FlowProgress({ flows, error }: FlowState): JSX.Element | null {
  if (error) return <Notice tone="danger">The flows could not be worked out. {error}</Notice>;
  return flows ? null : <ProgressBar label="Working out the flows" />;
}
