import type { FileData } from "../workbench/protocol.js";

export const CALL_CHANNEL = "gridfleet:call";
export const EVENT_CHANNEL = "gridfleet:event";

export type DesktopEvent =
  | { kind: "command"; id: string }
  /** A file named on the command line, or dropped on the application's icon. */
  | { kind: "file"; file: FileData }
  /** The page should save, and reply with `desktop.answerClosing`. */
  | { kind: "closing" };
