import { utilityProcess } from "electron";
import type { SpawnChild } from "../workers/child-handle.js";

/** Starts solver children as utility processes, which still work when Electron may not run as Node. */
export function utilityChild(childScript: string): SpawnChild {
  return () => {
    const child = utilityProcess.fork(childScript, [], { serviceName: "GridFleet solver", stdio: "ignore" });
    let hasEnded = false;
    let fatalError: string | undefined;
    // Unheard, this event would throw in the main process. The exit follows it.
    child.on("error", (_type, location) => {
      fatalError = `a fatal error in ${location || "V8"}`;
    });
    // A child that is killed from outside may report exit code 0.
    const ended = new Promise<string>((resolve) =>
      child.once("exit", (code) => {
        hasEnded = true;
        resolve(fatalError ?? (code === 0 ? "killed" : `exit code ${code}`));
      }),
    );
    // `child.kill()` only asks, and a child deep in a computation may not listen.
    function kill(): void {
      if (hasEnded) return;
      if (child.pid === undefined) return void child.once("spawn", kill);
      try {
        process.kill(child.pid, "SIGKILL");
      } catch {
        // It has ended by itself, and its exit is on the way.
      }
    }
    return {
      get pid() {
        return child.pid;
      },
      send: (message) => void (hasEnded || child.postMessage(message)),
      onMessage: (listener) => void child.on("message", listener),
      onExit: (listener) => void ended.then(listener),
      kill,
    };
  };
}
