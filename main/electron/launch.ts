import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { stageRuntime } from "./stage-runtime.js";

const DOWNLOAD_LIMIT_MS = 300_000;

interface Exit {
  code: number | null;
  errorText: string;
}

function exitOf(child: ChildProcess): Promise<Exit> {
  let errorText = "";
  child.stderr?.on("data", (chunk) => {
    errorText = `${errorText}${chunk}`.slice(-4000);
  });
  return new Promise((resolve) => {
    child.on("error", (error) => resolve({ code: null, errorText: error.message }));
    child.on("close", (code) => resolve({ code, errorText }));
  });
}

function causeOf({ code, errorText }: Exit): string {
  const lines = errorText
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  return (
    lines.find((line) => /^\w*Error\b|FATAL|error while loading/.test(line)) ?? lines.at(-1) ?? `exit code ${code}`
  );
}

/** Asks the `electron` package for its runtime, which it downloads on first use. In a child, since that blocks and may hang. */
async function findRuntime(distFolder: string): Promise<{ executable: string } | { reason: string }> {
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
  if (existsSync(executable)) return { executable };
  console.error("Downloading Electron's runtime, which is needed once. To do without it, start with --web.");
  const installer = join(packageFolder, "install.js");
  const exit = await exitOf(
    spawn(process.execPath, [installer], { stdio: ["ignore", "inherit", "pipe"], timeout: DOWNLOAD_LIMIT_MS }),
  );
  return existsSync(executable) ? { executable } : { reason: `it could not be downloaded (${causeOf(exit)})` };
}

/** Runs the desktop application until it quits. Resolves to its exit code, or to why it could not start. */
export async function launchElectron(
  distFolder: string,
  args: string[],
): Promise<{ code: number } | { reason: string }> {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { reason: "there is no display" };
  const runtime = await findRuntime(distFolder);
  if ("reason" in runtime) return runtime;
  // Chromium refuses to run as root with its sandbox.
  const rootFlags = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const staged = stageRuntime(runtime.executable, join(distFolder, ".."));
  const child = spawn(staged.executable, [...staged.args, ...rootFlags, ...args], {
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  let hasOpened = false;
  child.stdout.on("data", (chunk) => {
    hasOpened ||= String(chunk).includes("GridFleet is");
    process.stdout.write(chunk);
  });
  let wasStopped = false;
  // Ctrl-C reaches Electron by itself, and a second signal would cut its saving short.
  const stop = (signal: string): void => {
    wasStopped = true;
    if (signal === "SIGTERM") child.kill();
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);
  const exit = await exitOf(child);
  process.off("SIGTERM", stop).off("SIGINT", stop);
  staged.remove();
  if (wasStopped) return { code: 0 };
  if (exit.code !== 0 && !hasOpened) return { reason: `it did not start (${causeOf(exit)})` };
  if (exit.code !== 0) console.error(`GridFleet stopped unexpectedly: ${causeOf(exit)}`);
  return { code: exit.code ?? 1 };
}
