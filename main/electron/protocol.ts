import type { Signatures } from "../workbench/api.js";
import type { desktopOperations } from "./desktop-operations.js";

export type { DesktopEvent } from "./channels.js";

/** All that the preload script gives the page. Requests, replies and events cross packed. */
export interface DesktopBridge {
  call(request: Uint8Array): Promise<Uint8Array>;
  /** Resolves once no later event can be missed. */
  listen(onEvent: (event: Uint8Array) => void): Promise<void>;
}

export type DesktopApi = Signatures<ReturnType<typeof desktopOperations>>;
