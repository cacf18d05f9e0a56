import type { Signatures } from "../workbench/api.js";
import type { FileData } from "../workbench/protocol.js";
import type { desktopOperations } from "./desktop-operations.js";

export const CALL_CHANNEL = "gridfleet:call";
export const EVENT_CHANNEL = "gridfleet:event";

/** All that the preload script gives the page. Requests, replies and events cross packed. */
export interface DesktopBridge {
  call(request: Uint8Array): Promise<Uint8Array>;
  /** Resolves once no later event can be missed. */
  listen(onEvent: (event: Uint8Array) => void): Promise<void>;
}

export type DesktopApi = Signatures<ReturnType<typeof desktopOperations>>;

export type DesktopEvent =
  | { kind: "command"; id: string }
  /** A file named on the command line, or dropped on the application's icon. */
  | { kind: "file"; file: FileData }
  /** The page should save, and reply with `desktop.answerClosing`. */
  | { kind: "closing" };
