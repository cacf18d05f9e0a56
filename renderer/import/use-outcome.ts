import { useEffect, useState } from "preact/hooks";
import type { ImportOptions, ImportOutcome } from "../../main/formats/import-types.js";
import type { FileData } from "../../main/workbench/protocol.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import { unpack } from "../../solver/case/packed.js";
import { api } from "../store/client.js";
import { messageOf } from "../store/toasts.js";

export interface ImportRequest {
  files: FileData[];
  into?: CaseDraft;
  options: ImportOptions;
}

/** Long enough that dragging or typing reads the file once. */
const SETTLE_MS = 150;

/** What importing would give. While a changed request is being read, the last outcome stays, marked as stale. */
export function useOutcome(request: ImportRequest): { outcome?: ImportOutcome; isStale: boolean } {
  const [answer, setAnswer] = useState<{ request: ImportRequest; outcome: ImportOutcome }>();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const failure = (error: unknown): ImportOutcome => ({
      kind: "sheet",
      error: messageOf(error),
      changes: [],
      warnings: [],
      problems: [],
      sheetNames: [],
    });
    const read = async (): Promise<void> => {
      const outcome = await api("files.import", request, { signal }).then(unpack<ImportOutcome>, failure);
      if (!signal.aborted) setAnswer({ request, outcome });
    };
    const timer = setTimeout(read, answer ? SETTLE_MS : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [request]);
  return { outcome: answer?.outcome, isStale: answer?.request !== request };
}
