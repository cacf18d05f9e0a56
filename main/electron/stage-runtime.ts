import { copyFileSync, existsSync, linkSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";

export interface Staged {
  executable: string;
  args: string[];
  remove(): void;
}

/**
 * Says how to make a runtime open our application. The official one takes its folder as an argument. One that was
 * taken from a packaged application lacks that loader, and opens only `resources/app` beside its executable.
 */
export function stageRuntime(executable: string, appFolder: string): Staged {
  const runtime = resolve(dirname(executable));
  if (process.platform !== "linux" || existsSync(join(runtime, "resources", "default_app.asar")))
    return { executable, args: [appFolder], remove: () => {} };
  const stage = mkdtempSync(join(tmpdir(), "gridfleet-runtime-"));
  const name = basename(executable);
  for (const part of readdirSync(runtime))
    if (part !== name && part !== "resources") symlinkSync(join(runtime, part), join(stage, part));
  mkdirSync(join(stage, "resources"));
  symlinkSync(appFolder, join(stage, "resources", "app"));
  // Electron would follow a symbolic link back to the old place.
  try {
    linkSync(executable, join(stage, name));
  } catch {
    copyFileSync(executable, join(stage, name));
  }
  return { executable: join(stage, name), args: [], remove: () => rmSync(stage, { recursive: true, force: true }) };
}
