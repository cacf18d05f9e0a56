import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The flag, else GRIDFLEET_DATA, else the platform's place for a user's application data. The desktop and the web server agree on it. */
export function resolveDataFolder(flag?: string, env = process.env, platform = process.platform): string {
  const chosen = flag || env.GRIDFLEET_DATA;
  if (chosen) return resolve(chosen);
  if (platform === "win32") return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "GridFleet");
  if (platform === "darwin") return join(homedir(), "Library", "Application Support", "GridFleet");
  return join(env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "gridfleet");
}
