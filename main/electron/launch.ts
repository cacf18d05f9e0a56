import { spawn } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { causeOf, exitOf } from "./child-exit.js";
import { downloadRuntime } from "./download-runtime.js";
import { SANDBOX_FAULT, sandboxAdvice } from "./sandbox-advice.js";
import { stageRuntime } from "./stage-runtime.js";

/** Why Electron cannot be used, and at more length what to do about it. */
interface Refusal {
  reason: string;
  advice?: string;
}

/** Rewrites one line in a terminal, and adds a line for each 10 MB to a log. */
function progressPrinter(): (bytes: number) => void {
  let loggedTens = -1;
  return (bytes) => {
    const text = `Downloaded ${(bytes / 1e6).toFixed(1)} MB`;
    const tens = Math.floor(bytes / 1e7);
    if (process.stderr.isTTY) process.stderr.write(`${text}\r`);
    else if (tens > loggedTens) console.error(text);
    loggedTens = tens;
  };
}

/** The `electron` package comes without its runtime, which is downloaded on first use. */
async function findRuntime(distFolder: string): Promise<{ executable: string } | Refusal> {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const names: Partial<Record<NodeJS.Platform, string>> = {
    win32: "electron.exe",
    darwin: "Electron.app/Contents/MacOS/Electron",
  };
  const name = names[process.platform] ?? "electron";
  if (override)
    return existsSync(join(override, name))
      ? { executable: join(override, name) }
      : { reason: `there is no ${name} in ${override}` };
  let packageFolder: string;
  try {
    packageFolder = dirname(createRequire(join(distFolder, "start.cjs")).resolve("electron/package.json"));
  } catch {
    return { reason: "the electron package is not installed" };
  }
  const executable = join(packageFolder, "dist", name);
  // The installer writes path.txt last, so a runtime that was only half unpacked lacks it.
  if (existsSync(executable) && existsSync(join(packageFolder, "path.txt"))) return { executable };
  console.error("Downloading Electron's runtime, which is needed once. To do without it, start with --web.");
  const fault = await downloadRuntime(packageFolder, { onProgress: progressPrinter() });
  return fault ? { reason: `it could not be downloaded (${fault})` } : { executable };
}

/** Runs the desktop application until it quits. Resolves to its exit code, or to why it could not start. */
export async function launchElectron(distFolder: string, args: string[]): Promise<{ code: number } | Refusal> {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { reason: "there is no display" };
  const runtime = await findRuntime(distFolder);
  if ("reason" in runtime) return runtime;
  // Chromium refuses to run as root with its sandbox.
  const rootFlags = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const staged = stageRuntime(runtime.executable, join(distFolder, ".."));
  const allArgs = [...staged.args, ...rootFlags, ...args];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(staged.executable, allArgs, { stdio: ["ignore", "pipe", "pipe"], env });
  let hasOpened = false;
  child.stdout.on("data", (chunk) => {
    hasOpened ||= String(chunk).includes("GridFleet is");
    process.stdout.write(chunk);
  });
  let wasStopped = false;
  const stop = (signal: string): void => {
    if (process.platform !== "win32") {
      // Ctrl-C reaches Electron by itself, and a second signal would cut its saving short.
      if (signal === "SIGTERM") child.kill();
    } else if (hasOpened && !wasStopped) {
      // Windows has no signal that lets a window save, so a second instance passes the request on.
      void exitOf(spawn(staged.executable, [...allArgs, "--quit"], { stdio: "ignore", env }));
    } else child.kill();
    wasStopped = true;
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);
  const exit = await exitOf(child);
  process.off("SIGTERM", stop).off("SIGINT", stop);
  staged.remove();
  if (wasStopped) return { code: 0 };
  if (exit.code !== 0 && !hasOpened)
    return SANDBOX_FAULT.test(exit.errorText)
      ? { reason: "its sandbox could not start", advice: sandboxAdvice(realpathSync(runtime.executable)) }
      : { reason: `it did not start (${causeOf(exit)})` };
  if (exit.code !== 0) console.error(`GridFleet stopped unexpectedly: ${causeOf(exit)}`);
  return { code: exit.code ?? 1 };
}
