import { useEffect, useState } from "preact/hooks";
import type { RunSummary } from "../../main/workbench/protocol.js";
import { unpack } from "../../solver/case/packed.js";
import type { Result } from "../../solver/case/result.js";
import type { Case } from "../../solver/case/schema.js";
import { api } from "./client.js";
import { messageOf } from "./toasts.js";

export interface LoadedRun {
  id: number;
  name: string;
  summary: RunSummary;
  /** The inputs as they were solved, which the case may since have left behind. */
  study: Case;
  result: Result;
}

/** Results of large grids take tens of megabytes each. */
const MOST_CACHED = 8;
const PREFETCH_AFTER_MS = 700;
const cache = new Map<number, { inputsKey: string; contents: Promise<Pick<LoadedRun, "study" | "result">> }>();

/** Runs with the same inputs share one copy of them. A hosting search ends with other inputs than it began with. */
const inputsKeyOf = ({ id, inputsDigest, point }: RunSummary): string =>
  point?.hostedFleet === undefined ? inputsDigest : `run ${id}`;

async function fetchContents(summary: RunSummary): Promise<Pick<LoadedRun, "study" | "result">> {
  const runId = summary.id;
  const sibling = [...cache.values()].find(({ inputsKey }) => inputsKey === inputsKeyOf(summary));
  const known = await sibling?.contents.catch(() => undefined);
  if (known) return { study: known.study, result: unpack<Result>(await api("runs.result", { runId })) };
  const { study, result } = await api("runs.contents", { runId });
  return { study: unpack<Case>(study), result: unpack<Result>(result) };
}

async function load(summary: RunSummary): Promise<LoadedRun> {
  const { id, name } = summary;
  const entry = cache.get(id) ?? { inputsKey: inputsKeyOf(summary), contents: fetchContents(summary) };
  cache.delete(id);
  cache.set(id, entry);
  if (cache.size > MOST_CACHED) cache.delete([...cache.keys()][0]);
  entry.contents.catch(() => cache.delete(id));
  return { id, name, summary, ...(await entry.contents) };
}

/** Reads a run once the planner has stayed on it for a moment, so that its views open without waiting. */
export function usePrefetchedRun(summary: RunSummary | undefined): void {
  useEffect(() => {
    // A fault is shown when a view asks for the run.
    const timer = setTimeout(() => summary && load(summary).catch(() => {}), PREFETCH_AFTER_MS);
    return () => clearTimeout(timer);
  }, [summary?.id]);
}

/** The inputs and results of runs. Neither `runs` nor `error` is there while they load. */
export function useLoadedRuns(summaries: RunSummary[]): { runs?: LoadedRun[]; error?: string } {
  const [loaded, setLoaded] = useState<{ ids?: string; runs?: LoadedRun[]; error?: string }>({});
  const ids = summaries.map(({ id }) => id).join();
  useEffect(() => {
    let isWanted = true;
    Promise.all(summaries.map(load)).then(
      (runs) => isWanted && setLoaded({ ids, runs }),
      (error: unknown) => isWanted && setLoaded({ ids, error: messageOf(error) }),
    );
    return () => {
      isWanted = false;
    };
  }, [JSON.stringify(summaries)]);
  return loaded.ids === ids ? loaded : {};
}
