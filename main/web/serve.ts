import { spawn } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { forkChild } from "../workers/fork-child.js";
import { createSolverService } from "../workers/solver-service.js";
import { openWebTransport } from "./server.js";

export interface ServeOptions {
  distFolder: string;
  dataFolder: string;
  port: number;
  opensBrowser: boolean;
}

/** The address is printed too, so a machine with no browser or no desktop loses nothing. */
function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };
  spawn(openers[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}

/** The note of the address is a convenience, so a full or read-only folder must not stop the start. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A server that was killed leaves its note behind, so the process in it must still be there. */
function notedAddress(addressFile: string): string {
  const [url, pid] = readFileSync(addressFile, "utf8").split("\n");
  process.kill(Number(pid), 0);
  return url;
}

/** Serves the window until Ctrl-C. If the data folder is served already, it points there instead. */
export async function serveWindow({ distFolder, dataFolder, port, opensBrowser }: ServeOptions): Promise<void> {
  const solvers = createSolverService(forkChild(join(distFolder, "child.cjs")));
  const transport = await openWebTransport({ distFolder, dataFolder, solvers, port });
  const addressFile = join(dataFolder, "address");
  const { fault } = transport.workbench.workspace;
  if (fault?.fault === "inUse") {
    await transport.close();
    const url = attempt(() => notedAddress(addressFile));
    if (!url?.startsWith("http://127.0.0.1:")) throw fault;
    console.log(`GridFleet is already running at ${url}`);
    if (opensBrowser) openBrowser(url);
    return;
  }
  const stopped = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, resolve);
  });
  attempt(() => writeFileSync(addressFile, `${transport.url}\n${process.pid}\n`, { mode: 0o600 }));
  if (fault) console.error(fault.message);
  console.log(`GridFleet is running at ${transport.url}\nIts data is in ${dataFolder}. Press Ctrl-C to stop it.`);
  if (opensBrowser) openBrowser(transport.url);
  await stopped;
  attempt(() => rmSync(addressFile));
  await transport.close();
}
