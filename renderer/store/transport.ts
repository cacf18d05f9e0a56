import type { DesktopBridge } from "../../main/electron/protocol.js";
import type { Bytes } from "../../solver/case/packed.js";
import { setState } from "./store.js";

declare global {
  interface Window {
    /** Put there by Electron's preload script. */
    gridfleet?: DesktopBridge;
  }
}

const UNREACHABLE = "GridFleet's server does not answer. Was it stopped in the terminal?";

const webTransport: DesktopBridge = {
  async call(request) {
    const response = await fetch("call", { method: "POST", body: new Blob([request as Bytes]) }).catch(() => {
      throw new Error(UNREACHABLE);
    });
    if (!response.ok) throw new Error(await response.text());
    return new Uint8Array(await response.arrayBuffer());
  },
  listen(onEvent) {
    const source = new EventSource("events");
    source.onmessage = ({ data }) => onEvent(Uint8Array.from(atob(data), (character) => character.charCodeAt(0)));
    source.onopen = () => setState({ connection: "open" });
    source.onerror = () => setState({ connection: "lost" });
    source.addEventListener("replaced", () => {
      source.close();
      setState({ connection: "replaced" });
    });
    return new Promise((resolve) => {
      for (const type of ["open", "error"]) source.addEventListener(type, () => resolve());
    });
  },
};

export const isDesktop = window.gridfleet !== undefined;
export const transport = window.gridfleet ?? webTransport;
