import { lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

/**
 * `npm install -g` of a git URL builds the package in a temporary clone, links that clone into the global
 * folder by mistake, unpacks through the link and deletes the clone. A real folder in the link's place mends it.
 */
const { npm_config_global: isGlobal, npm_config_global_prefix: prefix = "" } = process.env;
const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "gridfleet");
const isTemporaryClone = /[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(process.cwd());
const isLinkedHere = (): boolean =>
  lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() === true &&
  realpathSync(installed) === realpathSync(".");

if (isGlobal === "true" && isTemporaryClone && isLinkedHere()) {
  unlinkSync(installed);
  mkdirSync(installed);
}
