import type { ChildHandle } from "./child-handle.js";
import { sendToParent } from "./parent-link.js";

interface Listeners {
  message?: (message: unknown) => void;
  exit?: (reason: string) => void;
}

/** A coordinator's workers. Only the main process may start children, so it starts them and relays their messages. */
export class RelayedChildren {
  private readonly listeners: Listeners[] = [];

  readonly spawn = (): ChildHandle => {
    const listeners: Listeners = {};
    const worker = this.listeners.push(listeners) - 1;
    return {
      pid: undefined,
      send: (message) => sendToParent({ kind: "toWorker", worker, message }),
      onMessage: (listener) => {
        listeners.message = listener;
      },
      onExit: (listener) => {
        listeners.exit = listener;
      },
      kill: () => sendToParent({ kind: "killWorker", worker }),
    };
  };

  deliver(worker: number, message: unknown): void {
    this.listeners[worker]?.message?.(message);
  }

  reportExit(worker: number, reason: string): void {
    this.listeners[worker]?.exit?.(reason);
  }
}
