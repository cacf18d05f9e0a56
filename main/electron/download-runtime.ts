import { spawn } from "node:child_process";
import { lstatSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { causeOf, exitOf } from "./child-exit.js";

export interface DownloadOptions {
  onProgress(bytes: number): void;
  /** The download ends when nothing has arrived for this long, and never while it advances. */
  stallMs?: number;
  env?: NodeJS.ProcessEnv;
}

const CHECKS_PER_STALL = 120;

function bytesIn(folder: string): number {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    return names
      .map((name) => lstatSync(join(folder, name)))
      .reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0);
  } catch {
    // The installer has not made the folder yet, or is removing it.
    return 0;
  }
}

/** `@electron/get` reads the usual proxy variables only when ELECTRON_GET_USE_PROXY is set, and never npm's own. */
function proxySettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const proxy =
    env.https_proxy ||
    env.HTTPS_PROXY ||
    env.http_proxy ||
    env.HTTP_PROXY ||
    env.npm_config_https_proxy ||
    env.npm_config_proxy;
  return proxy ? { ELECTRON_GET_USE_PROXY: "true", https_proxy: proxy } : {};
}

/**
 * Runs the installer of the `electron` package, and resolves to why it failed, if it did. The installer reports no
 * progress to a pipe, so it gets a temporary folder of its own, whose size is watched.
 */
export async function downloadRuntime(
  packageFolder: string,
  { onProgress, stallMs = 60_000, env = process.env }: DownloadOptions,
): Promise<string | undefined> {
  const partial = join(packageFolder, "download");
  const removePartial = (): void => rmSync(partial, { recursive: true, force: true, maxRetries: 3 });
  try {
    removePartial();
    mkdirSync(partial);
  } catch (error) {
    return (error as Error).message;
  }
  const proxy = proxySettings(env);
  const installer = spawn(process.execPath, [join(packageFolder, "install.js")], {
    stdio: ["ignore", "inherit", "pipe"],
    env: { ...env, ...proxy, TMPDIR: partial, TEMP: partial, ELECTRON_GET_NO_PROGRESS: "true" },
  });
  let [downloadedBytes, lastBytes, idleChecks] = [0, 0, 0];
  const watch = setInterval(() => {
    const partialBytes = bytesIn(partial);
    if (partialBytes > downloadedBytes) onProgress(partialBytes);
    downloadedBytes = Math.max(downloadedBytes, partialBytes);
    // Unpacking into dist/ counts as advancing too.
    const bytes = partialBytes + bytesIn(join(packageFolder, "dist"));
    idleChecks = bytes === lastBytes ? idleChecks + 1 : 0;
    lastBytes = bytes;
    if (idleChecks >= CHECKS_PER_STALL) installer.kill("SIGKILL");
  }, stallMs / CHECKS_PER_STALL);
  const exit = await exitOf(installer);
  clearInterval(watch);
  removePartial();
  if (exit.code === 0) return undefined;
  const cause = installer.killed ? `nothing arrived for ${stallMs / 1000} s` : causeOf(exit);
  const isUnanswered = downloadedBytes === 0 && (installer.killed || cause.includes("fetch failed"));
  if (!isUnanswered) return cause;
  return `${cause}; ${proxy.https_proxy ? "the request went to your proxy" : "behind a proxy, set HTTPS_PROXY"}`;
}
