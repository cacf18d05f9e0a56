import { contextBridge, ipcRenderer } from "electron";
import { CALL_CHANNEL, EVENT_CHANNEL } from "./channels.js";
import type { DesktopBridge } from "./protocol.js";

const bridge: DesktopBridge = {
  call: (request) => ipcRenderer.invoke(CALL_CHANNEL, request),
  listen: async (onEvent) => void ipcRenderer.on(EVENT_CHANNEL, (_event, packed: Uint8Array) => onEvent(packed)),
};

contextBridge.exposeInMainWorld("gridfleet", bridge);
