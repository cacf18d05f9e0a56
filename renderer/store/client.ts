import type { DesktopApi, DesktopEvent } from "../../main/electron/protocol.js";
import type { Api } from "../../main/workbench/api.js";
import type { Reply, Request, WorkbenchEvent } from "../../main/workbench/protocol.js";
import { pack, unpack } from "../../solver/case/packed.js";
import { InputError } from "../../solver/case/problem.js";
import { transport } from "./transport.js";

type Calls = Api & DesktopApi;
export type WindowEvent = WorkbenchEvent | DesktopEvent;

export interface CallOptions {
  /** Aborting rejects the call with an `AbortError`, which `reportError` passes over. */
  signal?: AbortSignal;
  onProgress?(progress: unknown): void;
}

const progressListeners = new Map<string, CallOptions["onProgress"]>();

/** Calls an operation of the workbench, through whichever transport this window has. */
export async function api<Name extends keyof Calls>(
  name: Name,
  ...[input, { signal, onProgress } = {}]: undefined extends Calls[Name]["input"]
    ? [input?: Calls[Name]["input"], options?: CallOptions]
    : [input: Calls[Name]["input"], options?: CallOptions]
): Promise<Calls[Name]["output"]> {
  signal?.throwIfAborted();
  const callId = crypto.randomUUID();
  const cancel = (): void => void api("calls.cancel", { callId }).catch(() => {});
  progressListeners.set(callId, onProgress);
  signal?.addEventListener("abort", cancel);
  try {
    const reply = unpack<Reply>(await transport.call(pack({ name, input, callId } satisfies Request)));
    signal?.throwIfAborted();
    if (!("error" in reply)) return reply.output as Calls[Name]["output"];
    const { error } = reply;
    throw error.name === "InputError"
      ? new InputError(error.message, error.problems)
      : Object.assign(new Error(error.message), { name: error.name });
  } finally {
    progressListeners.delete(callId);
    signal?.removeEventListener("abort", cancel);
  }
}

export function listen(onEvent: (event: WindowEvent) => void): Promise<void> {
  return transport.listen((packed) => {
    const event = unpack<WindowEvent>(packed);
    if (event.kind === "callProgress") progressListeners.get(event.callId)?.(event.progress);
    else onEvent(event);
  });
}
