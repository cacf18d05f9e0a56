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
const cache = new Map<number, Promise<Pick<LoadedRun, "study" | "result">>>();

async function load(summary: RunSummary): Promise<LoadedRun> {
  const { id, name } = summary;
  const contents =
    cache.get(id) ??
    api("runs.contents", { runId: id }).then(({ study, result }) => ({
      study: unpack<Case>(study),
      result: unpack<Result>(result),
    }));
  cache.delete(id);
  cache.set(id, contents);
  if (cache.size > MOST_CACHED) cache.delete([...cache.keys()][0]);
  contents.catch(() => cache.delete(id));
  return { id, name, summary, ...(await contents) };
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
